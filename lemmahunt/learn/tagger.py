"""Trains the model that ranks the readings which the context rules leave: `python -m lemmahunt.learn.tagger DATA_DIR`.

The corpora label different things in different ways, so a token may have several right readings. Training raises
their summed probability, with AdaGrad.
"""

import argparse
import random
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lemmahunt.automata.tables import grammar_path, shown
from lemmahunt.choose.chooser import Rules, Window, load_rules
from lemmahunt.choose.entries import PADDING
from lemmahunt.choose.features import SLOT_BITS, Templates, make_batch
from lemmahunt.choose.lattice import Floats, Indices, Lattice
from lemmahunt.choose.model import MODEL_FILE, Model
from lemmahunt.errors import InputError, exit_status
from lemmahunt.learn.tagger_examples import FOLLOWED, Example, make_examples, read_corpora, read_corpus
from lemmahunt.propose.reading import Cohort
from lemmahunt.write.files import open_output

EPOCHS = 6
RATE = 0.15
PENALTY, OWN_PENALTY = 0.8, 2.5
"""The strength of the L2 penalty on the shared weights, and on those of one corpus."""
_DAMPING = 0.3
_SMALLEST_WEIGHT = 0.015
_BATCH_SENTENCES = 70
_WRONG = -50.0


class Labelled(NamedTuple):
    """A sentence after the rules, with how well each of its readings fits the labels."""

    example: Example
    window: Window
    fits: list[int]


class _Lesson(NamedTuple):
    """A batch whose slots are numbered anew, so that a step touches only the weights that it needs."""

    lattice: Lattice
    prior: Floats
    open_options: Indices
    slots: Indices
    option_features: np.ndarray
    edge_features: np.ndarray
    handicap: Floats
    """Added to the scores, it leaves only the right readings."""
    importance: float


def label(examples: Sequence[Example], cohorts: Callable[[list[str]], list[Cohort]], rules: Rules) -> list[Labelled]:
    labelled = []
    for example in examples:
        sentence = cohorts([target.form for target in example.targets])
        pairs = zip(example.targets, sentence, strict=True)
        fits = [target.fit(reading, example.corpus.tolerated) for target, one in pairs for reading in one.readings]
        labelled.append(Labelled(example, rules.apply(sentence), fits))
    return labelled


def train(sentences: Sequence[Labelled]) -> Model:
    """The same sentences always give the same model.

    Each group of corpora, and each group's copies, adds weights of its own to the shared ones, which take up its
    habits. The model keeps the shared weights and those of the group that it follows.
    """
    if not sentences:
        raise InputError("there are no sentences to train on")
    dice = random.Random(0)
    parts: dict[tuple[str, bool, str], list[Labelled]] = {}
    for sentence in dice.sample(sentences, len(sentences)):
        _, corpus, _, is_copy = sentence.example
        parts.setdefault((corpus.group, is_copy, corpus.file), []).append(sentence)
    lessons: dict[tuple[str, bool], list[_Lesson]] = {}
    for key, part in parts.items():
        starts = range(0, len(part), _BATCH_SENTENCES)
        lessons.setdefault(key[:2], []).extend(_lesson(part[start : start + _BATCH_SENTENCES]) for start in starts)
    shared = _Weights([lesson for some in lessons.values() for lesson in some], PENALTY)
    own = {domain: _Weights(some, OWN_PENALTY) for domain, some in lessons.items()}
    schedule = [(lesson, own[domain]) for domain, some in lessons.items() for lesson in some]
    summed = np.zeros(1 << SLOT_BITS)
    for epoch in range(EPOCHS):
        dice.shuffle(schedule)
        for lesson, habits in schedule:
            gradient = _gradient(lesson, shared.of(lesson) + habits.of(lesson))
            shared.step(lesson, gradient)
            habits.step(lesson, gradient)
        if epoch >= EPOCHS // 2:
            shared.add_to(summed)
            if (FOLLOWED, False) in own:
                own[FOLLOWED, False].add_to(summed)
    summed /= EPOCHS - EPOCHS // 2
    kept = np.flatnonzero(np.abs(summed) >= _SMALLEST_WEIGHT)
    return Model(kept, summed[kept])


class _Weights:
    """The weights of the slots that some lessons use."""

    def __init__(self, lessons: Sequence[_Lesson], penalty: float) -> None:
        self._slots, places = _renumber([lesson.slots for lesson in lessons])
        self._places = {id(lesson): some for lesson, some in zip(lessons, places, strict=True)}
        self._penalties = penalty / np.bincount(np.concatenate(places))  # so that an epoch pays the penalty once
        self._values = np.zeros(len(self._slots))
        self._squares = np.full(len(self._slots), _DAMPING)

    def of(self, lesson: _Lesson) -> Floats:
        return self._values.take(self._places[id(lesson)])

    def step(self, lesson: _Lesson, gradient: Floats) -> None:
        places, values = self._places[id(lesson)], self.of(lesson)
        gradient = gradient + self._penalties.take(places) * values
        self._squares[places] = squares = self._squares.take(places) + gradient**2
        self._values[places] = values - RATE * gradient / np.sqrt(squares)

    def add_to(self, table: Floats) -> None:
        table[self._slots] += self._values


def _renumber(arrays: Sequence[np.ndarray]) -> tuple[Indices, list[np.ndarray]]:
    """The slots that occur, and the arrays with each slot replaced by its place among them."""
    is_used = np.zeros(1 << SLOT_BITS, np.bool_)
    for array in arrays:
        is_used[array] = True
    slots = np.flatnonzero(is_used)
    places = np.empty(1 << SLOT_BITS, np.int32)
    places[slots] = np.arange(len(slots))
    return slots, [places.take(array) for array in arrays]


def _lesson(sentences: Sequence[Labelled]) -> _Lesson:
    batch = make_batch([(sentence.window.entries, sentence.window.states) for sentence in sentences], Templates())
    lattice = batch.lattice
    fits = np.array([fit for sentence in sentences for fit in (*[0] * PADDING, *sentence.fits)] + [0] * PADDING)
    fits = fits[batch.kept]
    handicap = np.where(fits < np.maximum.reduceat(fits, lattice.first)[lattice.token], _WRONG, 0.0)
    slots, (option_features, edge_features) = _renumber([batch.slots, batch.edge_slots])
    importance = sentences[0].example.corpus.weight
    return _Lesson(
        lattice, batch.prior, batch.open_options, slots, option_features, edge_features, handicap, importance
    )


def _gradient(lesson: _Lesson, weights: Floats) -> Floats:
    """Of the negative log probability of the right readings: features expected, less those expected among the right."""
    scores = lesson.prior.copy()
    scores[lesson.open_options] += weights.take(lesson.option_features).sum(axis=0)
    edge_scores = weights.take(lesson.edge_features).sum(axis=0)
    options, edges = lesson.lattice.marginals(scores, edge_scores, with_edges=True)
    right_options, right_edges = lesson.lattice.marginals(scores + lesson.handicap, edge_scores, with_edges=True)
    gradient = np.zeros(len(weights))
    for features, excess in (
        (lesson.option_features, (options - right_options)[lesson.open_options]),
        (lesson.edge_features, edges - right_edges),
    ):
        gradient += np.bincount(features.ravel(), np.tile(excess, len(features)), len(weights))
    return gradient * lesson.importance


def read_training_sentences(lang: str, folder: Path) -> list[Labelled]:
    """All that `learned/corpora.tsv` names, analysed by today's cascade and rules."""
    from lemmahunt.pipeline import Analyzer

    corpora = read_corpora(lang)
    examples = [one for corpus in corpora for one in make_examples(corpus, read_corpus(corpus, folder, lang))]
    return label(examples, Analyzer(lang).cohorts, load_rules(lang))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m lemmahunt.learn.tagger", description="Train the context model.")
    parser.add_argument("data", type=Path, metavar="DATA_DIR", help="holds the files that learned/corpora.tsv names")
    parser.add_argument("--lang", default="de", metavar="CODE")
    parser.add_argument("-o", "--output", type=Path, metavar="PATH", help=f"default: grammars/CODE/{MODEL_FILE}")
    options = parser.parse_args()
    path = options.output or grammar_path(options.lang, MODEL_FILE)
    sentences = read_training_sentences(options.lang, options.data)
    with open_output(path, binary=True) as file:
        train(sentences).save(file)
    print(f"{shown(path)}: trained on {sum(len(one.window.entries) for one in sentences):,} tokens", file=sys.stderr)


if __name__ == "__main__":
    sys.exit(exit_status(main))
