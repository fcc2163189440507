"""Suffixes after numbers, letters and names, and abbreviated last members."""

import pytest

from lemmahunt import Analyzer


@pytest.fixture(scope="module")
def cascade():
    return Analyzer("de").cascade


@pytest.mark.parametrize(
    ("form", "lemma", "pos"),
    [
        ("Grimm’schen", "Grimm’sch", "ADJA"),
        ("Gauß'sche", "Gauß'sch", "ADJA"),
        ("Boyle-Mariotte’sches", "Boyle-Mariotte’sch", "ADJA"),
        ("100%ig", "100%ig", "ADJD"),
        ("0,9%iger", "0,9%ig", "ADJA"),
        ("3fache", "3fach", "ADJA"),
        ("n-fach", "n-fach", "ADJD"),
        ("32stel", "32stel", "NN"),
        ("16teln", "16tel", "NN"),
        ("n-te", "n-ter", "ADJA"),
        ("Schillerstr.", "Schillerstraße", "NN"),
        ("Karl-Marx-Str.", "Karl-Marx-Straße", "NN"),
        ("Glumpfstr.", "Glumpfstraße", "NN"),
        ("Hausnr.", "Hausnummer", "NN"),
        ("Marktpl.", "Marktplatz", "NN"),
    ],
)
def test_the_word_stays_as_typed_and_has_its_lemma(cascade, form, lemma, pos):
    assert cascade.cohort(form).readings[0][:3] == (form, lemma, pos)


@pytest.mark.parametrize("form", ["Grimm’scht", "3fachu", "32tel", "n-tu", "str.", "Weg."])
def test_a_wrong_ending_has_no_such_reading(cascade, form):
    assert [reading for reading in cascade.all_readings(form) if reading.stage == "attached"] == []


def test_check_accepts_them_and_search_finds_the_full_word(cli):
    text = "Die Grimm’schen Märchen liegen in der Gartenstr. 9, Hausnr. 3.\nDie n-te Wurzel ist 100%ig das 3fache.\n"
    assert cli("check", stdin=text).stdout == ""
    assert "Gartenstr." in cli("search", "Gartenstraße", stdin=text).stdout
