"""Rows of plain cells: aligned for a terminal, and separated by tabs for a program."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import IO

_WIDTH, _WIDEST = 80, 40
"""A row that begins with a wider cell, such as a URL, pushes no other row aside."""
_ONE_LINE = str.maketrans("\t\r\n", "   ")
_GAP, _LAST_COLUMN, _LEAST_WIDTH, _MEASURED = 2, 28, 20, 400
_FIELD, _UP_TO_A_BREAK = re.compile(r".+?(?:  +|\Z)", re.DOTALL), re.compile(r"[^ ,|+]*[ ,|+]*")


def terminal_width() -> int:
    import shutil

    return max(shutil.get_terminal_size((_WIDTH, 24)).columns, _LEAST_WIDTH)


def aligned(rows: Sequence[Sequence[str]], width: int | None = None) -> list[str]:
    return ["".join(" " * gap + text for gap, text, _ in line) for _, line in laid_out(rows, width)]


def write_rows(rows: Sequence[Sequence[str]], output: IO[str]) -> None:
    cells = [[cell.translate(_ONE_LINE) or "_" for cell in row] for row in rows]
    width = terminal_width()
    lines = aligned(_narrowed(cells, width), width) if output.isatty() else map("\t".join, cells)
    output.writelines(f"{line}\n" for line in lines)


def _narrowed(rows: list[list[str]], width: int) -> list[list[str]]:
    """The columns that find no room become one, without their empty fields."""
    if natural_width(rows) <= width:
        return rows
    kept = len(rows[0]) - 1
    while kept and natural_width([row[:kept] for row in rows]) + _GAP + _LAST_COLUMN > width:
        kept -= 1
    return [[*row[:kept], "  ".join(cell for cell in row[kept:] if cell != "_")] for row in rows]


def natural_width(rows: Sequence[Sequence[str]]) -> int:
    return sum(max(map(display_width, column)) + _GAP for column in zip(*rows, strict=True)) - _GAP


def laid_out(rows: Sequence[Sequence[str]], width: int | None) -> Iterator[tuple[int, list[tuple[int, str, int]]]]:
    """Each line with the number of its row: the spaces before each piece of text, the text, and its column.

    Nothing is cut off. With a `width`, a cell that is wider than its column moves the next to a new line,
    and one that reaches the edge is wrapped.
    """
    starts = _column_starts(rows, width)
    for number, row in enumerate(rows):
        line: list[tuple[int, str, int]] = []
        end = 0
        for column, (start, cell) in enumerate(zip(starts, row, strict=True)):
            for piece in _wrapped(cell, width - start) if width else filter(None, [cell.rstrip()]):
                if width and line and start < end + _GAP:
                    yield number, line
                    line, end = [], 0
                line.append((gap := max(start - end, _GAP * bool(line)), piece, column))
                end += gap + display_width(piece)
        yield number, line


def _column_starts(rows: Sequence[Sequence[str]], width: int | None) -> list[int]:
    """Where room is short, the widest columns give way first."""
    rows = [row for row in rows if len(row[0]) <= _WIDEST] or rows
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    if width and widths:
        room = width - min(widths[-1], _LAST_COLUMN, width // 2)
        front = [min(one, width) for one in widths[:-1]]
        while sum(front) + _GAP * len(front) > room and max(front):
            front[front.index(max(front))] -= 1
        widths = [*front, 0]
    starts = [sum(widths[:column]) + _GAP * column for column in range(len(widths))]
    return [min(start, width - _GAP) for start in starts] if width else starts


def _wrapped(cell: str, room: int) -> Iterator[str]:
    """Between the fields of a merged cell if possible, then within a list, and last within a word."""
    line, parts = "", []
    for field in _FIELD.findall(cell):
        parts += [field] if display_width(field.rstrip()) <= room else _UP_TO_A_BREAK.findall(field)
    for part in parts:
        if line.strip() and display_width((line + part).rstrip()) > room:
            yield line.rstrip()
            line = ""
        line += part
        while display_width(line.rstrip()) > room:
            yield (piece := clipped(line, room) or line[0])
            line = line[len(piece) :]
    if line.strip():
        yield line.rstrip()


def clipped(text: str, width: int) -> str:
    """As much of the text as fits."""
    text = text[: max(width, 0)]
    while display_width(text) > max(width, 0):
        text = text[:-1]
    return text


def padded(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))


def display_width(text: str) -> int:
    """Columns on a terminal. An emoji sequence takes two, however many characters it has."""
    if text.isascii() or len(text) > _MEASURED:
        return len(text)
    import regex

    return sum(
        2 if unicodedata.east_asian_width(cluster[0]) in "WF" or regex.search(r"[\ufe0f\p{RI}]", cluster) else 1
        for cluster in regex.findall(r"\X", text)
    )
