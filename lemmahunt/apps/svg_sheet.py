"""A sheet of SVG that is filled from top to bottom, with text that wraps at its right edge."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from html import escape
from typing import NamedTuple

MARGIN = 16
_COLOURS = {
    "paper": ("#ffffff", "#161b22"),
    "ink": ("#1f2328", "#e6edf3"),
    "faint": ("#59636e", "#9aa5b1"),
    "rule": ("#c8d1da", "#414a55"),
    "tint": ("#f1f4f7", "#232a33"),
    "typed": ("#b3261e", "#ff9d94"),
    "typed-tint": ("#fde7e5", "#4a2226"),
    "meant": ("#116329", "#72dd8b"),
    "meant-tint": ("#dcf5e2", "#1a3d27"),
    "atom": ("#0a53b8", "#85bcff"),
    "atom-tint": ("#e2eeff", "#1a3050"),
}
_SANS = "system-ui,'Segoe UI',Helvetica,Arial,sans-serif"
_MONO = "ui-monospace,Menlo,'DejaVu Sans Mono','Liberation Mono',monospace"
_NOT_SHOWN = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LINE_HEIGHT = 1.45


def _palette(scheme: int) -> str:
    return "".join(
        f".sheet .{name}{{fill:{values[scheme]}}}.sheet .{name}-line{{stroke:{values[scheme]}}}"
        for name, values in _COLOURS.items()
    )


STYLE = (
    f".sheet text{{font-family:{_SANS};white-space:pre}}.sheet .mono{{font-family:{_MONO}}}"
    ".sheet .bold{font-weight:600}.sheet .struck{text-decoration:line-through}"
    f"{_palette(0)}@media (prefers-color-scheme:dark){{{_palette(1)}}}"
)
"""The same in every picture, so that a page's content security policy can name its hash."""


class Run(NamedTuple):
    """Text in one style: a colour, and any of `mono`, `bold` and `struck`."""

    text: str
    style: str = "ink"
    size: int = 13

    @property
    def width(self) -> float:
        """The font is the viewer's, so this is an estimate that holds for wide ones."""
        return self.size * sum(map(self._share, self.text))

    def _share(self, letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF":
            return 1.25
        if "mono" in self.style:
            return 0.605
        share = 0.34 if letter in " .,:;'()/-fijlrtI" else 0.95 if letter in "mwMW→" else 0.64 + letter.isupper() / 12
        return share * (1.14 if "bold" in self.style else 1)


class Sheet:
    """`y` is the top of the room that is still free."""

    def __init__(self, width: int) -> None:
        self.width, self.right = width, width - MARGIN
        self.y: float = MARGIN
        self._elements: list[str] = []

    def add(self, markup: str) -> None:
        self._elements.append(markup)

    def box(self, x: float, y: float, width: float, height: float, style: str, radius: float = 4) -> None:
        size = f'width="{width:.1f}" height="{height:.1f}" rx="{radius}"'
        self.add(f'<rect class="{style}" x="{x:.1f}" y="{y:.1f}" {size}/>')

    def line(self, points: Iterable[tuple[float, float]], colour: str = "rule") -> None:
        corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self.add(f'<polyline class="{colour}-line" fill="none" stroke-width="1.2" points="{corners}"/>')

    def text(self, x: float, baseline: float, *runs: Run, anchor: str = "start", room: float = math.inf) -> None:
        """Write one line, in smaller letters if it is wider than `room`."""
        scale = min(1, room / max(1, sum(run.width for run in runs)))
        spans = "".join(
            f'<tspan class="{run.style}" font-size="{run.size * scale:.3g}">{_escaped(run.text)}</tspan>'
            for run in runs
            if run.text
        )
        if spans:
            self.add(f'<text x="{x:.1f}" y="{baseline:.1f}" text-anchor="{anchor}" xml:space="preserve">{spans}</text>')

    def paragraph(self, x: float, *runs: Run, right: float | None = None) -> None:
        """Write the runs with spaces between them, on as many lines as they need."""
        for line in _wrapped(runs, (right or self.right) - x):
            size = max(run.size for run in line)
            self.text(x, self.y + size * 1.08, *line)
            self.y += size * _LINE_HEIGHT

    def svg(self, title: str) -> str:
        """The picture brings its own paper, and so can be read on any background."""
        width, height = self.width, round(self.y + MARGIN)
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" class="sheet" width="{width}" height="{height}" '
                f'viewBox="0 0 {width} {height}">',
                f"<title>{_escaped(title)}</title>",
                f"<style>{STYLE}</style>",
                f'<rect class="paper rule-line" x="0.5" y="0.5" width="{width - 1}" height="{height - 1}" rx="8"/>',
                *self._elements,
                "</svg>\n",
            ]
        )


def _escaped(text: str) -> str:
    return escape(_NOT_SHOWN.sub("\ufffd", text), quote=False)


def _wrapped(runs: Iterable[Run], room: float) -> Iterator[list[Run]]:
    line: list[Run] = []
    used = 0.0
    for piece in (piece for run in runs if run.text for piece in _pieces(run, room)):
        if line and used + piece.width > room:
            yield line
            line, used = [], 0
        if line:
            line.append(space := Run(" ", "ink mono" if "mono" in piece.style else "ink", piece.size))
            used += space.width
        line.append(piece)
        used += piece.width
    if line:
        yield line


def _pieces(run: Run, room: float) -> Iterator[Run]:
    """A run that is wider than a line is cut: before a space, plus, bar or slash if it has one, else anywhere."""
    while run.width > room and len(run.text) > 1:
        end = 1
        while run._replace(text=run.text[: end + 1]).width <= room:
            end += 1
        cut = max(run.text.rfind(sign, 1, end + 1) for sign in " +|/")
        end = cut if cut > end // 2 else end
        yield run._replace(text=run.text[:end])
        run = run._replace(text=run.text[end:].lstrip(" "))
    yield run
