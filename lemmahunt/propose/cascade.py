"""Runs the stages that `cascade.tsv` names, from safe to unsafe, and ranks what they find."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import cache, lru_cache

from lemmahunt.automata.lexicon import LONGEST_WORD
from lemmahunt.errors import InputError
from lemmahunt.propose import compounds, contractions, edits, gender, guesses, speller, splits, tables
from lemmahunt.propose.casing import Casing
from lemmahunt.propose.formation import COMPOUND, part_lemmas
from lemmahunt.propose.listed import CORRECTED, with_confidence
from lemmahunt.propose.patterns import TokenPatterns
from lemmahunt.propose.reading import Cohort, Reading
from lemmahunt.propose.search import Grammar, Search, Stage, squeezed

STAGES: dict[str, Callable[[Grammar], Stage]] = {
    "lookup": tables.Lookup,
    "abbreviation": tables.Abbreviations,
    "error-form": tables.ErrorForms,
    "real-word": tables.RealWordErrors,
    "gender": gender.Gender,
    "contraction": contractions.Contractions,
    "hyphen": compounds.Hyphens,
    "error-stem": tables.ErrorStems,
    "safe-edit": edits.SafeEdits,
    "compound": compounds.Compounds,
    "compound-edit": edits.CompoundEdits,
    "part-edit": edits.PartEdits,
    "word-edit": edits.WordEdits,
    "run-on": edits.RunOns,
    "regularized": speller.Regularized,
    "distance": speller.Distance,
    "sound": speller.Sound,
    "split": splits.Splits,
    "prefix": splits.Prefixed,
    "segment": splits.Segments,
    "foreign": guesses.Foreign,
    "guess": guesses.Guesser,
}
_CONDITIONS = ("all", "unknown", "unsolved")
_EXACT_STAGES = ("lookup", "abbreviation", "gender", "hyphen", "compound")
_SOUND_STAGES = ("lookup", "gender", "hyphen", "compound", "foreign", "guess")
_SETTLING_STAGES = ("lookup", "abbreviation", "gender", "hyphen")
_LISTING_STAGES = ("abbreviation", "error-form", "contraction")
_MOSTLY = 2.0
_CACHED_PIECES = 2048


class Cascade:
    def __init__(self, grammar: Grammar, without: Collection[str] = ()) -> None:
        """Stages in `without` are left out, to measure what they add."""
        self.grammar = grammar
        facts = grammar.facts
        for row in facts.rows("stages"):
            for name, _, condition in (word.partition("=") for word in row.fields[1].split()):
                if name not in STAGES or condition not in _CONDITIONS:
                    raise row.fault(f"expected STAGE={'|'.join(_CONDITIONS)} with a stage of: {', '.join(STAGES)}")
        if unknown := set(without) - set(STAGES) | {"guess"} & set(without):
            raise InputError(f"'{min(unknown)}' is no stage that can be left out")
        self._order = [(name, when) for name, when in facts.pairs("stages").items() if name not in without]
        self._sound_order = [(name, when) for name, when in self._order if name in _SOUND_STAGES]
        self.stage = cache(lambda name: STAGES[name](grammar))
        self._patterns = TokenPatterns(grammar)
        self._casing = Casing(facts)
        self._has_formation = any(name == COMPOUND for name, _ in self._order)
        self.sound_readings = grammar.sound_readings = lru_cache(_CACHED_PIECES)(self._sound_readings)

    def cohort(self, form: str, initial: bool = False) -> Cohort:
        """The likely readings of a token, best first. At least one of them leaves its letters as they are."""
        cohort = self.cohort_of(self.search(form), initial)
        cohort.readings = tuple(map(self.opened, cohort.readings))
        return cohort

    def cohort_of(self, search: Search, initial: bool) -> Cohort:
        """The same without taking listed compounds apart, which is slow and matters only for the chosen reading."""
        readings, (_, share, cluster, _) = self._kept(self.ranked(search, initial)), search.usage
        return Cohort(search.form, initial, tuple(readings), cluster, -1.0 if share is None else share)

    def all_readings(self, form: str, corrections: bool = True) -> list[Reading]:
        """Also the readings that a cohort has no room for, and the new words that a listed one could be."""
        search = self.search(form, None if corrections else [s for s in self._order if s[0] in _EXACT_STAGES])
        if search.is_known and self._has_formation:
            listed = {reading[1:3] for reading in search.found}
            formation = self.grammar.formation
            built = formation.readings(
                [p for p in formation.decompositions(search.text) if p.confidence >= formation.sure], COMPOUND
            )
            search.found += [reading for reading in built if reading[1:3] not in listed]
        return list(map(self.opened, self.ranked(search, initial=False)))

    def member_lemmas(self, reading: Reading) -> tuple[str, ...]:
        return self.grammar.formation.member_lemmas(reading) if self._has_formation else part_lemmas(reading)

    def opened(self, reading: Reading) -> Reading:
        """The reading with the atoms of its listed compounds."""
        return self.grammar.formation.with_inner_parts(reading) if self._has_formation else reading

    def search(self, form: str, order: Sequence[tuple[str, str]] | None = None) -> Search:
        """What the stages find, each reading in its standard casing."""
        search = Search(form, self.grammar)
        self._run(search, self._order if order is None else order, only_settled=False)
        return search

    def settled_search(self, form: str) -> Search | None:
        """The same for a word that needs none of the stages for unknown words; None for any other."""
        search = Search(form, self.grammar)
        return search if self._run(search, self._order, only_settled=True) else None

    def _run(self, search: Search, order: Sequence[tuple[str, str]], only_settled: bool) -> bool:
        search.found, is_word = self._patterns.readings(search.form)
        search.is_known = bool(search.found)
        if not is_word:
            return True
        if len(search.form) > LONGEST_WORD and len(squeezed(search.text)) > LONGEST_WORD:
            order = [stage for stage in order if stage[0] == "guess"]
        is_solved = None
        for name, condition in order:
            if condition != "all":
                if search.is_known or search.is_listed:
                    continue
                if condition == "unsolved" and (
                    is_solved := self._is_solved(search) if is_solved is None else is_solved
                ):
                    continue
                if only_settled:
                    return False
            if found := list(self.stage(name)(search)):
                search.found += found
                is_solved = None
                if name in _SETTLING_STAGES and self._settles(found, search):
                    search.is_known = True
                if name in _LISTING_STAGES and min([r.weight for r in found]) < search.own_weight + _MOSTLY:
                    search.is_listed = True
        return True

    def _settles(self, found: Sequence[Reading], search: Search) -> bool:
        """An abbreviation without its dots may as well be a typo, and so may a rare noun without its capital."""
        rare = self.grammar.facts.number("rare-noun") if search.form.islower() else math.inf
        return any(
            r.norm == search.form or "." in search.form
            if r.stage == "abbreviation"
            else r.norm[0].islower() or r.stage != "lookup" or r.weight < rare
            for r in found
        )

    def _is_solved(self, search: Search) -> bool:
        if any(r.stage == COMPOUND and r.confidence >= self.grammar.formation.sure for r in search.found):
            return True
        return search.best_correction() < search.unexplained_weight() - self.grammar.facts.number("clear-lead")

    def ranked(self, search: Search, initial: bool) -> list[Reading]:
        """All readings, fitted to the typed casing, best first; corrections have their confidence."""
        best: dict[tuple[str, str, str], Reading] = {}
        fitted = [self._casing.fitted(reading, search.form, initial) for reading in search.found]
        for _, key, place in sorted([(round(100 * r.weight), r[:3], n) for n, r in enumerate(fitted)]):
            best.setdefault(key, fitted[place])
        return with_confidence(list(best.values()))

    def _kept(self, readings: list[Reading]) -> list[Reading]:
        facts = self.grammar.facts
        limit, most = readings[0].weight + facts.number("beam"), facts.number("most-readings")
        kept = [r for n, r in enumerate(readings) if n < most and r.weight <= limit or tables.REAL_WORD in r.flags]
        if all(CORRECTED in reading.flags for reading in kept):
            kept += [reading for reading in readings if CORRECTED not in reading.flags][:1]
        return kept

    def _sound_readings(self, form: str) -> tuple[Reading, ...]:
        return tuple(self._kept(self.ranked(self.search(form, self._sound_order), False)))
