"""Draws a table of a paradigm on a sheet."""

from collections.abc import Callable, Sequence

from lemmahunt.apps.paradigm_tables import ParadigmTable
from lemmahunt.apps.svg_sheet import Run, Sheet

_LINE, _GAP = 18, 14


def draw_table(sheet: Sheet, left: float, table: ParadigmTable, is_marked: Callable[[str], bool]) -> None:
    """Columns that do not fit beside the others go below them."""
    labels = [Run(row.label, "faint", 12) for row in table.rows]
    label_room = min(max(label.width for label in labels), (sheet.right - left) * 0.55)
    first = left + label_room + _GAP
    blocks: list[list[tuple[float, list[list[Run]]]]] = []
    x = float(sheet.right)
    for number, heading in enumerate(table.columns):
        cells = [[Run(heading, "faint", 12)], *(_forms(row.cells[number], is_marked) for row in table.rows)]
        width = max(run.width for cell in cells for run in cell)
        if x + width > sheet.right:
            blocks.append([])
            x = first
        blocks[-1].append((x, cells))
        x += width + _GAP
    sheet.paragraph(left, Run(table.title, "ink bold", 12))
    for block in blocks:
        for number, label in enumerate([Run(""), *labels]):
            if number or any(table.columns):
                height = _LINE * max(len(cells[number]) for _, cells in block) + 2
                if number % 2:
                    sheet.box(left - 4, sheet.y, sheet.right - left + 4, height, "tint", 2)
                sheet.text(left, sheet.y + 14, label, room=label_room)
                for x, cells in block:
                    for line, run in enumerate(cells[number]):
                        sheet.text(x, sheet.y + 14 + line * _LINE, run, room=sheet.right - x)
                sheet.y += height
        sheet.y += 4


def _forms(forms: Sequence[str], is_marked: Callable[[str], bool]) -> list[Run]:
    runs = [Run(form, "meant mono bold" if is_marked(form) else "ink mono", 12) for form in forms]
    return runs or [Run("–", "faint", 12)]
