"""Weighs the corrections of a token again, by the words before and after it."""

from collections.abc import Sequence

from lemmahunt.correct.word_pairs import load_word_pairs
from lemmahunt.propose.listed import CORRECTED, with_confidence
from lemmahunt.propose.reading import Cohort, Evidence, Reading
from lemmahunt.propose.search import Grammar
from lemmahunt.propose.speller import with_evidence

NEIGHBOURS = "neighbours"


class Neighbours:
    def __init__(self, grammar: Grammar) -> None:
        self._settings = grammar.settings
        self._usage = grammar.usage
        self._pairs = load_word_pairs(grammar.lexicon.lang)

    def weighed(self, cohorts: Sequence[Cohort]) -> list[Cohort]:
        """A sentence's cohorts, with a new one for each token that has a correction."""
        result = list(cohorts)
        for place, cohort in enumerate(cohorts):
            if len(cohorts) > 1 and any(CORRECTED in reading.flags for reading in cohort.readings):
                before, after = result[place - 1] if place else None, next(iter(cohorts[place + 1 : place + 2]), None)
                readings = [with_evidence(r, self._evidence(r, cohort, before, after)) for r in cohort.readings]
                readings = with_confidence(sorted(readings, key=lambda reading: reading.weight))
                result[place] = Cohort(
                    cohort.form, cohort.initial, tuple(readings), cohort.cluster, cohort.capital_share
                )
        return result

    def _evidence(self, reading: Reading, own: Cohort, before: Cohort | None, after: Cohort | None) -> list[Evidence]:
        if CORRECTED not in reading.flags:
            return self._for_staying(own, [cohort for cohort in (before, after) if cohort])
        words = reading.norm.lower().split()
        pairs = [(before.readings[0].norm.lower().split()[-1], words[0])] if before and before.form.strip() else []
        pairs += [(words[-1], after.readings[0].norm.lower().split()[0])] if after and after.form.strip() else []
        trust = self._settings.number(NEIGHBOURS)
        found = ((" ".join(pair), self._pairs.attraction(*pair)) for pair in pairs)
        return [Evidence(f"{NEIGHBOURS} '{pair}'", -trust * attraction) for pair, attraction in found if attraction]

    def _for_staying(self, own: Cohort, others: Sequence[Cohort]) -> list[Evidence]:
        """Foreign words come in runs, and so do the parts of a name."""
        evidence = []
        if self._usage[own.form].foreign_weight is not None:
            evidence += [
                Evidence(f"foreign '{c.form}'", -self._settings.number("foreign-run"))
                for c in others
                if self._is_foreign(c)
            ]
        if own.form.istitle():
            names = (c for c in others if c.form.istitle() and len(c.form) > 1 and not c.initial)
            evidence += [Evidence(f"name '{c.form}'", -self._settings.number("name-run")) for c in names][:1]
        return evidence

    def _is_foreign(self, cohort: Cohort) -> bool:
        usage = self._usage[cohort.form]
        at_home = usage.weight or self._settings.number("end-of-list")
        return usage.foreign_weight is not None and at_home - usage.foreign_weight > self._settings.number(
            "foreign-gap"
        )
