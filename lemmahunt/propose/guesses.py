"""The stages that leave a word as it is typed: as a foreign word, or with a guess from its ending."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lemmahunt.automata.tables import read_table
from lemmahunt.automata.tagset import Tags, tag_names
from lemmahunt.errors import InputError
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.reading import Reading, capitalized, total_weight
from lemmahunt.propose.search import Grammar, Search

FOREIGN, GUESSED = "foreign", "guessed"
_SHORTEST_STEM = 3
_LOAN_STEM = 13.0
"""Rarer entries of the foreign list are mostly names."""


class Foreign:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._tag = grammar.facts.text("foreign-tag")
        self._listed = grammar.facts.number("foreign-word")

    def __call__(self, search: Search) -> Iterator[Reading]:
        weights = [] if search.usage.foreign_weight is None else [search.usage.foreign_weight + self._listed]
        if (
            not search.is_known
            and search.text.isalpha()
            and not any(r.stage == COMPOUND and r.confidence > 0.9 for r in search.found)
        ):
            usage, facts = self._grammar.usage, self._grammar.facts
            letters = usage.letter_weight(search.text, foreign=True)
            weights.append(
                max(letters + facts.number("foreign-letters"), facts.number("end-of-list")) + facts.number("new-word")
            )
            if search.usage.weight is not None:
                # Of the word's own frequency, it takes the share that its letters speak for.
                odds = (
                    letters - usage.letter_weight(search.text) + (facts.number("new-word") if len(weights) == 1 else 0)
                )
                weights.append(search.unexplained_weight() + math.log(2 + math.exp(odds)))
        if weights:
            yield Reading(search.form, search.form, self._tag, ((),), min(weights), FOREIGN, (FOREIGN,))


class Guess(NamedTuple):
    prefix: str
    lemma: str
    tags: Tags
    weight: float
    loan_weight: float | None


class Guesser:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._by_ending: dict[str, list[Guess]] = defaultdict(list)
        tagset = grammar.lexicon.tagset
        for row in read_table(grammar.path("guesser.tsv"), 4, 5):
            prefix, _, ending = row.fields[0].partition("*")
            try:
                tags = tagset.sort(tagset.encode(tag_names(row.fields[2])))
            except InputError as error:
                raise row.fault(str(error)) from None
            loan = row.number(4) if row.fields[4] else None
            self._by_ending[ending].append(Guess(prefix, row.fields[1], tags, row.number(3), loan))
        self._longest = max(map(len, self._by_ending))

    def __call__(self, search: Search) -> Iterator[Reading]:
        facts = self._grammar.facts
        if search.is_known and not self._is_unexplained(search):
            return
        guesses = list(self._guesses(search))
        doubt = 1 - max((reading.confidence for reading in search.found if reading.stage == COMPOUND), default=0)
        shift = search.unexplained_weight() - math.log(max(doubt, facts.number("least-own-share")))
        shift -= total_weight(guess.weight for guess, _ in guesses)
        for guess, stem in guesses:
            weight = guess.weight + shift
            if guess.loan_weight is not None and not search.is_known:
                abroad = self._grammar.usage[stem].foreign_weight or math.inf
                weight = min(weight, abroad + guess.loan_weight) if abroad < _LOAN_STEM else weight
            yield self._reading(search, guess, stem, weight)

    def _is_unexplained(self, search: Search) -> bool:
        known, gap = search.usage.weight, self._grammar.facts.number("unexplained")
        return known is not None and total_weight(reading.weight for reading in search.found) > known + gap

    def _guesses(self, search: Search) -> Iterator[tuple[Guess, str]]:
        text = search.text
        for length in range(0 if self._is_acronym(search) else min(self._longest, len(text)), -1, -1):
            for guess in self._by_ending.get(text[len(text) - length :], ()):
                stem = text[len(guess.prefix) : len(text) - length]
                if text.startswith(guess.prefix) and (len(stem) >= _SHORTEST_STEM or stem == text):
                    yield guess, stem

    def _is_acronym(self, search: Search) -> bool:
        return search.form.isupper() and len(search.form) <= self._grammar.facts.number("longest-acronym")

    def _reading(self, search: Search, guess: Guess, stem: str, weight: float) -> Reading:
        tags, form = guess.tags, search.form
        is_name = self._grammar.lexicon.tagset.upos[tags.pos] == "PROPN"
        norm = form if self._is_acronym(search) or not form.isupper() and (tags.is_capital or is_name) else search.text
        start = len(guess.prefix)
        lemma = guess.lemma.replace("*", norm[start : start + len(stem)] if len(norm) == len(search.text) else stem)
        if (tags.is_capital or is_name) and norm.islower():
            norm, lemma = capitalized(norm), capitalized(lemma)
        return Reading(norm, lemma, tags.pos, (tags.features,), weight, "guess", (GUESSED,))
