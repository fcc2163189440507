"""What the corrector, which sees the whole sentence, adds to the faults of single words."""

from collections.abc import Iterator, Sequence

from lemmahunt.choose.spelling.corrector import Decided
from lemmahunt.choose.spelling.options import EVERY_STAGE
from lemmahunt.pipeline import Analyzer
from lemmahunt.read.tokenizer import MAX_TOKEN

_SURE = 0.8


class InContext:
    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer
        self.phrases = analyzer.corrector.phrases.places
        self.doubts_all = EVERY_STAGE in analyzer.grammar.facts.words("ranked-stages")

    def corrections(self, forms: Sequence[str]) -> Iterator[tuple[int, str, bool]]:
        """The place and spelling of each correction of a single token, and whether it is sure."""
        if not all(0 < len(form) <= MAX_TOKEN for form in forms):
            return
        cohorts = self._analyzer.cohorts(forms)
        for place, cohort in enumerate(cohorts):
            best = cohort.readings[0]
            if isinstance(cohort, Decided) and best.norm != cohort.form:
                yield place, best.norm, best.confidence >= _SURE
