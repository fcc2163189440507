"""The trees of words, and that all commands read the same one."""

import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lemmahunt import Explainer, Hyphenator, Morphology
from lemmahunt.automata.usage import load_usage
from lemmahunt.errors import InputError

SPLITS = {
    "Latin suffixes": "Kommunikations=kanal Fabrikations=halle Passions=blume parlamentarisch vegetarisch solidarisch "
    "Operations=saal Konzentration Kombinations=gabe biologisch Dekorations=stoff",
    "chance parts": "Kern=europa Dokumenten=echtheit Petroleum=ofen Lust=erlebnis Schwestern=orden Kapelle Kontakt "
    "Assistent Semester Teenager Software=paket Monitor wieder",
    "short and bound first parts": "Hüft=gelenk Fähr=unglück Brut=ei Fähr=hafen Visa=antrag Zufalls=variable "
    "Kirsch=saft Woll=decke Grenz=stein Öl=tank",
    "listed compounds": "Staub=sauger Erd=nuss Erd=geschoss Erd=öl Erd=kugel Erd=rutsch Hub=schrauber Him=beere",
    "a listed word with an unlisted first part": "Verkehrs=sicherungs=pflichten Nahrungs=ergänzungs=mitteln",
    "other word classes": "Wahl=freie Recht=eckige blau=äugig teil=genommen Regens=burg",
    "other spellings": "Fluß=ufer GEMUESE=HAENDLER Müll=säkke",
}


@pytest.fixture(scope="module")
def words():
    return Morphology()


@pytest.fixture(scope="module")
def frequent():
    usage = load_usage("de")
    return random.Random(0).sample(sorted(w for w in usage.words() if w.isalpha() and usage[w].weight < 15), 400)


@pytest.mark.parametrize("kind", SPLITS)
def test_members(words, kind):
    assert ["=".join(words.split(word.replace("=", ""))) for word in SPLITS[kind].split()] == SPLITS[kind].split()


@pytest.mark.parametrize(
    "shown",
    [
        r"[[Arbeit \s markt] [polit -ik]]",
        "[[Staub saug] -er]",
        "[Reg -ion]",
        "[an- -zu- [er- [kenn (en)]]]",
        "[ab- -ge- bissen]",
        r"[Kind \er -los]",
        "[Mäus (e)]",
        r"[Müll \- Sack]",
    ],
)
def test_brackets(words, shown):
    word = re.sub(r"(?<!\\)-|[][()\\ ]", "", shown)
    assert str(words.structures(word)[0]) == shown


@pytest.mark.parametrize(
    ("word", "lemmas"),
    [("Erdbeeren", "Erde Beere"), ("Schulbus", "Schule Bus"), ("Backofen", "backen Ofen"), ("Erdkiste", "Erde Kiste")],
)
def test_members_have_their_lemmas_in_the_tree_and_in_the_readings(words, word, lemmas):
    assert [lemma for _, lemma in words.structures(word)[0].members()] == lemmas.split()
    assert words.lookup(word)[0].parts == tuple(lemmas.split())


def test_rivals_have_weights(words):
    best, rival = words.structures("Wachstube")
    assert [str(best), str(rival)] == ["[Wach stube]", "[Wachs tube]"]
    assert 0 < best.weight < rival.weight


def test_explain_shows_the_tree(cli):
    assert "structure   [Müll säck (e)], weight 0.0" in cli("explain", "müllsäkke").stdout.splitlines()
    assert Explainer().explain("12").structures == ()


def test_no_word(words):
    with pytest.raises(InputError, match="no word"):
        words.structures("")


def test_hyphenation_has_no_major_point_that_split_lacks(words, frequent):
    hyphenator, agreeing = Hyphenator(major_only=True), 0
    for word in frequent:
        marked, members = hyphenator.word(word), words.split(word)
        cuts = {len("".join(members[:count])) for count in range(len(members))}
        assert {len(marked[: m.start()].replace("=", "")) for m in re.finditer("=", marked)} <= cuts
        agreeing += marked == "=".join(members)
    assert agreeing > 0.97 * len(frequent)


def check_tree(tree, word):
    assert tree.text == word == "".join(text for text, _ in tree.members())
    for start, node in tree.walk():
        assert node.text and word.startswith(node.text, start) and node.weight >= 0
        assert not node.parts or "".join(part.text for part in node.parts) == node.text


def test_parts_spell_their_whole_in_frequent_words(parser, frequent):
    for word in frequent:
        for tree in parser.structures(word):
            check_tree(tree, word)


PIECES = ["haus", "ver", "ge", "zu", "ung", "s", "en", "Straße", "fluß", "geh", "ei", "İ", "-", "byte", "ation", "3"]


@settings(derandomize=True, deadline=None)
@given(st.text(min_size=1) | st.lists(st.sampled_from(PIECES), min_size=1, max_size=25).map("".join))
def test_parts_spell_their_whole_in_any_string(words, word):
    for tree in words.structures(word):
        check_tree(tree, word)


def test_links_come_from_listed_compounds(parser):
    assert next(iter(parser.links("Arbeit"))) == "arbeits"
    assert "sonnen" in parser.links("Sonne") and "sonnes" not in parser.links("Sonne")
