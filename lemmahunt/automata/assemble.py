"""Makes flat automata from arcs, with no compiler: at the end of the build, and for what only a run can know."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from os.path import commonprefix
from typing import Any, NamedTuple

import numpy as np

from lemmahunt.automata.flat import END, MAGIC, NEVER, SCALE, Automaton

_HEAVIEST = NEVER // SCALE // 16


class Arcs(NamedTuple):
    """Columns with a row for each arc, final weights among them."""

    source: Any
    target: Any
    reads: Any
    writes: Any
    weight: Any
    note: Any


class Builder:
    """Collects arcs. State 0 is the start, and a symbol is one character or the empty string."""

    def __init__(self) -> None:
        self.states = 1
        self._arcs: list[tuple[int, int, int, int, float, int]] = []
        self._branches: dict[tuple[int, str, str], int] = {}

    def state(self) -> int:
        self.states += 1
        return self.states - 1

    def arc(self, source: int, reads: str, writes: str, target: int, weight: float = 0, note: int = 0) -> None:
        self._arcs.append((source, target, ord(reads or "\0"), ord(writes or "\0"), weight, note))

    def final(self, state: int, weight: float = 0) -> None:
        self._arcs.append((state, 0, END, END, weight, 0))

    def branch(self, state: int, steps: Iterable[tuple[str, str]]) -> int:
        """The state after some pairs of symbols. Branches that begin alike share their arcs, as in a letter tree."""
        for reads, writes in steps:
            if (target := self._branches.get((state, reads, writes))) is None:
                target = self._branches[state, reads, writes] = self.state()
                self.arc(state, reads, writes, target)
            state = target
        return state

    def path(self, source: int, steps: Sequence[tuple[str, str]], target: int, weight: float, note: int = 0) -> None:
        """A branch whose last arc is its own, and has the weight and the note."""
        self.arc(self.branch(source, steps[:-1]), *(steps[-1] if steps else ("", "")), target, weight, note)

    def automaton(self) -> Automaton:
        return packed(self.states, Arcs(*np.array(self._arcs, np.float64).reshape(-1, len(Arcs._fields)).T))


def letter_tree(families: Iterable[Sequence[tuple[str, str, float]]], repeats: bool = False) -> Automaton:
    """The automaton of some rows of input, output and weight; with `repeats`, of any sequence of them.

    The rows of a family begin alike, as a word's forms do. Families that end alike share the arcs of their endings.
    """
    builder, shared = Builder(), {}
    builder.final(end := 0 if repeats else builder.state())
    for rows in filter(None, families):
        reads, writes = commonprefix([row[0] for row in rows]), commonprefix([row[1] for row in rows])
        lightest = min(weight for *_, weight in rows)
        endings = tuple((r[len(reads) :], w[len(writes) :], round(weight - lightest, 4)) for r, w, weight in rows)
        if endings not in shared:
            shared[endings] = builder.state()
            for read, written, weight in endings:
                builder.path(shared[endings], [*zip_longest(read, written, fillvalue="")], end, weight)
        builder.path(0, [*zip_longest(reads, writes, fillvalue="")], shared[endings], lightest)
    return builder.automaton()


def packed(states: int, arcs: Arcs) -> Automaton:
    """The automaton with these arcs. Numbers that the search could not trust raise `ValueError`."""
    if not np.all(np.abs(arcs.weight) < _HEAVIEST):
        raise ValueError(f"a weight lies beyond {_HEAVIEST}")
    weight = np.rint(np.asarray(arcs.weight, np.float64) * SCALE)
    source, target, reads, writes, weight, note = (np.asarray(c, np.int64) for c in arcs._replace(weight=weight))
    for column, end in (source, states), (target, states), (reads, END + 1), (writes, END + 1):
        if np.any((column < 0) | (column >= end)):
            raise ValueError("an arc has no such state or symbol")
    if np.any((reads == END) != (writes == END)):
        raise ValueError("an arc has no such symbol")
    # Kinds are numbered in the order of what they read, which so sorts the arcs too.
    pairs = np.unique(reads << 21 | writes, return_inverse=True)[1]
    rests = np.unique(weight << 32 | note + 1, return_inverse=True)[1]
    _, examples, kind = np.unique(pairs << 32 | rests, return_index=True, return_inverse=True)
    order = np.argsort(source << 32 | kind, kind="stable")
    first = np.searchsorted(source[order], np.arange(states + 1))
    unknown = np.zeros(states + 1)
    kinds = (column[examples] for column in (reads, writes, weight, note))
    automaton = _from_arrays([first, unknown, unknown, target[order], kind[order], *kinds])
    automaton.look_ahead(*automaton.arrays[1:3])
    return automaton


def unpacked(automaton: Automaton) -> Arcs:
    first, _, _, target, kind, *kinds = map(np.asarray, automaton.arrays)
    reads, writes, weight, note = (column[kind] for column in kinds)
    return Arcs(np.repeat(np.arange(automaton.states), np.diff(first)), target, reads, writes, weight / SCALE, note)


def joined(one: Automaton, other: Automaton) -> Automaton:
    """Both automata with one start state: their union, or where both return to the start, any mix of their paths."""
    first, ahead, symbols, target, kind, *kinds = map(np.asarray, one.arrays)
    more_first, more_ahead, more_symbols, more_target, more_kind, *more_kinds = map(np.asarray, other.arrays)
    more_target, more_kind = np.where(more_target, more_target + one.states - 1, 0), more_kind + len(kinds[0])
    kinds = [np.concatenate(pair) for pair in zip(kinds, more_kinds, strict=True)]
    own, more = first[1], more_first[1]
    order = np.argsort(kinds[0][np.concatenate([kind[:own], more_kind[:more]])], kind="stable")
    arcs = (
        np.concatenate([np.concatenate([column[:own], added[:more]])[order], column[own:], added[more:]])
        for column, added in ((target, more_target), (kind, more_kind))
    )
    least = min(ahead[-1], more_ahead[-1])
    return _from_arrays(
        [
            np.concatenate([first[:1], first[1:] + more, more_first[2:] + first[-1]]),
            np.concatenate([np.minimum(ahead[:1], more_ahead[:1]), ahead[1:-1], more_ahead[1:-1], [least]]),
            np.concatenate([symbols[:-1], more_symbols[1:]]),
            *arcs,
            *kinds,
        ]
    )


def acceptor(word: str) -> Automaton:
    """The automaton of one word, in a tenth of the time that a `Builder` takes."""
    size = len(word) + 1
    states, arcs, kinds = list[int](), list[int](), list[int]()
    for place, symbol in enumerate([*map(ord, word), END]):
        states += place, 0, -1
        arcs += (place + 1) % size, place
        kinds += symbol, symbol, 0, 0
    return Automaton(array("i", [MAGIC, size, size, size, *states, size, 0, 0, *arcs, *kinds]))


def _from_arrays(arrays: Sequence[Any]) -> Automaton:
    states, arcs, kinds = (np.column_stack(columns) for columns in (arrays[:3], arrays[3:5], arrays[5:]))
    parts: list[Any] = [[MAGIC, len(states) - 1, len(arcs), len(kinds)], states.ravel(), arcs.ravel(), kinds.ravel()]
    return Automaton(np.concatenate(parts, dtype=np.int32, casting="unsafe"))
