"""Runs the stages that `cascade.tsv` names, from safe to unsafe, and ranks what they find."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache

from lemmahunt.automata.lexicon import LONGEST_WORD
from lemmahunt.errors import InputError
from lemmahunt.propose import (
    attached,
    compounds,
    contractions,
    edits,
    forms,
    gender,
    guesses,
    lookalikes,
    segments,
    speller,
    splits,
    tables,
)
from lemmahunt.propose.casing import Casing
from lemmahunt.propose.formation import COMPOUND, part_lemmas
from lemmahunt.propose.listed import CORRECTED, with_confidence
from lemmahunt.propose.patterns import TokenPatterns
from lemmahunt.propose.reading import Cohort, Reading
from lemmahunt.propose.search import NOTHING, Findings, Grammar, Search, Stage

STAGES: dict[str, Callable[[Grammar], Stage]] = {
    "lookup": tables.Lookup,
    "abbreviation": tables.Abbreviations,
    "error-form": tables.ErrorForms,
    "real-word": tables.RealWordErrors,
    "habit": tables.Habitual,
    "missing-ending": forms.MissingEndings,
    "strong-verb": forms.StrongVerbs,
    "lookalike": lookalikes.Lookalikes,
    "loan-compound": compounds.LoanCompounds,
    "gender": gender.Gender,
    "attached": attached.Attached,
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
    "segment": segments.Segments,
    "foreign": guesses.Foreign,
    "guess": guesses.Guesser,
}
_CONDITIONS = ("all", "unknown", "unsolved", "doubtful")


class Cascade:
    def __init__(self, grammar: Grammar, without: Collection[str] = ()) -> None:
        """Stages in `without` are left out, to measure what they add."""
        self.grammar = grammar
        settings = grammar.settings
        for row in settings.rows("stages"):
            for name, _, condition in (word.partition("=") for word in row.fields[1].split()):
                if name not in STAGES or condition not in _CONDITIONS:
                    raise row.fault(f"expected STAGE={'|'.join(_CONDITIONS)} with a stage of: {', '.join(STAGES)}")
        if unknown := set(without) - set(STAGES) | {"guess"} & set(without):
            raise InputError(f"'{min(unknown)}' is no stage that can be left out")
        self._order = [(name, when) for name, when in settings.pairs("stages").items() if name not in without]
        self._sound_order = [(name, when) for name, when in self._order if name in settings.words("sound-stages")]
        self._settling, self._listing = (set(settings.words(f"{kind}-stages")) for kind in ("settling", "listing"))
        self._doubtful = settings.number("doubtful-from")
        self.stage = cache(lambda name: STAGES[name](grammar))
        self._patterns = TokenPatterns(grammar)
        self._casing = Casing(settings)
        self._has_formation = any(name == COMPOUND for name, _ in self._order)

    def sound_readings(self, form: str) -> tuple[Reading, ...]:
        """Those that the stages without corrections find."""
        return self.grammar.sound_readings(form)

    def cohort(self, form: str, initial: bool = False) -> Cohort:
        """The likely readings of a token, best first. At least one of them leaves its letters as they are."""
        cohort = self.cohort_of(self.search(form), initial)
        cohort.readings = tuple(map(self.opened, cohort.readings))
        return cohort

    def cohort_of(self, search: Search, initial: bool) -> Cohort:
        """The same without taking listed compounds apart, which is slow and matters only for the chosen reading."""
        readings, (_, share, cluster, _) = self._kept(self.ranked(search, initial)), search.usage
        readings += self._casing.lowered(readings, search.form, initial)
        return Cohort(search.form, initial, tuple(readings), cluster, -1.0 if share is None else share)

    def all_readings(self, form: str, corrections: bool = True) -> list[Reading]:
        """Also the readings that a cohort has no room for, and the new words that a listed one could be."""
        exact = self.grammar.settings.words("exact-stages")
        search = self.search(form, None if corrections else [stage for stage in self._order if stage[0] in exact])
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
        return self._run([form], self._order if order is None else order, only_settled=False)[0]

    def searches(self, forms: Iterable[str]) -> list[Search]:
        """The same for many words, which is faster: each stage takes them all while the processor has it at hand."""
        return self._run(forms, self._order, only_settled=False)

    def settled_searches(self, forms: Iterable[str]) -> list[Search]:
        """Only those of the words that need none of the stages for unknown words."""
        return self._run(forms, self._order, only_settled=True)

    def _run(self, forms: Iterable[str], order: Sequence[tuple[str, str]], only_settled: bool) -> list[Search]:
        searches, words, overlong = [Search(form, self.grammar) for form in forms], list[Search](), list[Search]()
        for search in searches:
            search.found, is_word = self._patterns.readings(search.form)
            search.is_known = bool(search.found)
            if is_word:
                (overlong if len(search.form) > LONGEST_WORD < len(search.squeezed) else words).append(search)
        for name, condition in order:
            due = words + overlong if name == "guess" else words
            if condition != "all":
                due = [search for search in due if self._is_due(search, condition)]
                if only_settled:
                    unsettled, due = set(due), []
                    searches, words = ([s for s in some if s not in unsettled] for some in (searches, words))
            if due:
                self._apply(name, due)
        return searches

    def _is_due(self, search: Search, condition: str) -> bool:
        if search.is_known or search.is_listed:
            return condition == "doubtful" and self._is_doubtful(search)
        if condition == "doubtful":
            return not self._is_built(search)
        return condition == "unknown" or not self._is_solved(search)

    def _apply(self, name: str, searches: list[Search]) -> None:
        stage, settles, lists = self.stage(name), name in self._settling, name in self._listing
        for search in searches:
            if (found := stage(search)) is NOTHING:
                continue
            if isinstance(found, Findings):
                search.is_known |= found.is_known
                search.is_listed |= found.is_listed and self._fits_capital(found.readings, search.form)
                if found.own_weight is not None:
                    search.own_weight = found.own_weight
                found = found.readings
            if found := list(found):
                search.found += found
                if settles and self._settles(found, search):
                    search.is_known = True
                if lists and search.is_mostly(min([reading.weight for reading in found])):
                    search.is_listed |= self._fits_capital(found, search.form)

    @staticmethod
    def _fits_capital(found: Sequence[Reading], form: str) -> bool:
        """A word with a capital may be a misspelt noun, whatever it stands for in lower case."""
        return not form.istitle() or any(reading.norm[0].isupper() or not reading.words for reading in found)

    def _is_doubtful(self, search: Search) -> bool:
        """A rare word may be a slip for a frequent one."""
        weight = search.usage.weight
        is_rare = weight is None or weight >= self._doubtful
        return is_rare and (not self._doubtful or search.found[0].stage == "lookup")

    def _settles(self, found: Sequence[Reading], search: Search) -> bool:
        """An abbreviation without its dots may as well be a typo, and so may a rare noun without its capital."""
        rare = self.grammar.settings.number("rare-noun") if search.form.islower() else math.inf
        return any(
            r.norm == search.form or "." in search.form
            if r.stage == "abbreviation"
            else r.norm[0].islower() or r.stage != "lookup" or r.weight < rare
            for r in found
        )

    def _is_solved(self, search: Search) -> bool:
        if self._is_built(search):
            return True
        best = search.best_correction()
        return best < math.inf and best < search.unexplained_weight() - self.grammar.settings.number("clear-lead")

    def _is_built(self, search: Search) -> bool:
        """A short word that corpora lack falls into parts by chance."""
        if not search.found:
            return False
        if search.usage.weight is None and len(search.text) < self.grammar.settings.number("shortest-part-edit"):
            return False
        return bool([r for r in search.found if r.stage == COMPOUND and r.confidence >= self.grammar.formation.sure])

    def ranked(self, search: Search, initial: bool) -> list[Reading]:
        """All readings, fitted to the typed casing, best first; corrections have their confidence."""
        best: dict[tuple[str, str, str], Reading] = {}
        form, fit = search.form, self._casing.fitted
        fitted = [reading if reading[0] == form else fit(reading, form, initial) for reading in search.found]
        for _, key, place in sorted([(round(100 * r.weight), r[:3], n) for n, r in enumerate(fitted)]):
            best.setdefault(key, fitted[place])
        return with_confidence(list(best.values()))

    def _kept(self, readings: list[Reading]) -> list[Reading]:
        settings = self.grammar.settings
        limit, most = readings[0].weight + settings.number("beam"), settings.number("most-readings")
        kept = [r for n, r in enumerate(readings) if n < most and r.weight <= limit or tables.REAL_WORD in r.flags]
        if all(CORRECTED in reading.flags for reading in kept):
            kept += [reading for reading in readings if CORRECTED not in reading.flags][:1]
        return kept

    def read_soundly(self, form: str, initial: bool = False) -> tuple[Reading, ...]:
        return tuple(self._kept(self.ranked(self.search(form, self._sound_order), initial)))
