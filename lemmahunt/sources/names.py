"""Gathers names from Wiktionary and a gazetteer, and the words for those who live in a place."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator

from lemmahunt.sources import dictionaries
from lemmahunt.sources.evidence import ImportEvidence
from lemmahunt.sources.stems import Stem

_SHORTEST_NAME = 4


class NameImport:
    def __init__(self, evidence: ImportEvidence) -> None:
        self._evidence = evidence
        self._settings = settings = evidence.settings
        self._listed = {
            noun.lemma for noun in evidence.tables if not noun.kinds.isdisjoint(settings.words("name-kinds"))
        }
        words = (word for town in dictionaries.towns(settings.words("countries")) for word in re.findall(r"\w+", town))
        self._towns = {w for w in words if w.istitle() and (evidence.frequency(w) or not self._occurs(w))}
        self._places, self._people = evidence.defined_as("places"), evidence.defined_as("people")
        self.names = self._listed | self._towns | self._places | self._people

    def _occurs(self, word: str) -> bool:
        return word.casefold() in self._evidence.frequencies.own

    def stems(self, taken: Container[str]) -> Iterator[Stem]:
        """A further name is none of the case-folded forms that are `taken`: the guesser reads any noun as a name."""
        own, classes = {stem.upper for stem in self._evidence.own("Names")}, self._classes()
        further = self._towns | set(filter(self._evidence.frequency, self._places | self._people))
        further = {
            name for name in further - self._listed if len(name) >= _SHORTEST_NAME and name.casefold() not in taken
        }
        names = self._evidence.spellings.wanted((self._listed | further) - own)
        for name in sorted(names):
            yield Stem(
                "Names", name, name, classes.get(name, self._settings.text("name-class")), is_optional=name in further
            )
        inhabitants = self._evidence.defined_as("inhabitants")
        listed_places = {
            noun.lemma for noun in self._evidence.tables if self._settings.words("name-kinds")[0] in noun.kinds
        }
        for place in sorted((self._towns | self._places | listed_places) & (names | own)):
            for word in self._derived(place):
                is_new = (
                    word.casefold() not in taken
                    and word not in names
                    and (place in self._towns or place in self._places)
                )
                if is_new or word in inhabitants:
                    yield Stem("Adjectives", word, word, self._settings.text("place-class"), is_optional=True)
                if is_new:
                    yield Stem("Nouns", word, word, self._settings.text("inhabitant-class"), is_optional=True)

    def _classes(self) -> dict[str, str]:
        """For the places that take an article in all their senses: die Schweiz, der Iran, die Alpen."""
        by_gender, found = self._settings.pairs("article-classes"), defaultdict(set)
        for noun in self._evidence.tables:
            if noun.lemma in self._listed and not noun.kinds.isdisjoint(self._settings.words("name-kinds")):
                gender = noun.gender if noun.singular or not noun.plurals else "plural"
                is_place = self._settings.words("name-kinds")[0] in noun.kinds
                found[noun.lemma].add(by_gender.get(gender, "") if is_place else "")
        return {name: min(classes) for name, classes in found.items() if len(classes) == 1 and all(classes)}

    def _derived(self, place: str) -> Iterator[str]:
        """Göppinger. After a regular ending it needs no evidence."""
        for row, is_regular in (("place-endings", True), ("rarer-place-endings", False)):
            for ending, new in self._settings.pairs(row).items():
                if place.endswith(ending) and (self._occurs(word := place.removesuffix(ending) + new) or is_regular):
                    yield word
