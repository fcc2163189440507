"""Learns which letter groups of a form stand for which of its norm, by expectation maximization."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lemmahunt.learn.translator import Pair, Progress

_SHAPES = ((1, 1), (1, 0), (1, 2), (2, 1), (2, 2), (1, 3))
"""Letters read and written by one group. Each reads some, so a row of the chart depends on earlier rows only."""
_SHAPE_PRIORS = (1.0, 0.05, 0.05, 0.002, 0.00005, 0.005)
"""Likelihood alone favours long groups, as fewer of them cover a word; but they generalize worse."""
_ROUNDS = 6
_COPY_HEAD_START = 50.0

_Chart = NDArray[np.float64]


class _Block:
    """Pairs of equal lengths, aligned together. `groups[shape][pair, i, j]` numbers the group that starts at i, j."""

    def __init__(self, pairs: list[Pair], sides: dict[str, int]) -> None:
        self.pairs = pairs
        self.read, self.written = len(pairs[0][0]), len(pairs[0][1])

        def numbered(side: int, size: int) -> NDArray[np.int64]:
            words = [pair[side] for pair in pairs]
            rows = [[sides.setdefault(w[i : i + size], len(sides)) for i in range(len(w) - size + 1)] for w in words]
            return np.array(rows, dtype=np.int64)

        self.groups = {
            (read, written): numbered(0, read)[:, :, None] << 32 | numbered(1, written)[:, None, :]
            for read, written in _SHAPES
            if read <= self.read and written <= self.written
        }

    def add_expected(self, chances: _Chart, counts: _Chart) -> None:
        steps = {shape: chances[groups] for shape, groups in self.groups.items()}
        forward = self._chart(steps, np.add)
        backward = self._chart({shape: step[:, ::-1, ::-1] for shape, step in steps.items()}, np.add)[:, ::-1, ::-1]
        total = np.maximum(forward[:, -1:, -1:], 1e-300)
        for (read, written), step in steps.items():
            before = forward[:, : step.shape[1], : step.shape[2]]
            share = before * step * backward[:, read:, written:] / total
            np.add.at(counts, self.groups[read, written].ravel(), share.ravel())

    def best(self, chances: _Chart) -> dict[Pair, list[Pair]]:
        steps = {shape: chances[groups] for shape, groups in self.groups.items()}
        chart = self._chart(steps, np.maximum)
        aligned = {}
        for place, (form, norm) in enumerate(self.pairs):
            i, j, groups = self.read, self.written, []
            while i and chart[place, i, j] > 0:
                _, read, written = max(
                    (chart[place, i - r, j - w] * step[place, i - r, j - w], r, w)
                    for (r, w), step in steps.items()
                    if r <= i and w <= j
                )
                groups.append((form[i - read : i], norm[j - written : j]))
                i, j = i - read, j - written
            if groups:
                aligned[form, norm] = groups[::-1]
        return aligned

    def _chart(self, steps: dict[tuple[int, int], _Chart], combine: np.ufunc) -> _Chart:
        chart = np.zeros((len(self.pairs), self.read + 1, self.written + 1))
        chart[:, 0, 0] = 1
        for i in range(1, self.read + 1):
            for (read, written), step in steps.items():
                if read <= i:
                    cells = chart[:, i, written:]
                    combine(cells, chart[:, i - read, : step.shape[2]] * step[:, i - read], out=cells)
        return chart


def align(pairs: Sequence[Pair], progress: Progress) -> dict[Pair, list[Pair]]:
    """The letter groups of each pair, in order. A pair whose norm is over three times as long has none."""
    by_lengths: dict[tuple[int, int], list[Pair]] = {}
    for form, norm in pairs:
        by_lengths.setdefault((len(form), len(norm)), []).append((form, norm))
    if not by_lengths:
        return {}
    sides: dict[str, int] = {}
    blocks = [_Block(equal, sides) for equal in by_lengths.values()]
    keys = np.unique(np.concatenate([groups.ravel() for block in blocks for groups in block.groups.values()]))
    priors = np.zeros(len(keys))
    for block in blocks:
        for shape, groups in block.groups.items():
            block.groups[shape] = np.searchsorted(keys, groups)
            priors[block.groups[shape]] = _SHAPE_PRIORS[_SHAPES.index(shape)]
    chances = priors * np.where(keys >> 32 == keys & 0xFFFFFFFF, 1, 1 / _COPY_HEAD_START)
    for _ in progress(range(_ROUNDS), "aligning letters"):
        counts = np.full(len(keys), 1e-6)
        for block in blocks:
            block.add_expected(chances, counts)
        chances = priors * counts / counts.sum()
    return {pair: groups for block in blocks for pair, groups in block.best(chances).items()}
