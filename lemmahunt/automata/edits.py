"""Makes edit transducers for the search, from pairs of typed and meant letters."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import permutations, zip_longest
from typing import NamedTuple

from lemmahunt.automata.assemble import Builder
from lemmahunt.automata.flat import COPIED, Automaton
from lemmahunt.automata.search import PathEdit

WORD_START, WORD_END = "<", ">"
NO_EDGES = str.maketrans("", "", WORD_START + WORD_END)


class Rewrite(NamedTuple):
    """One edit. Its context is the letters that stand on both sides."""

    typed: str
    meant: str
    weight: float
    rule: int = 0
    """The number by which a path names it."""
    is_free: bool = False
    """Whether it is exempt from the limit on the number of edits."""
    repeats: bool = False
    """Whether it also takes any more of the last typed letter."""


def edit_transducer(rewrites: Iterable[Rewrite], letters: Iterable[str], most: int | None = None) -> Automaton:
    """Copies letters and makes edits: any number, or `most` of those that are not free.

    The marks of a word's edges may be read, and are never written.
    """
    builder = Builder()
    homes = [0, *(builder.state() for _ in range(most or 0))]
    for home in homes:
        builder.final(home)
        for letter in (*letters, WORD_START, WORD_END):
            builder.arc(home, letter, letter.translate(NO_EDGES), home, note=COPIED)
    for typed, meant, weight, rule, is_free, repeats in rewrites:
        meant = meant.translate(NO_EDGES)
        for source, target in zip(homes, homes[0 if is_free or most is None else 1 :], strict=False):
            # All is read before anything is written, so an edit that does not fit the word costs no nodes.
            steps = [(letter, "") for letter in typed[:-1]]
            if repeats:
                builder.path(source, [*steps, (typed[-1], "")], source := builder.state(), 0)
                builder.arc(source, typed[-1], "", source)
                steps = [("", letter) for letter in meant]
            else:
                steps += zip_longest(typed[-1:], meant, fillvalue="")
            builder.path(source, steps, target, weight, rule + 1)
    return builder.automaton()


def typed_span(word: str, change: PathEdit) -> tuple[int, str]:
    """The place and the letters of a change in a word that was searched between its edge marks."""
    start = max(change.start - 1, 0)
    return start, word[start : max(change.end - 1, 0)]


def plain_edits(symbols: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each insertion, deletion, substitution and swap of neighbours."""
    symbols = list(symbols)
    yield from permutations(["", *symbols], 2)
    yield from ((one + other, other + one) for one, other in permutations(symbols, 2))


def weighted_edits(weights: Mapping[tuple[str, str], float], letters: Iterable[str], most: int | None) -> Automaton:
    return edit_transducer((Rewrite(*sides, weight) for sides, weight in weights.items()), letters, most)


def appending(symbols: Iterable[str], letters: Iterable[str]) -> Automaton:
    """Copies letters, and adds any string of symbols at the end."""
    builder = Builder()
    builder.final(end := builder.state())
    builder.arc(0, "", "", end)
    for letter in letters:
        builder.arc(0, letter, letter, 0, note=COPIED)
    for symbol in symbols:
        builder.arc(end, "", symbol, end, note=COPIED)
    return builder.automaton()
