"""`generate` for separated verbs and gender forms, and its labelled tables."""

import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.apps import paradigm_tables
from lemmahunt.apps.morphology import Morphology
from lemmahunt.apps.paradigm_tables import Layout, ParadigmRow, ParadigmTable, drawn
from lemmahunt.automata.tagset import load_tagset
from lemmahunt.errors import GrammarError

LEMMAS = [
    "Haus",
    "anschauen",
    "umfahren",
    "dunkel",
    "der",
    "mein",
    "sein",
    "Beamte",
    "Berlin",
    "zwei",
    "oft",
    "zusammenschließen",
    "Küchenzauberhut",
]


@pytest.fixture(scope="module")
def morphology():
    return Morphology("de")


@pytest.mark.parametrize(
    ("lemma", "tags", "forms"),
    [
        ("anschauen", "+1+Sing+Ind+Pres", {"schaue an", "anschaue"}),
        ("anschauen", "+Imp+Sing", {"schau an", "schaue an"}),
        ("aufgeben", "+Sep+3+Sing+Ind", {"gibt auf", "gab auf"}),
        ("hinzufügen", "+Sep+3+Sing+Ind+Pres", {"fügt hinzu"}),
        ("anerkennen", "+Sep+3+Sing+Ind+Past", {"erkannte an"}),
        ("rumhämmern", "+Sep+2+Sing+Ind+Pres", {"hämmerst rum"}),
        ("rumhämmern", "+VVIZU", {"rumzuhämmern"}),
        ("zerhämmern", "+VVPP", {"zerhämmert"}),
        ("missverstehen", "+Sep", set()),
        ("verstehen", "+Sep", set()),
        ("Lehrer*in", "", {"Lehrer*in", "Lehrer*innen"}),
        ("Hochschullehrer:in", "+Dat+Plur", {"Hochschullehrer:innen"}),
        ("Kund(in)", "+Plur", {"Kund(innen)"}),
        ("LehrerIn", "+Plur", {"LehrerInnen"}),
    ],
)
def test_separated_and_gender_forms(morphology, lemma, tags, forms):
    assert {cell.form for cell in morphology.generate(lemma, tags, separated=True)} == forms


def test_python_gives_separated_forms_on_request_and_the_command_unless_told(morphology, cli):
    assert not [cell for cell in morphology.generate("anschauen") if " " in cell.form]
    arguments = "generate", "anschauen", "+1+Sing+Ind+Pres"
    assert cli(*arguments).stdout.splitlines()[0] == "schaue an\tanschauen+VVFIN+1+Sing+Ind+Pres+Fin+Sep"
    assert cli(*arguments, "--joined").stdout == "anschaue\tanschauen+VVFIN+1+Sing+Ind+Pres+Fin\n"


def test_a_noun_is_laid_out_as_in_a_grammar_book(morphology):
    [table] = morphology.tables("Tasse")
    assert (table.title, table.columns) == ("Feminine noun", ("Singular", "Plural"))
    assert table.rows == tuple(
        (case, (("Tasse",), ("Tassen",))) for case in ("Nominative", "Genitive", "Dative", "Accusative")
    )


def test_an_adjective_has_its_three_declensions(morphology):
    nominatives = [[cell[0] for cell in table.rows[0].cells] for table in morphology.tables("klein")[1:4]]
    assert nominatives == [
        row.split()
        for row in ("kleiner kleine kleines kleine", "kleine kleine kleine kleinen", "kleiner kleine kleines kleinen")
    ]


@pytest.mark.parametrize(("lang", "lemma"), [*(("de", lemma) for lemma in LEMMAS), ("en", "swim")])
def test_the_tables_have_every_form_and_fit_a_terminal(lang, lemma):
    morphology = Morphology(lang)
    tables = morphology.tables(lemma)
    shown = {form for table in tables for row in table.rows for cell in row.cells for form in cell}
    assert {cell.form for cell in morphology.generate(lemma, separated=True)} <= shown
    assert max(len(line) for table in tables for line in drawn(table, 80)) <= 80


CELLS = st.lists(st.text("abcäß", min_size=1, max_size=60), max_size=3).map(tuple)


@given(st.lists(st.tuples(CELLS, CELLS, CELLS), min_size=1, max_size=4), st.integers(30, 100))
def test_drawing_keeps_to_any_width_and_loses_no_letter(rows, width):
    table = ParadigmTable("T", ("X", "Y", "Z"), tuple(ParadigmRow("R", cells) for cells in rows))
    lines = list(drawn(table, width))
    assert max(map(len, lines)) <= width
    letters = [letter for cells in rows for cell in cells for form in cell for letter in form]
    assert sorted(letter for letter in "".join(lines) if letter in "abcäß") == sorted(letters)


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_a_terminal_gets_tables():
    reader, writer = os.openpty()
    subprocess.run([sys.executable, "-m", "lemmahunt", "generate", "Tasse"], stdout=writer, check=True)
    lines = os.read(reader, 4096).decode().splitlines()
    for end in (reader, writer):
        os.close(end)
    assert [line.split() for line in lines[1:3]] == [["Singular", "Plural"], ["Nominative", "Tasse", "Tassen"]]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("row\tA=+Nom\n", ":1: expected a grid"),
        ("grid\tg\tA=+Sing\nrow\tB=+Nom\te\ten\n", ":2: expected a grid"),
        ("grid\tg\tA=+Singular\n", r":1: unknown tag \+Singular"),
        ("table\tT=+NN\tnone\n", ":1: expected a grid"),
    ],
)
def test_a_faulty_layout_is_named_with_its_line(tmp_path, monkeypatch, text, problem):
    (path := tmp_path / "tables.tsv").write_text(text, encoding="utf-8")
    monkeypatch.setattr(paradigm_tables, "grammar_path", lambda *_: path)
    with pytest.raises(GrammarError, match=problem):
        Layout("de", load_tagset("de"))


def test_a_gender_form_is_no_feminine_noun(morphology):
    titles = [morphology.tables(lemma)[0].title for lemma in ("Lehrer*in", "LehrerIn", "Lehrerin")]
    assert titles == ["Gender-inclusive noun", "Gender-inclusive noun", "Feminine noun"]


def test_english_has_labels_too():
    verb, noun = Morphology("en").tables("swim")
    assert dict(verb.rows)["Past participle"] == (("swum",),)
    assert dict(noun.rows)["Possessive"] == (("swim's",), ("swims'",))
