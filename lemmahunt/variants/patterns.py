"""Describes where two spellings differ, the same way in both directions."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from lemmahunt.correct.alignment import Pair, fewest_edits, sides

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
def _columns(first: str, second: str) -> list[Pair]:
    """The smaller word is on top, whichever is given first."""
    return [(EDGE, EDGE), *fewest_edits(*sorted((first, second))), (EDGE, EDGE)]


def patterns(first: str, second: str) -> list[Pattern]:
    """The substitution patterns from left to right. Their contexts are padded to at least two characters."""
    runs = [list(run) for _, run in groupby(_columns(first, second), key=lambda column: column[0] == column[1])]
    texts = [(min(both), max(both)) for both in map(sides, runs)]
    return [
        Pattern(EDGE + texts[place - 1][0], texts[place], texts[place + 1][0] + EDGE, len(runs[place]))
        for place in range(1, len(runs), 2)
    ]


def paired_ngrams(first: str, second: str, mismatches_only: bool = True) -> Iterator[str]:
    """Windows of one to three columns of the alignment."""
    columns = _columns(first, second)
    top, bottom = ("".join(column[side] or " " for column in columns) for side in (0, 1))
    for size in (1, 2, 3):
        for start in range(len(columns) - size + 1):
            a, b = top[start : start + size], bottom[start : start + size]
            if a != b or not mismatches_only:
                yield f"{a}\t{b}" if a < b else f"{b}\t{a}"
