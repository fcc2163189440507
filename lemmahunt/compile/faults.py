"""Gathers the faults of a grammar, so that one run names them all."""

import sys
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

from lemmahunt.automata.tables import shown
from lemmahunt.errors import GrammarError

_MOST_SHOWN = 20


class Faults:
    """Faults that HFST would pass over. They stop a strict build, and are warnings in any other."""

    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self._lines: dict[str, None] = {}

    def add(self, path: Path, line: int, problem: str) -> None:
        self._lines[f"{shown(path)}:{line}: {'' if self.strict else 'warning: '}{problem}"] = None

    def report(self) -> None:
        lines, self._lines = list(self._lines), {}
        text = "\n".join(lines[:_MOST_SHOWN] + [f"and {len(lines) - _MOST_SHOWN} more"] * (len(lines) > _MOST_SHOWN))
        if lines and self.strict:
            raise GrammarError(text)
        if lines:
            print(text, file=sys.stderr)


def nearest(name: str, names: Iterable[str]) -> str:
    """The end of a message: the right name that is most like a wrong one, if any is."""
    folded = {other.lower(): other for other in sorted(names, reverse=True)}
    matches = get_close_matches(name.lower(), folded, 1, 0.5)
    return f"; did you mean {folded[matches[0]]}?" if matches else ""
