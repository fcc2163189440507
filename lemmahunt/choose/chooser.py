"""Chooses the lightest reading of each token."""

from collections.abc import Sequence

from lemmahunt.choose.choice import Choice, TokenTrace, Verdict
from lemmahunt.propose.reading import Cohort


class Chooser:
    def __init__(self, lang: str) -> None:
        self.lang = lang

    def choose(self, sentences: Sequence[Sequence[Cohort]]) -> list[list[Choice]]:
        return [[_lightest(cohort) for cohort in sentence] for sentence in sentences]

    def trace(self, sentence: Sequence[Cohort]) -> list[TokenTrace]:
        return [
            TokenTrace(choice, tuple(Verdict(r, r is choice.reading, None, None) for r in cohort.readings), ())
            for cohort, choice in zip(sentence, self.choose([sentence])[0], strict=True)
        ]


def _lightest(cohort: Cohort) -> Choice:
    return Choice(min(cohort.readings, key=lambda reading: ("real-word" in reading.flags, reading.weight)), "", (), "")
