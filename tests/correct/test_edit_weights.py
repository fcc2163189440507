"""Learning edit weights, and the transducers for edits."""

from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA, Levenshtein

from lemmahunt.automata.assemble import acceptor
from lemmahunt.automata.edits import plain_edits, weighted_edits
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.search import best_weight
from lemmahunt.correct.alignment import aligned
from lemmahunt.correct.channel import channel
from lemmahunt.correct.edit_weights import as_rules, learn_edits, misspellings
from lemmahunt.correct.rules import EditRules

WORDS = st.text("abc", max_size=5)


@given(WORDS, WORDS)
def test_an_alignment_spells_both_words_with_few_edits(typed, meant):
    columns = aligned(typed, meant)
    assert ["".join(column[side] for column in columns) for side in (0, 1)] == [typed, meant]
    edits = sum(one != other for one, other in columns)
    assert OSA.distance(typed, meant) <= edits <= Levenshtein.distance(typed, meant)


@given(WORDS, WORDS)
def test_the_transducer_gives_the_distance(typed, meant):
    edits = OSA.distance(typed, meant)
    two_edits = weighted_edits(dict.fromkeys(plain_edits("abc"), 1), "abc", 2)
    assert best_weight(typed, acceptor(meant), two_edits) == (edits if edits <= 2 else None)


def test_a_swap_is_one_column():
    assert aligned("tabel", "table")[-1] == ("el", "le")


def test_a_learned_edit_carries_over_to_other_words():
    lexicon = load_lexicon("en")
    errors = {("fone", "phone"): 1, ("foto", "photo"): 1, ("grafic", "graphic"): 1, ("tabel", "table"): 1}
    rules = EditRules(Path("learned"), "dolfinkph", as_rules(learn_edits(errors)).splitlines())
    edits = channel([rules], lexicon.letters)
    seen, unseen = (best_weight(t, acceptor("dolphin"), edits) for t in ("<dolfin>", "<dolkin>"))
    assert seen + 2 < unseen


def test_only_non_words_near_a_listed_word_are_learned_from():
    pairs = [("Hous", "House"), ("hous", "house"), ("form", "from"), ("lol", "laughing"), ("xqzt", "house"), ("a", "a")]
    assert misspellings(pairs, load_lexicon("en")) == {("hous", "house"): 2}


def test_a_written_weight_is_the_prior_of_a_learned_one():
    errors = {("fone", "phone"): 1, ("tabel", "table"): 1}
    assert learn_edits(errors, {("f", "ph"): 1.0})["f", "ph"] + 2 < learn_edits(errors, {("f", "ph"): 7.0})["f", "ph"]
