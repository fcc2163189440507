"""Reads the notation of `edits.txt`: families of weighted edits, each with the level at which it is safe."""

import itertools
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lemmahunt.automata.edits import WORD_END, WORD_START, Rewrite
from lemmahunt.automata.tables import Row, read_lines

LEVELS = ("free", "safe", "unsafe")
REPEAT = "+"
_VARIABLE = re.compile(r"\{(\w+)\}")
_KEY, _NEIGHBOUR = "key", "neighbour"
_PLAIN, _ACCENTED = "plain", "accented"


class EditRule(NamedTuple):
    family: str
    level: str
    typed: str
    meant: str
    weight: float
    row: Row


class EditRules:
    def __init__(self, path: Path, letters: str = "", lines: Iterable[str] | None = None) -> None:
        """`letters` are those that the set `Letter` stands for. `lines` stand in for those of the file."""
        self.rules: list[EditRule] = []
        self.examples: list[tuple[str, str, str]] = []
        """Family, typed word and correction."""
        self._sets = {"Letter": [*letters]}
        self._accents = [
            (base, c) for c in letters if (base := unicodedata.normalize("NFD", c)[0]) != c and base in letters
        ]
        self._neighbours: set[tuple[str, str]] = set()
        family: list[str] = []
        for number, line in enumerate(read_lines(path) if lines is None else lines, 1):
            row = Row(line.replace("->", "→").split(), path, number)
            match row.fields:
                case []:
                    pass
                case [first, *_] if first.startswith("#"):
                    pass
                case ["set", name, *members]:
                    self._sets[name] = members
                case ["keyboard", _, *keys]:
                    self._neighbours.update(_neighbours(keys))
                case ["family", name, level] if level in LEVELS:
                    family = [name, level]
                case [typed, "→", meant, _, *example] if family and (not example or example[1:-1] == ["→"]):
                    sides = (side.replace("0", "") for side in (typed, meant))
                    self.rules.append(EditRule(family[0], family[1], next(sides), next(sides), row.number(3), row))
                    self.examples += [(family[0], example[0], example[2])] if example else []
                case _:
                    raise row.fault(
                        f"expected a set, a keyboard, a family ({', '.join(LEVELS)}) or TYPED → MEANT WEIGHT"
                    )

    def pairs(self, rule: EditRule) -> Iterator[tuple[str, str]]:
        """The rule with each choice for its variables."""
        if "{" not in rule.typed + rule.meant:
            yield rule.typed, rule.meant
            return
        names = list(dict.fromkeys(_VARIABLE.findall(rule.typed + rule.meant)))
        keys = [{_KEY: key, _NEIGHBOUR: near} for key, near in sorted(self._neighbours)] if _KEY in names else [{}]
        keys = [{_PLAIN: one, _ACCENTED: other} for one, other in self._accents] if _ACCENTED in names else keys
        names = [name for name in names if name not in (_KEY, _NEIGHBOUR, _PLAIN, _ACCENTED)]
        if unknown := [name for name in names if name.rstrip("2") not in self._sets]:
            raise rule.row.fault(f"there is no set {unknown[0]}")
        for key, members in itertools.product(keys, itertools.product(*(self._sets[n.rstrip("2")] for n in names))):
            values = key | dict(zip(names, members, strict=True))
            typed, meant = rule.typed.format_map(values), rule.meant.format_map(values)
            if typed != meant:
                yield typed, meant


def rewrites(files: Iterable[EditRules], letters: Iterable[str]) -> Iterator[tuple[EditRule, Rewrite]]:
    """Each edit with its rule. The rules are numbered through all files."""
    allowed = {*letters, WORD_START, WORD_END, REPEAT}
    for number, (file, rule) in enumerate((one, rule) for one in files for rule in one.rules):
        if rule.weight <= 0 or rule.typed == rule.meant:
            raise rule.row.fault("an edit changes something, and its weight is above 0")
        for typed, meant in file.pairs(rule):
            if strangers := set(typed + meant) - allowed:
                raise rule.row.fault(f"'{min(strangers)}' is not a lower-case letter of the twolc alphabet")
            repeats = typed.endswith(REPEAT)
            yield rule, Rewrite(typed.removesuffix(REPEAT), meant, rule.weight, number, rule.level == "free", repeats)


def _neighbours(rows: list[str]) -> Iterator[tuple[str, str]]:
    """Each row of keys starts half a key to the right of the one above."""
    places = {key: (y, x + y / 2) for y, row in enumerate(rows) for x, key in enumerate(row)}
    for (key, (y, x)), (other, (other_y, other_x)) in itertools.permutations(places.items(), 2):
        if abs(y - other_y) <= 1 and abs(x - other_x) <= 1:
            yield key, other
