"""Decides whether a line answers a query, and how well."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from lemmahunt.apps.search.families import root_of
from lemmahunt.apps.search.words import Sense, WordReader, WordType
from lemmahunt.errors import InputError


class Rank(IntEnum):
    """How close a hit is to the query, closest first."""

    LEMMA = 0
    MEMBER = 1
    """The lemma is a member of a compound, or the base of a gender form."""
    FAMILY = 2
    FAMILY_MEMBER = 3
    APART = 4
    """The parts of a compound query stand in neighbouring words."""


class Hit(NamedTuple):
    """A line that answers a query. `text[start:end]` of each span is a word that matched."""

    source: str
    line: int
    text: str
    spans: tuple[tuple[int, int], ...]
    rank: Rank


class Fit(NamedTuple):
    """What one word does for one word of the query. At `Rank.APART` it has only some of the atoms."""

    rank: Rank
    atoms: frozenset[str] = frozenset()
    has_others: bool = False
    """Whether it also has atoms that the query lacks."""


Fits = tuple[Fit | None, ...]
"""One for each word of the query."""


class Term:
    """One word of a query."""

    def __init__(self, word: WordType, lemma_only: bool, any_prefix: bool) -> None:
        self.spelling, self.spellings = word.spelling, word.own
        # A query that is a lemma means that lemma: `Weg` does not ask for `weg`.
        senses = [sense for sense in word.senses if sense.lemma.lower() == word.spelling] or word.senses
        self.lemmas = {sense.lemma for sense in senses}
        self.wanted = [] if lemma_only else list(dict.fromkeys(frozenset(sense.atoms) for sense in senses))
        """The atoms of each sense."""
        self._any_prefix = any_prefix
        self._lemma_only = lemma_only
        self._compounded = frozenset(atom for atoms in self.wanted if len(atoms) > 1 for atom in atoms)

    def fit(self, word: WordType) -> Fit | None:
        ranks = [rank for sense in word.senses if (rank := self._rank(sense)) is not None]
        if word.spelling != self.spelling and self.spellings.meet(word.own):
            ranks.append(Rank.LEMMA)
        elif self.wanted and self.spellings.meet(word.inner):
            ranks.append(Rank.MEMBER)
        if ranks:
            return Fit(min(ranks))
        if word.spelling == self.spelling:
            return Fit(Rank.LEMMA if not word.senses else Rank.FAMILY_MEMBER) if self._is_open(word) else None
        atoms = self._compounded.intersection(atom for sense in word.senses for atom in sense.atoms)
        return Fit(Rank.APART, atoms, not any(atoms.issuperset(s.atoms) for s in word.senses)) if atoms else None

    def _is_open(self, word: WordType) -> bool:
        """Whether the same letters are enough: the analyser may have misread a name, but `--lemma` trusts it."""
        return not word.senses or not self._lemma_only

    def _rank(self, sense: Sense) -> Rank | None:
        if sense.lemma in self.lemmas:
            return Rank.LEMMA
        if self.wanted and not self.lemmas.isdisjoint(sense.members):
            return Rank.MEMBER
        atoms = frozenset(sense.atoms)
        if atoms in self.wanted:
            return Rank.FAMILY
        if self._any_prefix:
            atoms |= frozenset(map(root_of, atoms))
        return Rank.FAMILY_MEMBER if any(wanted <= atoms for wanted in self.wanted) else None


class Query:
    """A line must answer every word of the query, and is as close as its furthest."""

    def __init__(self, text: str, reader: WordReader, lemma_only: bool = False, any_prefix: bool = False) -> None:
        keys = [key._replace(initial=False, particle="") for _, key in reader.keys(text)]
        if not keys:
            raise InputError(f"the query {text!r} has no word in it")
        self.terms = [Term(reader.word(key), lemma_only, any_prefix) for key in dict.fromkeys(keys)]
        self._furthest = int(reader.settings.number("furthest-apart"))

    def fits(self, word: WordType) -> Fits | None:
        """None for a word that does nothing for the query."""
        fits = tuple(term.fit(word) for term in self.terms)
        return fits if any(fits) else None

    def match(self, words: Sequence[tuple[int, Fits]]) -> tuple[Rank, list[int]] | None:
        """The rank of a line and the places that matched, given its fitting words with their places."""
        worst, places = Rank.LEMMA, []
        for number, term in enumerate(self.terms):
            best, partial = Rank.APART, []
            for place, fits in words:
                if fit := fits[number]:
                    if fit.atoms:
                        partial.append((place, fit))
                    else:
                        places.append(place)
                        best = min(best, fit.rank)
            if best is Rank.APART:
                if not (together := self._together(term, partial)):
                    return None
                places += together
            worst = max(worst, best)
        return worst, sorted(set(places)) if len(places) > 1 else places

    def _together(self, term: Term, partial: Sequence[tuple[int, Fit]]) -> list[int]:
        """The places of the first neighbours that have all the atoms between them, one of them with no others."""
        for first, (start, _) in enumerate(partial):
            near = [pair for pair in partial[first : first + self._furthest + 1] if pair[0] - start <= self._furthest]
            atoms = frozenset().union(*(fit.atoms for _, fit in near))
            if any(wanted <= atoms for wanted in term.wanted) and not all(fit.has_others for _, fit in near):
                return [place for place, _ in near]
        return []
