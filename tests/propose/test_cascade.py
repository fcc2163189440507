"""What each stage makes of a word, without context."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.errors import InputError
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.formation import part_lemmas


@pytest.fixture(scope="module")
def best(analyzer):
    return lambda form, initial=False: analyzer.cascade.cohort(form, initial).readings[0]


@pytest.mark.parametrize(
    ("form", "norm", "lemma", "stage"),
    [
        ("Bäume", "Bäume", "Baum", "lookup"),
        ("verstünde", "verstünde", "verstehen", "lookup"),
        ("bäume", "Bäume", "Baum", "lookup"),
        ("WIRKLICH", "wirklich", "wirklich", "lookup"),
        ("USA", "USA", "USA", "lookup"),
        ("Fluß", "Fluss", "Fluss", "lookup"),
        ("Strasse", "Straße", "Straße", "lookup"),
        ("hab", "habe", "haben", "lookup"),
        ("nich", "nicht", "nicht", "error-form"),
        ("imma", "immer", "immer", "error-form"),
        ("garnicht", "gar nicht", "gar", "error-form"),
        ("Standartgrößen", "Standardgrößen", "Standardgröße", "error-stem"),
        ("zB", "z.B.", "z.B.", "abbreviation"),
        ("z.b.", "z.B.", "z.B.", "abbreviation"),
        ("vlt", "vielleicht", "vielleicht", "abbreviation"),
        ("müllsäkke", "Müllsäcke", "Müllsack", "safe-edit"),
        ("MUELLSAECKE", "Müllsäcke", "Müllsack", "safe-edit"),
        ("Groessen", "Größen", "Größe", "safe-edit"),
        ("ga" + "a" * 300 + "nz", "ganz", "ganz", "safe-edit"),
        ("Formart", "Format", "Format", "safe-edit"),
        ("Wortzerlegungsverfahren", "Wortzerlegungsverfahren", "Wortzerlegungsverfahren", "compound"),
        ("Kuechentuergriffe", "Küchentürgriffe", "Küchentürgriff", "compound-edit"),
        ("manipulatonsverdächtig", "manipulationsverdächtig", "manipulationsverdächtig", "part-edit"),
        ("Entschxidungen", "Entscheidungen", "Entscheidung", "root-edit"),
        ("dassind", "das sind", "der", "run-on"),
        ("wirs", "wir es", "wir", "contraction"),
        ("schreibste", "schreibst du", "schreiben", "contraction"),
        ("für´s", "für das", "für", "contraction"),
        ("klappt’s", "klappt es", "klappen", "contraction"),
        ("bleiben.", "bleiben.", "bleiben", "lookup"),
        ("Gibt's", "Gibt es", "geben", "contraction"),
        ("IT-Firmen", "IT-Firmen", "IT-Firma", "hyphen"),
        ("Bildungs-", "Bildungs-", "Bildung", "hyphen"),
        ("whatever", "whatever", "whatever", "foreign"),
        ("geswitcht", "geswitcht", "switchen", None),
        ("Blorfungen", "Blorfungen", "Blorfung", "guess"),
        ("omg", "omg", "omg", "lookup"),
        ("#Muell", "#Muell", "#muell", "pattern"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_best_reading(best, form, norm, lemma, stage):
    reading = best(form, initial="'" in form)
    assert (reading.norm, reading.lemma, reading.stage) == (norm, lemma, stage or reading.stage)


@pytest.mark.parametrize("separator", "*_/#:")
@pytest.mark.parametrize("suffix", ["in", "innen"])
def test_every_separator_gives_one_lemma(best, separator, suffix):
    reading = best(form := f"Fahrer{separator}{suffix}")
    assert (reading.norm, reading.lemma, part_lemmas(reading)) == (form, "Fahrer*in", ("Fahrer",))


@pytest.mark.parametrize(
    ("form", "lemma", "parts"),
    [
        ("LehrerIn", "Lehrer*in", "Lehrer"),
        ("FreundeInnen", "Freund*in", "Freund"),
        ("RabaukInnen", "Rabauk*in", "Rabauke"),
        ("GrünInnen", "Grün*in", "grün"),
        ("Ärzt:innen", "Ärzt*in", "Arzt"),
        ("Bürger_innensteige", "Bürger*innensteig", "Bürger Steig"),
        ("IT-Expert*innen", "IT-Expert*in", "Experte"),
        ("Lehrer(innen)", "Lehrer*in", "Lehrer"),
        ("jede*r", "jeder", "jeder"),
        ("ein:e", "ein", "ein"),
    ],
)
def test_gender_forms(best, form, lemma, parts):
    reading = best(form)
    assert (reading.norm, reading.lemma, " ".join(part_lemmas(reading))) == (form, lemma, parts)
    assert "gender" in reading.flags


@pytest.mark.parametrize(
    ("form", "parts"),
    [("Haustüren", "Haus Tür"), ("Textverarbeitungssystem", "Text Verarbeitung System"), ("romantischen", "")],
)
def test_listed_compounds_have_their_parts(best, form, parts):
    assert " ".join(part_lemmas(best(form))) == parts


def test_a_capital_at_the_start_stays_and_emphasis_keeps_it(best):
    assert best("Schoen", initial=True).norm == "Schön"
    assert best("WIRKLICH", initial=True).norm == "Wirklich"


def test_threshold_holds_back_unsure_corrections():
    sentence = [["Das", "ist", "ne", "schoene", "Idee"]]
    made = Analyzer(threshold=0).annotate_sentences(sentence)[0]
    assert [token.norm for token in made][2:4] == ["eine", "schöne"]
    threshold = min(1.0, made[2].confidence + 1e-4)
    assert Analyzer(threshold=threshold).annotate_sentences(sentence)[0][2].norm == "ne"


def test_a_stage_can_be_left_out():
    assert Analyzer(without=["contraction"]).cascade.cohort("wirs").readings[0].norm != "wir es"
    with pytest.raises(InputError, match="no stage"):
        Analyzer(without=["magic"])


@given(st.text(min_size=1) | st.text("aeinrst*:-'I[]\\<>.ßİ\U00100001", min_size=1), st.booleans())
def test_any_token_has_a_reading_that_keeps_its_letters(analyzer, form, initial):
    readings = analyzer.cascade.cohort(form, initial).readings
    assert all(reading.norm and reading.lemma for reading in readings)
    assert any("corrected" not in r.flags or r.stage == "lookup" for r in readings)
    assert [reading.weight for reading in readings] == pytest.approx(sorted(r.weight for r in readings), abs=0.02)
