"""The stage for faults in the words between hyphens. Each is corrected as if it stood alone."""

import math
from collections.abc import Container, Iterator, Sequence

from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.compounds import HYPHEN
from lemmahunt.propose.listed import CORRECTED, flagged
from lemmahunt.propose.reading import Reading, capitalized
from lemmahunt.propose.search import Grammar, Search

STAGE = "segment"
_MOST_SEGMENTS = 5
_SURE = 0.999


class Segments:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._settings = grammar, grammar.settings
        self._least = grammar.settings.pairs("in-segments")

    def __call__(self, search: Search) -> Iterator[Reading]:
        segments = search.form.split("-")
        typed = [reading.weight for reading in search.found if reading.stage == HYPHEN]
        if not typed or len(segments) > _MOST_SEGMENTS or not all(segments):
            return
        mended = {place: r for place, segment in enumerate(segments) if (r := self._mended(segment))}
        if not mended or any(segments[place].islower() for place in mended) and not self._are_listed(segments, mended):
            return
        edits, kinds = [], []
        for place, reading in mended.items():
            start = len("-".join([*search.form.split("-")[:place], ""]))
            edits += [edit._replace(position=edit.position + start) for edit in reading.edits]
            kinds += [flag for flag in reading.flags if flag != RECASED]
            segments[place] = capitalized(reading.norm) if segments[place][0].isupper() else reading.norm
        confidence = min(_SURE, math.prod(reading.confidence for reading in mended.values()))
        weight = min(typed) - math.log(confidence / (1 - confidence))
        readings = self._grammar.sound_readings("-".join(segments))
        for reading in readings:
            yield reading._replace(
                weight=weight + reading.weight - readings[0].weight,
                stage=STAGE,
                flags=flagged(reading, *dict.fromkeys([CORRECTED, *kinds])),
                edits=tuple(edits),
            )

    def _are_listed(self, segments: Sequence[str], but: Container[int]) -> bool:
        """Unknown words in lower case with hyphens between them are the name of a program or a file."""
        return all(place in but or self._grammar.lexicon.analyses(text) for place, text in enumerate(segments))

    def _mended(self, segment: str) -> Reading | None:
        text, lexicon = segment.lower(), self._grammar.lexicon
        if len(text) < self._settings.number("shortest-segment") or not text.isalpha() or not segment[1:].islower():
            return None
        # A first part may end in a link, or be a prefix, and so be no word by itself.
        links = tuple(self._settings.words("segment-links"))
        stems = {text, *map(text.removesuffix, links)}
        if text in self._settings.words("prefixes") or any(
            not analysis.tags.is_variant for stem in stems for analysis in lexicon.analyses(stem)
        ):
            return None
        best = self._grammar.piece_readings(segment)[0]
        meant = best.norm.lower()
        if best.confidence < float(self._least.get(best.stage, math.inf)) or meant == text or " " in meant:
            return None
        if segment.islower() and RECASED in best.flags:
            return None
        if best.stage not in self._settings.words("bold-in-segments"):
            return best
        is_likely = meant[0] == text[0] and self._grammar.usage[text].foreign_weight is None
        return best if is_likely and meant.endswith(links) >= text.endswith(links) else None
