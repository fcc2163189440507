"""Lays the forms of a lemma out in labelled tables, as `paradigm-tables.tsv` says, and draws them as text."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from lemmahunt.automata.tables import Row, grammar_path, read_table
from lemmahunt.automata.tagset import Tagset, tag_names
from lemmahunt.errors import InputError

TABLES_FILE = "paradigm-tables.tsv"
INCLUSIVE = "Inclusive"
"""A tag of the layout alone, which gender-inclusive forms have."""
_MOST_FIELDS = 12
_GAP = "  "
_EMPTY = "–"
_OTHER_FORMS = "Other forms"
TaggedForm = tuple[str, str]
"""A form, and its tags as the grammar writes them."""


class ParadigmRow(NamedTuple):
    label: str
    cells: tuple[tuple[str, ...], ...]
    """The forms in each column, likeliest first; none where the word has no such form."""


class ParadigmTable(NamedTuple):
    """A labelled part of a paradigm, such as a tense. A table of one column may leave its label empty."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[ParadigmRow, ...]


class _Selector(NamedTuple):
    label: str
    letters: str
    wanted: frozenset[str]
    unwanted: frozenset[str]
    endings: tuple[str, ...] = ()

    def fits(self, names: frozenset[str]) -> bool:
        return self.wanted <= names and self.unwanted.isdisjoint(names)


class _Grid(NamedTuple):
    columns: list[_Selector]
    rows: list[_Selector]


class Layout:
    """Without a file, all forms are listed with their tags."""

    def __init__(self, lang: str, tagset: Tagset) -> None:
        self._tagset = tagset
        self._tables: list[tuple[_Selector, _Grid]] = []
        grids: dict[str, _Grid] = {}
        path = grammar_path(lang, TABLES_FILE)
        for row in read_table(path, 2, _MOST_FIELDS) if path.exists() else ():
            kind, first, *rest = filter(None, row.fields)
            if kind == "grid" and rest:
                grids[first] = _Grid([self._selector(field, row) for field in rest], [])
            elif kind == "row" and grids and len(rest) in (0, len((grid := [*grids.values()][-1]).columns)):
                grid.rows.append(self._selector(first, row)._replace(endings=tuple(rest)))
            elif kind == "table" and len(rest) == 1 and rest[0] in grids:
                self._tables.append((self._selector(first, row), grids[rest[0]]))
            else:
                raise row.fault(
                    "expected a grid with columns, a row with no ending or one a column, or a table and its grid"
                )

    def _selector(self, field: str, row: Row) -> _Selector:
        label, _, tags = field.rpartition("=")
        letters = tags[: len(tags) - len(tags.lstrip("".join(filter(str.isalpha, tags))))]
        wanted, *unwanted = map(tag_names, tags[len(letters) :].split("!"))
        names = frozenset(name for some in unwanted for name in some)
        try:
            self._tagset.encode(sorted({*wanted, *names} - {INCLUSIVE}))
        except InputError as error:
            raise row.fault(str(error)) from None
        return _Selector(label, letters, frozenset(wanted), names)

    def tables(
        self, forms: Sequence[TaggedForm], of_suffix: Callable[[str], Sequence[TaggedForm]]
    ) -> list[ParadigmTable]:
        """`of_suffix` gives the forms of the lemma with further letters. They only fill up a table that has others."""
        tables, placed = [], set()
        for title, (columns, rows) in self._tables:
            cells = [
                [
                    _fitting(of_suffix(row.letters) if row.letters else forms, title, row, columns, n)
                    for n in range(len(columns))
                ]
                for row in rows
            ]
            own = {
                form for row, line in zip(rows, cells, strict=True) if not row.letters for cell in line for form in cell
            }
            if own:
                placed |= own
                used = [n for n in range(len(columns)) if any(line[n] for line in cells)]
                lines = (
                    ParadigmRow(row.label, tuple(_spellings(line[n]) for n in used))
                    for row, line in zip(rows, cells, strict=True)
                    if any(line)
                )
                tables.append(ParadigmTable(title.label, tuple(columns[n].label for n in used), tuple(lines)))
        by_tags: dict[str, list[TaggedForm]] = {}
        for form in (form for form in forms if form not in placed):
            by_tags.setdefault(" ".join(tag_names(form[1])), []).append(form)
        if by_tags:
            others = tuple(ParadigmRow(tags, (_spellings(some),)) for tags, some in by_tags.items())
            tables.append(ParadigmTable(_OTHER_FORMS if tables else "", ("",), others))
        return tables


def _fitting(
    forms: Sequence[TaggedForm], title: _Selector, row: _Selector, columns: Sequence[_Selector], column: int
) -> list[TaggedForm]:
    ending = row.endings[column] if row.endings else ""
    selectors = title, row, columns[column]
    return [f for f in forms if f[0].endswith(ending) and all(s.fits(frozenset(tag_names(f[1]))) for s in selectors)]


def _spellings(forms: Sequence[TaggedForm]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(form for form, _ in forms))


def drawn(table: ParadigmTable, width: int) -> Iterator[str]:
    """Lines of at most `width` characters. Where the columns do not fit side by side, the rest go below."""
    if table.title:
        yield from textwrap.wrap(table.title, width)
    label_width = min(max(len(row.label) for row in table.rows), width // 2)
    room = max(width - label_width - 2 * len(_GAP), 1)
    start = 0
    while start < len(table.columns):
        end = start + 1
        while end < len(table.columns) and _width(table, range(start, end + 1), _longest) <= room:
            end += 1
        yield from _block(table, range(start, end), label_width, room)
        start = end


def _longest(cell: Sequence[str]) -> int:
    """The least width of a cell: a form a line, with a comma after all but the last."""
    return max(map(len, cell), default=0) + (len(cell) > 1)


def _in_one_line(cell: Sequence[str]) -> int:
    return len(", ".join(cell))


def _width(table: ParadigmTable, columns: range, measure: Callable[[Sequence[str]], int]) -> int:
    widths = (max(len(table.columns[n]), *(measure(row.cells[n]) for row in table.rows)) for n in columns)
    return sum(widths) + len(_GAP) * (len(columns) - 1)


def _block(table: ParadigmTable, columns: range, label_width: int, room: int) -> Iterator[str]:
    is_roomy = _width(table, columns, _in_one_line) <= room
    widths = [min(_width(table, range(n, n + 1), _in_one_line if is_roomy else _longest), room) for n in columns]
    header: list[tuple[str, list[tuple[str, ...]]]] = (
        [("", [(table.columns[n],) for n in columns])] if any(table.columns) else []
    )
    for label, cells in [*header, *((row.label, [row.cells[n] or (_EMPTY,) for n in columns]) for row in table.rows)]:
        texts = [[", ".join(cell)] if is_roomy else [*(f"{form}," for form in cell[:-1]), cell[-1]] for cell in cells]
        wrapped = [
            [piece for text in some for piece in textwrap.wrap(text, max(w, 1))]
            for some, w in zip(texts, widths, strict=True)
        ]
        for line in zip_longest(textwrap.wrap(label, max(label_width, 1)), *wrapped, fillvalue=""):
            yield (
                _GAP + _GAP.join(text.ljust(w) for text, w in zip(line, [label_width, *widths], strict=True))
            ).rstrip()
