"""Draws a derivation, for the web page and for `explain --svg`."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import accumulate

from lemmahunt.apps.explain import Derivation, Step
from lemmahunt.apps.lexical_entry import Column, LexicalEntry
from lemmahunt.apps.svg_sheet import MARGIN, Run, Sheet
from lemmahunt.apps.svg_table import draw_table
from lemmahunt.apps.svg_tree import draw_tree
from lemmahunt.apps.word_labels import WordLabels, is_form_of
from lemmahunt.automata.formation_rules import END, START
from lemmahunt.choose import Verdict
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Part
from lemmahunt.structure import Structure

NARROWEST, USUAL_WIDTH, WIDEST = 280, 640, 1600
_HEADINGS_BESIDE_FROM, _HEADING_WIDTH = 540, 96
_CELL, _INDENT, _BAR, _STATE_HEIGHT = 24, 18, 48, 24
_HALF_BAR = 3
"""A reading that is this much heavier than the best has half its bar."""
_LEAST_PROBABILITY = 1e-9


def derivation_svg(entry: LexicalEntry, width: int = USUAL_WIDTH, labels: WordLabels | None = None) -> str:
    """A picture that needs no other file. A narrow one wraps its lines and keeps the size of its letters.

    `labels` are those of the entry's language, by default German.
    """
    return _Drawing(entry, width, labels or WordLabels()).svg()


def ranked(verdicts: Sequence[Verdict]) -> list[tuple[Verdict, float]]:
    """The readings from the chosen one to those that a rule has removed, each with the share of a bar that it fills.

    The context model has the last word, so its probabilities count. The weights count for a word by itself.
    """
    left = [verdict for verdict in verdicts if verdict.chosen or not verdict.removed_by]
    has_context = any(verdict.chosen and verdict.probability is not None for verdict in left)

    def cost(verdict: Verdict) -> float:
        return -math.log(max(verdict.probability or 0, _LEAST_PROBABILITY)) if has_context else verdict.reading.weight

    left.sort(key=lambda verdict: (not verdict.chosen, cost(verdict), verdict.reading.weight))
    bars = [(verdict, _HALF_BAR / (_HALF_BAR + max(0, cost(verdict) - cost(left[0])))) for verdict in left]
    return bars + [(verdict, 0.0) for verdict in verdicts if verdict.removed_by and not verdict.chosen]


def _note(text: str, colour: str = "faint") -> Run:
    return Run(text, colour, 12)


def _place(text: str) -> Run:
    return Run(text, "faint", 11)


def _code(text: str, colour: str = "ink") -> Run:
    return Run(text, f"{colour} mono", 12)


class _Drawing:
    def __init__(self, entry: LexicalEntry, width: int, labels: WordLabels) -> None:
        self._entry, self._labels = entry, labels
        self._sheet = Sheet(width)
        self._left = MARGIN + _HEADING_WIDTH * (width >= _HEADINGS_BESIDE_FROM)

    def svg(self) -> str:
        derivation, letters, paradigm, hyphenation = self._entry
        word = derivation.annotation
        self._head(derivation)
        if word.norm not in ("", word.form):
            with self._section("Letters"):
                self._letters(letters)
        if any(tree.parts for tree in derivation.structures):
            with self._section("Structure"):
                self._structures(derivation.structures)
        if derivation.steps:
            with self._section("Morphemes"):
                self._morphemes(derivation.steps, self._left)
        if paths := list(_paths(derivation.steps, "")):
            with self._section("Formation"):
                for whole, parts in paths:
                    self._path(whole if len(paths) > 1 else "", parts)
        with self._section("Readings"):
            self._readings(derivation.verdicts)
            for rule in derivation.marked_by:
                self._sheet.paragraph(self._left, _note(f"marked by {rule.name}", "atom"), _place(rule.place))
        if len({cell.form for cell in paradigm}) > 1 and (table := self._labels.own_table(word)):
            with self._section("Paradigm"):
                draw_table(self._sheet, self._left, table, partial(is_form_of, word))
        if hyphenation:
            with self._section("Hyphenation"):
                self._sheet.paragraph(self._left, Run(hyphenation, "ink mono"))
        if glosses := self._glosses(derivation):
            with self._section("Tags"):
                for name, description in glosses.items():
                    self._sheet.paragraph(self._left, _code(name, "atom"), _note(description))
        return self._sheet.svg(f"Derivation of {word.form}")

    @contextmanager
    def _section(self, name: str) -> Iterator[None]:
        sheet = self._sheet
        sheet.line([(MARGIN, sheet.y + 8), (sheet.right, sheet.y + 8)], "tint")
        sheet.y += 16
        sheet.add(f'<g data-section="{name.lower()}">')
        sheet.text(MARGIN, sheet.y + 14, _note(name, "faint bold"))
        sheet.y += 22 * (self._left == MARGIN)
        yield
        sheet.add("</g>")

    def _head(self, derivation: Derivation) -> None:
        sheet, word, reading = self._sheet, derivation.annotation, derivation.reading
        widest = max(Run(f"{text} →", "bold", 1).width for text in word[:2])
        size = max(13, min(20, int((sheet.right - MARGIN) / widest)))
        title = [Run(word.form, "ink bold", size)]
        if word.norm not in ("", word.form):
            title = [Run(word.form, "typed bold", size), Run("→", "faint", size), Run(word.norm, "meant bold", size)]
        sheet.paragraph(MARGIN, *title)
        sheet.paragraph(
            MARGIN,
            Run(word.lemma, "ink mono bold"),
            Run(word.full_lemma and f"({word.full_lemma})", "ink mono"),
            Run(word.pos, "atom mono"),
            _code(word.feats, "faint"),
        )
        sheet.paragraph(MARGIN, Run(self._labels.glossary.described(word.pos, word.feats)))
        confidence = word.confidence if CORRECTED in word.flags else reading.confidence
        sheet.paragraph(
            MARGIN,
            _note(f"stage {reading.stage}, weight {reading.weight:.1f}, confidence {confidence:.2f}"),
            _note(", ".join(word.flags), "atom"),
        )
        if derivation.refused and word.norm:
            sheet.paragraph(MARGIN, _note(f"{derivation.refused.norm} is refused: below the threshold", "typed"))

    def _glosses(self, derivation: Derivation) -> dict[str, str]:
        """The meaning of each tag and flag in the picture."""
        glossary, word = self._labels.glossary, derivation.annotation
        names = [word.pos, *(verdict.reading.pos for verdict, _ in ranked(derivation.verdicts))]
        names += self._tag_names(derivation.steps)
        glosses = {name: glossary.tags[name].description for name in names if name in glossary.tags}
        return glosses | {flag: glossary.flags[flag].description for flag in word.flags if flag in glossary.flags}

    def _tag_names(self, steps: Sequence[Step]) -> Iterator[str]:
        """Features are left out: their names are short for what the head spells out."""
        tagset = self._labels.tagset
        for part, _, inner in steps:
            names = tagset.split(tagset.labels(part.analysis))[1].names
            yield from (name for name in names if name not in tagset.features)
            yield from self._tag_names(inner)

    def _structures(self, trees: Sequence[Structure]) -> None:
        draw_tree(self._sheet, self._left, trees[0])
        for tree in trees if len(trees) > 1 else ():
            label = _note("drawn" if tree is trees[0] else "or")
            self._sheet.paragraph(self._left, label, _code(str(tree)), _note(f"weight {tree.weight:.1f}"))

    def _letters(self, columns: Sequence[Column]) -> None:
        sheet, edits = self._sheet, self._entry.derivation.reading.edits
        in_a_row = int((sheet.right - self._left) // _CELL)
        for start in range(0, len(columns), in_a_row):
            for place, column in enumerate(columns[start : start + in_a_row]):
                self._column(self._left + place * _CELL, column)
            sheet.y += 2 * _CELL + (26 if start + in_a_row < len(columns) else 14)
        for edit in edits:
            change = " → ".join(side.replace(" ", "␣") or "∅" for side in (edit.typed, edit.meant))
            sheet.paragraph(self._left, _code(change), _note(f"{edit.rule}, weight {edit.weight:.1f}"))
        if recased := [column for column in columns if _is_recased(column)]:
            change = " → ".join("".join(side) for side in zip(*(column[:2] for column in recased), strict=True))
            sheet.paragraph(self._left, _code(change), _note("casing"))

    def _column(self, x: float, column: Column) -> None:
        sheet, middle = self._sheet, x + (_CELL - 2) / 2
        is_changed = column.typed != column.meant
        if is_changed or column.edit is not None:
            sheet.line([(middle, sheet.y + _CELL), (middle, sheet.y + _CELL + 8)], "faint")
        for top, letter, colour in (sheet.y, column.typed, "typed"), (sheet.y + _CELL + 8, column.meant, "meant"):
            sheet.box(x, top, _CELL - 2, _CELL, f"{colour}-tint" if is_changed or column.edit is not None else "tint")
            run = Run(letter.replace(" ", "␣") or "∅", f"{colour} mono bold" if is_changed else "ink mono", 15)
            sheet.text(middle, top + 17, run, anchor="middle")

    def _morphemes(self, steps: Sequence[Step], x: float, parent: float | None = None) -> None:
        """A tree on its side; `parent` is the height from which the branches to these steps come down."""
        sheet = self._sheet
        for part, origin, inner in steps:
            if parent is not None:
                sheet.line([(x - 12, parent), (x - 12, sheet.y + 10), (x - 3, sheet.y + 10)])
            weight = _note(f"{part.weight:.1f}")
            sheet.text(sheet.right, sheet.y + 14, weight, anchor="end")
            atom = Run(part.text, "atom mono bold", 14)
            sheet.paragraph(x, atom, _code(_analysis(part)), right=sheet.right - 34)
            if origin and not inner:
                changed = f"{origin.underlying} → {origin.surface}" if origin.underlying != origin.surface else ""
                rules = dict.fromkeys(change.rule for change in origin.alternations)
                sheet.paragraph(x, _code(changed, "faint"), *(_note(f"“{rule}”") for rule in rules))
            if origin:
                sheet.paragraph(x, _code(origin.inflection, "faint"), _place(origin.place))
            sheet.y += 3
            self._morphemes(inner, x + _INDENT, sheet.y)

    def _path(self, whole: str, parts: Sequence[Part]) -> None:
        """States with an arrow for each atom. A path that is too long goes on below, from the state it has reached."""
        sheet, state = self._sheet, START
        sheet.paragraph(self._left, _code(whole, "faint"))
        x = self._state(self._left, state)
        for part in parts:
            above, below = Run(part.text, "atom mono bold"), Run(part.atom_class, "faint", 11)
            length = max(above.width, below.width) + 22
            if state != START and x + length + _state_width(part.state) > sheet.right:
                sheet.y += 42
                x = self._state(self._left, state)
            length = min(length, sheet.right - x - _state_width(part.state))
            middle, tip = sheet.y + 19, x + length - 1
            sheet.line([(x, middle), (tip, middle)], "faint")
            sheet.line([(tip - 6, middle - 4), (tip, middle), (tip - 6, middle + 4)], "faint")
            sheet.text(x + length / 2 - 2, middle - 6, above, anchor="middle", room=length - 10)
            sheet.text(x + length / 2 - 2, middle + 14, below, anchor="middle", room=length - 10)
            x = self._state(x + length, state := part.state)
        sheet.y += 40

    def _state(self, x: float, name: str) -> float:
        """Draw a state, the final one with a second ring, and return its right edge."""
        sheet, width, top = self._sheet, _state_width(name), self._sheet.y + 7
        for inset in (0, 2.5) if name == END else (0,):
            height = _STATE_HEIGHT - 2 * inset
            sheet.box(x + inset, top + inset, width - 2 * inset, height, "atom-tint atom-line", height / 2)
        sheet.text(x + width / 2, top + 16, Run(name, size=11), anchor="middle")
        return x + width

    def _readings(self, verdicts: Sequence[Verdict]) -> None:
        """Each with a bar and its weight; columns if there is room for them."""
        sheet, left, bars = self._sheet, self._left + _BAR + 42, ranked(verdicts)
        rows = [_reading_cells(verdict) for verdict, _ in bars]
        starts = list(
            accumulate((max(run.width for run in runs) + 12 for runs in zip(*rows, strict=True)), initial=left)
        )
        for (verdict, share), cells in zip(bars, rows, strict=True):
            weight, colour = verdict.reading.weight, "meant" if verdict.chosen else "faint"
            sheet.box(self._left, sheet.y + 5, _BAR, 8, "tint", 2)
            if share:
                sheet.box(self._left, sheet.y + 5, _BAR * share, 8, colour, 2)
            sheet.text(left - 8, sheet.y + 13, _code(f"{weight:.1f}", colour), anchor="end")
            if starts[-1] - 12 <= sheet.right:
                for x, cell in zip(starts, cells, strict=False):
                    sheet.text(x, sheet.y + 13, cell)
                sheet.y += 18
            elif left + max(cell.width for cell in cells) <= sheet.right:
                sheet.paragraph(left, *cells)
            else:
                sheet.y += 18
                sheet.paragraph(self._left, *cells)
            if rule := verdict.removed_by:
                sheet.paragraph(left, _note(f"removed by {rule.name}", "typed"), _place(rule.place))
            sheet.y += 2
        if len(bars) > 1:
            legend = "A longer bar is likelier. The number is the weight without context, where less is better."
            sheet.paragraph(self._left, _place(legend))


def _analysis(part: Part) -> str:
    """A suffix has a tag before its lemma, which a space sets off."""
    cut = part.analysis.lower().find(f"{part.lemma.lower()}+", 1) if part.analysis.startswith("+") else 0
    return f"{part.analysis[:cut]} {part.analysis[cut:]}" if cut > 0 else part.analysis or part.lemma


def _is_recased(column: Column) -> bool:
    return column.typed != column.meant and column.typed.lower() == column.meant.lower()


def _state_width(name: str) -> float:
    return Run(name, size=11).width + 18


def _paths(steps: Sequence[Step], whole: str) -> Iterator[tuple[str, list[Part]]]:
    """Each path through the word-formation automaton, with the listed stem that it builds."""
    if parts := [step.part for step in steps if step.part.state]:
        yield whole, parts
    for step in steps:
        yield from _paths(step.inner, step.part.text)


def _reading_cells(verdict: Verdict) -> list[Run]:
    reading = verdict.reading
    style = "meant bold" if verdict.chosen else "faint struck" if verdict.removed_by else "ink"
    return [
        _code(reading.norm, style),
        _code(reading.lemma, "faint" if verdict.removed_by else "ink"),
        _code(reading.pos, "atom"),
        _note(reading.stage),
        _note("" if verdict.probability is None else f"p {verdict.probability:.2f}"),
    ]
