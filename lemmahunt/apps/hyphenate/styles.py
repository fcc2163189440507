"""Writes points into a word."""

from collections.abc import Sequence

from lemmahunt.apps.hyphenate.points import MAJOR, MINOR, Point

SOFT_HYPHEN = "\u00ad"
_SIGNS = {"soft": SOFT_HYPHEN, "tex": r"\-", "html": "&shy;"}
STYLES = ("marks", *_SIGNS)


def written(letters: Sequence[str], points: Sequence[Point], style: str) -> str:
    """A soft hyphen cannot change a letter, so `soft` and `html` leave out the points that would."""
    pieces = list(letters)
    for position, major, ending in points:
        last, following = pieces[position - 1 : position + 1]
        ending = ending.upper() if last.isupper() else ending
        if style == "marks":
            pieces[position - 1] = (ending or last) + (MAJOR if major else MINOR)
        elif not ending:
            pieces[position - 1] += _SIGNS[style]
        elif style == "tex":
            pieces[position - 1 : position + 1] = (
                rf"\discretionary{{{ending}-}}{{{following}}}{{{last}{following}}}",
                "",
            )
    return "".join(pieces)
