"""Undirected SPSim (Gomes and Lopes 2011, Barteld 2017): edit similarity in which known substitutions are free."""

from collections.abc import Iterable

from lemmahunt.variants.candidates import Pair
from lemmahunt.variants.patterns import patterns

THRESHOLD = 0.9


class SpSim:
    """Learns from variants alone. A substitution seen in two contexts is free in every context."""

    def __init__(self, variants: Iterable[Pair]) -> None:
        self._contexts: dict[tuple[str, str], set[str]] = {}
        for pair in variants:
            for pattern in patterns(*pair):
                self._contexts.setdefault(pattern.change, set()).add(pattern.named(1, 1))

    def similarity(self, first: str, second: str) -> float:
        cost = 0
        for pattern in patterns(first, second):
            seen = self._contexts.get(pattern.change, ())
            if len(seen) < 2 and pattern.named(1, 1) not in seen:
                cost += pattern.edits
        return 1 - cost / max(len(first), len(second))
