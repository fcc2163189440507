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


class InputRow(NamedTuple):
    """One line of a table. A blank line has no fields."""

    fields: list[str]
    source: str
    line: int

    def fault(self, problem: str) -> RecordError:
        return RecordError(self.source, self.line, problem)


def read_rows(path: Path | None, least: int = 1, encoding: str | None = None) -> Iterator[InputRow]:
    """Every line of a file, or of standard input for `None`, as trimmed fields in NFC.

    A line that is not blank must have `least` fields; those after the first may be empty.
    """
    source, is_quoted = source_name(path), None
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.isascii():
            line = unicodedata.normalize("NFC", line.translate(_INVISIBLE))
        fields = [field.strip() for field in line.split("\t")] if line.strip() else []
        if is_quoted is None and any(fields[1:]):
            is_quoted = _is_quoted_row(fields)
        row = InputRow([_unquoted(field, bool(is_quoted)) for field in fields], source, number)
        if 0 < len(row.fields) < least:
            other = next((sign for sign in ";," if line.count(sign) >= least - 1), None)
            hint = f"; if '{other}' separates them, save the file with tabs" if other else ""
            raise row.fault(f"expected {least} tab-separated columns, found {len(row.fields)}{hint}")
        yield row


def read_sentences(path: Path | None, least: int = 1, encoding: str | None = None) -> Iterator[list[InputRow]]:
    """The rows of `read_rows`, in the groups that blank lines make."""
    for filled, rows in groupby(read_rows(path, least, encoding), key=lambda row: bool(row.fields)):
        if filled:
            yield list(rows)


def _is_quoted_row(fields: list[str]) -> bool:
    """Whether all fields but numbers are quoted, as R and spreadsheets write them. Two may be a word in quotes."""
    texts = [field for field in fields if field and field != "NA" and not field.isdecimal()]
    return len(fields) > 2 and len(texts) > 1 and all(len(text) > 1 and text[0] == '"' == text[-1] for text in texts)


def _unquoted(field: str, is_quoted: bool) -> str:
    """Undo the quoting of a file that is known to have it, or where doubled quotation marks leave no doubt."""
    inner = field[1:-1]
    if len(field) > 1 and field[0] == '"' == field[-1]:
        if is_quoted:
            return inner.replace('""', '"').replace('\\"', '"')
        if '""' in inner and '"' not in inner.replace('""', ""):
            return inner.replace('""', '"')
    return field
