"""Takes a sentence from left to right, and leaves each token the readings of one spelling where a correction wins."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TypeVar

from lemmahunt.automata.tables import read_lines
from lemmahunt.choose.spelling import joins, surroundings
from lemmahunt.choose.spelling.document import DocumentEvidence
from lemmahunt.choose.spelling.foreign import ForeignRuns, Phrases
from lemmahunt.choose.spelling.joins import APART, Joins, best_word, is_unknown
from lemmahunt.choose.spelling.options import Options, Spelling
from lemmahunt.choose.spelling.surroundings import Neighbour, NeighbourEvidence, sentence_measures
from lemmahunt.correct.profile import file_of
from lemmahunt.correct.ranker import Option, Ranker
from lemmahunt.correct.word_classes import load_class_model
from lemmahunt.errors import ModelError
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.guesses import FOREIGN
from lemmahunt.propose.listed import CORRECTED, flagged
from lemmahunt.propose.reading import Cohort, Edit, Evidence, Reading, as_sure_as
from lemmahunt.propose.restoration import JOINED
from lemmahunt.propose.search import Grammar

RANKER_FORMAT = 1
_CACHED_JOINS = 4096
_MOST_TIMES = 4
"""A habit such as fuer recurs too, and is mended all the same."""
_Cohort = TypeVar("_Cohort", bound=Cohort)


class Undecided(Cohort):
    """A type that needs a look at its sentence."""

    __slots__ = ("as_typed", "in_phrase", "is_foreign", "may_be_corrected", "may_be_piece", "spellings", "uncorrected")
    in_phrase: bool
    is_foreign: bool
    may_be_corrected: bool
    may_be_piece: bool
    spellings: list[Spelling]
    as_typed: Cohort
    """Without the readings that only the corrector may choose."""
    uncorrected: Cohort


class Decided(Cohort):
    """One token's cohort."""

    __slots__ = ("rivals",)
    rivals: tuple[Reading, ...]
    """Readings of the spellings that lost, each with its spelling's probability as its confidence; if traced."""


class _Sentence:
    def __init__(self, cohorts: list[Cohort]) -> None:
        self._cohorts, self.forms = cohorts, [cohort.form for cohort in cohorts]
        self._measures: tuple[float, float, float, int] | None = None

    def measures(self) -> tuple[float, float, float, int]:
        if self._measures is None:
            self._measures = sentence_measures(self._cohorts)
        return self._measures


class Corrector:
    def __init__(self, grammar: Grammar, cohort: Callable[[str, bool], Cohort], threshold: float) -> None:
        """`cohort` gives the cascade's readings of a form."""
        self._grammar, self.threshold = grammar, threshold
        self._options = Options(grammar)
        self._recurrence = grammar.settings.number("recurrence")
        self._whole = lru_cache(_CACHED_JOINS)(lambda form, initial: self.prepared(cohort(form, initial)))
        self._joins_anywhere = grammar.settings.text("joins") == "all"
        self._titles = frozenset(grammar.settings.words("titles"))
        self.phrases = Phrases(grammar)
        self._runs = ForeignRuns(grammar) if grammar.settings.words("ranked-stages") else None

    @cached_property
    def surroundings(self) -> NeighbourEvidence:
        return NeighbourEvidence(self._grammar, load_class_model(self._grammar.lexicon.lang))

    @cached_property
    def joins(self) -> Joins:
        return Joins(self._grammar, self.surroundings, self._whole)

    @cached_property
    def ranker(self) -> Ranker:
        return _read_ranker(file_of(self._grammar.settings, "ranker"), surroundings.MEASURES)

    @cached_property
    def join_ranker(self) -> Ranker:
        return _read_ranker(file_of(self._grammar.settings, "join-ranker"), joins.MEASURES)

    def prepared(self, cohort: Cohort) -> Cohort:
        """A type's cohort as `decided` takes it."""
        form = cohort.form
        in_phrase = form.lower() in self.phrases.by_rarest
        if not in_phrase and self._is_plain(cohort):
            return cohort
        spellings = self._options.spellings(cohort)
        kept = [r for r in cohort.readings if r.norm == form or not self._options.is_open(r, form)]
        if spellings:
            closed = [r for spelling in spellings if not spelling.is_open for r in spelling.readings]
            kept = sorted({*kept, *closed}, key=lambda reading: (reading.weight, reading[:3]))
        if form.lower() in self._options.own_corrections or not kept:
            kept = list(cohort.readings)
        as_typed = cohort if tuple(kept) == cohort.readings else _with(cohort, kept, Cohort)
        is_strange = cohort.readings[0].stage != COMPOUND and is_unknown(cohort)
        may_be_piece = (is_strange or self._joins_anywhere) and form.isalpha()
        is_corrected = len(uncorrected := [reading for reading in kept if CORRECTED not in reading.flags]) < len(kept)
        may_be_foreign = is_corrected and self._runs is not None and self._runs.may_be_foreign(form)
        if not (spellings or may_be_piece or may_be_foreign or in_phrase):
            return as_typed
        undecided = _with(cohort, spellings[0].readings if spellings else kept, Undecided)
        undecided.spellings, undecided.as_typed = spellings, as_typed
        undecided.may_be_corrected, undecided.may_be_piece = bool(spellings) or may_be_foreign, may_be_piece
        undecided.uncorrected = _with(cohort, uncorrected, Cohort) if is_corrected and uncorrected else as_typed
        undecided.in_phrase = in_phrase
        undecided.is_foreign = bool(undecided.may_be_corrected and self._runs and self._runs.is_foreign(form))
        return undecided

    def _is_plain(self, cohort: Cohort) -> bool:
        """Most types are listed words that nothing would change."""
        if self._options.ranks_all or self._joins_anywhere or cohort.readings[0].stage != "lookup":
            return False
        for reading in cohort.readings:
            if reading.norm != cohort.form and (CORRECTED in reading.flags or not cohort.form.islower()):
                return False
        return True

    def decided(self, cohorts: list[Cohort], document: DocumentEvidence | None = None) -> list[Cohort]:
        """One cohort for each token."""
        places = [place for place in range(len(cohorts)) if type(cohorts[place]) is Undecided]
        if not places:
            return cohorts
        result, sentence = list(cohorts), _Sentence(cohorts)
        forms = sentence.forms
        for place in places:
            if isinstance(cohort := cohorts[place], Undecided) and cohort.in_phrase:
                for inside in self.phrases.around(forms, place):
                    result[inside] = self._foreign(cohorts[inside])
        for place in places:
            if type(cohort := result[place]) is not Undecided:
                continue
            if cohort.may_be_corrected and self._must_stay(cohort, forms, place, document):
                result[place] = cohort.uncorrected
                continue
            if cohort.may_be_piece and self._joined(result, place, sentence):
                continue
            if cohort.spellings:
                shares = self.ranker.probabilities(self.options(result, place, sentence.measures()))
                result[place] = self._chosen(
                    cohort, self._in_document(cohort, shares, document) if document else shares
                )
            else:
                result[place] = cohort.as_typed
        return result

    def _must_stay(
        self, cohort: Undecided, forms: Sequence[str], place: int, document: DocumentEvidence | None
    ) -> bool:
        """An unknown name after a title, a word among foreign ones, or a foreign word of a careful writer."""
        if place and forms[place - 1] in self._titles and cohort.form.istitle() and is_unknown(cohort.as_typed):
            return True
        if not self._runs:
            return False
        if document and cohort.is_foreign and document.is_careful:
            return True
        return self._runs.is_inside(forms, place)

    def options(self, cohorts: Sequence[Cohort], place: int, sentence: tuple[float, float, float, int]) -> list[Option]:
        """The evidence for each spelling of an undecided token."""
        cohort = cohorts[place]
        assert isinstance(cohort, Undecided)
        beside = [cohorts[other] for other in (place - 1, place + 1) if 0 <= other < len(cohorts)]
        capitals = sum([other.form[0].isupper() and not other.initial for other in beside if other.form])
        before, after = self._around(cohorts, place, place + 1)
        return self.surroundings.options(cohort, cohort.spellings, before, after, sentence, capitals)

    def fit(self, cohorts: Sequence[Cohort], place: int) -> float:
        """How well a token's best reading goes with its neighbours. Only differences mean something."""
        (before, after), pairs = self._around(cohorts, place, place + 1), self._grammar.word_pairs
        word = self.surroundings.neighbour(cohorts[place].readings[0])
        attraction = pairs.attraction(before[1].last, word.first) + pairs.attraction(word.last, after[0].first)
        return self.surroundings.fit(before, word.symbols, after) + attraction

    def join_option(
        self, cohorts: Sequence[Cohort], place: int, sentence: tuple[float, float, float, int]
    ) -> tuple[Cohort, Option] | None:
        """The word that a token and the next may be, and the evidence for it."""
        if place + 1 == len(cohorts) or not (whole := self.joins.whole(cohorts[place], cohorts[place + 1])):
            return None
        return whole, self._for_joining(cohorts, place, whole, sentence)

    def _for_joining(
        self, cohorts: Sequence[Cohort], place: int, whole: Cohort, sentence: tuple[float, float, float, int]
    ) -> Option:
        faults = 4 * (sentence[0] + sentence[1]) / (sentence[3] + 2)
        before, after = self._around(cohorts, place, place + 2)
        return self.joins.option((cohorts[place], cohorts[place + 1]), whole, before, after, faults)

    def _around(self, cohorts: Sequence[Cohort], start: int, end: int) -> tuple[list[Neighbour], list[Neighbour]]:
        edge, neighbour = self.surroundings.edge, self.surroundings.neighbour
        earlier = [cohorts[place].readings[0] for place in range(max(start - 3, 0), start)]
        before = list(map(neighbour, [reading for reading in earlier if JOINED not in reading.flags][-2:]))
        after = [neighbour(cohorts[place].readings[0]) for place in range(end, min(end + 2, len(cohorts)))]
        return [edge, edge, *before][-2:], [*after, edge, edge]

    def _joined(self, cohorts: list[Cohort], place: int, sentence: _Sentence) -> bool:
        looks_back = not self._joins_anywhere and place and JOINED not in cohorts[place - 1].readings[0].flags
        for start in (place, place - 1) if looks_back else (place,):
            if start + 1 == len(cohorts) or not (whole := self.joins.whole(cohorts[start], cohorts[start + 1])):
                continue
            if self._runs and self._runs.is_inside(sentence.forms, start):
                continue
            option = self._for_joining(cohorts, start, whole, sentence.measures())
            if (share := self.join_ranker.probabilities([APART, option])[1]) < max(0.5, self.threshold):
                continue
            merged = [*cohorts[:start], whole, *cohorts[start + 2 :]]
            if isinstance(whole, Undecided) and whole.spellings:
                whole = self._chosen(whole, self.ranker.probabilities(self.options(merged, start, sentence.measures())))
            if best := best_word(whole):
                first, second = cohorts[start], cohorts[start + 1]
                edits = (Edit("written-apart", len(first.form), " ", "", -math.log(share)), *best.edits)
                best = best._replace(flags=flagged(best, CORRECTED), edits=edits, confidence=share)
                best = best._replace(members=best.members if best.parts else best.members or ())
                cohorts[start] = _with(first, [best], Cohort)
                cohorts[start + 1] = _with(second, [best._replace(norm=second.form, flags=(JOINED,), edits=())], Cohort)
                return True
        return False

    def _in_document(self, cohort: Undecided, shares: list[float], document: DocumentEvidence) -> list[float]:
        times = document.times(cohort.form) if is_unknown(cohort.as_typed) else 1
        staying, text = min(times, _MOST_TIMES) ** self._recurrence, cohort.form.lower()
        weighed = [
            share
            * (document.chance(cohort.form, s.norm) if s.is_open else 1)
            * (staying if s.norm.lower() == text else 1)
            for s, share in zip(cohort.spellings, shares, strict=True)
        ]
        total = sum(weighed)
        return [share / total for share in weighed]

    def _chosen(self, cohort: Undecided, shares: list[float]) -> Cohort:
        spellings = cohort.spellings
        share, best = max([(p, n) for n, p in enumerate(shares) if spellings[n].is_open])
        stays = sum([p for spelling, p in zip(spellings, shares, strict=True) if not spelling.is_open])
        is_chosen = share > stays and share >= self.threshold
        if not self._grammar.traced:
            if not is_chosen:
                return cohort.as_typed
            decided = _with(cohort, [as_sure_as(r, share) for r in spellings[best].readings], Decided)
            decided.rivals = ()
            return decided
        weighed = [self._weighed(spelling, p, spellings) for spelling, p in zip(spellings, shares, strict=True)]
        decided = _with(cohort, weighed[best] if is_chosen else cohort.as_typed.readings, Decided)
        lost = (n != best if is_chosen else spelling.is_open for n, spelling in enumerate(spellings))
        decided.rivals = tuple(r for some, has_lost in zip(weighed, lost, strict=True) if has_lost for r in some)
        return decided

    def _weighed(self, spelling: Spelling, share: float, spellings: Sequence[Spelling]) -> list[Reading]:
        alone = 1 / sum(math.exp(spelling.weight - other.weight) for other in spellings)
        evidence = Evidence("shape and neighbours", math.log(alone / max(share, 1e-9)))
        return [r._replace(confidence=share, evidence=(*r.evidence, evidence)) for r in spelling.readings]

    def _foreign(self, cohort: Cohort) -> Cohort:
        form, tag = cohort.form, self._grammar.settings.text("foreign-tag")
        reading = Reading(form, form, tag, ((),), cohort.readings[0].weight, FOREIGN, (FOREIGN,))
        return _with(cohort, [reading], Cohort)


def _with(cohort: Cohort, readings: Sequence[Reading], kind: type[_Cohort]) -> _Cohort:
    return kind(cohort.form, cohort.initial, tuple(readings), cohort.cluster, cohort.capital_share)


def _read_ranker(path: Path | None, measures: Mapping[str, float]) -> Ranker:
    if path is None:
        return Ranker.untrained([*measures.values()])
    try:
        stored = json.loads("\n".join(read_lines(path)))
        if stored["format"] != RANKER_FORMAT or stored["measures"] != [*measures]:
            raise ModelError(f"{path} is a ranker for another release; run: make corrector")
        return Ranker.from_json(stored, len(measures))
    except (KeyError, TypeError, ValueError):
        raise ModelError(f"{path} is no ranker, or is damaged") from None
