"""The stages that correct a token in parts: run-on words, and the words between hyphens; and words with a prefix."""

import math
from collections.abc import Iterator

from lemmahunt.propose.listed import CORRECTED, listed_readings
from lemmahunt.propose.reading import Edit, Evidence, Part, Reading
from lemmahunt.propose.search import Grammar, Search
from lemmahunt.propose.speller import Speller, with_evidence
from lemmahunt.propose.tables import corrected, joined

_MOST_MENDED, _MOST_SEGMENTS = 3, 4


class Splits(Speller):
    """Two words with no space between them, one of which may have a fault. They are weighed as a pair."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar)
        self._pairs = grammar.word_pairs
        self._short = set(self.settings.words("short-parts"))
        self._hyphenated = set(self.settings.words("hyphen-after"))
        self._prefixes = set(self.settings.words("prefixes"))
        self._suffixes = set(self.settings.words("suffixes"))

    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_suspect(search):
            yield from (
                reading
                for reading in self._readings_in_two(search)
                if reading.weight < self.dearest(search) + self.settings.number("rare-pair")
            )

    def _readings_in_two(self, search: Search) -> Iterator[Reading]:
        text = search.text
        may_mend = search.best_correction() > self.settings.number("close-correction")
        for cut in range(1, len(text)):
            left, right = text[:cut], text[cut:]
            if left in self._prefixes or right in self._suffixes or right[0] == "'":
                continue
            if self._is_part(left) and self._is_part(right):
                yield self._reading(search, cut, left, right)
            elif may_mend and self._is_part(left):
                yield from (self._reading(search, cut, left, word) for word in self._mended(right))
            elif may_mend and self._is_part(right):
                yield from (self._reading(search, cut, word, right) for word in self._mended(left))

    def _is_part(self, text: str) -> bool:
        if len(text) < self.settings.number("shortest-part"):
            return text in self._short
        return (self.lexicon.form_weight(text) or math.inf) < self.settings.number("rarest-part")

    def _mended(self, text: str) -> list[str]:
        if len(text) < self.settings.number("shortest-mended-part"):
            return []
        return [word for word in self.within(text, 1, _MOST_MENDED) if word != text and self._is_part(word)]

    def _reading(self, search: Search, cut: int, left: str, right: str) -> Reading:
        first, second = (min(self.readings(word), key=lambda reading: reading.weight) for word in (left, right))
        separator = "-" if left in self._hyphenated else " "
        edits = [Edit("run-on", cut, "", separator, self.settings.number("run-on"))]
        cost = edits[0].weight + self.word_weight(left) + self.word_weight(right) - first.weight
        evidence = [Evidence("word-pair", -self._pairs.attraction(left, right))]
        evidence += self.evidence(*(("edit-to-name", self.is_unlikely_target(part)) for part in (first, second)))
        if separator == " " and self._pairs.weight(left, right) is None:
            evidence += self.evidence(("rare-pair", True))
        else:
            evidence += self.token_evidence(search, first, 0)
        for typed, meant, start in ((search.text[:cut], left, 0), (search.text[cut:], right, cut)):
            if typed != meant:
                cost += self.edit_weight(typed, meant)
                edits += self.edits(typed, meant, start) if self.grammar.traced else ()
                evidence.append(Evidence("fault-in-part", self.settings.number("fault-in-part")))
        reading = joined(with_evidence(corrected(first, "split", cost, edits), evidence), [second], {}, self.grammar)
        reading = reading._replace(parts=first.parts + second.parts)
        return reading if separator == " " else reading._replace(norm=reading.norm.replace(" ", "-"), words=())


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


class Segments(Speller):
    """A typo in one of the words between hyphens. Only light edits count, since a segment may be a mere prefix."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        segments = search.form.split("-")
        if not 1 < len(segments) <= _MOST_SEGMENTS:
            return
        # The weight of a hyphenated word is that of its last segment.
        whole = min((r for r in search.found if CORRECTED not in r.flags), key=lambda r: r.weight, default=None)
        for place, segment in enumerate(segments):
            if whole and (mended := self._mended(segment)):
                reading, lead = mended
                norm = "-".join([*segments[:place], reading.norm, *segments[place + 1 :]])
                start = len("-".join([*segments[:place], ""]))
                edits = tuple(edit._replace(position=edit.position + start) for edit in reading.edits)
                yield self._in_whole(whole, reading, norm, place == len(segments) - 1)._replace(
                    weight=whole.weight - lead, edits=edits
                )

    def _mended(self, segment: str) -> tuple[Reading, float] | None:
        """The best correction of a segment, and how far it is ahead of leaving it."""
        if len(segment) < self.settings.number("shortest-mended-part") or not segment.islower():
            return None
        search = Search(segment, self.grammar)
        if not self.is_suspect(search) or self.lexicon.form_weight(search.text) is not None:
            return None
        if segment in self.settings.words("prefixes"):
            return None
        words = self.within(search.text, 1, _MOST_MENDED)
        best = min(self.corrections(search, words, "segment"), key=lambda reading: reading.weight, default=None)
        return (best, search.own_weight - best.weight - self.settings.number("fault-in-part")) if best else None

    @staticmethod
    def _in_whole(whole: Reading, mended: Reading, norm: str, is_last: bool) -> Reading:
        head = mended if is_last else whole
        lemma = norm.rpartition("-")[0] + "-" + head.lemma.rpartition("-")[2]
        return mended._replace(norm=norm, lemma=lemma, pos=head.pos, features=head.features)
