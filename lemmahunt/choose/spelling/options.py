"""The spellings that a word type may stand for, with the evidence for each that needs no context."""

import math
from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

from rapidfuzz.distance import OSA

from lemmahunt.correct.alignment import difference
from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Cohort, Reading, total_weight
from lemmahunt.propose.search import Grammar
from lemmahunt.propose.speller import likeness
from lemmahunt.propose.tables import REAL_WORD

EVERY_STAGE = "*"
UNANALYSED = ("guess", "foreign")
_UNLISTED, _AS_TYPED = 21.0, 2.0
_MOST_SPELLINGS = 12

MEASURES = {
    "lag": -4.0,
    "respelt": 0.0,
    "capital added": 0.0,
    "capital removed": 0.0,
    "capital is usual": 0.0,
    "listed": 0.0,
    "built": 0.0,
    "word's weight": 0.0,
    "weight in corpora": 0.0,
    "edits' weight": 0.0,
    "distance": 0.0,
    "distance by length": 0.0,
    "same first letter": 0.0,
    "same last letter": 0.0,
    "letters added": 0.0,
    "several words": 0.0,
    "share of the habit": 0.0,
    "habit is known": 0.0,
    "times meant": 0.0,
    "times typed": 0.0,
    "typed is listed": 0.0,
    "typed's weight": 0.0,
    "typed is in corpora": 0.0,
    "typed's weight in corpora": 0.0,
    "typed is foreign": 0.0,
    "typed's weight abroad": 0.0,
    "typed's letters": 0.0,
    "typed's length": 0.0,
    "typed has a capital": 0.0,
    "typed is in capitals": 0.0,
    "typed usually has a capital": 0.0,
    "typed is a compound": 0.0,
    "rivals": 0.0,
}
"""What `Spelling.measures` holds, with the weight that each has before training."""


class Spelling(NamedTuple):
    norm: str
    readings: list[Reading]
    """Best first."""
    weight: float
    is_open: bool
    """Whether the corrector may choose it. Among the others, context rules and the tagger do."""
    measures: tuple[float, ...] = ()
    cues: tuple[str, ...] = ()


class Options:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._stages = frozenset(grammar.settings.words("ranked-stages"))
        self.ranks_all = EVERY_STAGE in self._stages
        self._beam = grammar.settings.number("spelling-beam")
        self._hopeless = grammar.settings.number("hopeless")
        self._has_sounds = "sound" in self._stages
        self.own_corrections = {typed.lower() for typed, _ in grammar.corrections}

    def is_open(self, reading: Reading, form: str) -> bool:
        if reading.norm == form:
            return False
        if self.ranks_all:
            return True
        if reading.stage in self._stages:
            return CORRECTED in reading.flags
        return reading.norm[0].islower() and form.istitle() and reading.flags[:1] == (RECASED,)

    def spellings(self, cohort: Cohort) -> list[Spelling]:
        """Likeliest first; none if there is nothing to decide. One at least is not open."""
        form, groups = cohort.form, dict[str, list[Reading]]()
        if (
            not [r for r in cohort.readings if r.norm != form and self.is_open(r, form)]
            or form.lower() in self.own_corrections
        ):
            return []
        for reading in cohort.readings:
            if REAL_WORD not in reading.flags:
                groups.setdefault(reading.norm, []).append(reading)
        if self.ranks_all and form not in groups:
            kept = next((r for r in cohort.readings if CORRECTED not in r.flags), cohort.readings[0])
            flags = tuple(flag for flag in kept.flags if flag not in (RECASED, CORRECTED))
            groups[form] = [kept._replace(norm=form, weight=kept.weight + _AS_TYPED, flags=flags, words=())]
        found = [
            Spelling(norm, some, total_weight([r.weight for r in some]), all(map(self.is_open, some, repeat(form))))
            for norm, some in groups.items()
        ]
        found.sort(key=lambda spelling: spelling.weight)
        staying = next((s.weight for s in found if not s.is_open), math.inf)
        near = [s for s in found[:_MOST_SPELLINGS] if s.weight < found[0].weight + self._beam]
        near = [s for s in near if not s.is_open or s.weight < staying + self._hopeless]
        if all(spelling.is_open for spelling in near):
            near += [spelling for spelling in found if not spelling.is_open][:1]
        return self._measured(cohort, near) if len({spelling.is_open for spelling in near}) > 1 else []

    def _measured(self, cohort: Cohort, spellings: Sequence[Spelling]) -> list[Spelling]:
        grammar, form, text = self._grammar, cohort.form, cohort.form.lower()
        habits = grammar.habits.meanings.get(text, {})
        typed, times = self._of_typed(cohort, len(spellings)), sum(habits.values())
        own = [spelling for spelling in spellings if spelling.norm.lower() == text]
        stays = f"{own[0].readings[0].stage} {own[0].readings[0].pos}" if own else ""
        measured = []
        for spelling in spellings:
            norm, best = spelling.norm, spelling.readings[0]
            word, usage = norm.lower(), grammar.usage[norm]
            respelt, listed = word != text, grammar.lexicon.form_weight(word)
            case = norm[0].isupper() - form[0].isupper()
            share = 0.5 if usage.capital_share is None else usage.capital_share
            distance = OSA.distance(text, word)
            measures = (
                min(spelling.weight - spellings[0].weight, 16) / 4,
                respelt,
                case > 0,
                case < 0,
                0 if cohort.initial else math.log(0.01 + (share if norm[0].isupper() else 1 - share)) / 2,
                listed is not None,
                listed is None and best.stage not in UNANALYSED,
                ((listed or _UNLISTED) - 13) / 5,
                ((usage.weight or _UNLISTED) - 13) / 5,
                min(spelling.weight - listed, 24) / 8 if respelt and listed else 0,
                distance / 2,
                3 * distance / len(text),
                respelt and word[0] == text[0],
                respelt and word[-1] == text[-1],
                (len(word) - len(text)) / 2,
                " " in word,
                math.log((habits.get(word, 0) + 0.2) / (times + 0.2)) / 2,
                word in habits,
                math.log1p(grammar.habits.meant.get(word, 0)) / 3,
                respelt * math.log1p(times) / 3,
                *(typed if norm != form else [0] * len(typed)),
            )
            kind = f"{'respelt' if respelt else 'kept'} {case:+}"
            cues = [f"{kind} {best.stage}", f"{kind} {best.pos}", *[f"{kind} {flag}" for flag in best.flags]]
            if norm != form:
                cues += [f"{kind} from {stays}", f"{form}>{norm}"]
            if respelt:
                before, removed, added, after = difference(text, word)
                cues += [f"change {removed}>{added}", f"change {before[-1:]}[{removed}>{added}]{after[:1]}"]
                cues += likeness(text, word, grammar.lexicon) if self._has_sounds else ()
            measured.append(Spelling(norm, spelling.readings, spelling.weight, spelling.is_open, measures, tuple(cues)))
        return measured

    def _of_typed(self, cohort: Cohort, rivals: int) -> tuple[float, ...]:
        grammar, form, text = self._grammar, cohort.form, cohort.form.lower()
        usage, listed = grammar.usage[text], grammar.lexicon.form_weight(text)
        built = [r.confidence for r in cohort.readings if r.stage.endswith("compound") and CORRECTED not in r.flags]
        return (
            listed is not None,
            ((listed or _UNLISTED) - 16) / 5,
            usage.weight is not None,
            ((usage.weight or _UNLISTED) - 16) / 4,
            usage.foreign_weight is not None,
            ((usage.foreign_weight or 17) - 17) / 4,
            0 if listed else min(grammar.usage.letter_weight(text) / (len(text) + 1), 6) - 2.5,
            2 * (math.log(len(text)) - 1.8),
            form.istitle() and not cohort.initial,
            form.isupper(),
            (usage.capital_share or 0.5) - 0.5,
            max(built, default=0),
            math.log(rivals) - 1,
        )
