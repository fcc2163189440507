"""Cuts the source of a document into records, as a reader points out what in it is prose."""

import re
from collections.abc import Callable
from typing import Any

from lemmahunt.read.records import OBJECT, Anchor, Record, TextBuilder

SOFT_HYPHEN = "\u00ad"
LINE_END = re.compile(r"\r\n?|\n")
CODE_STYLE = re.compile(r"(?i)verbatim|source.?(?:code|text)|preformatted|\bcode\b|html (?:keyboard|sample|typewriter)")
CODE_FONT = re.compile(r"(?i)consolas|menlo|\bmono(?:space)?\b")
"""Not Courier, in which whole manuscripts are written."""
_VISIBLE = re.compile(r"\S")
_WORTH_READING = re.compile(rf"[^\s{OBJECT}]")


class Prose:
    """Stretches of the source come in order. Whatever lies between them is markup, and is kept in the records.

    In a `part` of an Office file the records get anchors, and what has no text needs no record.
    """

    def __init__(self, source: str, line: int = 1, part: str = "") -> None:
        self.source, self._part = source, part
        self.is_fixed = self.is_bare = False
        """What the text that is added next is; see `Record`."""
        self.label = ""
        self._records: list[Record] = []
        self._line, self._start, self._done = line, 0, 0
        self._built = TextBuilder()
        self._fixed: list[tuple[int, int]] = []
        self._bare: list[tuple[int, int]] = []
        self._goes_on = False

    @property
    def last(self) -> str:
        """The latest character of the open paragraph, if it has any."""
        return self._built.text[-1][-1] if self._built.text else ""

    def text(self, start: int, end: int) -> None:
        """A stretch that stands for itself."""
        if not self.last:
            visible = _VISIBLE.search(self.source, start, end)
            start = visible.start() if visible else end
        if start < end:
            self._add(start, end, None)

    def escaped(self, start: int, end: int, escapes: re.Pattern[str], resolve: Callable[[str], str]) -> None:
        """A stretch in which each match of `escapes` stands for one character."""
        for match in escapes.finditer(self.source, start, end):
            self.text(start, match.start())
            self.letter(match.start(), start := match.end(), resolve(match[0]))
        self.text(start, end)

    def letter(self, start: int, end: int, letter: str) -> None:
        """A stretch, perhaps an empty one, that stands for one character."""
        if self.last or not letter.isspace():
            self._add(start, end, letter)

    def space(self, place: int) -> None:
        """The markup here parts words."""
        if self.last.strip():
            self.letter(place, place, " ")

    def thing(self, start: int, end: int) -> None:
        """A stretch that has a place in the sentence but is no prose, such as code or a formula."""
        if self.last != OBJECT:
            self.space(start)
            self.letter(start, end, OBJECT)

    def end(self, **fields: Any) -> None:
        """End the paragraph, which gets these fields of `Record`."""
        self._goes_on = False
        if not self.last:
            return
        built = self._built
        text, raw = "".join(built.text).rstrip(), self.source[self._start : self._done]
        if _WORTH_READING.search(text):
            anchor = Anchor(self._part, self._start, self._done) if self._part else None
            labels = [(0, self.label)] if self.label else ()
            more = {"fixed": self._fixed, "bare": self._bare, "labels": labels, "anchor": anchor, **fields}
            self._records.append(Record(self._line, raw, text, gaps=built.gaps, is_prose=True, **more))
            self._moved_past(raw)
        self._built, self._fixed, self._bare = TextBuilder(), [], []

    def interrupt(self, **fields: Any) -> bool:
        """End the record for a note or a box. The result is for `resume`."""
        ending = "".join(self._built.text[-3:]).rstrip()
        is_open = not ending.endswith((".", "!", "?")) if self.last else self._goes_on
        self.end(**fields)
        return is_open

    def resume(self, is_open: bool) -> None:
        """Go on after a note. The rest of an open sentence gets a stand-in for its beginning."""
        self.end()
        self._goes_on = is_open

    def take(self) -> list[Record]:
        """The records that are complete."""
        records, self._records = self._records, []
        return records

    def finish(self) -> list[Record]:
        self.end()
        self._pass_over(len(self.source))
        return self.take()

    def _add(self, start: int, end: int, text: str | None) -> None:
        built = self._built
        if not built.text:
            # A change may have to touch the tag that holds the first text.
            self._pass_over(max(self.source.rfind("<", self._done, start + 1), self._done) if self._part else start)
            built.add(self.source[self._done : start], "")
            for stand_in in f"{OBJECT} " if self._goes_on else "":
                built.add("", stand_in)
        elif start > self._done:
            built.add(self.source[self._done : start], "")
        before = built.size
        built.add(self.source[start:end], text)
        self._done = end
        for is_so, stretches in (self.is_fixed, self._fixed), (self.is_bare, self._bare):
            if is_so:
                stretches.append((before, built.size))

    def _pass_over(self, end: int) -> None:
        raw, self._done = self.source[self._start : end], end
        if raw and not self._part:
            self._records.append(Record(self._line, raw))
        self._moved_past(raw)

    def _moved_past(self, raw: str) -> None:
        is_half = raw.startswith("\n") and self.source[self._start - 1 : self._start] == "\r"
        self._line += len(LINE_END.findall(raw)) - is_half
        self._start = self._done
