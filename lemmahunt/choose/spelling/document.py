"""What a whole document says about its writer, and about a word that recurs in it."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

from lemmahunt.choose.spelling.surroundings import sentence_measures
from lemmahunt.propose.reading import Cohort

_USUAL_SHARE = 0.02
"""Of the tokens that the ranker was trained on, about so many look respelt, and so many recased."""
_PRIOR_FAULTS = 2.0
_TRUST = 1.5
"""Above 1, since terms that only look like faults are among those counted."""
_CAREFUL = 0.6
_FEWEST_TOKENS = 50
"""In a shorter text, no fault at all is just what one expects."""


class DocumentEvidence:
    def __init__(self, sentences: Sequence[Sequence[Cohort]]) -> None:
        self._sentences = sentences

    @cached_property
    def _forms(self) -> Counter[str]:
        return Counter([cohort.form for sentence in self._sentences for cohort in sentence])

    @cached_property
    def _carelessness(self) -> list[float]:
        cohorts = [*chain.from_iterable(self._sentences)]
        if (tokens := len(cohorts)) < _FEWEST_TOKENS:
            return [1.0, 1.0]
        # A term that looks like a fault counts once, however often it recurs.
        faults, recased, _, _ = sentence_measures([*{c.form: c for c in cohorts}.values()])
        return [min(1, (seen + _PRIOR_FAULTS) / (_USUAL_SHARE * tokens + _PRIOR_FAULTS)) for seen in (faults, recased)]

    @property
    def is_careful(self) -> bool:
        return self._carelessness[0] < _CAREFUL

    def times(self, form: str) -> int:
        return self._forms[form]

    def chance(self, form: str, norm: str) -> float:
        """By how much a correction is less likely, since the writer makes few such faults."""
        letters, capitals = self._carelessness
        return (letters**_TRUST if norm.lower() != form.lower() else 1) * (
            capitals if norm[0].isupper() > form[0].isupper() else 1
        )
