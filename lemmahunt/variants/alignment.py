"""Aligns two spellings and describes where they differ, the same way in both directions."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

Column = tuple[str, str]
"""A letter of each word, or the empty string for a gap."""

EDGE = "\n"  # the paper's $, which may be a letter here


class Pattern(NamedTuple):
    """A substitution pattern: a run of mismatches, with all that both words have before and after it."""

    left: str
    change: tuple[str, str]
    right: str
    edits: int

    def named(self, before: int, after: int) -> str:
        return "\t".join((self.left[len(self.left) - before :], *self.change, self.right[:after]))


@lru_cache(maxsize=64)
def align(first: str, second: str) -> tuple[Column, ...]:
    """A cheapest alignment. The smaller word is on top, whichever is given first."""
    top, bottom = sorted((first, second))
    shorter, start, end = min(len(top), len(bottom)), 0, 0
    while start < shorter and top[start] == bottom[start]:
        start += 1
    while end < shorter - start and top[-1 - end] == bottom[-1 - end]:
        end += 1
    middle = _align_fully(top[start : len(top) - end], bottom[start : len(bottom) - end])
    return (*((letter, letter) for letter in top[:start]), *middle, *((x, x) for x in top[len(top) - end :]))


def patterns(first: str, second: str) -> list[Pattern]:
    """The substitution patterns from left to right. Their contexts are padded to at least two characters."""
    columns = [(EDGE, EDGE), *align(first, second), (EDGE, EDGE)]
    runs = [list(run) for _, run in groupby(columns, key=lambda column: column[0] == column[1])]
    texts = [_sides(run) for run in runs]
    return [
        Pattern(EDGE + texts[place - 1][0], texts[place], texts[place + 1][0] + EDGE, len(runs[place]))
        for place in range(1, len(runs), 2)
    ]


def paired_ngrams(first: str, second: str, mismatches_only: bool = True) -> Iterator[str]:
    """Windows of one to three columns of the alignment."""
    columns = [(EDGE, EDGE), *align(first, second), (EDGE, EDGE)]
    top, bottom = ("".join(column[side] or " " for column in columns) for side in (0, 1))
    for size in (1, 2, 3):
        for start in range(len(columns) - size + 1):
            a, b = top[start : start + size], bottom[start : start + size]
            if a != b or not mismatches_only:
                yield f"{a}\t{b}" if a < b else f"{b}\t{a}"


def _sides(run: list[Column]) -> tuple[str, str]:
    top, bottom = map("".join, zip(*run, strict=True))
    return (top, bottom) if top < bottom else (bottom, top)


def _align_fully(top: str, bottom: str) -> list[Column]:
    costs = [list(range(len(bottom) + 1))]
    for row, a in enumerate(top, 1):
        above, here = costs[-1], [row]
        for place, b in enumerate(bottom):
            here.append(min(above[place] + (a != b), above[place + 1] + 1, here[place] + 1))
        costs.append(here)
    columns, i, j = [], len(top), len(bottom)
    while i or j:
        if i and j and costs[i][j] == costs[i - 1][j - 1] + (top[i - 1] != bottom[j - 1]):
            i, j = i - 1, j - 1
            columns.append((top[i], bottom[j]))
        elif i and costs[i][j] == costs[i - 1][j] + 1:
            i -= 1
            columns.append((top[i], ""))
        else:
            j -= 1
            columns.append(("", bottom[j]))
    return columns[::-1]
