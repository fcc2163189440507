"""Draws the tree of a word on a sheet."""

from lemmahunt.apps.svg_sheet import Run, Sheet
from lemmahunt.structure import Structure
from lemmahunt.structure.tree import STEM

_LEVEL, _LEAF, _GAP, _INDENT = 36, 24, 6, 14


def draw_tree(sheet: Sheet, left: float, tree: Structure) -> None:
    """From the top down to a row of the word's pieces; on its side where that row does not fit."""
    if _width(tree) <= sheet.right - left:
        leaves = sheet.y + _height(tree) * _LEVEL
        _upright(sheet, tree, left, sheet.y, leaves)
        sheet.y = leaves + _LEAF + 34
    else:
        _sideways(sheet, tree, left)


def _only(node: Structure) -> Structure:
    """A node with one part adds no letters, and is drawn as that part."""
    return _only(node.parts[0]) if len(node.parts) == 1 else node


def _parts(node: Structure) -> list[Structure]:
    return [_only(part) for part in node.parts]


def _letters(leaf: Structure) -> Run:
    return Run(leaf.text, "atom mono bold" if leaf.role == STEM else "ink mono", 14)


def _kind(node: Structure) -> Run:
    return Run((node.kind or "root") if node.role == STEM else node.role, "faint", 11)


def _lemma(node: Structure) -> Run:
    return Run((node.lemma or node.text) if node.role == STEM else "", "ink mono", 12)


def _heading(node: Structure) -> tuple[Run, Run]:
    return _lemma(node), Run(f" {node.kind}", "faint", 11)


def _height(node: Structure) -> int:
    return 1 + max(map(_height, _parts(node))) if node.parts else 0


def _width(node: Structure) -> float:
    if node.parts:
        return max(sum(run.width for run in _heading(node)) + _GAP, sum(map(_width, _parts(node))))
    return max(_letters(node).width + 12, _kind(node).width, _lemma(node).width) + _GAP


def _upright(sheet: Sheet, node: Structure, left: float, top: float, leaves: float) -> tuple[float, float]:
    """Gives the point at which the branch from above ends."""
    width = _width(node)
    middle = left + width / 2
    if not node.parts:
        sheet.box(left + _GAP / 2, leaves, width - _GAP, _LEAF, "atom-tint" if node.role == STEM else "tint")
        sheet.text(middle, leaves + 17, _letters(node), anchor="middle")
        sheet.text(middle, leaves + _LEAF + 13, _kind(node), anchor="middle")
        sheet.text(middle, leaves + _LEAF + 28, _lemma(node), anchor="middle")
        return middle, leaves
    sheet.text(middle, top + 13, *_heading(node), anchor="middle")
    x, fork = middle - sum(map(_width, _parts(node))) / 2, top + _LEVEL - 9
    for part in _parts(node):
        end = _upright(sheet, part, x, top + _LEVEL, leaves)
        sheet.line([(middle, top + 19), (middle, fork), (end[0], fork), end], "faint")
        x += _width(part)
    return middle, top


def _sideways(sheet: Sheet, node: Structure, left: float) -> None:
    if not node.parts:
        lemma = _lemma(node)
        sheet.paragraph(left, _letters(node), _kind(node), *[lemma] * (lemma.text != node.text))
        return
    sheet.paragraph(left, *_heading(node))
    top, indent = sheet.y, _INDENT * (sheet.right - left > 8 * _INDENT)
    for part in _parts(node):
        if indent:
            sheet.line([(left + 3, top), (left + 3, sheet.y + 10), (left + indent - 3, sheet.y + 10)], "faint")
        _sideways(sheet, part, left + indent)
