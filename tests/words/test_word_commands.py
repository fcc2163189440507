"""`lookup`, `generate`, `split` and `explain`."""

import os
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.automata.store import COMPILED
from lemmahunt.errors import InputError


def test_lookup_ranks_all_readings(cli):
    rows = [line.split("\t") for line in cli("lookup", "Montage").stdout.splitlines() if line]
    assert [row[2] for row in rows if row[3] == "NN"] == ["Montag", "Montage"]
    assert [float(row[-1]) for row in rows] == sorted(float(row[-1]) for row in rows)


@pytest.mark.parametrize(("form", "lemmas"), [("Lesens", {"lesen", "Lesen"}), ("Älteren", {"alte", "Ältere"})])
def test_a_converted_noun_comes_with_its_headword(morphology, form, lemmas):
    assert lemmas <= {reading.lemma for reading in morphology.lookup(form) if reading.pos == "NN"}


@pytest.mark.parametrize(
    ("lemma", "tags", "forms"),
    [
        ("Haus", "+NN+Plur", {"Häuser", "Häusern"}),
        ("Haus", "Case=Dat|Number=Plur", {"Häusern"}),
        ("ausgehen", ["VVIZU"], {"auszugehen"}),
        ("Fluss", "+Old+Nom", {"Fluß"}),
        ("Küchenzauberhut", "+Nom+Plur", {"Küchenzauberhüte"}),
        ("tastaturlos", "+ADJD+Cmp", {"tastaturloser"}),
    ],
)
def test_generate(morphology, lemma, tags, forms):
    assert {form.form for form in morphology.generate(lemma, tags)} == forms


@pytest.mark.parametrize(
    ("lemma", "tags", "problem"),
    [("Haus", "+Plural", r"unknown tag \+Plural"), ("Häuser", "", "did you mean Haus"), ("", "", "no known lemma")],
)
def test_generate_names_what_is_wrong(morphology, lemma, tags, problem):
    with pytest.raises(InputError, match=problem):
        morphology.generate(lemma, tags)


def test_split_command(cli):
    marked = [
        "Wand=halterung",
        "Buben=strauchs",
        "Donau=tor",
        "Einkommens=empfängerin",
        "Feuchte=schutz",
        "Häkel=nadel",
        "Maskerade",
        "Schwing=flügel",
        "Taschen=hersteller",
        "Text=verarbeitungs=system",
        "GEMUESE=HAENDLER",
        "IT-Dienst=leister",
        "Wissenschaft",
    ]
    words = [word.replace("=", "") for word in marked]
    assert cli("split", stdin="\n".join(words)).stdout.splitlines() == list(
        map("\t".join, zip(words, marked, strict=True))
    )


@given(st.text() | st.lists(st.sampled_from(["Haus", "tuer", "İ", "ß", "-", "GRIFF", "aaaaa"])).map("".join))
def test_split_changes_no_letter(morphology, word):
    assert "".join(morphology.split(word)) == word


def test_explain_shows_the_whole_derivation(cli):
    text = cli("explain", "müllsäkke").stdout
    for piece in [
        "safe-edit, weight",
        "sound: kk → ck at letter 7, weight 5.0",
        "Müllsack Masc_es_Ue (lexc/de/stems/imported/nouns.lexc:",
        "Müllsack^Umlaut>e → Müllsäcke",
        'a:ä "Umlaut of a"',
        "Start → NounLink 'müll' → Modified → Noun 'säcke' → End",
        "guess",
    ]:
        assert piece in text


def test_explain_in_context(cli):
    assert "frage → Frage" in cli("explain", "frage", "--context", "Das ist eine gute frage.").stdout
    assert "fragen  VVFIN" in cli("explain", "frage", "--context", "Ich frage dich.").stdout.splitlines()[1]
    done = cli("explain", "frage", "--context", "Nichts davon.")
    assert (done.returncode, done.stderr) == (2, "lemmahunt-fst: 'frage' is not a token of the context\n")


@pytest.mark.parametrize(
    ("name", "damage", "problem"),
    [
        ("analyser.flat", lambda data: data[:1000], "analyser.flat is damaged"),
        ("analyser.flat", lambda data: b"", "analyser.flat is damaged"),
        ("analyser.flat", lambda data: data[:99] + b"\xff" * 9 + data[108:], "analyser.flat is damaged"),
        ("words.keyed", None, "words.keyed is missing"),
        ("manifest.json", lambda data: data.replace(b'"format": 2', b'"format": 1'), "run make"),
        ("manifest.json", lambda data: data[:20], "manifest.json is damaged"),
        ("manifest.json", lambda data: data.replace(b'"format": ', b'"format": 9'), "has format 9"),
        ("manifest.json", None, "no compiled automata"),
    ],
)
def test_damaged_automata_give_one_line(cli, tmp_path, name, damage, problem):
    shutil.copytree(COMPILED / "de", tmp_path / "de", copy_function=os.symlink)
    (path := tmp_path / "de" / name).unlink()
    if damage:
        path.write_bytes(damage((COMPILED / "de" / name).read_bytes()))
    done = cli("lookup", "Haus", env=os.environ | {"LEMMAHUNT_AUTOMATA": str(tmp_path)})
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert problem in done.stderr


def test_a_word_argument_survives_an_ascii_locale(cli):
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert cli("lookup", "Häuser", env=environment).stdout.startswith("Häuser\tHäuser\tHaus\t")


@pytest.mark.parametrize(
    ("form", "headwords"),
    [("Tee-Kannen", ["Teekanne"]), ("Sauerstoff-Flaschen", ["Sauerstoffflasche"]), ("Tee-Truppe", [])],
)
def test_a_hyphenated_word_comes_with_its_listed_headword(morphology, form, headwords):
    assert [reading.lemma for reading in morphology.lookup(form, False) if "headword" in reading.flags] == headwords
