"""Reads `word-formation.txt`: the classes of atoms, and the rules that lead from state to state."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from lemmahunt.automata.store import checked_path
from lemmahunt.automata.tables import Row, read_lines
from lemmahunt.automata.tagset import FIRST_LABEL, Tags, Tagset, load_tagset, tag_names

FILE = "word-formation.txt"
START, END = "Start", "End"
ROLES = ("stem", "prefix", "suffix", "infix")
_ONLY, _ITSELF = "only", "itself"


class AtomPattern(NamedTuple):
    needed: frozenset[str]
    refused: frozenset[str]
    only_named_atoms: bool
    """Whether the reading may have no atom tag beyond those that are needed."""


class AtomClass(NamedTuple):
    name: str
    role: str
    patterns: tuple[AtomPattern, ...]
    label: str


class FormationRule(NamedTuple):
    source: str
    atoms: AtomClass
    target: str
    weight: float
    retag: str
    is_own_lemma: bool
    label: str
    line: int


class Length(NamedTuple):
    penalty: float
    limit: float


class FormationRules:
    def __init__(self, path: Path, tagset: Tagset) -> None:
        self._tagset = tagset
        self._atom_tags = frozenset(tag.symbol[1:] for tag in tagset.tags if tag.role == "atom")
        self._classes_of: dict[tuple[str, ...], frozenset[str]] = {}
        lines = enumerate(read_lines(path), 1)
        rows = [Row(line.split(), path, number) for number, line in lines if line.strip() and line[0] != "#"]
        self.examples = [row for row in rows if row.fields[0] in ("yes", "no")]
        self.lengths: dict[int, Length] = {}
        self.classes: dict[str, AtomClass] = {}
        self.rules: list[FormationRule] = []
        self.never: set[tuple[str, str]] = set()
        """A class, and a lemma that does not follow it."""
        self.after: dict[str, re.Pattern[str]] = {}
        """What the letters before a suffix must end in."""
        for row in rows:
            if row.fields[0] == "class":
                self._add_class(row)
            elif row.fields[0] == "never":
                if len(row.fields) < 3 or not self.classes.keys() >= {*row.fields[1].split(",")}:
                    raise row.fault("expected: never CLASSES LEMMAS, below the classes")
                self.never.update(product(row.fields[1].split(","), row.fields[2:]))
            elif row.fields[0] == "after":
                self._add_condition(row)
            elif row.fields[0] == "length":
                if len(row.fields) != 4:
                    raise row.fault("expected: length LETTERS PENALTY LIMIT")
                self.lengths[int(row.number(1))] = Length(row.number(2), row.number(3))
        self._longest = max(self.lengths, default=0)
        rule_rows = [row for row in rows if row.fields[0] not in ("class", "length", "never", "after", "yes", "no")]
        for row in rule_rows:
            self._add_rules(row)
        self._check_states(rule_rows)

    def length(self, letters: int) -> Length | None:
        """The terms for a stem of this length; None if it is too short."""
        return self.lengths.get(min(letters, self._longest))

    def classes_of(self, tags: Tags) -> frozenset[str]:
        if (found := self._classes_of.get(tags.names)) is None:
            names = frozenset(tags.names)
            found = self._classes_of[tags.names] = frozenset(
                atoms.name for atoms in self.classes.values() if any(self._fits(names, p) for p in atoms.patterns)
            )
        return found

    def _fits(self, names: frozenset[str], pattern: AtomPattern) -> bool:
        unnamed = pattern.only_named_atoms and not names & self._atom_tags <= pattern.needed
        return pattern.needed <= names and names.isdisjoint(pattern.refused) and not unnamed

    def _add_class(self, row: Row) -> None:
        if len(row.fields) < 4 or row.fields[2] not in ROLES:
            raise row.fault(f"expected: class NAME {'|'.join(ROLES)} TAGS")
        patterns = []
        for words in map(str.split, " ".join(row.fields[3:]).split("|")):
            needed = self._known(row, [word for word in words if word != _ONLY and word[0] != "!"])
            refused = self._known(row, [word[1:] for word in words if word[0] == "!"])
            patterns.append(AtomPattern(frozenset(needed), frozenset(refused), _ONLY in words))
        name, role = row.fields[1:3]
        self.classes[name] = AtomClass(name, role, tuple(patterns), chr(FIRST_LABEL + len(self.classes)))

    def _add_condition(self, row: Row) -> None:
        if len(row.fields) < 3:
            raise row.fault("expected: after PATTERN SUFFIXES")
        try:
            self.after |= dict.fromkeys(row.fields[2:], re.compile(f"(?:{row.fields[1]})$"))
        except re.error as error:
            raise row.fault(f"bad pattern: {error}") from None

    def _add_rules(self, row: Row) -> None:
        parts = [part.split() for part in " ".join(row.fields).replace("->", "→").split("→")]
        if len(parts) != 3 or not all(parts) or len(parts[2]) < 2 or parts[2][2:3] not in ([], ["as"]):
            raise row.fault("expected: STATES → CLASSES → STATE WEIGHT [as TAGS [itself]]")
        sources, names, (target, _, *retag) = parts
        weight = row._replace(fields=parts[2]).number(1)
        tags = self._tagset.encode(self._known(row, [word for word in retag[1:] if word != _ITSELF]))
        for name in names:
            if name not in self.classes:
                raise row.fault(f"there is no class {name}")
            for source in sources:
                label = chr(FIRST_LABEL + len(self.rules))
                self.rules.append(
                    FormationRule(source, self.classes[name], target, weight, tags, _ITSELF in retag, label, row.line)
                )

    def _known(self, row: Row, words: Sequence[str]) -> list[str]:
        names = tag_names(" ".join(words))
        if unknown := [name for name in names if name not in self._tagset]:
            raise row.fault(f"+{unknown[0]} is not declared in root.lexc")
        return names

    def _check_states(self, rows: Sequence[Row]) -> None:
        entered, left = {START, *(r.target for r in self.rules)}, {END, *(r.source for r in self.rules)}
        for rule in self.rules:
            row = next(row for row in rows if row.line == rule.line)
            if rule.source not in entered:
                raise row.fault(f"no rule leads to the state {rule.source}")
            if rule.target not in left:
                raise row.fault(f"no rule leads on from the state {rule.target}")


@cache
def load_formation_rules(lang: str) -> FormationRules:
    """The build keeps a copy of the file, since the automata's labels count its rules."""
    return FormationRules(checked_path(lang, FILE), load_tagset(lang))
