"""Which letters of one spelling stand for which of another: by fewest edits, or by expectation maximization."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from lemmahunt.correct.progress import Progress

Pair = tuple[str, str]
"""What was typed and what was meant."""
_SHAPES = ((1, 1), (1, 0), (1, 2), (2, 1), (2, 2), (1, 3))
"""Letters read and written by one group. Each reads some, so a row of the chart depends on earlier rows only."""
_SHAPE_PRIORS = (1.0, 0.05, 0.05, 0.002, 0.00005, 0.005)
"""Likelihood alone favours long groups, as fewer of them cover a word; but they generalize worse."""
_ROUNDS = 6
_COPY_HEAD_START = 50.0

_Chart = NDArray[np.float64]


def difference(form: str, norm: str) -> tuple[str, str, str, str]:
    """The common beginning, the rest of each up to the common end, and that end."""
    most, start, end = min(len(form), len(norm)), 0, 0
    while start < most and form[start] == norm[start]:
        start += 1
    while end < most - start and form[-1 - end] == norm[-1 - end]:
        end += 1
    return form[:start], form[start : len(form) - end], norm[start : len(norm) - end], form[len(form) - end :]


def fewest_edits(typed: str, meant: str) -> list[Pair]:
    """The columns of a shortest alignment, each with a letter or a gap. Of two equal letters the second is edited.

    Stored variant models depend on how ties are broken, so rapidfuzz gives the distances and not the path.
    """
    before, removed, added, after = difference(typed, meant)
    middle, left = [], Levenshtein.distance(removed, added)
    while removed or added:
        for read, written in (removed[-1:], added[-1:]), (removed[-1:], ""), ("", added[-1:]):
            rests = removed.removesuffix(read), added.removesuffix(written)
            if Levenshtein.distance(*rests) == left - (read != written):
                break
        middle.append((read, written))
        (removed, added), left = rests, left - (read != written)
    return [*zip(before, before, strict=True), *reversed(middle), *zip(after, after, strict=True)]


def aligned(typed: str, meant: str) -> list[Pair]:
    """The same, with each swap as one column."""
    rest, columns = fewest_edits(typed, meant), []
    while rest:
        sizes = (2, 3) if rest[0][0] != rest[0][1] else ()
        size = next((size for size in sizes if _is_swap(*sides(rest[:size]))), 1)
        columns.append(sides(rest[:size]))
        del rest[:size]
    return columns


def sides(columns: Sequence[Pair]) -> Pair:
    return "".join(read for read, _ in columns), "".join(written for _, written in columns)


def _is_swap(read: str, written: str) -> bool:
    return len(read) == 2 and read != written == read[::-1]


class _Block:
    """Pairs of equal lengths, aligned together. `groups[shape][pair, i, j]` numbers the group that starts at i, j."""

    def __init__(self, pairs: list[Pair], numbers: dict[str, int]) -> None:
        self.pairs = pairs
        self.read, self.written = len(pairs[0][0]), len(pairs[0][1])

        def numbered(side: int, size: int) -> NDArray[np.int64]:
            words = [pair[side] for pair in pairs]
            pieces = ([word[i : i + size] for i in range(len(word) - size + 1)] for word in words)
            rows = [[numbers.setdefault(piece, len(numbers)) for piece in row] for row in pieces]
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
    numbers: dict[str, int] = {}
    blocks = [_Block(equal, numbers) for equal in by_lengths.values()]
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
