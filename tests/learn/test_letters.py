"""Alignment, the n-gram model and the transducer."""

import math
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.automata.search import best_weight
from lemmahunt.correct.alignment import align
from lemmahunt.correct.ngrams import NgramModel
from lemmahunt.correct.progress import silently
from lemmahunt.learn.transducer import TransducerTranslator

WORDS = st.text("abcſ[", min_size=1, max_size=7)


@pytest.fixture(scope="module")
def translator(sentences):
    pairs = sorted({pair for sentence in sentences for pair in sentence if pair[1]})
    return TransducerTranslator.learn(list(align(pairs, silently).values()))


@given(st.lists(st.tuples(WORDS, WORDS), max_size=6, unique=True))
def test_groups_spell_both_sides_of_every_pair_that_can_be_aligned(pairs):
    aligned = align(pairs, silently)
    assert set(aligned) == {(form, norm) for form, norm in pairs if len(norm) <= 3 * len(form)}
    for pair, groups in aligned.items():
        assert tuple(map("".join, zip(*groups, strict=True))) == pair


def test_a_letter_with_its_mark_becomes_one_group():
    norms = ["bär", "käse", "säge", "träge", "mär", "zäh", "bar", "sage", "rast", "kamm"]
    aligned = align([(norm.replace("ä", "a\u0364"), norm) for norm in norms], silently)
    assert aligned["ba\u0364r", "bär"] == [("b", "b"), ("a\u0364", "ä"), ("r", "r")]


@given(st.lists(st.text("ab", max_size=3), min_size=1, max_size=8))
def test_all_strings_share_the_probability_that_unseen_letters_leave(strings):
    model = NgramModel(strings, 3, "ab")
    total = sum(math.exp(-model.cost("".join(text))) for size in range(11) for text in product("ab", repeat=size))
    assert 0.6 < total < 1.01


def test_the_acceptor_weighs_as_the_model_does():
    model = NgramModel(["banana", "bandana", "cabana", "nab"] * 3, 3)
    for word in ("banana", "cab", "dan"):
        assert best_weight(word, model.acceptor()) == pytest.approx(model.cost(word), abs=0.01)
    assert model.cost("banana") < model.cost("nnbaaa")


def test_new_words_are_translated_by_the_learned_groups(translator, unseen_pairs):
    found = translator.translate([form for form, _ in unseen_pairs])
    assert [min(costs, key=costs.get) for costs in found] == [norm for _, norm in unseen_pairs]


@pytest.mark.parametrize("word", ["thyλcka", "[thy]\\", "ckyмы"])
def test_steps_read_the_word_and_add_up_to_the_cost(translator, word):
    for norm, cost in translator.translate([word])[0].items():
        read, written, costs = zip(*translator.steps(word, norm), strict=True)
        assert ("".join(read), "".join(written)) == (word, norm)
        assert sum(costs) == pytest.approx(cost, abs=0.02)


def test_unknown_letters_are_copied_in_order(translator):
    costs = translator.translate(["λthyμcka"])[0]
    assert min(costs, key=costs.get) == "λtiμka"
