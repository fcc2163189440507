"""Reads `sounds.txt`: the rules that turn a word into its sound key, and the weights of near sounds."""

import itertools
import re
from pathlib import Path
from typing import NamedTuple

from lemmahunt.automata.tables import Row, read_lines

_SET = re.compile(r"\{(\w+)\}")


class SoundRule(NamedTuple):
    letters: list[str]
    sounds: str
    left: list[str]
    right: list[str]
    row: Row


class SoundRules:
    def __init__(self, path: Path) -> None:
        self.rules: list[SoundRule] = []
        self.near: list[tuple[str, str, float]] = []
        self.other = 1.0
        self.examples: list[tuple[str, str]] = []
        """Words with their keys."""
        self._sets: dict[str, list[str]] = {}
        for number, line in enumerate(read_lines(path), 1):
            if line.strip() and not line.startswith("#"):
                self._read(Row(line.replace("->", "→").split(), path, number))
        self.sounds = sorted({sound for rule in self.rules for sound in rule.sounds if sound.isupper()})

    def _read(self, row: Row) -> None:
        match row.fields:
            case ["set", name, *members]:
                self._sets[name] = members
            case ["near", one, other, _] if len(one) == len(other) == 1:
                self.near.append((one, other, row.number(3)))
            case ["other", _]:
                self.other = row.number(1)
            case ["key", word, key]:
                self.examples.append((word, key))
            case [letters, "→", sounds, *context] if not context or context[0] == "/" and context.count("_") == 1:
                left, _, right = "".join(context[1:]).partition("_")
                letters_, left_, right_ = (self._strings(row, pattern) for pattern in (letters, left, right))
                self.rules.append(SoundRule(letters_, sounds.replace("0", ""), left_, right_, row))
            case _:
                raise row.fault("expected set, near, other, key or LETTERS → SOUNDS [/ LEFT _ RIGHT]")

    def _strings(self, row: Row, pattern: str) -> list[str]:
        if unknown := set(_SET.findall(pattern)) - set(self._sets):
            raise row.fault(f"there is no set {min(unknown)}")
        strings: list[str] = []
        for option in pattern.split("|"):
            pieces = [self._sets[piece] if place % 2 else [piece] for place, piece in enumerate(_SET.split(option))]
            strings += map("".join, itertools.product(*pieces))
        return strings
