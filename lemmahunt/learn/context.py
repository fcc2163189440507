"""Sets a form's candidates against its neighbours in the sentence."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lemmahunt.correct.ranker import Option
from lemmahunt.learn import candidates
from lemmahunt.learn.candidates import Candidate, Proposer
from lemmahunt.learn.casing import case_of
from lemmahunt.learn.evidence import CORPUS_MEASURES
from lemmahunt.learn.memory import EDGE, Memory

MEASURES = (
    candidates.MEASURES
    | {
        "seen after the word before": 0.0,
        "surprise after the word before": 0.0,
        "seen before the next word": 0.0,
        "surprise before the next word": 0.0,
        "capital": 0.0,
        "known words in the sentence": 0.0,
        "changed words in the sentence": 0.0,
    }
    | CORPUS_MEASURES
)


class Sentence(NamedTuple):
    """Forms as written, with their candidates. A neighbour's first candidate stands in for its norm."""

    forms: Sequence[str]
    candidates: list[list[Candidate]]
    guesses: list[str]
    known: float
    """The share of words that are frequent in training or standard, which is low in another language."""
    changed: float

    @classmethod
    def of(cls, forms: Sequence[str], proposer: Proposer) -> "Sentence":
        folded = [form.lower() for form in forms]
        proposed = proposer.propose(folded)
        norms = [proposer.memory.norms(form) for form in folded]
        words = [(form, seen) for form, seen in zip(folded, norms, strict=True) if form.isalpha()]
        known = sum(seen.total() > 2 or proposer.evidence.knows(form) for form, seen in words) / (len(words) + 1)
        changed = sum(2 * seen[form] < seen.total() for form, seen in words) / (len(words) + 1)
        return cls(forms, proposed, [found[0].norm for found in proposed], known, changed)

    def options(self, place: int, proposer: Proposer) -> list[Option]:
        form, memory = self.forms[place].lower(), proposer.memory
        before, after = self._guess(place - 1).rpartition(" ")[2], self._guess(place + 1).partition(" ")[0]
        earlier = self._guess(place - 2)
        case = case_of(self.forms[place])
        next_case = case_of(self.forms[place + 1]) if after else ""
        options = []
        for candidate in self.candidates[place]:
            norm = candidate.norm
            measures = (
                *candidate.measures,
                *_affinity(memory, before, norm.partition(" ")[0]),
                *_affinity(memory, norm.rpartition(" ")[2], after),
                case != "lower",
                2 * self.known - 1,
                2 * self.changed,
                *proposer.evidence.of_corpora(before, norm, after),
            )
            ending = norm[-2:]
            cues = [
                *candidate.cues,
                f"-{ending} after {before}",
                f"-{ending} after -{before[-2:]}",
                f"-{ending} after {earlier} _",
                f"-{ending} before {after}",
                f"-{ending} before -{after[-2:]} in {next_case} case",
            ]
            if candidate.origin == "memory":
                cues += [
                    f"{form}>{norm} in {case} case",
                    f"{norm} after {before}",
                    f"{norm} after -{before[-2:]}",
                    f"{norm} before {after}",
                    f"{norm} before -{after[-1:]}",
                    f"{norm} before -{after[-3:]}",
                    f"{norm} before {next_case} case",
                    f"{norm} before _ {self._guess(place + 2)}",
                ]
            options.append(Option(measures, cues))
        return options

    def _guess(self, place: int) -> str:
        return self.guesses[place] if 0 <= place < len(self.guesses) else EDGE


def _affinity(memory: Memory, first: str, second: str) -> tuple[float, float]:
    """How often two norms were neighbours, and how much more often than by chance."""
    together = memory.neighbours[first, second]
    counts = [memory.vocabulary[word] if word != EDGE else memory.size / 20 for word in (first, second)]
    expected = counts[0] * counts[1] / (memory.size + 1)
    return math.log1p(together) / 2, math.log((together + 0.3) / (expected + 0.3)) / 2
