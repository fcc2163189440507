"""Lays two listed words side by side, where the word-formation automaton has no rule: names, adverbs, prefixes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lemmahunt.apps.hyphenate.prefixes import Prefixes
from lemmahunt.automata.lexicon import Analysis
from lemmahunt.automata.tables import Settings
from lemmahunt.propose.formation import Formation


class Join(NamedTuple):
    position: int
    first: Analysis | None
    """`None` for a prefix."""
    last: Analysis
    weight: float


class Joins:
    def __init__(self, formation: Formation, prefixes: Prefixes, facts: Settings) -> None:
        self._lexicon, self._lengths, self._prefixes, self._facts = formation.lexicon, formation.rules, prefixes, facts
        self._no_first = re.compile("|".join(facts.words("no-first-member")))
        self._no_last = re.compile("|".join(facts.words("no-last-member")))
        self._kinds = facts.pairs("kinds")

    def may_be_member(self, text: str, is_last: bool) -> bool:
        """Rules out the listed words that mostly turn up in other words by chance."""
        if len(text) < self._facts.number("shortest-member") and text not in self._facts.words("short-members"):
            return False
        return self._prefixes.has_vowel(text) and not (self._no_last if is_last else self._no_first).fullmatch(text)

    def kind(self, analysis: Analysis) -> str:
        return next((self._kinds[tag] for tag in analysis.tags.names if tag in self._kinds), "")

    def of(self, text: str, kind: str | None) -> Iterator[Join]:
        """The ways to cut a word in two. After a stem, the last part must be of the kind, if one is given."""
        for position in range(2, len(text) - 2):
            front, rest = text[:position], text[position:]
            is_prefix = self._prefixes.may_begin(front, text)
            if not self.may_be_member(rest, True) or not (is_prefix or self.may_be_member(front, False)):
                continue
            if not (lasts := [a for a in self._lexicon.words(rest) if not a.lemma.isupper()]):
                continue
            weight = self._facts.number("join") + self._penalty(rest)
            if is_prefix:
                yield Join(position, None, lasts[0], weight + self._facts.number("prefix") + lasts[0].weight)
            elif kind in (None, "verb") and len(rest) < self._facts.number("shortest-loose-member"):
                continue
            elif last := next((a for a in lasts if kind in (None, self.kind(a))), None):
                firsts = (a for a in self._lexicon.analyses(front) if a.labels[0].isalpha() and not a.lemma.isupper())
                if first := next((a for a in firsts if kind == "" or self.kind(a) not in ("", "verb")), None):
                    yield Join(position, first, last, weight + self._penalty(front) + first.weight + last.weight)

    def _penalty(self, stem: str) -> float:
        terms = self._lengths.length(len(stem))
        return terms.penalty if terms else 0.0
