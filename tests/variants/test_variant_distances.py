from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance.Levenshtein import distance

from lemmahunt.correct.alignment import fewest_edits
from lemmahunt.correct.edit_weights import UndirectedEdits
from lemmahunt.variants.candidates import candidates, fold_repetitions, likely_candidates
from lemmahunt.variants.patterns import paired_ngrams, patterns
from lemmahunt.variants.spsim import SpSim

word = st.text("abß[\u0364", min_size=1, max_size=7)
words = st.sets(word, max_size=25)


@given(words, st.integers(0, 3))
def test_the_blocks_hold_what_comparing_all_pairs_finds(types, limit):
    distances = {pair: distance(*pair) for pair in combinations(sorted(types), 2)}
    assert candidates(types, limit, fold=False) == {pair: d for pair, d in distances.items() if d <= limit}


@given(words, st.integers(1, 3))
def test_a_query_gets_its_part_of_all_pairs(types, limit):
    asked = sorted(types)[::3]
    expected = {pair: d for pair, d in candidates(types, limit).items() if set(pair) & set(asked)}
    assert candidates(types, limit, queries=asked) == expected


def test_pairs_are_found_across_batches():
    types = [f"{number:04}" for number in range(3000)]
    assert len(candidates(types, 1, fold=False)) == 3000 * (2 + 9 + 9 + 9) // 2


def test_folding_adds_pairs_and_loses_none():
    assert candidates(["lol", "looooool"], 1) == {("lol", "looooool"): 0}
    assert candidates(["lol", "looooool"], 3, fold=False) == {}
    assert candidates(["aba", "aaa"], 1) == {("aaa", "aba"): 1}
    assert fold_repetitions("1000x") == "1000x"


def test_short_words_get_one_edit_and_longer_ones_two():
    assert likely_candidates(["de", "to", "komen", "kamet"], str) == {("kamet", "komen")}


@given(word, word)
def test_an_alignment_is_cheapest_complete_and_undirected(first, second):
    assert sum(a != b for a, b in fewest_edits(first, second)) == distance(first, second)
    assert sorted(map("".join, zip(*fewest_edits(first, second), strict=True))) == sorted((first, second))
    assert patterns(first, second) == patterns(second, first)


def test_patterns_and_ngrams_surround_the_mismatch():
    [pattern] = patterns("lucia", "lucien")
    assert pattern.named(2, 2) == "ci\ta\ten\t\n\n"
    assert set(paired_ngrams("ik", "yk")) == {"i\ty", "\ni\t\ny", "ik\tyk", "\nik\t\nyk", "ik\n\tyk\n"}


def test_spsim_frees_a_substitution_everywhere_once_it_has_two_contexts():
    once, twice = SpSim([("min", "myn")]), SpSim([("min", "myn"), ("sik", "syk")])
    assert once.similarity("myne", "mine") == 1
    assert once.similarity("tide", "tyde") == 0.75
    assert twice.similarity("tide", "tyde") == 1


@given(word, word)
def test_learned_weights_are_symmetric(first, second):
    weight = UndirectedEdits([("ab", "aß"), ("ab", "abb")]).weight
    assert weight(first, second) == pytest.approx(weight(second, first), abs=1e-3)
    assert weight(first, first) == 0


def test_a_seen_edit_is_cheaper_than_an_unseen_one():
    weight = UndirectedEdits([("min", "myn"), ("ik", "yk")]).weight
    assert 0 < weight("kin", "kyn") < weight("kin", "kim")


@pytest.mark.parametrize(
    ("first", "second", "bottom"),
    [("ab", "c", "-c"), ("hebbe", "heft", "he-ft"), ("dar", "daer", "daer"), ("ab", "ba", "ba")],
)
def test_ties_are_broken_as_in_stored_models(first, second, bottom):
    assert "".join(letter or "-" for _, letter in fewest_edits(first, second)) == bottom
