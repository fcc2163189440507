"""Holds the search to pynini's composition, on random small automata and on real words."""

import random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lemmahunt.automata.assemble import Builder, joined, letter_tree
from lemmahunt.automata.edits import Rewrite, edit_transducer
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.search import MOST_PATHS, best_weight, find_paths

pynini = pytest.importorskip("pynini")
engines = pytest.importorskip("lemmahunt.compile.engines")

# 'a' and 'Á' share their bit in the search's look-ahead.
LETTERS = "abÁ"
WORDS, SIDES = st.text(LETTERS, max_size=4), st.text(LETTERS, max_size=3)
SYMBOLS = st.sampled_from(["", *LETTERS])
WEIGHTS = st.integers(0, 12).map(lambda quarters: quarters / 4)
REWRITES = st.lists(
    st.builds(Rewrite, st.text(LETTERS, min_size=1, max_size=3), SIDES, WEIGHTS, repeats=st.just(False)), max_size=4
)
ROWS = st.lists(st.tuples(WORDS, WORDS, WEIGHTS), min_size=1, max_size=8)


@st.composite
def automata(draw):
    """Any transducer in which a cycle reads a letter, so that a word has only so many paths."""
    builder, states = Builder(), st.integers(0, (size := draw(st.integers(1, 4))) - 1)
    builder.states = size
    for source, reads, writes, target, weight in draw(
        st.lists(st.tuples(states, SYMBOLS, SYMBOLS, states, WEIGHTS), min_size=6, max_size=16)
    ):
        if reads or target > source:
            builder.arc(source, reads, writes, target, weight)
    for state in draw(st.sets(states, min_size=1)):
        builder.final(state, draw(WEIGHTS))
    return builder.automaton()


def composed(word, *fsts):
    """The weight of each output, by pynini."""
    lattice = engines.acceptor(word)
    for fst in fsts:
        lattice = pynini.compose(lattice, engines.as_fst(fst) if isinstance(fst, Automaton) else fst)
    if lattice.start() < 0:
        return {}
    best = pynini.shortestpath(lattice.project("output").rmepsilon(), nshortest=5000, unique=True)
    return {output: float(weight) for _, output, weight in best.paths("utf8", "utf8").items()}


def by_output(paths):
    return {path.output: path.weight for path in reversed(paths)}


@settings(max_examples=300)
@given(WORDS, st.lists(automata(), min_size=1, max_size=2), st.none() | automata())
def test_the_unpruned_search_is_composition(word, lexicon, edits):
    paths, expected = find_paths(word, lexicon, edits), composed(word, *filter(None, [edits]), *lexicon)
    assume(len(paths) < MOST_PATHS and len(expected) < 5000)
    assert by_output(paths) == expected
    assert [path.weight for path in paths] == sorted(path.weight for path in paths)
    assert best_weight(word, lexicon, edits) == min(expected.values(), default=None)


@settings(max_examples=200)
@given(WORDS, automata(), automata(), st.integers(1, 4), WEIGHTS, WEIGHTS)
def test_limits_cut_off_the_heaviest_paths_and_no_others(word, lexicon, edits, most, beam, bound):
    paths = find_paths(word, lexicon, edits)
    within = [path.weight for path in paths if path.weight <= min(paths[0].weight + beam, 3 * bound)]
    assert [path.weight for path in find_paths(word, lexicon, edits, most, beam, 3 * bound)] == within[:most]


@given(WORDS, automata(), automata(), st.integers(0, 12))
def test_a_work_limit_gives_only_real_paths(word, lexicon, edits, work):
    expected = composed(word, edits, lexicon)
    assume(len(expected) < 5000)
    assert all(path.weight >= expected[path.output] for path in find_paths(word, lexicon, edits, work=work))


def test_a_work_limit_keeps_the_likeliest_steps_from_each_place():
    builder = Builder()
    builder.final(end := builder.state())
    for weight, letter in enumerate("xyz"):
        builder.path(builder.branch(0, [("a", letter)]), [("b", "")], end, weight)
    found = [[path.output for path in find_paths("ab", builder.automaton(), work=work)] for work in (2, 20)]
    assert found == [["x", "y"], ["x", "y", "z"]]


@settings(max_examples=200)
@given(WORDS, REWRITES, st.none() | st.integers(1, 3), automata())
def test_edits_of_several_letters_are_found_and_named(word, rewrites, most, lexicon):
    rewrites = [rewrite._replace(rule=number) for number, rewrite in enumerate(rewrites)]
    copy, one = engines.any_string(LETTERS), engines.union(engines.pair(*rewrite[:3]) for rewrite in rewrites)
    oracle = copy + pynini.closure(one + copy, 0, most or 0) if rewrites else copy
    paths = find_paths(word, lexicon, edit_transducer(rewrites, LETTERS, most))
    assume(len(paths) < 5000)
    assert by_output(paths) == composed(word, oracle, lexicon)
    for path in paths:
        text = word
        for change in reversed(path.changes):
            assert (word[change.start : change.end], change.meant, change.weight) == rewrites[change.rule][:3]
            text = text[: change.start] + change.meant + text[change.end :]
        assert text == path.meant
        assert path.weight == sum(change.weight for change in path.changes) + composed(text, lexicon)[path.output]


@given(st.text(LETTERS, max_size=6), st.sampled_from(LETTERS), SIDES, SIDES, SIDES, WEIGHTS)
def test_rules_with_context_are_edits_too(word, typed, meant, left, right, weight):
    contexts = engines.acceptor(left), engines.acceptor(right)
    rule = pynini.cdrewrite(engines.pair(typed, meant, weight), *contexts, engines.any_string(LETTERS), mode="opt")
    paths = find_paths(word, engines.flattened(engines.any_string(LETTERS)), engines.flattened(rule))
    assert by_output(paths) == composed(word, rule)


@given(ROWS, ROWS)
def test_joined_letter_trees_hold_the_rows_of_both(rows, more):
    lexicon = joined(letter_tree([rows]), letter_tree([row] for row in more))
    for word, *_ in rows + more:
        fitting = sorted((row for row in rows + more if row[0] == word), key=lambda row: -row[2])
        assert by_output(find_paths(word, lexicon)) == {output: weight for _, output, weight in fitting}


@given(automata(), st.data())
def test_a_cut_automaton_is_refused(automaton, data):
    whole = bytes(memoryview(automaton.data).cast("B"))
    with pytest.raises(ValueError, match="automaton"):
        Automaton(whole[: data.draw(st.integers(0, len(whole) - 1))])


def test_a_long_word_outgrows_the_first_room():
    edits = edit_transducer([Rewrite("a", "b", 1), Rewrite("a", "", 1)], "ab")
    [path] = find_paths("a" * 3000, letter_tree([[("b" * 5, "x", 0)]]), edits, most=1)
    assert (path.weight, len(path.changes)) == (3000, 3000)


def test_real_words():
    lexicon, chance = load_lexicon("de"), random.Random(1)
    names = "analyser", "forms", "edits-safe", "edits-unsafe", "atoms", "formation"
    analyser, forms, safe, unsafe, atoms, formation = map(lexicon.automaton, names)
    oracle = {id(automaton): engines.as_fst(automaton) for automaton in map(lexicon.automaton, names)}
    words = [
        "häuser",
        "ging",
        "sie",
        "müllsäcke",
        "staubecken",
        "aufzustehen",
        "schifffahrt",
        "wachstube",
        "gaaanz",
        "größeren",
    ]
    typos = [word[:at] + chance.choice(["", *word]) + word[at + 1 :] for word in words for at in (1, 2)]
    found = 0
    for word in words + typos:
        for text, stack, edits in (
            (word, [analyser], None),
            (word, [atoms, formation], None),
            (f"<{word}>", [forms], safe),
            (f"<{word}>", [forms], unsafe),
        ):
            expected = composed(text, *(oracle[id(automaton)] for automaton in (edits, *stack) if automaton))
            assert by_output(find_paths(text, stack, edits)) == pytest.approx(expected, abs=0.005), text
            found += len(expected)
    assert found > 200
