"""Reads users' small tab-separated tables, such as training pairs and gold files."""

import unicodedata
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from lemmahunt.read.decoding import read_lines
from lemmahunt.read.faults import RecordError
from lemmahunt.read.streams import source_name

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff")) | {0xA0: " ", 0x202F: " "}


class Row(NamedTuple):
    """One line of a table. A blank line has no fields."""

    fields: list[str]
    source: str
    line: int

    def fault(self, problem: str) -> RecordError:
        return RecordError(self.source, self.line, problem)


def read_rows(path: Path | None, least: int = 1, encoding: str | None = None) -> Iterator[Row]:
    """Every line of a file, or of standard input for `None`, as trimmed fields in NFC.

    A line that is not blank must have `least` fields; those after the first may be empty.
    """
    source = source_name(path)
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.isascii():
            line = unicodedata.normalize("NFC", line.translate(_INVISIBLE))
        row = Row([_unquoted(field.strip()) for field in line.split("\t")] if line.strip() else [], source, number)
        if 0 < len(row.fields) < least:
            other = next((sign for sign in ";," if line.count(sign) >= least - 1), None)
            hint = f"; if '{other}' separates them, save the file with tabs" if other else ""
            raise row.fault(f"expected {least} tab-separated columns, found {len(row.fields)}{hint}")
        yield row


def read_sentences(path: Path | None, least: int = 1, encoding: str | None = None) -> Iterator[list[Row]]:
    """The rows of `read_rows`, in the groups that blank lines make."""
    for filled, rows in groupby(read_rows(path, least, encoding), key=lambda row: bool(row.fields)):
        if filled:
            yield list(rows)


def _unquoted(field: str) -> str:
    """Undo a spreadsheet's quoting, where the doubled quotation marks inside leave no doubt that it is one."""
    inner = field[1:-1]
    if field.startswith('"') and field.endswith('"') and '""' in inner and '"' not in inner.replace('""', ""):
        return inner.replace('""', '"')
    return field
