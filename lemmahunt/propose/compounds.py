"""The stages for words that are built from known ones: compounds, derivations, and words with a hyphen."""

import math
from collections.abc import Iterator

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.listed import flagged, listed_readings
from lemmahunt.propose.reading import Part, Reading, capitalized, changed
from lemmahunt.propose.search import NOTHING, Findings, Grammar, Search

HYPHEN = "hyphen"
_LEAST_CONFIDENCE = 0.02
_MOST_PATHS, _BEAM = 4, 4.0
_OTHER_CASING = 4.0
_MOST_LEAD = 4.0
_MOST_SEGMENTS = 12
_SUSPENDED = 12.0


class Compounds:
    def __init__(self, grammar: Grammar) -> None:
        self._formation = grammar.formation
        self._settings = grammar.settings

    def __call__(self, search: Search) -> Findings:
        paths = [
            path
            for path in self._formation.decompositions(search.text, _MOST_PATHS, _BEAM)
            if path.confidence > _LEAST_CONFIDENCE
        ]
        if not (readings := self._formation.readings(paths, COMPOUND)):
            return NOTHING
        best, is_sure = readings[0], readings[0].confidence >= self._formation.sure
        weight, is_certain, own = best.weight, False, None
        if search.usage.weight is not None:
            weight = search.unexplained_weight()
        elif not search.found and search.usage.foreign_weight is None and self._is_certain(best):
            # Nothing will compete with it, so the letter models need not be asked.
            is_certain = True
        elif is_sure:
            weight = unlisted_weight(weight, search, self._settings)
        if is_sure:
            # Staying as typed for some other reason is no likelier than being this compound.
            own = weight if is_certain else max(search.own_weight, weight)
        readings = [
            changed(r, r.norm, r.weight - best.weight + weight - math.log(r.confidence), r.flags) for r in readings
        ]
        return Findings(readings, is_listed=is_certain, own_weight=own)

    def _is_certain(self, reading: Reading) -> bool:
        """Long stems with attested links do not come about by a typo."""
        *front, head = reading.parts
        links, shortest = self._settings.words("certain-links"), self._settings.number("shortest-certain-stem")
        return (
            reading.confidence >= self._settings.number("certain-compound")
            and head.role == "stem"
            and head.weight < self._settings.number("rarest-certain-head")
            and min(len(part.text) for part in reading.parts) >= shortest
            and all(part.analysis.rpartition("+")[2] in links for part in front)
        )


class LoanCompounds:
    """A listed noun after a foreign word: Filesysteme."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._heads = set(grammar.settings.words("loan-heads"))

    def __call__(self, search: Search) -> Iterator[Reading]:
        grammar, text = self._grammar, search.text
        shortest, rarest = (
            int(grammar.settings.number("shortest-loan-part")),
            grammar.settings.number("rarest-loan-part"),
        )
        for cut in range(shortest, len(text) - shortest + 1) if text.isalpha() else ():
            front = text[:cut]
            if (abroad := grammar.usage[front].foreign_weight or math.inf) > rarest:
                continue
            if search.form.islower() and (grammar.usage[text[cut:]].foreign_weight or math.inf) < rarest:
                continue  # foreign as a whole
            for head in listed_readings(text[cut:], grammar.lexicon, "loan-compound", variants=False):
                if head.pos in self._heads and head.weight < rarest:
                    yield head._replace(
                        norm=capitalized(text),
                        lemma=capitalized(front + head.lemma.lower()),
                        weight=abroad + head.weight + grammar.settings.number("loan-compound"),
                        parts=(Part(front, capitalized(front), "", abroad), *head.parts),
                    )


def unlisted_weight(in_parts: float, search: Search, settings: SettingsTable) -> float:
    """Parts that belong together meet more often than chance has it; the letter quintuples know some of that."""
    if search.usage.weight is not None:
        return search.usage.weight
    whole = max(settings.number("end-of-list"), settings.number("new-compound") + search.letter_weight)
    return (whole + max(in_parts, whole - _MOST_LEAD)) / 2


class Hyphens:
    """Only the last segment inflects. The others may be anything, and stay as typed."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._heads = set(grammar.settings.words("hyphen-heads"))

    def __call__(self, search: Search) -> Iterator[Reading]:
        front, hyphen, last = search.form.rpartition("-")
        if not hyphen or not search.form.strip("-") or front.count("-") > _MOST_SEGMENTS:
            return
        if not last or not front:
            yield self._suspended(search.form)
            return
        parts = tuple(self._first_part(segment) for segment in front.split("-") if segment)
        readings = [r for r in self._grammar.sound_readings(last) if r.pos in self._heads]
        for reading in readings or self._grammar.sound_readings(last):
            is_noun = reading.norm[0].isupper() and front.split("-")[0].islower()
            left = (capitalized(front) if is_noun else front) + hyphen
            head = reading.parts or (Part(last.lower(), reading.lemma, "", reading.weight),)
            flags = flagged(reading, COMPOUND)
            yield reading._replace(
                norm=left + reading.norm, lemma=left + reading.lemma, stage=HYPHEN, flags=flags, parts=parts + head
            )

    def _first_part(self, segment: str) -> Part:
        """A segment's reading with a link, if it has one, or as a word."""
        text, tagset = segment.lower(), self._grammar.lexicon.tagset
        analyses = self._grammar.lexicon.analyses(text)
        fitting = sorted(
            analyses, key=lambda a: a.weight + _OTHER_CASING * (a.lemma[:1].isupper() != segment[:1].isupper())
        )
        if not fitting or segment.isupper() and not fitting[0].lemma.isupper():
            return Part(text + "-", segment, "", 0)
        return Part(text + "-", fitting[0].lemma, tagset.show(fitting[0].labels), fitting[0].weight)

    def _suspended(self, form: str) -> Reading:
        word = form.strip("-")
        if form.endswith("-"):
            lemma = self._first_part(word).lemma
        else:
            options = [r for spelling in (capitalized(word), word) for r in self._grammar.sound_readings(spelling)]
            lemma = min(options, key=lambda r: (r.pos not in self._heads, r.weight)).lemma
        return Reading(form, lemma, self._grammar.settings.text("suspended"), ((),), _SUSPENDED, HYPHEN)
