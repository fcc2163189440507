"""Shows hits: as lines with their matches marked, or as keywords in context."""

import re
from collections.abc import Iterator

from lemmahunt.apps.search.query import Hit

COLOUR = ("\x1b[1;31m", "\x1b[0m")
PLAIN = ("", "")
_CONTROL = re.compile(r"[\x00-\x08\x0a-\x1f\x7f-\x9f]")


def highlighted(hit: Hit, marks: tuple[str, str] = COLOUR) -> str:
    """The line with each match between the two marks."""
    pieces, done = [], 0
    for start, end in hit.spans:
        pieces += [hit.text[done:start], marks[0], hit.text[start:end], marks[1]]
        done = end
    return "".join(pieces) + hit.text[done:]


def in_context(hit: Hit, width: int = 40) -> Iterator[tuple[str, str, str]]:
    """For each match, up to `width` characters to its left, the word, and as many to its right."""
    for start, end in hit.spans:
        left, right = hit.text[max(0, start - width) : start], hit.text[end : end + width]
        yield " ".join(left.split()), hit.text[start:end], " ".join(right.split())


def harmless(hit: Hit) -> Hit:
    """The hit without the control characters that a terminal would obey."""
    return hit._replace(text=_CONTROL.sub("\ufffd", hit.text), source=_CONTROL.sub("\ufffd", hit.source))
