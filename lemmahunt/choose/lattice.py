"""The readings of a batch of sentences as one chain, and the probability of each under a linear-chain model."""

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]
Floats = NDArray[np.float64]
_LOWEST_SCORE = -60.0


class Lattice:
    """Options are numbered token by token. The first and the last token must have just one.

    A token with one option cuts the chain, so all stretches of ambiguous tokens advance together, a step at a time,
    and none can affect another.
    """

    def __init__(self, sizes: Indices) -> None:
        places = np.arange(len(sizes))
        self.first = np.cumsum(sizes) - sizes
        """The first option of each token."""
        self.token = np.repeat(places, sizes)
        """The token of each option."""
        self._is_settled = is_settled = sizes == 1
        pairs = np.where(is_settled[:-1] & is_settled[1:], 0, sizes[:-1] * sizes[1:])
        self._gap = np.repeat(places[:-1], pairs)
        within = np.arange(len(self._gap)) - (np.cumsum(pairs) - pairs)[self._gap]
        left, right = np.divmod(within, sizes[self._gap + 1])
        self.left, self.right = self.first[self._gap] + left, self.first[self._gap + 1] + right
        """The two options that each edge joins."""
        from_start = places - np.maximum.accumulate(np.where(is_settled, places, 0))
        from_end = np.minimum.accumulate(np.where(is_settled, places, len(sizes))[::-1])[::-1] - places
        self._forward = self._steps(self.left, self.right, from_start[self._gap + 1])
        self._backward = self._steps(self.right, self.left, from_end[self._gap])

    def marginals(self, option_scores: Floats, edge_scores: Floats, with_edges: bool = False) -> tuple[Floats, Floats]:
        """The probability of each option, and if asked for, of each edge."""
        highest = np.maximum.reduceat(option_scores, self.first)
        own = np.exp(np.maximum(option_scores - highest[self.token], _LOWEST_SCORE))
        edges = np.exp(edge_scores)
        ahead, behind = self._sweep(self._forward, own, edges), self._sweep(self._backward, own, edges)
        options = _shares(ahead * behind / own, self.token)
        return options, _shares(ahead[self.left] * edges * behind[self.right], self._gap) if with_edges else edges[:0]

    def argmax(self, values: Floats) -> Indices:
        """For each token, the first of its options with the highest value."""
        is_highest = values == np.maximum.reduceat(values, self.first)[self.token]
        return np.minimum.reduceat(np.where(is_highest, np.arange(len(values)), len(values)), self.first)

    def _steps(self, source: Indices, target: Indices, depth: Indices) -> list[tuple[Indices, ...]]:
        counts = np.bincount(depth, minlength=1)
        order = np.argsort(depth.astype(np.min_scalar_type(len(counts))), kind="stable")
        source, target = source[order], target[order]
        columns = order, source, target, self.token[source], self.token[target]
        ends = np.cumsum(counts).tolist()
        return [tuple(column[start:end] for column in columns) for start, end in zip(ends, ends[1:], strict=False)]

    def _sweep(self, steps: list[tuple[Indices, ...]], own: Floats, edges: Floats) -> Floats:
        """The weight of all paths up to and including each option, on a scale of its token's own."""
        totals = self._is_settled.astype(np.float64)
        reached = totals[self.token]
        for edge, source, target, source_token, target_token in steps:
            flow = reached.take(source) / totals.take(source_token) * edges.take(edge) * own.take(target)
            np.add.at(reached, target, flow)
            np.add.at(totals, target_token, flow)
        return reached


class Pools:
    """Groups the options of each token that have the same label."""

    def __init__(self, lattice: Lattice, labels: NDArray[np.uint32]) -> None:
        keys = lattice.token.astype(np.int64) << 32 | labels
        order = np.argsort(keys, kind="stable")
        keys = keys.take(order)
        self._pool = np.zeros(len(keys), np.intp)
        self._pool[order[1:]] = np.cumsum(keys[1:] != keys[:-1])

    def sums(self, values: Floats) -> Floats:
        """For each option, that of its group."""
        return np.asarray(np.bincount(self._pool, values), np.float64).take(self._pool)

    def minima(self, values: Floats) -> Floats:
        minima = np.full(len(values), np.inf)
        np.minimum.at(minima, self._pool, values)
        return minima.take(self._pool)


def _shares(values: Floats, group: Indices) -> Floats:
    return values / np.bincount(group, values)[group]
