"""The weights of word structure: negative log probabilities, from the counts that `training.py` writes."""

import math
from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from lemmahunt.automata.tables import Row, grammar_path, read_lines

FILE = "learned/structure.tsv"
BOUND_ROOT = "bound root"
ORDER, EDGE = 4, "#"
OWN_COUNT = 1.0
"""Taken off each count, since the word in question may be among the counted: no word vouches for its own parts."""
TOTAL, SPARE = "*", "?"
"""Keys beside the outcomes of a context: the sum of their counts, and how much of it is left for shorter contexts."""
_BURSTINESS = 0.4
"""The shape of the gamma prior on a part's count. The smaller, the more its own count means beside its cell's."""
_UNSEEN_CHOICE, _OUTCOMES = 0.2, 10
_UNSEEN_LETTER = 1 / 40
_UNTRAINED_LETTER, _TYPES_PER_TOKEN = 2.6, 3.0
_LEAST_MEAN = 0.002


class Outcome(NamedTuple):
    """One outcome among the few that a context has."""

    context: str
    outcome: str


class SlotFiller(NamedTuple):
    """A listed word fills a slot. Its cell holds the words that are like it."""

    slot: str
    key: str
    cell: str
    is_evidence: bool


class SpelledRoot(NamedTuple):
    """A root is spelled out."""

    text: str
    is_bound: bool = False
    """Whether a suffix follows. Such a root is likelier if other words have it too: Redakt-ion, Redakt-eur."""


class Bias(NamedTuple):
    """A weight that the grammar sets."""

    weight: float


Event = Outcome | SlotFiller | SpelledRoot | Bias


class Weights:
    """`counts` has a context and an outcome in each key, with a tab between them."""

    def __init__(self, counts: Mapping[str, float]) -> None:
        self._count = counts.get
        self._is_trained = bool(counts)
        self._letters: dict[str, float] = {}
        self._choices: dict[Event, float] = {}

    def total(self, events: Iterable[Event]) -> float:
        return sum(map(self.of, events))

    def of(self, event: Event) -> float:
        if isinstance(event, SlotFiller):
            return self._member(event)
        if isinstance(event, Bias):
            return event.weight
        if isinstance(event, SpelledRoot):
            weight = self._spelled(event.text)
            if event.is_bound and (others := self.count(BOUND_ROOT, event.text) - OWN_COUNT) > 0:
                return -math.log(math.exp(-weight) + others / self.count(BOUND_ROOT, TOTAL))
            return weight
        if event not in self._choices:
            seen, total = self.count(*event), self.count(event.context, TOTAL)
            self._choices[event] = math.log((total + _OUTCOMES * _UNSEEN_CHOICE) / (seen + _UNSEEN_CHOICE))
        return self._choices[event]

    def count(self, context: str, outcome: str) -> float:
        return self._count(f"{context}\t{outcome}", 0.0)

    def _member(self, event: SlotFiller) -> float:
        if not self._is_trained:
            return float(event.cell.rpartition(" ")[2]) - _TYPES_PER_TOKEN
        mean = max(self.count(f"mean {event.slot}", event.cell), _LEAST_MEAN)
        if event.key:
            others = max(self.count(event.slot, event.key) - OWN_COUNT, 0)
            mean *= (others + _BURSTINESS) / (mean + _BURSTINESS)
        return math.log((self.count(event.slot, TOTAL) + _OUTCOMES) / mean)

    def _spelled(self, text: str) -> float:
        if not self._is_trained:
            return _UNTRAINED_LETTER * len(text)
        weight, known = 0.0, self._letters
        for gram in letter_grams(text):
            if (step := known.get(gram)) is None:
                step = -math.log(self._probability(gram))
                if self._count(f"letters {gram[1:-1]}\t{TOTAL}"):  # strange letters would fill the memory
                    known[gram] = step
            weight += step
        return weight

    def _probability(self, gram: str) -> float:
        """Interpolated absolute discounting."""
        probability = _UNSEEN_LETTER
        for start in reversed(range(len(gram))):
            if not (total := self.count(context := f"letters {gram[start:-1]}", TOTAL)):
                break
            seen = max(self.count(context, gram[-1]) - OWN_COUNT, 0)
            probability = (seen + self.count(context, SPARE) * probability) / total
        return probability


def letter_grams(text: str) -> list[str]:
    """Each letter, and the end, with the letters before it."""
    edged = EDGE * (ORDER - 1) + text + EDGE
    return [edged[start : start + ORDER] for start in range(len(text) + 1)]


@cache
def load_weights(lang: str) -> Weights:
    """A grammar without the file is weighed by the frequencies and lengths of its words alone."""
    path, counts = grammar_path(lang, FILE), {}
    for number, line in enumerate(read_lines(path) if path.exists() else (), 1):
        if line and line[0] != "#":
            key, _, count = line.rpartition("\t")
            try:
                counts[key] = float(count)
            except ValueError:
                raise Row([line], path, number).fault("expected a context, an outcome and a count") from None
    return Weights(counts)
