"""Words of each kind that the lexicon has had wrong."""

import pytest

from lemmahunt.apps.morphology import Morphology


@pytest.fixture(scope="module")
def morphology():
    return Morphology("de")


@pytest.mark.parametrize(
    ("lemma", "tags", "forms"),
    [
        ("Herz", "+Acc+Sing", "Herz"),
        ("Jugend", "+Nom+Sing", "Jugend"),
        ("Nachbar", "+Acc+Sing", "Nachbar Nachbarn"),
        ("Bayer", "+NN+Dat+Sing", "Bayern"),
        ("Herr", "+NN+Acc+Sing", "Herrn Herren"),
        ("Kürbis", "+Nom+Plur", "Kürbisse"),
        ("Bus", "+Nom+Plur", "Busse"),
        ("Atlas", "+Nom+Plur", "Atlanten Atlasse"),
        ("Staat", "+Nom+Plur", "Staaten"),
        ("Hühnerbrust", "+Nom+Plur", "Hühnerbrüste"),
        ("Schweiz", "+Gen", "Schweiz"),
        ("Niederlande", "+Dat+Plur", "Niederlande"),
        ("rechnen", "+Imp+Sing", "rechne"),
        ("hauen", "+Past+Ind+3+Sing", "haute hieb"),
        ("missverstehen", "+VVIZU", "misszuverstehen"),
        ("unterstützen", "+VVPP", "unterstützt"),
        ("vorbereiten", "+VVPP", "vorbereitet"),
        ("aufwachsen", "+VVPP", "aufgewachsen"),
        ("umfunktionieren", "+VVIZU", "umzufunktionieren"),
        ("machen", "+Sub+Past+2+Sing", "machtest"),
        ("schwer", "+ADJA+Pos+Dat+Neut", "schwerem schweren"),
        ("fit", "+ADJD+Cmp", "fitter"),
        ("leistungsstark", "+ADJD+Cmp", "leistungsstärker"),
    ],
)
def test_paradigms(morphology, lemma, tags, forms):
    assert {cell.form for cell in morphology.generate(lemma, tags)} == set(forms.split())


@pytest.mark.parametrize(
    ("form", "lemma", "pos"),
    [
        ("Akten", "Akte", "NN"),
        ("Botnetze", "Botnetz", "NN"),
        ("Gehölze", "Gehölz", "NN"),
        ("Gewürze", "Gewürz", "NN"),
        ("Jeans", "Jeans", "NN"),
        ("Posten", "Posten", "NN"),
        ("Praktiken", "Praktik", "NN"),
        ("Wagen", "Wagen", "NN"),
        ("Fische", "Fisch", "NN"),
        ("Cholezystektomie", "Cholezystektomie", "NN"),
        ("drauflosreden", "drauflosreden", "VVINF"),
        ("idempotent", "idempotent", "ADJD"),
        ("Abwart", "Abwart", "NN"),
        ("Rüebli", "Rüebli", "NN"),
        ("Sackerln", "Sackerl", "NN"),
        ("parkiert", "parkieren", "VVPP"),
        ("Göppinger", "Göppinger", "ADJA"),
        ("Mörikestraße", "Mörikestraße", "NN"),
        ("nutzer*innenfreundlich", "nutzer*innenfreundlich", "ADJD"),
    ],
)
def test_the_best_reading_of_its_word_class(morphology, form, lemma, pos):
    readings = [reading for reading in morphology.lookup(form, corrections=False) if reading.norm == form]
    assert next(reading.lemma for reading in readings if reading.pos == pos) == lemma


@pytest.mark.parametrize(
    "form",
    [
        "Buses",
        "Tip",
        "Reflektion",
        "plazieren",
        "numerieren",
        "häßlich",
        "Spass",
        "wieviel",
        "rechn",
        "schwre",
        "aufgewachst",
        "vorberitten",
        "Pureste",
    ],
)
def test_a_fault_is_no_listed_word(morphology, form):
    readings = morphology.lookup(form, corrections=False)
    assert [
        r for r in readings if r.stage == "lookup" and r.norm == form and r.lemma[0].isupper() == form[0].isupper()
    ] == []
