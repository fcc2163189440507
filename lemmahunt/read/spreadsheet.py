"""Reads CSV and TSV tables, with the text in a named or numbered column."""

import csv
import re
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_RECORD, RecordError
from lemmahunt.read.fields import matching, no_single_field, text_fields
from lemmahunt.read.records import InputOptions, Record, Records, TextBuilder, numbered_lines

DELIMITERS = "\t;,|"
_HEAD = 30
"""Lines in which the header is looked for."""
_DOUBLED_QUOTE = re.compile('""')

_Line = tuple[int, str, RecordError | None]


class Header(NamedTuple):
    lines: int
    """How many lines come before the first row."""
    delimiter: str
    names: list[str]
    fits: bool
    """Whether the first row has as many cells."""


def find_header(head: Sequence[str], options: InputOptions) -> Header | None:
    """The line that names the text column. A title may stand above it, and may hold that name too."""
    found = []
    for index, line in enumerate(head):
        for delimiter in options.delimiter or DELIMITERS:
            names = _cells([line], delimiter)
            if text_fields(names, options.field):
                rest = [line for line in head[index + 1 :] if line.strip(f"{DELIMITERS} \r\n")]
                found.append(Header(index + 1, delimiter, names, len(_cells(rest, delimiter)) == len(names)))
    return max(found, key=lambda header: (sum(map(bool, header.names)) > 1, header.fits), default=None)


def read_table(text: DecodedText, options: InputOptions) -> Records:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD))
    source = numbered_lines(text)
    waiting = deque(islice(source, _HEAD))
    head = [line for _, line, _ in waiting]
    if any(line.strip(f"{DELIMITERS} \r\n") for line in head):
        table = _Table(text.name, head, options)
        for _ in range(table.header.lines):
            number, line, fault = waiting.popleft()
            yield fault or Record(number, line)
        yield from table.records(waiting, source)
    else:
        yield from (fault or Record(number, line) for number, line, fault in waiting)
        for number, line, fault in source:
            if fault or line.strip(f"{DELIMITERS} \r\n"):
                raise RecordError(text.name, number, f"the header must be within the first {_HEAD} lines")
            yield Record(number, line)


class _Table:
    def __init__(self, name: str, head: list[str], options: InputOptions) -> None:
        self._name = name
        numbered = (options.field or "").isdecimal()
        header = _numbered_columns(head, options) if numbered else find_header(head, options)
        if header is None:
            raise _no_header(name, head, options)
        self.header, names = header, header.names
        found = text_fields(names, options.field)
        if len(found) != 1:
            raise RecordError(name, self.header.lines or 1, no_single_field(names, found, options.field))
        self._text = names.index(found[0])
        ids = matching(names, options.id_field or "id")
        if options.id_field and not ids:
            raise RecordError(name, self.header.lines or 1, f"no column {options.id_field!r}, which --id-field names")
        self._id = names.index(ids[0]) if ids else None
        self._keys: dict[str, int] = {}
        for index, title in enumerate(names):
            if index not in (self._text, self._id):
                key = title.strip()
                self._keys[key if key and key not in self._keys else f"{key}{index + 1}"] = index
        self._unnamed = {key for key, index in self._keys.items() if not names[index].strip()}

    def records(self, waiting: deque[_Line], source: Iterator[_Line]) -> Records:
        delimiter, width = self.header.delimiter, len(self.header.names)
        taken: list[_Line] = []

        def take() -> Iterator[str]:
            size = 0
            while line := waiting.popleft() if waiting else next(source, None):
                taken.append(line)
                # Most TSV is never quoted, and a post may begin with a quotation mark.
                if delimiter == "\t" and size and taken[0][1].count("\t") == line[1].count("\t") == width - 1 > 0:
                    return
                if (size := size + len(line[1])) > MAX_RECORD:
                    raise csv.Error("row larger than the limit")
                yield line[1]

        while True:
            taken.clear()
            problem, quoted = "", True
            try:
                cells = next(csv.reader(take(), delimiter=delimiter, strict=True), [])
            except csv.Error as error:
                waiting.extendleft(reversed(taken[1:]))
                del taken[1:]
                cells, quoted = taken[0][1].rstrip("\r\n").split(delimiter), False
                if "limit" in str(error):
                    problem = f"the row is longer than {MAX_RECORD:,} characters, or a quoted field is not closed"
                elif delimiter != "\t":
                    problem = "a quoted field is not closed, or has a quotation mark inside that is not doubled"
            if not taken:
                return
            number, raw = taken[0][0], "".join(line for _, line, _ in taken)
            if fault := next((fault for _, _, fault in taken if fault), None):
                yield RecordError(self._name, fault.line, fault.problem, raw)
            elif not any(map(str.strip, cells)):
                yield Record(number, raw)
            elif problem := problem or self._misfit(cells):
                yield RecordError(self._name, number, problem, raw)
            else:
                yield self._record(number, raw, cells + [""] * (width - len(cells)), quoted)

    def _misfit(self, cells: list[str]) -> str:
        """Empty cells at the end of a row may be missing or surplus, as spreadsheets differ in that."""
        width = len(self.header.names)
        if len(cells) > self._text and not any(map(str.strip, cells[width:])):
            return ""
        return f"expected {width} columns separated by {self.header.delimiter!r}, found {len(cells)}"

    def _record(self, number: int, raw: str, cells: list[str], quoted: bool) -> Record:
        start = 0
        for cell in cells[: self._text]:
            start += len(cell) + 1 + (cell.count('"') + 2 if quoted and raw.startswith('"', start) else 0)
        text, stored = cells[self._text], TextBuilder()
        if quoted and raw.startswith('"', start):
            stored.add(raw[: start + 1], "")
            stored.add_escaped(text.replace('"', '""'), _DOUBLED_QUOTE, lambda _: '"')
        else:
            stored.add(raw[:start], "")
        meta = {key: cells[index] for key, index in self._keys.items() if cells[index] or key not in self._unnamed}
        return Record(number, raw, text, "" if self._id is None else cells[self._id].strip(), meta, stored.gaps)


def _numbered_columns(head: list[str], options: InputOptions) -> Header:
    """Numbers for names, in a table without a header. A delimiter counts if it gives all rows one width."""
    filled = [line for line in head if line.strip()]
    if options.delimiter or options.format == "tsv":
        delimiter = options.delimiter or "\t"
    else:
        widths = {sign: [len(row) for row in islice(csv.reader(filled, delimiter=sign), 5)] for sign in DELIMITERS}
        delimiter = next((sign for sign, found in widths.items() if 1 < min(found) == max(found)), "\t")
    return Header(0, delimiter, [str(number + 1) for number in range(len(_cells(filled, delimiter)))], True)


def _no_header(name: str, head: list[str], options: InputOptions) -> RecordError:
    rows = [line for line in head if line.strip()][:2]
    widest = max((_cells([line], sign) for line in rows for sign in options.delimiter or DELIMITERS), key=len)
    problem = no_single_field(widest, [], options.field)
    return RecordError(name, 1, f"{problem} (a number if there is no header), or give --input tokens or --input text")


def _cells(lines: Sequence[str], delimiter: str) -> list[str]:
    try:
        return next(csv.reader(lines, delimiter=delimiter), [])
    except csv.Error:
        return []
