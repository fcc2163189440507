"""The prose of any file, with the place in that file of each of its characters."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import NamedTuple

from lemmahunt.read import conllu, vertical
from lemmahunt.read.faults import RecordError
from lemmahunt.read.formats import InputFile
from lemmahunt.read.prose import LINE_END, SOFT_HYPHEN
from lemmahunt.read.records import OBJECT, PRE_TOKENIZED, Record, overlaps

_SURROGATE = re.compile("[\ud800-\udfff]")  # from half an escape in JSON
_SPACE = re.compile(r"\s|\Z")


class Place(NamedTuple):
    """Counted from 1, and the column in characters."""

    line: int
    column: int
    label: str = ""
    """In a PDF or Office file: the paragraph, page or cell. `line` then counts passages, or is a cell's row."""

    def __str__(self) -> str:
        return f"{self.label or self.line}:{self.column}"


class LabelledNumber(int):
    """The number of a line that has a better name, under which it prints: a paragraph, a page or a cell."""

    label: str

    def __new__(cls, number: int, label: str = "") -> "LabelledNumber":
        made = super().__new__(cls, number)
        made.label = label
        return made

    def __str__(self) -> str:
        return self.label


class Line(NamedTuple):
    """The prose of one line of a file, or of a paragraph or cell where there are no lines."""

    text: str
    number: int


class Passage:
    """A post, paragraph or cell. `line` and `column` are where its record's `raw` begins."""

    def __init__(self, record: Record, format: str, line: int, column: int) -> None:
        self.record, self.text = record, record.text or ""
        self._format, self._line, self._column = format, line, column

    def place(self, offset: int, is_end: bool = False) -> Place:
        """Where `text[offset]` stands, or with `is_end` what follows the character before it."""
        record = self.record
        if record.labels:
            start, label = record.labels[max(bisect_right(record.labels, offset - is_end, key=itemgetter(0)) - 1, 0)]
            return Place(record.line, offset - start + 1 - 2 * (self._goes_on and offset > 1), label)
        if self._format in PRE_TOKENIZED:
            index = max(bisect_right(record.tokens, offset - is_end, key=attrgetter("start")) - 1, 0)
            line, column = self._token_places[index]
            return Place(line, column + offset - record.tokens[index].start)
        place = record.raw_span(offset - 1, offset)[1] if is_end else record.raw_span(offset, offset + 1)[0]
        index = bisect_right(self._line_starts, place)
        return Place(self._line + index, place - self._line_starts[index - 1] + 1 if index else place + self._column)

    @property
    def shown(self) -> str:
        """The text on one line, as it is shown to people."""
        return _shown(self.text[2 * self._goes_on :])

    def word(self, start: int, end: int) -> str:
        """A stretch of the text on one line, without the soft hyphens that markup stands for."""
        word = " ".join(self.text[start:end].split())
        return word.replace(SOFT_HYPHEN, "") if self.record.gaps else word

    def is_fixed(self, start: int, end: int) -> bool:
        return overlaps(self.record.fixed, start, end)

    def lines(self) -> Iterator[Line]:
        """A word that the end of a line breaks counts for the line in which it begins."""
        text, starts = self.text, [0]
        if self._format == "text":
            yield Line(text, self.record.line)
            return
        if self.record.labels:
            starts += [next(_SPACE.finditer(text, start - 1)).end() for start, _ in self.record.labels[1:]]
        elif self._format not in PRE_TOKENIZED and self._line_starts:
            starts += [end.end() for end in LINE_END.finditer(text) if self._is_line_end(*end.span())]
        for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
            shown = text[start:end].removeprefix(f"{OBJECT} " * (self._goes_on and not start))
            if shown.strip(f"{OBJECT} \t\r\n"):
                number, _, label = self.place(end - len(shown.lstrip()))
                yield Line(_shown(shown), LabelledNumber(number, label) if label else number)

    def _is_line_end(self, start: int, end: int) -> bool:
        return LINE_END.search(self.record.raw, *self.record.raw_span(start, end)) is not None

    @property
    def _goes_on(self) -> bool:
        """Whether the text begins with a stand-in for the part of its sentence that an earlier record has."""
        return self.text.startswith(f"{OBJECT} ") and len({*self.record.raw_span(0, 2)}) == 1

    @cached_property
    def _line_starts(self) -> list[int]:
        return [match.end() for match in LINE_END.finditer(self.record.raw)]

    @cached_property
    def _token_places(self) -> list[tuple[int, int]]:
        first, lines = self.record.line, conllu.split_lines(self.record.raw)
        if self._format == "conllu":
            return [(n, line.index("\t") + 2) for n, line in enumerate(lines, first) if re.match(r" *\d+ *\t", line)]
        if self._format == "vertical":
            return [(number, 1) for number, line in enumerate(lines, first) if vertical.is_token(line)]
        return [(first + index, 1) for index in range(len(self.record.tokens))]


def _shown(text: str) -> str:
    return _SURROGATE.sub("\ufffd", " ".join(text.replace(OBJECT, "…").split()))


def passages(file: InputFile) -> Iterator[Passage]:
    """The records that have text. The first one that is broken raises its error."""
    line, column, before = 1, 1, ""
    for record in file.records():
        if isinstance(record, RecordError):
            raise record
        if record.text:
            yield Passage(record, file.format, line, column)
        if raw := record.raw:
            line += raw.count("\n") + raw.count("\r") - raw.count("\r\n") - (before + raw[0] == "\r\n")
            end = max(raw.rfind("\n"), raw.rfind("\r"))
            column, before = len(raw) - end if end >= 0 else column + len(raw), raw[-1]


def prose_lines(file: InputFile) -> Iterator[Line]:
    return (line for passage in passages(file) for line in passage.lines())
