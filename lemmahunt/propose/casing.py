"""Fits a reading in standard casing to the casing that was typed."""

from collections.abc import Sequence

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Reading, capitalized, changed

RECASED = "recased"


class Casing:
    """A missing capital and capitals for emphasis are mended. A capital too many may be part of a name."""

    def __init__(self, settings: SettingsTable) -> None:
        self._left_out = settings.number("capital-left-out")
        self._added = settings.number("capital-added")
        self._all = settings.number("all-capitals")
        self._odd = settings.number("odd-capitals")
        self._kept = set(settings.words("lemma-only"))
        self._lowered = set(settings.words("lowered-tags"))
        self._polite = set(settings.words("never-lowered"))
        self._doubts_nouns = bool(settings.number("lowers-nouns"))
        self._keeps_all = bool(settings.rows("keep-casing"))
        self._same_letters = settings.pairs("same-letters")

    def fitted(self, reading: Reading, form: str, initial: bool) -> Reading:
        if reading.norm == form:
            return reading
        norm, cost, is_recased = self._fit(reading.norm, form, initial)
        if self._keeps_all:
            norm = _as_typed(reading.norm, form) if is_recased else norm
            norm, is_recased = self._with_typed_letters(norm, form) if CORRECTED in reading.flags else form, False
        elif is_recased and not self._kept.isdisjoint(reading.flags):
            norm, is_recased = _as_typed(reading.norm, form), False
        flags = (RECASED, *reading.flags) if is_recased and RECASED not in reading.flags else reading.flags
        return changed(reading, norm, reading.weight + cost, flags)

    def lowered(self, readings: Sequence[Reading], form: str, initial: bool) -> list[Reading]:
        """The readings once more without a surplus capital. Only the sentence can speak for them."""
        if initial or not form.istitle() or len(form) < 2 or form in self._polite:
            return []
        if not self._doubts_nouns and any(r.stage == "lookup" and r.lemma == form for r in readings):
            return []
        return [
            changed(r, r.norm[0].lower() + r.norm[1:], r.weight, (RECASED, *r.flags))
            for r in readings
            if r.pos in self._lowered and r.lemma[0].islower() and r.weight < readings[0].weight + self._added
            if RECASED not in r.flags
        ]

    def _with_typed_letters(self, norm: str, form: str) -> str:
        """A correction keeps the writer's kind of apostrophe."""
        return norm.translate({ord(standard): typed for typed, standard in self._same_letters.items() if typed in form})

    def _fit(self, norm: str, form: str, initial: bool) -> tuple[str, float, bool]:
        has_capital = norm[0].isupper()
        if form.islower() or form == form.swapcase():
            return (norm, self._left_out, True) if has_capital or norm.lower() == form else (norm, 0, False)
        if form.replace("ß", "").isupper() and sum(map(str.isalpha, form)) > 1:
            return (norm, 0, False) if norm.isupper() else (capitalized(norm) if initial else norm, self._all, True)
        cost = self._added if form[0].isupper() and not has_capital and not initial else 0
        cost *= 1 + (len(form) == 1)  # a capital by itself is a letter
        norm = capitalized(norm) if form[0].isupper() else norm
        if norm == form or norm.lower() != form.lower():
            return norm, cost, False
        # A slip of the shift key is mended; other inner capitals are a matter of style.
        is_slip = (
            form[:2].isupper() and form[2:].islower() and len(form) > 4 or form[0].islower() and form[1:].isupper()
        )
        return (norm, cost + self._odd, True) if is_slip or norm.isupper() else (form, cost + self._odd, False)


def _as_typed(norm: str, form: str) -> str:
    if norm.lower() == form.lower():
        return form
    return norm.upper() if form.isupper() else norm
