"""Writes points into a word."""

from collections.abc import Iterable, Iterator, Sequence

from lemmahunt.apps.hyphenate.points import MAJOR, MINOR, Point
from lemmahunt.apps.hyphenate.words import Letters
from lemmahunt.read.prose import SOFT_HYPHEN
from lemmahunt.write.changes import Change

_SIGNS = {"soft": SOFT_HYPHEN, "tex": r"\-", "html": "&shy;"}
STYLES = ("marks", *_SIGNS)


def changes(word: Letters, points: Sequence[Point], style: str) -> Iterator[Change]:
    """A soft hyphen cannot change a letter, so `soft` and `html` leave out the points that would."""
    for position, major, ending in points:
        last, following = word.plain[position - 1], word.plain[position]
        before, after = word.spans[position - 1 : position + 1]
        ending = ending.upper() if last.isupper() else ending
        if before == after:
            continue
        if style == "marks":
            yield Change(before[0] if ending else before[1], before[1], ending + (MAJOR if major else MINOR))
        elif not ending:
            yield Change(before[1], before[1], _SIGNS[style], is_markup=style != "soft")
        elif style == "tex" and before[1] == after[0]:
            yield Change(before[0], after[1], rf"\discretionary{{{ending}-}}{{{following}}}{{{last}{following}}}", True)


def written(word: str, points: Sequence[Point], style: str) -> str:
    return applied(word, changes(Letters(word, [(place, place + 1) for place in range(len(word))]), points, style))


def applied(text: str, changes: Iterable[Change]) -> str:
    pieces, copied = list[str](), 0
    for start, end, new, _ in changes:
        pieces += text[copied:start], new
        copied = end
    return "".join([*pieces, text[copied:]])
