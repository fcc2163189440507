"""What the corrector, which sees the whole sentence, adds to the faults of single words."""

from collections.abc import Iterator, Sequence

from lemmahunt.choose.spelling.corrector import Decided
from lemmahunt.choose.spelling.options import EVERY_STAGE
from lemmahunt.pipeline import Analyzer
from lemmahunt.read.tokenizer import MAX_TOKEN

_SURE = 0.8
_RIVALS, _STEP = 3, 2.0
"""So many suggestions may change places, where the neighbours speak for one by this much a place."""


class InContext:
    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer
        self.phrases = analyzer.corrector.phrases.places
        self.doubts_all = EVERY_STAGE in analyzer.grammar.settings.words("ranked-stages")

    def corrections(self, forms: Sequence[str]) -> Iterator[tuple[int, str, bool]]:
        """The place and spelling of each correction of a single token, and whether it is sure."""
        if not all(0 < len(form) <= MAX_TOKEN for form in forms):
            return
        cohorts = self._analyzer.cohorts(forms)
        for place, cohort in enumerate(cohorts):
            best = cohort.readings[0]
            if isinstance(cohort, Decided) and best.norm != cohort.form:
                yield place, best.norm, best.confidence >= _SURE

    def reordered(self, forms: Sequence[str], place: int, suggestions: Sequence[str]) -> tuple[str, ...]:
        """For a word that the corrector would leave."""
        near = [form[:MAX_TOKEN] for form in forms[max(place - 2, 0) : place + 3] if form]
        own, rivals = min(place, 2), suggestions[:_RIVALS]
        if len(rivals) < 2 or not all(map(str.isalpha, rivals)) or len(near) < 2 or near[own] != forms[place]:
            return tuple(suggestions)
        sentences = (self._analyzer.undecided([*near[:own], word, *near[own + 1 :]]) for word in rivals)
        fits = [self._analyzer.corrector.fit(cohorts, own) for cohorts in sentences]
        order = sorted(range(len(rivals)), key=lambda number: _STEP * number - fits[number])
        return *(rivals[number] for number in order), *suggestions[_RIVALS:]
