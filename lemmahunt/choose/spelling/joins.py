"""Finds neighbours that may be one word written apart, and the evidence for and against that."""

import math
from collections.abc import Callable, Sequence

from lemmahunt.automata.edits import WORD_END, WORD_START
from lemmahunt.automata.search import find_paths
from lemmahunt.choose.spelling.options import UNANALYSED
from lemmahunt.choose.spelling.surroundings import Neighbour, NeighbourEvidence
from lemmahunt.correct.ranker import Option
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Cohort, Reading
from lemmahunt.propose.search import Grammar

MEASURES = {
    "joined": 0.0,
    "weight saved": 5.0,
    "fit of the class": 0.0,
    "attraction": 0.0,
    "seen as a pair": 0.0,
    "weight of the word": 0.0,
    "listed": 0.0,
    "respelt": 0.0,
    "first is unknown": 0.0,
    "second is unknown": 0.0,
    "first has a capital": 0.0,
    "second has a capital": 0.0,
    "times written apart": 0.0,
    "times meant": 0.0,
    "shorter piece": 0.0,
    "faults in the sentence": 0.0,
}
APART = Option((0.0,) * len(MEASURES), ())
_LONGEST, _SHORTEST_COMPOUND = 40, 7
_WORK = 25
_LISTED = ("lookup", "pattern", "abbreviation")


def is_unknown(cohort: Cohort) -> bool:
    stage = cohort.readings[0].stage
    return stage != "lookup" and not [reading for reading in cohort.readings if reading.stage in _LISTED]


class Joins:
    def __init__(
        self, grammar: Grammar, surroundings: NeighbourEvidence, cohort: Callable[[str, bool], Cohort]
    ) -> None:
        self._grammar, self._surroundings, self._cohort = grammar, surroundings, cohort
        self.anywhere = grammar.settings.text("joins") == "all"
        self._has_compounds = COMPOUND in grammar.settings.pairs("stages")
        self._apart = grammar.settings.number("written-apart")

    def whole(self, first: Cohort, second: Cohort) -> Cohort | None:
        """The word that two tokens may be."""
        form = first.form + second.form.lower()
        if not form.isalpha() or len(form) > _LONGEST or not (self.anywhere or second.form.islower()):
            return None
        is_listed = self._grammar.lexicon.form_weight(form) is not None
        if not self.anywhere:
            is_broken = is_listed and (is_unknown(first) or is_unknown(second))
            return self._cohort(form, first.initial) if is_broken else None
        one, two = first.readings[0], second.readings[0]
        most = one.weight + two.weight + self._apart
        if not is_listed:
            mended = first.form[0] + (one.norm + two.norm.lower())[1:]
            is_faulty = is_unknown(first) or is_unknown(second)
            is_near = is_faulty and self._is_near_a_word(form.lower(), one.weight + two.weight)
            if not is_near and not self._is_word(mended.lower()):
                return None
            form = form if is_faulty else mended
        whole = self._cohort(form, first.initial)
        best = best_word(whole)
        return whole if best and best.weight < most else None

    def _is_near_a_word(self, text: str, bound: float) -> bool:
        forms = self._grammar.lexicon.automaton("forms")
        return bool(find_paths(WORD_START + text + WORD_END, forms, self._grammar.channel, 1, None, bound, _WORK))

    def _is_word(self, text: str) -> bool:
        if self._grammar.lexicon.form_weight(text) is not None:
            return True
        if not self._has_compounds or len(text) < _SHORTEST_COMPOUND:
            return False
        formation = self._grammar.formation
        return any(path.confidence >= formation.sure for path in formation.decompositions(text, 1, 0.0))

    def option(
        self,
        pieces: Sequence[Cohort],
        whole: Cohort,
        before: Sequence[Neighbour],
        after: Sequence[Neighbour],
        faults: float,
    ) -> Option:
        """The rival of `APART`."""
        grammar, around, (first, second) = self._grammar, self._surroundings, pieces
        best = best_word(whole) or whole.readings[0]
        one, two, word = (around.neighbour(r) for r in (first.readings[0], second.readings[0], best))
        typed = f"{first.form} {second.form}".lower()
        fit = around.fit(before, word.symbols, after) - around.fit(before, one.symbols + two.symbols, after)
        measures = (
            1.0,
            max(-15, min(first.readings[0].weight + second.readings[0].weight - best.weight - self._apart, 15)) / 5,
            max(-12, min(fit, 12)) / 3,
            grammar.word_pairs.attraction(one.last, two.first) / 3,
            grammar.word_pairs.weight(one.last, two.first) is not None,
            (best.weight - 14) / 5,
            grammar.lexicon.form_weight(best.norm) is not None,
            CORRECTED in best.flags,
            is_unknown(first),
            is_unknown(second),
            first.form[0].isupper() and not first.initial,
            second.form[0].isupper(),
            math.log1p(sum(grammar.habits.meanings.get(typed, {}).values())),
            math.log1p(grammar.habits.meant.get(word.first, 0)) / 2,
            1 / min(len(first.form), len(second.form)),
            faults,
        )
        cues = (
            f"word {word.first}",
            f"first {one.last}",
            f"second {two.first}",
            f"first {one.last} in {word.pos}",
            f"{one.pos} {two.pos} as {word.pos}",
            f"{word.pos} by {best.stage}",
            f"{word.pos} after {before[1].pos}",
            f"{word.pos} before {after[0].pos}",
            f"first {one.last} after {before[1].pos}",
        )
        return Option(measures, cues)


def best_word(cohort: Cohort) -> Reading | None:
    """The best reading as one word that the grammar knows."""
    return next((r for r in cohort.readings if r.stage not in UNANALYSED and " " not in r.norm), None)
