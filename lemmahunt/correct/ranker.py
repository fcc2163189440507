"""Weighs the evidence for rival options: a log-linear model with one small hidden layer."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lemmahunt.correct.progress import Progress

_HIDDEN = 32
_EPOCHS, _BATCH, _RATE = 12, 128, 0.01
_FEWEST_BATCHES = 20
_DECAY, _CUE_DECAY = 2.0, 0.5
"""Strength of the pull towards the prior, against the loss summed over all decisions."""

_Floats = NDArray[np.float64]


class Option(NamedTuple):
    """One rival of a decision."""

    measures: Sequence[float]
    cues: Sequence[str]
    """Names of the facts that hold, each of which has a weight of its own."""


class Decisions:
    """Training examples, stored compactly."""

    def __init__(self) -> None:
        self.cues: dict[str, int] = {}
        self.rows: list[tuple[NDArray[np.float32], NDArray[np.int32], NDArray[np.int32], int]] = []

    def add(self, options: Sequence[Option], right: int) -> None:
        cues = [self.cues.setdefault(cue, len(self.cues)) for option in options for cue in option.cues]
        measures = np.array([option.measures for option in options], np.float32)
        sizes = np.array([len(option.cues) for option in options], np.int32)
        self.rows.append((measures, np.array(cues, np.int32), sizes, right))


class Ranker:
    """Gives each option of a decision its probability."""

    def __init__(self, linear: _Floats, inner: _Floats, outer: _Floats, cues: Mapping[str, float]) -> None:
        self._linear, self._inner, self._outer, self.cues = linear, inner, outer, cues

    @classmethod
    def untrained(cls, prior: Sequence[float]) -> "Ranker":
        return cls(np.array(prior, float), np.zeros((len(prior), 0)), np.zeros(0), {})

    @classmethod
    def learn(
        cls,
        decisions: Decisions,
        prior: Sequence[float],
        progress: Progress,
        stage: str,
        cue_rate: float,
        rounds: int = 1,
    ) -> "Ranker":
        """The mean of so many trainings, each from another random start."""
        stages = [f"{stage}, round {number + 1}" for number in range(rounds)] if rounds > 1 else [stage]
        return cls.averaged(
            [cls._trained(decisions, prior, progress, name, cue_rate, seed) for seed, name in enumerate(stages)]
        )

    @classmethod
    def _trained(
        cls, decisions: Decisions, prior: Sequence[float], progress: Progress, stage: str, cue_rate: float, seed: int
    ) -> "Ranker":
        """Maximize the likelihood of the right options. With few decisions the measures' weights stay near `prior`."""
        random = np.random.default_rng(seed)
        linear, cues = np.array(prior, float), np.zeros(len(decisions.cues))
        inner, outer = random.normal(0, len(prior) ** -0.5, (len(prior), _HIDDEN)), np.zeros(_HIDDEN)
        ranker, rows = cls(linear, inner, outer, {}), decisions.rows
        adam = _Adam([linear, inner, outer])
        squares = np.full(len(cues), 0.1)
        size = min(_BATCH, len(rows) // _FEWEST_BATCHES + 1)
        for epoch in progress(range(_EPOCHS if rows else 0), stage):
            order = random.permutation(len(rows))
            for start in range(0, len(rows), size):
                batch = [rows[place] for place in order[start : start + size]]
                gradients, present, by_cue = ranker._gradients(batch, cues)
                pull = _DECAY * len(batch) / len(rows)
                excess = (linear - prior, inner, outer)
                adam.step((g + pull * e for g, e in zip(gradients, excess, strict=True)), _RATE * (1 - epoch / _EPOCHS))
                squares[present] += by_cue**2
                cues[present] -= cue_rate * by_cue / np.sqrt(squares[present])
            cues /= 1 + _CUE_DECAY * cue_rate / np.sqrt(squares)
        weights = zip(decisions.cues, cues.round(3).tolist(), strict=True)
        ranker.cues = {cue: weight for cue, weight in weights if abs(weight) >= 0.01}
        return ranker

    @classmethod
    def averaged(cls, rankers: Sequence["Ranker"]) -> "Ranker":
        """One whose scores are the mean of theirs, and so owe less to the chance of one training."""
        cues = dict.fromkeys((cue for ranker in rankers for cue in ranker.cues), 0.0)
        return cls(
            np.mean([ranker._linear for ranker in rankers], axis=0),
            np.hstack([ranker._inner for ranker in rankers]),
            np.hstack([ranker._outer for ranker in rankers]) / len(rankers),
            {cue: round(sum(ranker.cues.get(cue, 0) for ranker in rankers) / len(rankers), 3) for cue in cues},
        )

    def widened(self, measures: int) -> "Ranker":
        """One that takes so many measures, and gives no weight to those at the end that are new to it."""
        more = 0, measures - len(self._linear)
        return Ranker(np.pad(self._linear, more), np.pad(self._inner, (more, (0, 0))), self._outer, self.cues)

    def probabilities(self, options: Sequence[Option]) -> list[float]:
        if len(options) == 1:
            return [1.0]
        measures = np.array([measure for option in options for measure in option.measures], float)
        scores, _ = self._scores(measures.reshape(len(options), -1))
        weight = self.cues.get
        totals = [s + sum(filter(None, map(weight, o.cues))) for s, o in zip(scores.tolist(), options, strict=True)]
        most = max(totals)
        shares = [math.exp(total - most) for total in totals]
        mass = sum(shares)
        return [share / mass for share in shares]

    def to_json(self) -> dict[str, Any]:
        arrays = {"linear": self._linear, "inner": self._inner, "outer": self._outer}
        return {name: array.tolist() for name, array in arrays.items()} | {"cues": self.cues}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], measures: int) -> "Ranker":
        linear, inner, outer = (np.array(stored[name], float) for name in ("linear", "inner", "outer"))
        if linear.shape != (measures,) or inner.shape != (measures, *outer.shape):
            raise ValueError("the weights do not fit the measures")
        return cls(linear, inner, outer, {cue: float(weight) for cue, weight in stored["cues"].items()})

    def _scores(self, measures: _Floats) -> tuple[_Floats, _Floats]:
        hidden = np.maximum(measures.dot(self._inner), 0.0)
        return measures.dot(self._linear) + hidden.dot(self._outer), hidden

    def _gradients(self, batch: Sequence[Any], cues: _Floats) -> tuple[list[_Floats], NDArray[Any], NDArray[Any]]:
        """Of the loss: by the three layers, then the cues that occur, and by those."""
        measures, cue_numbers, cue_counts = (np.concatenate([row[column] for row in batch]) for column in range(3))
        measures = measures.astype(float)
        sizes = np.array([len(row[0]) for row in batch])
        starts = sizes.cumsum() - sizes
        owners = np.repeat(np.arange(len(measures)), cue_counts)
        scores, hidden = self._scores(measures)
        scores += np.bincount(owners, cues[cue_numbers], len(scores))
        errors = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
        errors /= np.repeat(np.add.reduceat(errors, starts), sizes)
        errors[starts + [row[3] for row in batch]] -= 1
        by_hidden = errors[:, None] * self._outer * (hidden > 0)
        present, places = np.unique(cue_numbers, return_inverse=True)
        layers = [errors @ measures, measures.T @ by_hidden, errors @ hidden]
        return layers, present, np.bincount(places, errors[owners], len(present))


class _Adam:
    def __init__(self, weights: Sequence[_Floats]) -> None:
        self._states = [(array, np.zeros_like(array), np.zeros_like(array)) for array in weights]
        self._steps = 0

    def step(self, gradients: Iterable[_Floats], rate: float) -> None:
        self._steps += 1
        rate *= (1 - 0.999**self._steps) ** 0.5 / (1 - 0.9**self._steps)
        for (weights, mean, square), gradient in zip(self._states, gradients, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.001 * (gradient**2 - square)
            weights -= rate * mean / (np.sqrt(square) + 1e-8)
