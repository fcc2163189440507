"""Rows of plain cells: aligned for a terminal, and separated by tabs for a program."""

from collections.abc import Sequence
from typing import IO

_ONE_LINE = str.maketrans("\t\r\n", "   ")


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows]


def write_rows(rows: Sequence[Sequence[str]], output: IO[str]) -> None:
    cells = [[cell.translate(_ONE_LINE) or "_" for cell in row] for row in rows]
    output.writelines(f"{line}\n" for line in (aligned(cells) if output.isatty() else map("\t".join, cells)))
