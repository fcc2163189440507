"""Shows what a change does to a file. Changes never add or remove a line, so lines are compared in pairs."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import groupby, zip_longest

from lemmahunt.read.passages import Passage

_CONTEXT = 3


def unified(name: str, old: Iterable[str], new: Iterable[str]) -> Iterator[str]:
    """A unified diff, which `patch` can apply, of lines with their ends."""
    for count, hunk in enumerate(_hunks(old, new)):
        if not count:
            yield f"--- {name}\n+++ {name}\n"
        first, sizes = hunk[0][0], [sum(bool(row[side]) for row in hunk) for side in (1, 2)]
        yield f"@@ -{first},{sizes[0]} +{first},{sizes[1]} @@\n"
        for is_same, group in groupby(hunk, lambda row: row[1] == row[2]):
            rows = list(group)
            for sign, side in [(" ", 1)] if is_same else [("-", 1), ("+", 2)]:
                for line in filter(None, (str(row[side]) for row in rows)):
                    yield sign + (line if line.endswith(("\n", "\r")) else f"{line}\n\\ No newline at end of file\n")


def _hunks(old: Iterable[str], new: Iterable[str]) -> Iterator[list[tuple[int, str, str]]]:
    hunk: list[tuple[int, str, str]] = []
    same: deque[tuple[int, str, str]] = deque()
    for number, (before, after) in enumerate(zip_longest(old, new, fillvalue=""), 1):
        same.append((number, before, after))
        if before != after:
            hunk += same
            same.clear()
        elif hunk and len(same) > 2 * _CONTEXT:
            yield hunk + [same.popleft() for _ in range(_CONTEXT)]
            hunk = []
        while not hunk and len(same) > _CONTEXT:
            same.popleft()
    if hunk:
        yield hunk + list(same)[:_CONTEXT]


def by_passage(name: str, old: Iterable[Passage], new: Iterable[Passage]) -> Iterator[str]:
    """The same for a file without lines: each changed paragraph or cell under its place."""
    pairs = ((before, after) for before, after in zip(old, new, strict=True) if before.text != after.text)
    for count, (before, after) in enumerate(pairs):
        if not count:
            yield f"--- {name}\n+++ {name}\n"
        yield f"@@ {before.place(0).label} @@\n-{before.shown}\n+{after.shown}\n"
