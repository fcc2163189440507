"""The one n-gram model, with interpolated Kneser-Ney smoothing, as an automaton over code points.

It has a state for each history and an empty arc to back off along. A search may take that arc at any time, while
`Automaton.walked` takes it only where it must, which is exact.
"""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from lemmahunt.automata import flat
from lemmahunt.automata.assemble import Arcs, packed
from lemmahunt.automata.flat import Automaton

START, END = "\x01", "\x02"
_DISCOUNTS = np.array([0.0, 0.8, 1.2, 1.5])
"""Taken from an n-gram seen never, once, twice and more often."""


class _Grams(NamedTuple):
    """The n-grams of one length. `history` and `suffix` are numbers of the next shorter ones."""

    last: Any
    history: Any
    suffix: Any
    seen: Any
    is_first: Any


class NgramModel:
    """Weights of strings. `alphabet` adds symbols that the strings may lack; histories rarer than `least` go."""

    def __init__(self, strings: Iterable[str], order: int, alphabet: Iterable[str] = (), least: int = 1) -> None:
        levels = _counted(strings, order, "".join(alphabet))
        self._unseen = math.log(len(levels[0].last))
        self._automaton = _smoothed(levels, least)

    def cost(self, string: str) -> float:
        return self._automaton.walked(string, self._unseen)

    def acceptor(self) -> Automaton:
        return self._automaton


def counted_model(counts: Mapping[str, int]) -> Automaton:
    """The model of n-grams of one length that were counted in running text, with no start or end."""
    symbols = sorted({START, END, *"".join(counts)})
    grams: list[list[str]] = [sorted(counts)]
    while len(grams[0][0]) > 2:
        grams.insert(0, sorted({part for gram in grams[0] for part in (gram[:-1], gram[1:])}))
    levels, numbers = [], {"": 0}
    for level in [symbols, *grams]:
        rows = [(ord(gram[-1]), numbers[gram[:-1]], numbers[gram[1:]], counts.get(gram, 1)) for gram in level]
        last, history, suffix, seen = np.array(rows, np.int64).T
        levels.append(_Grams(last, history, suffix, seen, np.zeros(len(level), bool)))
        numbers = {gram: number for number, gram in enumerate(level)}
    return _smoothed(levels, 1)


def _counted(strings: Iterable[str], order: int, alphabet: str) -> list[_Grams]:
    text = "".join([f"{START}{string}{END}" for string in strings])
    codes = np.frombuffer((text + START + END + alphabet).encode("utf-32-le", "surrogatepass"), np.uint32)
    symbols = np.unique(codes).astype(np.int64)
    letters = numbers = np.searchsorted(symbols, codes[: len(text)])
    places = np.arange(len(text))
    depth = places - np.maximum.accumulate(np.where(letters == 0, places, 0))
    nothing = np.zeros(len(symbols), np.int64)
    levels = [_Grams(symbols, nothing, nothing, np.bincount(letters[depth > 0], minlength=len(symbols)), nothing > 0)]
    for length in range(2, order + 1):
        ends = np.flatnonzero(depth >= length - 1)
        _, inverse, seen = np.unique(numbers[ends - 1] * len(symbols) + letters[ends], False, True, True)
        example = np.empty(len(seen), np.int64)
        example[inverse] = ends
        is_first = depth[example] == length - 1
        levels.append(_Grams(symbols[letters[example]], numbers[example - 1], numbers[example], seen, is_first))
        numbers = np.zeros(len(text), np.int64)
        numbers[ends] = inverse
    return levels


def _smoothed(levels: list[_Grams], least: int) -> Automaton:
    """For each length, the arcs that leave the histories; `state` and `target` are by the number of a history."""
    columns: list[tuple[Any, ...]] = []
    states = 1
    state, target, shorter = np.array([0]), np.array([0]), np.array([1 / len(levels[0].last)])
    start, fallback = 0, target
    for grams, longer in zip(levels, [*levels[1:], None], strict=True):
        size, count = len(grams.last), grams.seen
        if longer:  # a shorter n-gram counts the symbols that it follows
            count = np.where(grams.is_first, count, np.bincount(longer.suffix, minlength=size))
        discount = _DISCOUNTS[np.minimum(count, 3)]
        total, spared = (np.bincount(grams.history, column, len(state)) for column in (count, discount))
        backoff = np.where(total > 0, spared / np.maximum(total, 1), 1)
        chance = (count - discount) / np.maximum(total, 1)[grams.history] + backoff[grams.history] * shorter[
            grams.suffix
        ]
        if columns:
            kept = np.flatnonzero(state >= 0)
            columns.append((state[kept], fallback[kept], 0 * kept, backoff[kept]))
        is_history = np.bincount(longer.history, longer.seen, size) >= least if longer else np.zeros(size, bool)
        own = np.where(is_history, states + np.cumsum(is_history) - 1, -1)
        fallback, states = target[grams.suffix], states + int(is_history.sum())
        target = np.where(is_history, own, fallback)
        start = start if columns else int(target[0])
        kept = np.flatnonzero((state[grams.history] >= 0) & (grams.last != ord(START)))
        columns.append((state[grams.history[kept]], target[kept], grams.last[kept], chance[kept]))
        state, shorter = own, chance
    source, target, symbol, chance = map(np.concatenate, zip(*columns, strict=True))
    number = np.arange(states)
    number[[0, start]] = start, 0
    is_end = symbol == ord(END)
    symbol = np.where(is_end, flat.END, symbol)
    return packed(states, Arcs(number[source], number[target] * ~is_end, symbol, symbol, -np.log(chance), 0 * symbol))
