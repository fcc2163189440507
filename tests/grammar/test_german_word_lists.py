"""The German word lists keep the promises of their headers, and their entries inflect."""

from collections import Counter

import pytest

from lemmahunt.automata.tables import grammar_path, read_table
from lemmahunt.pipeline import Analyzer

KINDS = {"colloquial", "dialect", "misspelling", "old-spelling", "contraction", "run-on"}


def rows(name, least, most=None):
    return [row.fields for row in read_table(grammar_path("de", name), least, most)]


@pytest.fixture(scope="module")
def cascade():
    return Analyzer("de").cascade


@pytest.mark.parametrize("name", ["error-forms.tsv", "error-stems.tsv"])
def test_error_rows_are_well_formed(name):
    table = rows(name, 3, 4)
    assert [row for row in table if row[0] != row[0].lower() or row[0] == row[1] or row[2] not in KINDS] == []
    assert [pair for pair, count in Counter(tuple(row[:2]) for row in table).items() if count > 1] == []


def test_stems_have_four_letters():
    assert [typed for typed, *_ in rows("error-stems.tsv", 3) if len(typed) < 4] == []


def test_shares_of_a_form_do_not_exceed_one():
    shares = Counter()
    for typed, _, _, share in rows("error-forms.tsv", 3, 4):
        shares[typed] += float(share or 1)
    assert [typed for typed, total in shares.items() if total > 1.001] == []


def test_standard_forms_are_words(cascade):
    words = {word for row in rows("error-forms.tsv", 3, 4) for word in row[1].split()}
    assert sorted(word for word in words if all(r.stage == "guess" for r in cascade.sound_readings(word))) == []


@pytest.mark.parametrize(
    ("form", "lemma"),
    [
        ("gegoogelt", "googeln"),
        ("eingeloggt", "einloggen"),
        ("retweetet", "retweeten"),
        ("entfolgt", "entfolgen"),
        ("krasseste", "krass"),
        ("valides", "valide"),
        ("reversible", "reversibel"),
        ("begrüßte", "begrüßen"),
        ("bezwungen", "bezwingen"),
        ("teilzuhaben", "teilhaben"),
        ("vermochte", "vermögen"),
        ("bedurften", "bedürfen"),
        ("bräuchtest", "brauchen"),
        ("Seehofers", "Seehofer"),
    ],
)
def test_added_words_inflect(cascade, form, lemma):
    assert lemma in {reading.lemma for reading in cascade.all_readings(form) if reading.stage == "lookup"}
