"""Learning edit weights, and the transducers for edits."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.automata.assemble import acceptor
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.search import best_weight
from lemmahunt.errors import InputError
from lemmahunt.learn.edit_weights import aligned, learn, misspellings, read_errors
from lemmahunt.propose.speller import distance

WORDS = st.text("abc", max_size=5)


@given(WORDS, WORDS)
def test_transducer_and_alignment_agree_on_the_distance(typed, meant):
    columns = aligned(typed, meant)
    assert ["".join(column[side] for column in columns) for side in (0, 1)] == [typed, meant]
    edits = sum(one != other for one, other in columns)
    found = best_weight(typed, acceptor(meant), distance("abc", 2, 1))
    assert found == (edits if edits <= 2 else None)


def test_a_learned_edit_carries_over_to_other_words():
    lexicon = load_lexicon("en")
    errors = {("fone", "phone"): 1, ("foto", "photo"): 1, ("grafic", "graphic"): 1, ("tabel", "table"): 1}
    channel = learn(errors, lexicon).automata("".join(lexicon.letters))["channel"]()
    seen, unseen = (best_weight(t, acceptor("dolphin"), channel) for t in ("<dolfin>", "<dolkin>"))
    assert seen + 2 < unseen


def test_only_non_words_near_a_listed_word_are_learned_from():
    pairs = [("Hous", "House"), ("hous", "house"), ("form", "from"), ("lol", "laughing"), ("xqzt", "house"), ("a", "a")]
    assert misspellings(pairs, load_lexicon("en")) == {("hous", "house"): 2}


def test_a_file_without_misspellings_is_refused(tmp_path):
    (path := tmp_path / "pairs").write_text("house house\n", encoding="utf-8")
    with pytest.raises(InputError, match="no line with a misspelling"):
        read_errors(path, load_lexicon("en"))
