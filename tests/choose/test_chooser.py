"""The chooser on cohorts that the tests make, with small grammars and no learned weights."""

import numpy as np
import pytest

from lemmahunt.choose import Chooser
from lemmahunt.choose.chooser import Rules
from lemmahunt.choose.model import Model
from lemmahunt.errors import GrammarError

UNTRAINED = Model(np.zeros(0, int), np.zeros(0))


@pytest.fixture
def chooser(tmp_path):
    def make(grammar):
        (tmp_path / "rules.cg3").write_text(grammar, encoding="utf-8")
        return Chooser("de", Rules("de", tmp_path / "rules.cg3"), UNTRAINED)

    return make


@pytest.fixture
def phrase(cohort):
    return [cohort("eine", "ein ART 5"), cohort("frage", "fragen VVFIN 9", "Frage NN 10 >Frage !recased")]


def test_without_rules_or_weights_the_lightest_reading_wins(phrase):
    assert Chooser("de", Rules("de"), UNTRAINED).choose([phrase])[0][1].reading.lemma == "fragen"


def test_a_real_word_correction_needs_a_rule(chooser, cohort):
    sentence = [cohort("das", "dass KOUS 1 >dass !real-word", "der PDS 9")]
    assert chooser("").choose([sentence])[0][0].reading.norm == "das"
    assert chooser("SECTION SELECT:it (norm=dass) ;").choose([sentence])[0][0].reading.norm == "dass"


def test_the_trace_names_the_rule_and_its_line(chooser, phrase):
    trace = chooser("SECTION\nSELECT:noun (flag=recased) IF (-1 (best ART)) ;").trace(phrase)[1]
    lost, won = trace.verdicts
    assert (lost.chosen, lost.removed_by.name, lost.probability) == (False, "noun", None)
    assert lost.removed_by.place.endswith("rules.cg3:2")
    assert (won.chosen, won.removed_by, won.probability) == (True, None, 1.0)


def test_the_probability_sums_the_readings_of_one_spelling(chooser, cohort):
    sentence = [cohort("essen", "essen VVINF 9", "essen VVFIN 9", "Essen NN 9 >Essen")]
    choice = chooser("").choose([sentence])[0][0]
    assert (choice.reading.norm, choice.probability) == ("essen", pytest.approx(2 / 3, abs=1e-5))


def test_marks_and_particles(chooser, cohort):
    grammar = "AFTER-SECTIONS ADD:mark (&odd) (PTKVZ) ; SETPARENT:link (PTKVZ) TO (-1* (VVFIN)) ;"
    verb, particle = chooser(grammar).trace([cohort("hört", "hören VVFIN 8"), cohort("auf", "auf PTKVZ 6")])
    assert (verb.choice.full_lemma, verb.choice.reading.lemma, particle.choice.marks) == ("aufhören", "hören", ("odd",))
    assert [rule.name for rule in verb.marked_by] == ["link"]


def test_empty_and_very_long_sentences(chooser, phrase):
    results = chooser("").choose([[], phrase * 3000, []])
    assert [len(choices) for choices in results] == [0, 6000, 0]
    assert chooser("").choose([]) == chooser("").trace([]) == []


def test_two_grammars_can_share_cohorts(chooser, phrase):
    first, second = chooser("SECTION SELECT:it (NN) ;"), chooser("SECTION REMOVE:it (NN) ;")
    assert [one.choose([phrase])[0][1].reading.pos for one in (first, second, first)] == ["NN", "VVFIN", "NN"]


@pytest.mark.parametrize(
    ("grammar", "message"),
    [
        ("SECTION\nSELECT:a (NNN) ;", "2: unknown tag 'NNN'"),
        ("SECTION\nSELECT (NN) ;", "2: the rule needs a name"),
        ("SECTION\nSELECT:a (NN) ;\nREMOVE:a (NN) ;", "3: there is already a rule named a"),
        ('SECTION\nSELECT:a ("<[a>"r) ;', "2: the pattern .a is faulty"),
        ("SECTION\nSELECT:a Noun ;", "'Noun' is not a set"),
        ("SECTION\nMAP:a (@x) (NN) ;", "'MAP' is not a supported statement"),
        ("SECTION\nSELECT:a (NN) IF (0* (NN)) ;", "a scan needs a direction"),
        ("SECTION\nSELECT:a (NN) IF (1 (NN)", "ends in the middle"),
    ],
)
def test_a_fault_in_the_grammar_names_its_line(chooser, grammar, message):
    with pytest.raises(GrammarError, match=message):
        chooser(grammar)
