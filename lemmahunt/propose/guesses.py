"""The stages that leave a word as it is typed: as a foreign word, or with a guess from its ending."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.tables import read_table
from lemmahunt.automata.tagset import Tags, tag_names
from lemmahunt.errors import InputError
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.reading import Reading, capitalized, plain_reading, total_weight
from lemmahunt.propose.search import Grammar, Search

FOREIGN, GUESSED = "foreign", "guessed"
_SHORTEST_STEM = 3
_PLAIN_GUESSES = 3
_EXPLAINED = 2.5
"""With this little of its frequency left, a word gets only the first guesses that need no ending."""
_LOAN_STEM = 13.0
"""Rarer entries of the foreign list are mostly names."""


class Foreign:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._tag = grammar.settings.text("foreign-tag")
        self._capital = grammar.settings.number("foreign-capital")
        self._listed = grammar.settings.number("foreign-word")

    def __call__(self, search: Search) -> Iterator[Reading]:
        weights = [] if search.usage.foreign_weight is None else [search.usage.foreign_weight + self._listed]
        if (
            not (search.is_known or search.is_listed)
            and is_letters(search.text)
            and not any(r.stage == COMPOUND and r.confidence > 0.9 for r in search.found)
        ):
            usage, settings = self._grammar.usage, self._grammar.settings
            letters = usage.letter_weight(search.squeezed, "foreign")
            weights.append(
                max(letters + settings.number("foreign-letters"), settings.number("end-of-list"))
                + settings.number("new-word")
            )
            weights.append(search.unexplained_weight() + settings.number("foreign-unknown"))
            if search.usage.weight is not None:
                # Of the word's own frequency, it takes the share that its letters speak for.
                odds = letters - search.letter_weight + (settings.number("new-word") if len(weights) == 1 else 0)
                weights.append(search.unexplained_weight() + math.log(2 + math.exp(odds)))
        if weights:
            yield Reading(
                search.form,
                search.form,
                self._tag,
                ((),),
                min(weights) + self._capital * (search.is_known and search.form.istitle()),
                FOREIGN,
                (FOREIGN,),
            )


class Guess(NamedTuple):
    prefix: str
    lemma: str
    tags: Tags
    weight: float
    loan_weight: float | None
    has_capital: bool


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
            has_capital = tags.is_capital or tagset.upos[tags.pos] == "PROPN"
            self._by_ending[ending].append(Guess(prefix, row.fields[1], tags, row.number(3), loan, has_capital))
        self._plain = [guess for guess in self._by_ending[""] if not guess.prefix][:_PLAIN_GUESSES]
        self._longest = max(map(len, self._by_ending))

    def __call__(self, search: Search) -> Iterator[Reading]:
        settings = self._grammar.settings
        if search.is_known or [reading for reading in search.found if reading.stage == "lookup"]:
            yield from self._names(search)
            return
        least = -math.log(settings.number("least-own-share"))
        doubt = 1 - max([0.0] + [reading.confidence for reading in search.found if reading.stage == COMPOUND])
        own = min(search.unexplained_weight() - math.log(max(doubt, 1e-9)), search.own_weight + least)
        if search.is_listed or doubt < 1 - settings.number("sure-compound"):
            yield from self._weighed(search, [(self._plain[0], search.text)], own + _EXPLAINED)
        elif own < search.own_weight + _EXPLAINED:
            yield from self._weighed(search, list(self._guesses(search)), own)
        else:
            yield from self._weighed(search, [(guess, search.text) for guess in self._plain], own)

    def _names(self, search: Search) -> Iterator[Reading]:
        """Any noun can be a name, and so can a word that is far more frequent than its listed readings."""
        settings, guess = self._grammar.settings, self._plain[0]
        if not (guess.has_capital and search.form[:1].isupper() and is_letters(search.form)):
            return
        best = total_weight([reading.weight for reading in search.found])
        if search.best_correction() > best + 1:
            if search.usage.weight is not None and best > search.usage.weight + settings.number("unexplained"):
                yield self._reading(search, guess, search.text, best)
            elif any(reading.lemma == search.form and reading.stage == "lookup" for reading in search.found):
                yield self._reading(search, guess, search.text, best + settings.number("noun-as-name"))

    def _weighed(self, search: Search, guesses: list[tuple[Guess, str]], own: float) -> Iterator[Reading]:
        """The guesses share the word's weight; how often it has a capital says how much the nouns and names get."""
        sums = [total_weight([g.weight for g, _ in guesses if g.has_capital == side]) for side in (False, True)]
        if (capital := search.usage.capital_share) is None:
            shifts = [-total_weight(sums)] * 2
        else:
            shifts = [
                -math.log(max(share, 0.02)) - total for share, total in zip((1 - capital, capital), sums, strict=True)
            ]
        for guess, stem in guesses:
            weight = own + guess.weight + shifts[guess.has_capital]
            if guess.loan_weight is not None:
                abroad = self._grammar.usage[stem].foreign_weight or math.inf
                weight = min(weight, abroad + guess.loan_weight) if abroad < _LOAN_STEM else weight
            yield (reading := self._reading(search, guess, stem, weight))
            if guess is self._plain[0] and search.form.islower():
                weight += self._grammar.settings.number("name-in-lower-case")
                yield reading._replace(norm=search.form, lemma=search.form, weight=weight)

    def _guesses(self, search: Search) -> Iterator[tuple[Guess, str]]:
        text = search.text
        for length in range(0 if self._is_acronym(search) else min(self._longest, len(text)), -1, -1):
            for guess in self._by_ending.get(text[len(text) - length :], ()):
                stem = text[len(guess.prefix) : len(text) - length]
                if text.startswith(guess.prefix) and (len(stem) >= _SHORTEST_STEM or stem == text):
                    yield guess, stem

    def _is_acronym(self, search: Search) -> bool:
        return search.form.isupper() and len(search.form) <= self._grammar.settings.number("longest-acronym")

    def _reading(self, search: Search, guess: Guess, stem: str, weight: float) -> Reading:
        tags, form, has_capital = guess.tags, search.form, guess.has_capital
        norm = form if (self._is_acronym(search) if form.isupper() else has_capital) else search.text
        start = len(guess.prefix)
        lemma = guess.lemma.replace("*", norm[start : start + len(stem)] if len(norm) == len(search.text) else stem)
        if has_capital and norm.islower():
            norm, lemma = capitalized(norm), capitalized(lemma)
        return plain_reading(norm, lemma, tags.pos, (tags.features,), weight, "guess", (GUESSED,), ())
