"""Reads the text cells of an Excel workbook, sheet by sheet and row by row."""

import posixpath
import re
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from lemmahunt.errors import InputError
from lemmahunt.read import markup
from lemmahunt.read.archive import Archive, Node, attributes
from lemmahunt.read.fields import matching, text_fields
from lemmahunt.read.prose import Prose
from lemmahunt.read.records import OBJECT, Anchor, Gap, ReaderOptions, Record, Records

_PREFIXES = {"/spreadsheetml/": ""}
_ESCAPE = re.compile(rf"{markup.REFERENCE.pattern}|_x[0-9A-Fa-f]{{4}}_")
_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")


class _Cell(NamedTuple):
    column: str
    row: int
    record: Record | None
    """`None` for a number, a date or a formula."""
    value: str
    tag: str
    anchor: Anchor


def read_xlsx(archive: Archive, options: ReaderOptions) -> Records:
    targets = {given.get("Id"): given for _, given in archive.elements("xl/_rels/workbook.xml.rels")}
    sheets = [
        (g.get("name", ""), targets.get(g.get("id"), {}))
        for n, g in archive.elements("xl/workbook.xml")
        if n == "sheet"
    ]
    if not sheets:
        raise InputError(f"{archive.name} is no Excel workbook")
    parts = [_part(target) for target in targets.values() if target.get("Type", "").endswith("/sharedStrings")]
    strings = list(_shared_strings(archive, parts[0])) if parts and parts[0] in archive.parts else []
    # Excel calls a workbook damaged if a table's header differs from the names that the table itself keeps.
    tables = (part for part in archive.parts if part.startswith("xl/tables/") and part.endswith(".xml"))
    headers = {given.get("name") for part in tables for name, given in archive.elements(part) if name == "tableColumn"}
    is_found = False
    for title, target in sheets:
        cells = _cells(archive, _part(target), strings)
        for cell, record in _in_column(cells, options) if options.field else _without_keys(cells):
            is_found = True
            if record and record.text:
                place = f"{title}!{cell.column}{cell.row}"
                fixed = [(0, len(record.text))] if record.text in headers else ()
                yield record._replace(line=cell.row, id=record.id or place, labels=[(0, place)], fixed=fixed)
    if options.field and not is_found:
        raise InputError(f"{archive.name} has no cells under a heading {options.field!r}, which --field names")


def _part(target: dict[str, str]) -> str:
    return posixpath.normpath(posixpath.join("/xl", target.get("Target", ""))).lstrip("/")


def _shared_strings(archive: Archive, part: str) -> Iterator[Record | None]:
    prose = Prose(archive.text(part).whole(), part=part)
    nodes = archive.nodes(part, prose.source, _PREFIXES)
    for node in nodes:
        if node[:2] == ("start", "si"):
            yield _string(node, nodes, prose)


def _string(opening: Node, nodes: Iterator[Node], prose: Prose) -> Record | None:
    """The record of a string item. It spans the item's whole content, so that it can be moved into a cell."""
    is_phonetic = False
    for node in nodes:
        if node.name == "rPh" and node.kind != "text":
            is_phonetic = node.kind == "start"
        elif node[:2] == ("cdata", "t") and not is_phonetic:
            prose.text(node.start, node.end)
        elif node[:2] == ("text", "t") and not is_phonetic:
            prose.escaped(node.start, node.end, _ESCAPE, _resolved)
        elif node[:2] == ("end", opening.name):
            break
    prose.end()
    for record in prose.take():
        if anchor := record.anchor:
            front, back = prose.source[opening.end : anchor.start], prose.source[anchor.end : node.start]
            return _within(front, record, back)._replace(anchor=Anchor(anchor.part, opening.end, node.start))
    return None


def _resolved(escape: str) -> str:
    return markup.resolve(escape if escape[0] == "&" else f"&#x{escape[2:6]};") or OBJECT


def _within(front: str, record: Record, back: str) -> Record:
    moved = (Gap(start, end, first + len(front), last + len(front)) for start, end, first, last in record.gaps)
    return record._replace(raw=front + record.raw + back, gaps=[Gap(0, 0, 0, len(front)), *moved])


def _cells(archive: Archive, part: str, strings: list[Record | None]) -> Iterator[_Cell]:
    prose = Prose(archive.text(part).whole(), part=part)
    source, row, column = prose.source, 0, 0
    nodes = archive.nodes(part, source, _PREFIXES)
    for node in nodes:
        if node[:2] == ("start", "row"):
            number = attributes(source, node).get("r", "")
            row, column = int(number) if number.isdecimal() and len(number) < 9 else row + 1, 0
        elif node[:2] == ("start", "c"):
            given, record, value = attributes(source, node), None, ""
            column = _number(place[1]) if (place := _REFERENCE.fullmatch(given.get("r", ""))) else column + 1
            for inner in nodes:
                if inner[:2] == ("start", "is"):
                    record = _string(inner, nodes, prose)
                elif inner[:2] == ("text", "v"):
                    value = markup.unescape(source[inner.start : inner.end]).strip()
                elif inner[:2] == ("end", "c"):
                    break
            if given.get("t") == "s" and value:
                if not value.isdecimal() or len(value) > 9 or int(value) >= len(strings):
                    raise InputError(f"{archive.name} is damaged: a cell in row {row} names a text that is not there")
                record, value = strings[int(value)], ""
            value, tag = record and record.text or value, source[node.start : node.end]
            yield _Cell(_letters(column), row, record, value, tag, Anchor(part, node.start, inner.end))


def _without_keys(cells: Iterator[_Cell]) -> Iterator[tuple[_Cell, Record | None]]:
    """All cells, but for a header of names that programs rely on, such as `id` and `text`."""
    has_rows = False
    for _, group in groupby((cell for cell in cells if cell.value), attrgetter("row")):
        row = list(group)
        names = [cell.value for cell in row]
        are_keys = len(row) > 1 and all(name.isidentifier() and name.islower() for name in names)
        is_header = are_keys or all(map(str.isidentifier, names)) and bool(text_fields(names, None))
        if has_rows or not is_header:
            yield from ((cell, cell.record) for cell in row)
        has_rows |= len(row) > 1  # a title may stand above it


def _in_column(cells: Iterator[_Cell], options: ReaderOptions) -> Iterator[tuple[_Cell, Record | None]]:
    """The cells below the heading that `--field` names, each with the rest of its row as metadata."""
    names: dict[str, str] = {}
    chosen = ""
    for _, group in groupby(cells, attrgetter("row")):
        row = {cell.column: cell for cell in group if cell.value}
        if not chosen:
            names = {column: cell.value for column, cell in row.items()}
            found = matching(names.values(), options.field or "")
            chosen = next((column for column, name in names.items() if name in found), "")
        elif (cell := row.pop(chosen, None)) and cell.record:
            meta = {names.get(column, column): other.value for column, other in row.items()}
            own_id = next((meta.pop(name) for name in matching(list(meta), options.id_field or "id")), "")
            yield cell, _own_copy(cell, cell.record)._replace(id=own_id, meta=meta)


def _own_copy(cell: _Cell, record: Record) -> Record:
    """A shared text may stand in other columns too, so a change makes it the cell's own."""
    if record.anchor and record.anchor.part == cell.anchor.part:
        return record
    prefix = markup.tag_name(cell.tag)[0]
    front = f'{markup.without_attributes(cell.tag, {"t"})} t="inlineStr"><{prefix}is>'
    return _within(front, record, f"</{prefix}is></{prefix}c>")._replace(anchor=cell.anchor)


def _number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _letters(number: int) -> str:
    return _letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""
