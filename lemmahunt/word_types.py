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
from lemmahunt.propose.tables import REAL_WORD

_RULE_PRECISION = 0.96
"""Of the rules that choose a real-word correction; docs/context.md has the measurement."""
_new: Any = tuple.__new__  # a third of the time of Annotation(...)


class WordTypes:
    def __init__(
        self,
        new_cohort: Callable[[str, bool], Cohort],
        members: Callable[[Cohort, Reading], tuple[str, ...]],
        openers: Iterable[str],
        upos: Mapping[str, str],
    ) -> None:
        self._new_cohort, self._members = new_cohort, members
        self._openers, self._upos = frozenset(openers), dict(upos)
        self._cohorts, self._known_members = Recent(WORD_TYPES), Recent(WORD_TYPES)

    def cohorts(self, forms: Iterable[str]) -> list[Cohort]:
        cohorts, is_start = [], True
        for form in forms:
            initial = is_start and form[:1].isupper()
            key = (form,) if initial else form
            if (cohort := self._cohorts.get(key)) is None:
                cohort = self._cohorts.put(key, self._new_cohort(form, initial))
            cohorts.append(cohort)
            is_start = form in self._openers or is_start and not _is_word(form)
        return cohorts

    def annotations(self, cohorts: Sequence[Cohort], choices: Sequence[Choice], threshold: float) -> list[Annotation]:
        """A correction that is less sure than the threshold is not made."""
        if len(cohorts) != len(choices):
            raise ValueError("each cohort needs one choice")
        annotations = []
        for place, choice in enumerate(choices):
            cohort, reading, feats, confidence = cohorts[place], choice.reading, choice.feats, 1.0
            flags = reading.flags
            if flags and CORRECTED in flags:
                confidence = choice.probability if choice.probability < 1 else reading.confidence
                if REAL_WORD in flags:
                    confidence = _RULE_PRECISION
                elif confidence < threshold:
                    reading, feats, confidence = _as_typed(cohort, reading), "", 1.0
                    flags = reading.flags
            members = reading.members
            if members is None:
                key = cohort.form, reading[0], reading[1], reading[2]
                if (members := self._known_members.get(key)) is None:
                    members = self._known_members.put(key, self._members(cohort, reading))
            if len(members) > 1 and COMPOUND not in flags:
                flags += (COMPOUND,)
            pos, flags, full_lemma, words = reading.pos, flags + choice.marks, choice.full_lemma, reading.words
            form, norm, lemma, upos = cohort.form, reading.norm, reading.lemma, self._upos[pos]
            fields = form, norm, lemma, pos, upos, feats, members, flags, confidence, full_lemma, words
            annotations.append(_new(Annotation, fields))
        return annotations


def _is_word(form: str) -> bool:
    """Neither a sign nor the number of an item in a list is."""
    return form[:1].isalnum() and not (form[-1] == "." and form[:-1].isdigit())


def _as_typed(cohort: Cohort, refused: Reading) -> Reading:
    """The best reading that changes no letter; for an old spelling, the refused one with its letters back."""
    for reading in cohort.readings:
        if CORRECTED not in reading.flags:
            return reading
    flags = tuple([flag for flag in refused.flags if flag not in (CORRECTED, RECASED)])
    return refused._replace(norm=cohort.form, flags=flags, words=())
