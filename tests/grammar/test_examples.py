"""Runs the examples that stand beside the rules in the grammar files."""

import pytest

from lemmahunt.automata.assemble import acceptor
from lemmahunt.automata.formation_rules import FormationRules
from lemmahunt.automata.paradigms import load_paradigms
from lemmahunt.automata.search import find_paths
from lemmahunt.automata.tables import CHECKOUT, grammar_path
from lemmahunt.automata.tagset import load_tagset
from lemmahunt.compile import twolc
from lemmahunt.correct.channel import channel
from lemmahunt.correct.rules import EditRules
from lemmahunt.pipeline import Analyzer

TWOLC = sorted(CHECKOUT.glob("twolc/*/alternations.twolc"))
FORMATION = FormationRules(grammar_path("de", "word-formation.txt"), load_tagset("de"))
EDITS = EditRules(grammar_path("de", "edits.txt"))


@pytest.mark.parametrize(
    ("lang", "example"),
    [pytest.param(p.parent.name, e, id=f"{p.parent.name}:{e.line}") for p in TWOLC for e in twolc.examples(p)],
)
def test_twolc_example_has_exactly_its_spellings(lang, example):
    assert set(load_paradigms(lang).surfaces(load_tagset(lang).labels(example.underlying))) == example.surfaces


@pytest.mark.parametrize("path", TWOLC, ids=lambda path: path.parent.name)
def test_every_twolc_rule_has_an_example(path):
    rules = path.read_text(encoding="utf-8").partition("\nRules")[2].split('\n"')[1:]
    assert rules
    assert [rule.partition('"')[0] for rule in rules if "\n!@" not in rule] == []


@pytest.mark.parametrize("fields", [row.fields for row in FORMATION.examples], ids=lambda fields: fields[1])
def test_word_formation_example(analyzer, fields):
    formation = analyzer.grammar.formation
    verdict, word, *wanted = fields
    sure = [path for path in formation.decompositions(word.lower()) if path.confidence >= formation.sure]
    found = [
        [r.lemma, r.pos, *(p.atom_class for p in r.parts)] for path in sure for r in formation.readings_of(path, "")
    ]
    assert wanted in found if verdict == "yes" else not found


@pytest.fixture(scope="module")
def traced():
    return Analyzer(traced=True).cascade


@pytest.mark.parametrize(("family", "typed", "meant"), EDITS.examples)
def test_edit_example_is_made_by_its_family(traced, family, typed, meant):
    automata = traced.grammar.lexicon.automaton("edits-safe"), channel([EDITS], traced.grammar.lexicon.letters)
    paths = [path for edits in automata for path in find_paths(f"<{typed.lower()}>", acceptor(meant.lower()), edits)]
    assert family in {EDITS.rules[change.rule].family for change in min(paths, key=lambda path: path.weight).changes}
    assert meant in {reading.norm for reading in traced.cohort(typed).readings[:3]}
