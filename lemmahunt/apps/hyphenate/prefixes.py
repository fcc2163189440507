"""Recognises prefixes by their letters, where the automaton finds no parts."""

import re

from lemmahunt.apps.hyphenate.points import Point, Points
from lemmahunt.automata.tables import Settings


class Prefixes:
    def __init__(self, facts: Settings) -> None:
        self._prefixes = sorted(facts.words("prefixes"), key=len, reverse=True)
        self._foreign = facts.words("foreign-prefixes")
        self._shortest = facts.number("shortest-rest")
        vowel = f"[{facts.text('vowels')}]"
        self._vowel = re.compile(vowel)
        self._onset = re.compile(f"(?:{'|'.join(facts.words('onsets'))}){vowel}")
        self._refused = re.compile("|".join(facts.words("no-prefix")))
        self._ending = re.compile(f"(?<=...)(?:{'|'.join(facts.words('endings'))})")

    def __contains__(self, text: str) -> bool:
        return text in self._prefixes

    def may_begin(self, front: str, text: str) -> bool:
        return (front in self._prefixes or front in self._foreign) and not self._refused.match(text)

    def has_vowel(self, text: str) -> bool:
        return self._vowel.search(text) is not None

    def is_syllable(self, suffix: str) -> bool:
        """Whether a suffix begins with a consonant and has a vowel, and so takes no letter from its stem."""
        vowel = self._vowel.search(suffix)
        return vowel is not None and vowel.start() == 1

    def boundaries(self, text: str) -> Points:
        positions, start = set(), 0
        while length := self._prefix_length(text[start:]):
            positions.add(start := start + length)
        positions.update(ending.start() for ending in self._ending.finditer(text))
        return tuple(map(Point, sorted(positions)))

    def _prefix_length(self, text: str) -> int:
        if self._refused.match(text):
            return 0
        fitting = (prefix for prefix in self._prefixes if text.startswith(prefix))
        return next((n for n in map(len, fitting) if len(text) - n >= self._shortest and self._onset.match(text, n)), 0)
