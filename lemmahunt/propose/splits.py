"""The stages that correct a token in parts: run-on words, and the words between hyphens."""

import math
from collections.abc import Iterator

from lemmahunt.automata.word_pairs import load_word_pairs
from lemmahunt.propose.reading import Edit, Evidence, Reading
from lemmahunt.propose.search import Grammar, Search
from lemmahunt.propose.speller import Speller, with_evidence
from lemmahunt.propose.tables import corrected, joined

_MOST_MENDED = 3


class Splits(Speller):
    """Two words with no space between them, one of which may have a fault. They are weighed as a pair."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar)
        self._pairs = load_word_pairs(self.lexicon.lang)
        self._short = set(self.facts.words("short-parts"))
        self._hyphenated = set(self.facts.words("hyphen-after"))
        self._prefixes = set(self.facts.words("prefixes"))

    def __call__(self, search: Search) -> Iterator[Reading]:
        if not self.is_suspect(search):
            return
        text = search.text
        may_mend = search.best_correction() > self.facts.number("close-correction")
        for cut in range(1, len(text)):
            left, right = text[:cut], text[cut:]
            if left in self._prefixes or right[0] == "'":
                continue
            if self._is_part(left) and self._is_part(right):
                yield self._reading(search, cut, left, right)
            elif may_mend and self._is_part(left):
                yield from (self._reading(search, cut, left, word) for word in self._mended(right))
            elif may_mend and self._is_part(right):
                yield from (self._reading(search, cut, word, right) for word in self._mended(left))

    def _is_part(self, text: str) -> bool:
        if len(text) < self.facts.number("shortest-part"):
            return text in self._short
        return (self.lexicon.form_weight(text) or math.inf) < self.facts.number("rarest-part")

    def _mended(self, text: str) -> list[str]:
        if len(text) < self.facts.number("shortest-mended-part"):
            return []
        return [word for word in self.within(text, 1, _MOST_MENDED) if word != text and self._is_part(word)]

    def _reading(self, search: Search, cut: int, left: str, right: str) -> Reading:
        first, second = (min(self.readings(word), key=lambda reading: reading.weight) for word in (left, right))
        separator = "-" if left in self._hyphenated else " "
        edits = [Edit("run-on", cut, "", separator, self.facts.number("run-on"))]
        cost = edits[0].weight + self.word_weight(left) + self.word_weight(right) - first.weight
        evidence = [Evidence("word-pair", -self._pairs.attraction(left, right)), *self.casing_evidence(search, first)]
        if separator == " " and left.isalpha() and right.isalpha() and self._pairs.weight(left, right) is None:
            evidence.append(Evidence("rare-pair", self.facts.number("rare-pair")))
        for typed, meant, start in ((search.text[:cut], left, 0), (search.text[cut:], right, cut)):
            if typed != meant:
                cost += self.edit_weight(typed, meant)
                edits += self.edits(typed, meant, start) if self.grammar.traced else ()
                evidence.append(Evidence("fault-in-part", self.facts.number("fault-in-part")))
        reading = joined(with_evidence(corrected(first, "split", cost, edits), evidence), [second], {}, self.grammar)
        reading = reading._replace(parts=first.parts + second.parts)
        return reading if separator == " " else reading._replace(norm=reading.norm.replace(" ", "-"), words=())
