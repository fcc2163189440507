"""The two loops of the pipeline that see every token, with all that they remember of its word type."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from lemmahunt.annotation import Annotation
from lemmahunt.choose.choice import Choice
from lemmahunt.choose.entries import WORD_TYPES
from lemmahunt.choose.recent import Recent
from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Cohort, Reading
from lemmahunt.propose.restoration import JOINED
from lemmahunt.propose.tables import REAL_WORD

_RULE_PRECISION = 0.96
"""Of the rules that choose a correction; docs/context.md has the measurement for real-word errors."""
_TYPES_AT_ONCE = 1000
_FIRST_EMOJI = "\u2600"
_new: Any = tuple.__new__  # a third of the time of Annotation(...)


class WordTypes:
    def __init__(
        self,
        new_cohorts: Callable[[list[tuple[str, bool]]], list[Cohort]],
        members: Callable[[Cohort, Reading], tuple[str, ...]],
        openers: Iterable[str],
        upos: Mapping[str, str],
    ) -> None:
        self._new_cohorts, self._members = new_cohorts, members
        self._openers, self._upos = frozenset(openers), dict(upos)
        self._cohorts, self._known_members = Recent(WORD_TYPES), Recent(WORD_TYPES)

    def cohorts(self, sentences: Iterable[Iterable[str]]) -> list[list[Cohort]]:
        """The types that are new are worked out together."""
        found = []
        gaps: dict[Any, list[tuple[list[Any], int]]] = {}
        for forms in sentences:
            cohorts: list[Any] = []
            is_start = True
            for form in forms:
                key = (form,) if is_start and form[:1].isupper() else form
                if (cohort := self._cohorts.get(key)) is None:
                    gaps.setdefault(key, []).append((cohorts, len(cohorts)))
                cohorts.append(cohort)
                is_start = next_is_initial(form, is_start, self._openers)
            found.append(cohorts)
            if len(gaps) >= _TYPES_AT_ONCE:
                self._fill(gaps)
        if gaps:
            self._fill(gaps)
        return found

    def _fill(self, gaps: dict[Any, list[tuple[list[Any], int]]]) -> None:
        types = [(key[0], True) if isinstance(key, tuple) else (key, False) for key in gaps]
        for (key, places), cohort in zip(gaps.items(), self._new_cohorts(types), strict=True):
            self._cohorts.put(key, cohort)
            for cohorts, place in places:
                cohorts[place] = cohort
        gaps.clear()

    def annotations(self, cohorts: Sequence[Cohort], choices: Sequence[Choice], threshold: float) -> list[Annotation]:
        """A correction that is less sure than the threshold is not made."""
        if len(cohorts) != len(choices):
            raise ValueError("each cohort needs one choice")
        annotations = []
        for place, choice in enumerate(choices):
            reading, feats, marks, full_lemma, probability = choice[0], choice[1], choice[2], choice[3], choice[4]
            cohort, confidence = cohorts[place], 1.0
            norm, lemma, pos, flags = reading[0], reading[1], reading[2], reading[6]
            words, members = reading[9], reading[11]
            if flags and CORRECTED in flags:
                confidence = probability if probability < 1 else _unrivalled_confidence(reading, cohort)
                if REAL_WORD in flags:
                    confidence = _RULE_PRECISION
                elif confidence < threshold:
                    reading, feats, confidence = _as_typed(cohort, reading), "", 1.0
                    norm, lemma, pos, _, _, _, flags, _, _, words, _, members, _ = reading
            form, upos = cohort.form, self._upos[pos]
            if members is None:
                key = form, norm, lemma, pos
                if (members := self._known_members.get(key)) is None:
                    members = self._known_members.put(key, self._members(cohort, reading))
            if flags and JOINED in flags:
                norm, members, flags, marks = "", (), (JOINED,), ()
            if members and len(members) > 1 and COMPOUND not in flags:
                flags += (COMPOUND,)
            fields = form, norm, lemma, pos, upos, feats, members, flags + marks, confidence, full_lemma, words
            annotations.append(_new(Annotation, fields))
        return annotations


def next_is_initial(form: str, is_initial: bool, openers: frozenset[str]) -> bool:
    """Whether a capital says nothing in the token after this one. Signs and a list's numbers are looked past."""
    if (first := form[:1]).isalnum():
        return is_initial and form[-1] == "." and form[:-1].isdigit()
    return is_initial or first in openers or first >= _FIRST_EMOJI


def _unrivalled_confidence(chosen: Reading, cohort: Cohort) -> float:
    """Where the word by itself would rather stay, a context rule has removed the rivals."""
    is_overruled = chosen.confidence < 0.5 and any(CORRECTED not in reading.flags for reading in cohort.readings)
    return _RULE_PRECISION if is_overruled else chosen.confidence


def _as_typed(cohort: Cohort, refused: Reading) -> Reading:
    """The best reading that changes no letter; for an old spelling, the refused one with its letters back."""
    for reading in cohort.readings:
        if CORRECTED not in reading.flags:
            return reading
    flags = tuple([flag for flag in refused.flags if flag not in (CORRECTED, RECASED)])
    return refused._replace(norm=cohort.form, flags=flags, words=())
