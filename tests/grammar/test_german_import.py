"""The parts of the import that need no dictionary, and the imported stems against the dictionaries."""

import pytest

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import SettingsTable, grammar_path
from lemmahunt.errors import InputError
from lemmahunt.sources.analogy import Heads, NounModels
from lemmahunt.sources.dictionaries import Noun, Witnesses, wiktionary_nouns
from lemmahunt.sources.noun_classes import NounClasses
from lemmahunt.sources.stems import Inflector, Stem
from lemmahunt.sources.typos import typo_frequencies

FACTS = SettingsTable(grammar_path("de", "import.tsv"))


@pytest.fixture(scope="module")
def inflector():
    return Inflector("de")


def table(gender, singular, plurals="", datives=""):
    """The singular has the forms of each case after a space, and a slash between those of one case."""
    cells = zip(("Nom", "Gen", "Dat", "Acc"), singular.split(), strict=True)
    forms = frozenset((case, form) for case, some in cells for form in some.split("/"))
    return Noun(singular.split()[0], gender, forms, tuple(plurals.split()), frozenset((datives or plurals).split()))


@pytest.mark.parametrize(
    ("noun", "entries"),
    [
        (table("f", "Jugend Jugend Jugend Jugend"), ["Jugend Fem_0_none"]),
        (table("m", "Handel Handels Handel Handel"), ["Handel Masc_s_none"]),
        (table("m", "Bayer Bayern Bayern Bayern", "Bayern"), ["Bayer Masc_n_n"]),
        (table("m", "Islam Islam/Islams Islam Islam"), ["Islam Masc_s_none", "Islam Masc_0_none"]),
        (
            table("n", "Wort Worts/Wortes Wort Wort", "Wörter Worte", "Wörtern Worten"),
            ["Wort Neut_es_Uer", "Wort Neut_es_e"],
        ),
        (table("m", "Saal Saals/Saales Saal Saal", "Säle", "Sälen"), ["Saal Masc_es_none", "Säle Masc_none_0"]),
        (table("n", "Bit Bits Bit Bit", "Bit"), ["Bit Neut_s_none", "Bit Neut_none_fixed"]),
    ],
)
def test_a_noun_gets_the_entries_of_its_table(inflector, noun, entries):
    assert [f"{stem.lower} {stem.inflection}" for stem in NounClasses(inflector, FACTS).stems(noun)] == entries


def test_a_word_without_a_table_follows_its_last_part_or_a_sure_ending(inflector):
    listed = [("Netz", "Neut_es_e"), ("Teil", "Masc_es_e"), ("Teil", "Neut_es_e")]
    listed += [(f"{letter.upper()}arung", "Fem_0_en") for letter in "bcdfghjklmnp"]
    stems = [Stem("Nouns", lemma, lemma, name) for lemma, name in listed]
    models = NounModels(stems, Heads({"bot", "ersatz"}), inflector, ["ung"])
    guesses = {
        word: [s.inflection for s in models.guess(word, ())] for word in ("Botnetz", "Quarung", "Ersatzteil", "Xnetz")
    }
    assert guesses == {"Botnetz": ["Neut_es_e"], "Quarung": ["Fem_0_en"], "Ersatzteil": [], "Xnetz": []}


def test_a_misspelling_is_likelier_than_a_slip():
    typos = typo_frequencies({"kaputt": 1e-4, "selten": 1e-8}, FACTS)
    assert typos["kaput"] > typos["kpautt"] > 0
    assert "kaputt" not in typos and "seltn" not in typos


@pytest.fixture(scope="module")
def witnesses():
    try:
        return Witnesses()
    except InputError:
        pytest.skip("the dictionaries of make import are not installed")


def test_the_lexicon_has_the_cells_of_wiktionarys_tables(witnesses):
    lexicon = load_lexicon("de")
    nouns = [n for n in wiktionary_nouns() if n.kinds == {"Substantiv"} and n.sense == 0 and n.plurals][::20]
    cells = [(n.lemma, form, {case, "Sing"}) for n in nouns for case, form in n.singular]
    cells += [(n.lemma, form, {"Nom", "Plur"}) for n in nouns for form in n.plurals]
    lacking = [
        c for c in cells if not any(a.lemma == c[0] and c[2] <= set(a.tags.names) for a in lexicon.words(c[1].lower()))
    ]
    assert len(cells) > 20_000
    assert len(lacking) < 0.01 * len(cells)


def test_wiktionary_has_the_participles_of_the_verbs_whose_past_it_has(witnesses, inflector):
    verbs = [e for e in load_lexicon("de").all_entries() if e.inflection.startswith("V_") and e.upper == e.lower][::5]
    cells = ("Past", "Ind", "3", "Sing"), ("VVPP",)
    known = [
        [any(map(witnesses.in_wiktionary, inflector.forms(e.lower, e.inflection, *tags))) for tags in cells]
        for e in verbs
    ]
    participles = [has_participle for has_past, has_participle in known if has_past]
    assert len(participles) > 1500
    assert sum(participles) > 0.98 * len(participles)
