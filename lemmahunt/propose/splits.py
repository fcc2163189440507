"""The stages that read a token in two parts: run-on words, and words with a prefix."""

import math
from collections.abc import Iterator

from rapidfuzz.distance import OSA

from lemmahunt.propose.listed import listed_readings
from lemmahunt.propose.reading import Edit, Evidence, Part, Reading
from lemmahunt.propose.search import Grammar, Search
from lemmahunt.propose.speller import Speller
from lemmahunt.propose.tables import corrected, joined


class Splits(Speller):
    """Two words with no space between them, one of which may have a fault. They are weighed as a pair."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar)
        self._short = set(self.settings.words("short-parts"))
        self._hyphenated = set(self.settings.words("hyphen-after"))
        self._prefixes = set(self.settings.words("prefixes"))
        self._suffixes = set(self.settings.words("suffixes"))

    def __call__(self, search: Search) -> Iterator[Reading]:
        if not self.is_suspect(search):
            return
        text, bound = search.text, self.bound(search, True, math.inf)
        may_mend = search.best_correction() > self.settings.number("close-correction")
        for cut in range(1, len(text)):
            left, right = text[:cut], text[cut:]
            if left in self._prefixes or right in self._suffixes or right[0] == "'":
                continue
            first, second = self._listed(left), self._listed(right)
            if may_mend and (first or second):
                first, second = first or self._mended(left), second or self._mended(right)
            if first and second and (reading := self._reading(cut, first, second)).weight < bound:
                yield reading

    def _listed(self, text: str) -> Reading | None:
        weight = self.lexicon.form_weight(text) or math.inf
        is_short = len(text) < self.settings.number("shortest-part")
        if text not in self._short if is_short else weight >= self.settings.number("rarest-part"):
            return None
        return min(listed_readings(text, self.lexicon, "", False), key=lambda r: r.weight)._replace(weight=weight)

    def _mended(self, text: str) -> Reading | None:
        if len(text) < self.settings.number("shortest-mended-part"):
            return None
        found = (r for r in self.near(Search(text, self.grammar), "split") if OSA.distance(text, r.norm.lower()) == 1)
        return min((r for r in found if self._listed(r.norm.lower())), key=lambda r: r.weight, default=None)

    def _reading(self, cut: int, first: Reading, second: Reading) -> Reading:
        left, right = first.norm.lower(), second.norm.lower()
        space = Edit("run-on", cut, "", "-" if left in self._hyphenated else " ", self.settings.number("run-on"))
        pair = Evidence("word-pair", -self.grammar.word_pairs.attraction(left, right))
        edits = (*first.edits, space, *(edit._replace(position=cut + edit.position) for edit in second.edits))
        reading = corrected(first._replace(edits=()), "split", second.weight + space.weight + pair.weight, edits)
        reading = joined(reading, [second], {}, self.grammar)._replace(
            parts=first.parts + second.parts, evidence=(pair,)
        )
        return reading if space.meant == " " else reading._replace(norm=reading.norm.replace(" ", "-"), words=())


class Prefixed:
    """A listed word after a productive prefix is a word too, and no run-on: unadvertised, microservices."""

    def __init__(self, grammar: Grammar) -> None:
        self._lexicon, self._settings = grammar.lexicon, grammar.settings

    def __call__(self, search: Search) -> Iterator[Reading]:
        weight, classes = self._settings.number("prefix"), self._settings.words("prefixed-classes")
        for prefix in self._settings.words("prefixes"):
            base = search.text.removeprefix(prefix)
            if base != search.text and len(base) >= self._settings.number("shortest-mended-part"):
                for reading in listed_readings(base, self._lexicon, "prefix", variants=False):
                    if reading.pos in classes and reading.norm == base:
                        yield reading._replace(
                            norm=search.text,
                            lemma=prefix + reading.lemma,
                            weight=reading.weight + weight,
                            parts=(Part(prefix, prefix, "", weight, role="prefix"), *reading.parts),
                        )
