"""A character n-gram model with interpolated Kneser-Ney smoothing."""

import math
from collections import Counter
from collections.abc import Iterable

from lemmahunt.automata.assemble import Builder
from lemmahunt.automata.flat import Automaton

START, END = "\x01", "\x02"
_DISCOUNTS = (0.0, 0.8, 1.2, 1.5)
"""Taken from an n-gram seen never, once, twice and more often."""


class NgramModel:
    """Costs of strings, as negative log probabilities. `alphabet` adds symbols that the strings may lack."""

    def __init__(self, strings: Iterable[str], order: int, alphabet: Iterable[str] = ()) -> None:
        self._order = order
        counts = _kneser_ney_counts(strings, order)
        for symbol in (*alphabet, END):
            counts[1].setdefault(symbol, 0)
        self._unseen = math.log(len(counts[1]) + 1)
        self._costs: dict[str, float] = {}
        self._backoffs: dict[str, float] = {}
        for grams in counts[1:]:
            totals: dict[str, int] = {}
            spared: dict[str, float] = {}
            for gram, count in grams.items():
                history = gram[:-1]
                totals[history] = totals.get(history, 0) + count
                spared[history] = spared.get(history, 0) + _DISCOUNTS[min(count, 3)]
            for gram, count in grams.items():
                history = gram[:-1]
                shorter = math.exp(-self._costs[gram[1:]] if history else -self._unseen)
                mass = count - _DISCOUNTS[min(count, 3)] + spared[history] * shorter
                self._costs[gram] = -math.log(mass / totals[history] if totals[history] else shorter)
            self._backoffs |= {h: math.log(total / spared[h]) if total else 0.0 for h, total in totals.items()}

    def cost(self, string: str) -> float:
        return sum(self.cost_after(string[:place], symbol) for place, symbol in enumerate(string + END))

    def cost_after(self, beginning: str, symbol: str) -> float:
        gram, backoff = (START + beginning + symbol)[-self._order :], 0.0
        while gram and gram not in self._costs:
            backoff += self._backoffs.get(gram[:-1], 0.0)
            gram = gram[1:]
        return backoff + self._costs.get(gram, self._unseen)

    def acceptor(self) -> Automaton:
        """The model over code points, with a state for each history and an empty arc to back off along."""
        builder, first = Builder(), START if START in self._backoffs else ""
        states = {history: 0 if history == first else builder.state() for history in self._backoffs}
        for history, cost in self._backoffs.items():
            if history:
                builder.arc(states[history], "", "", states[history[1:]], cost)
        for gram, cost in self._costs.items():
            if gram[-1] == END:
                builder.final(states[gram[:-1]], cost)
                continue
            following = gram
            while following not in states:
                following = following[1:]
            builder.arc(states[gram[:-1]], gram[-1], gram[-1], states[following], cost)
        return builder.automaton()


def _kneser_ney_counts(strings: Iterable[str], order: int) -> list[Counter[str]]:
    """By length: how often the longest n-grams occur, and after how many symbols the shorter ones do."""
    counts: list[Counter[str]] = [Counter() for _ in range(order + 1)]
    for string in strings:
        padded = START + string + END
        for end in range(2, len(padded) + 1):
            gram = padded[max(0, end - order) : end]
            counts[len(gram)][gram] += 1
    for length in range(order, 1, -1):
        counts[length - 1].update(gram[1:] for gram in counts[length])
    return counts
