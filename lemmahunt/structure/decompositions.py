"""Cuts a word that is not listed into atoms, by a search in the word-formation automaton."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.formation_rules import FormationRule, FormationRules
from lemmahunt.automata.lexicon import Analysis, Lexicon
from lemmahunt.automata.search import Path, find_paths
from lemmahunt.automata.tagset import FIRST_LABEL

_STEP = re.compile(f"([^{chr(FIRST_LABEL)}-{chr(0x10FFFF)}]+)(.)")
_CACHED_ATOMS = 4096


class Atom(NamedTuple):
    text: str
    rule: FormationRule
    analyses: Sequence[Analysis]
    """Those in the rule's class, best first."""


class Decomposition(NamedTuple):
    """One path through the automaton."""

    atoms: Sequence[Atom]
    weight: float
    confidence: float

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple([atom.text for atom in self.atoms])

    @property
    def text(self) -> str:
        return "".join(atom.text for atom in self.atoms)


class Decomposer:
    def __init__(self, lexicon: Lexicon, rules: FormationRules) -> None:
        self._lexicon, self._rules = lexicon, rules
        self._fitting = lru_cache(_CACHED_ATOMS)(self._analyses_in_class)

    def paths(
        self,
        word: str,
        most: int,
        beam: float | None,
        edits: Automaton | None = None,
        rules: str = "formation",
        bound: float | None = None,
        work: int | None = None,
    ) -> Iterator[tuple[Decomposition, Path]]:
        """The best decompositions of a word, or of what edits make of it."""
        automata = self._lexicon.automaton("atoms"), self._lexicon.automaton(rules)
        for path in find_paths(word, automata, edits, most, beam, bound, work):
            decomposition = self._decomposition(path.output)
            if self._is_allowed(decomposition.atoms):
                yield decomposition, path

    def _is_allowed(self, atoms: Sequence[Atom]) -> bool:
        front = ""
        for before, atom in pairwise(atoms):
            front, lemma = front + before.text, atom.analyses[0].lemma
            if (before.rule.atoms.name, lemma) in self._rules.never:
                return False
            if atom.rule.atoms.role == "suffix" and (base := self._rules.after.get(lemma)) and not base.search(front):
                return False
        return True

    def _analyses_in_class(self, text: str, name: str) -> list[Analysis]:
        return [analysis for analysis in self._lexicon.analyses(text) if name in self._rules.classes_of(analysis.tags)]

    def _decomposition(self, path: str) -> Decomposition:
        atoms, weight, confidence = [], 0.0, 1.0
        for text, label in _STEP.findall(path):
            rule = self._rules.rules[ord(label) - FIRST_LABEL]
            fitting = self._fitting(text, rule.atoms.name)
            atoms.append(Atom(text, rule, fitting))
            weight += (own := fitting[0].weight + rule.weight)
            if rule.atoms.role == "stem" and (terms := self._rules.length(len(text))):
                weight += terms.penalty
                confidence /= 1 + math.exp(own - terms.limit)
        return Decomposition(atoms, weight, confidence)
