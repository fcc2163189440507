"""Inflects any stem in any class, with the same affixes and alternations that the lexicon is built from."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from lemmahunt.automata.assemble import acceptor
from lemmahunt.automata.edits import appending
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.search import find_paths
from lemmahunt.automata.store import has_file, read_automaton, read_text
from lemmahunt.automata.tagset import FIRST_LABEL, FIRST_TAG
from lemmahunt.errors import InputError

BOUNDARIES = "|~"
"""Marks inside a stem that twolc reads and that the lemma leaves out."""
_NO_BOUNDARIES = str.maketrans("", "", BOUNDARIES)
_TAGS = re.compile(f"[{chr(FIRST_TAG)}-{chr(0x10FFFF)}]")


class Form(NamedTuple):
    """One cell of a paradigm. Tags and triggers are held as their labels."""

    analysis: str
    underlying: str
    surface: str
    weight: float


def without_boundaries(text: str) -> str:
    return text.translate(_NO_BOUNDARIES)


def entry_key(upper: str) -> str:
    """The letters of an entry's upper side, with which each of its lemmas begins."""
    return upper if upper.isalpha() else _TAGS.sub("", without_boundaries(upper))


class Paradigms:
    """`classes` reads the label of a class and then its tags, and writes its endings."""

    def __init__(self, names: Sequence[str], classes: Automaton, rules: Automaton) -> None:
        self.names = names
        self.rules = rules
        self._classes = classes
        self._endings: dict[str, dict[str, list[tuple[str, float]]]] = {"#": {"": [("", 0.0)]}}

    def endings(self, name: str) -> dict[str, list[tuple[str, float]]]:
        """For each underlying ending of a class, the upper sides that have it, with their weights."""
        if name not in self._endings:
            endings = self._endings[name] = {}
            for path in find_paths(chr(FIRST_LABEL + self.names.index(name)), self._classes, self._anything):
                endings.setdefault(path.output, []).append((without_boundaries(path.meant[1:]), path.weight))
        return self._endings[name]

    @cached_property
    def _anything(self) -> Automaton:
        return appending(symbols := self._classes.symbols(), symbols)

    def surfaces(self, underlying: str) -> list[str]:
        return sorted(path.output for path in find_paths(underlying, self.rules))

    def spellings(self, upper: str, lower: str, name: str) -> list[tuple[str, str, float]]:
        """Analysis, surface and weight of each form of an entry."""
        stem = without_boundaries(upper)
        return [
            (stem + tags, surface, weight)
            for ending, cells in self.endings(name).items()
            for surface in self.surfaces(lower + ending)
            for tags, weight in cells
        ]

    def forms(self, upper: str, lower: str, name: str, analysis: str) -> Iterator[Form]:
        """How an entry comes by its forms for one analysis."""
        stem = without_boundaries(upper)
        for ending, cells in self.endings(name).items():
            for weight in (weight for tags, weight in cells if stem + tags == analysis):
                yield from (Form(analysis, lower + ending, form, weight) for form in self.surfaces(lower + ending))

    def alignment(self, underlying: str, surface: str) -> list[tuple[str, str]]:
        """Each underlying symbol with the letters that it becomes. Letters that are put in have an empty one."""
        pairs = [["", ""]]
        for path in find_paths(underlying, acceptor(surface), self.rules, most=1):
            for change in path.changes:
                if change.end > change.start:
                    pairs.append([underlying[change.start], change.meant])
                else:
                    next((pair for pair in reversed(pairs) if pair[1]), pairs[0])[1] += change.meant
        return [(symbol, letters) for symbol, letters in pairs]


@cache
def load_paradigms(lang: str) -> Paradigms:
    if not has_file(lang, "classes.json"):
        raise InputError(f"{lang} was made from a finished analyser, so it has no inflection classes")
    names = json.loads(read_text(lang, "classes.json"))
    return Paradigms(names, read_automaton(lang, "classes"), read_automaton(lang, "rules"))
