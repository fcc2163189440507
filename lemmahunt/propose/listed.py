"""Turns the lexicon's analyses into readings."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from lemmahunt.automata.lexicon import Analysis, Lexicon, cased
from lemmahunt.propose.reading import Part, Reading, as_sure_as, plain_reading, total_weight

CORRECTED = "corrected"
_new: Any = tuple.__new__


def grouped(analyses: Iterable[Analysis]) -> Iterable[list[Analysis]]:
    """Analyses that differ only in their features make one reading."""
    groups: dict[object, list[Analysis]] = {}
    for analysis in analyses:
        tags = analysis.tags
        groups.setdefault((analysis.lemma, tags.pos, tags.flags, tags.is_capital), []).append(analysis)
    return groups.values()


def reading_of(text: str, group: Sequence[Analysis], lexicon: Lexicon, stage: str) -> Reading:
    best = group[0]
    standard = lexicon.standard_text(text, best)
    weight = best.weight if len(group) == 1 else total_weight([analysis.weight for analysis in group])
    return plain_reading(
        cased(standard, best.lemma, best.tags.is_capital),
        best.lemma,
        best.tags.pos,
        tuple([analysis.tags.features for analysis in group]),
        weight,
        stage,
        best.tags.flags if standard == text else (CORRECTED, *best.tags.flags),
        (_new(Part, (text, best.lemma, lexicon.shown(best), best.weight, "", "", "stem", ())),),
    )


def listed_readings(text: str, lexicon: Lexicon, stage: str, variants: bool = True) -> list[Reading]:
    """The readings of a lower-case form, each in its standard casing."""
    if not (analyses := lexicon.analyses(text)):
        return []
    words = [a for a in analyses if not a.tags.is_atom and (variants or not a.tags.is_variant)]
    return [reading_of(text, group, lexicon, stage) for group in grouped(words)]


def flagged(reading: Reading, *flags: str) -> tuple[str, ...]:
    return tuple([flag for flag in flags if flag not in reading.flags]) + reading.flags


def with_confidence(readings: list[Reading]) -> list[Reading]:
    """Each correction among ranked readings gets the share that its spelling has."""
    if not [reading for reading in readings if CORRECTED in reading.flags]:
        return readings
    mass: dict[str, float] = {}
    for reading in readings:
        word = reading.norm.lower()
        mass[word] = mass.get(word, 0) + math.exp(readings[0].weight - reading.weight)
    total = sum(mass.values())
    return [as_sure_as(r, mass[r.norm.lower()] / total) if CORRECTED in r.flags else r for r in readings]
