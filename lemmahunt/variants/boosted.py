"""The default filter: boosted trees that weigh surface, context and annotation, with a cross-validated threshold.

The trees must learn what the annotation is worth for a pair that it does not hold. So their examples come from
held-out stretches of the text, described by what the rest of the text teaches.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from lemmahunt.errors import InputError
from lemmahunt.variants.annotated import Token, folds, variant_pairs
from lemmahunt.variants.candidates import Pair, likely_candidates
from lemmahunt.variants.evidence import AnnotationEvidence, Columns, CorpusEvidence, Key
from lemmahunt.variants.measures import Measures
from lemmahunt.variants.surface import detailed, feature_matrix
from lemmahunt.variants.trees import Trees

_ROUNDS = 4
_FORESTS = 4
"""One alone shifts with the rounding of the vectors, and so with the machine."""
_PRIOR_TOKENS = 5
_LEAST_EXAMPLES = 10
_HARD_EXAMPLES, _EASY_WEIGHT = 8000, 8


class _Examples(NamedTuple):
    """The candidates of the held-out stretches, leaving out the pairs that the rest of the text gives away."""

    rows: np.ndarray
    variants: np.ndarray
    """Whether the whole text shows the pair to be variants: the cleanest label there is."""
    attested: np.ndarray
    """Whether the stretch alone shows it, as a test on a new text would ask."""
    fold: np.ndarray
    wanted: int
    """All attested pairs, with those that are no candidates."""


@dataclass
class Boosted:
    key: Key
    corpus: CorpusEvidence
    annotation: AnnotationEvidence
    columns: dict[str, int]
    surface: np.ndarray
    """Linear weights of the surface features, then the bias: one column for 'same lemma', one for 'variants'."""
    trees: Trees
    threshold: float
    validation: Measures

    @classmethod
    def learn(cls, tokens: Sequence[Token], corpus: CorpusEvidence, key: Key) -> "Boosted":
        annotation = AnnotationEvidence(tokens, key)
        pairs = sorted(likely_candidates(annotation.words, key))
        _require_examples(np.array([pair in annotation.variants for pair in pairs], bool))
        columns: dict[str, int] = {}
        features = feature_matrix(pairs, detailed(key), columns, grow=True)
        examples = _held_out_examples(tokens, pairs, features, corpus, key)

        predicted = np.zeros(len(examples.rows))
        for turn in range(_ROUNDS):
            held = examples.fold % _ROUNDS == turn
            predicted[held] = _grow(examples.rows[~held], examples.variants[~held]).probabilities(examples.rows[held])
        threshold, validation = best_threshold(predicted, examples.attested, examples.wanted)
        surface = _surface_weights(pairs, features, annotation)
        trees = Trees.averaged([_grow(examples.rows, examples.variants, seed) for seed in range(_FORESTS)])
        return cls(key, corpus, annotation, columns, surface, trees, threshold, validation)

    def scores(self, pairs: Sequence[Pair]) -> np.ndarray:
        """The chance that the two spellings of each pair are variants."""
        features = feature_matrix(pairs, detailed(self.key), self.columns, grow=False)
        columns = self.corpus.columns(pairs, self.key) | self.annotation.columns(pairs)
        chances = self.trees.probabilities(_rows(columns, features, self.surface))
        # The trees never saw a pair that the annotation holds. There, the share of uses that agree takes over as the
        # tokens grow in number, so that one slip of the pen does not make variants of two frequent words.
        agreement = columns["form same word"]
        annotated = (agreement > 0) & (columns["key edits"] > 0)
        chances[annotated] *= _PRIOR_TOKENS / (_PRIOR_TOKENS + columns["form tokens low"][annotated])
        return np.maximum(chances, agreement)


def best_threshold(scores: np.ndarray, right: np.ndarray, wanted: int) -> tuple[float, Measures]:
    """The threshold, in hundredths, with the best F-score."""
    measured = {
        step / 100: Measures(int(right[scores >= step / 100].sum()), int((scores >= step / 100).sum()), wanted)
        for step in range(99, 0, -1)
    }
    best = max(measures.f for measures in measured.values())
    tied = [threshold for threshold, measures in measured.items() if measures.f == best]
    threshold = tied[len(tied) // 2]
    return threshold, measured[threshold]


def _held_out_examples(
    tokens: Sequence[Token], pairs: list[Pair], features: sparse.csr_array, corpus: CorpusEvidence, key: Key
) -> _Examples:
    variants, parts, wanted = variant_pairs(tokens), [], 0
    for fold, (rest, held) in enumerate(folds(tokens)):
        annotation, forms = AnnotationEvidence(rest, key), {form for form, _ in held}
        attested = variant_pairs(held) - annotation.variants
        wanted += len(attested)
        seen = [i for i, (a, b) in enumerate(pairs) if a in annotation.words and b in annotation.words]
        new = [i for i, (a, b) in enumerate(pairs) if a in forms and b in forms and (a, b) not in annotation.variants]
        if asked := [pairs[i] for i in new]:
            surface = _surface_weights([pairs[i] for i in seen], features[seen], annotation)
            rows = _rows(corpus.columns(asked, key) | annotation.columns(asked), features[new], surface)
            parts.append((rows, [p in variants for p in asked], [p in attested for p in asked], [fold] * len(asked)))
    _require_examples(np.array([label for part in parts for label in part[1]], bool))
    rows, labels, attested_labels, fold_numbers = map(np.concatenate, zip(*parts, strict=True))
    return _Examples(rows, labels, attested_labels, fold_numbers, wanted)


def _surface_weights(pairs: Sequence[Pair], features: sparse.csr_array, annotation: AnnotationEvidence) -> np.ndarray:
    """Two logistic regressions, on all candidates: so the negatives are the very pairs that must be told apart."""
    from sklearn.linear_model import LogisticRegression

    weights = np.zeros((features.shape[1] + 1, 2))
    targets = [annotation.share_lemma(*pair) for pair in pairs], [pair in annotation.variants for pair in pairs]
    for column, labels in enumerate(targets):
        if len(set(labels)) == 2:
            learner = LogisticRegression(C=0.5, solver="liblinear", dual=True, tol=0.01, max_iter=1000, random_state=0)
            learner.fit(features, labels)
            weights[:, column] = np.append(learner.coef_[0], learner.intercept_)
    return weights


def _rows(columns: Columns, features: sparse.csr_array, surface: np.ndarray) -> np.ndarray:
    return np.column_stack([*columns.values(), features @ surface[:-1] + surface[-1]])


def _grow(rows: np.ndarray, labels: np.ndarray, seed: int = 0) -> Trees:
    """Keep the negatives that look most like variants, and a weighted sample of the easy ones."""
    _require_examples(labels, least=2)
    rank = np.argsort(np.argsort(-rows[:, -1], kind="stable"))
    hard = labels | (rank < _HARD_EXAMPLES)
    kept = hard | (rank % _EASY_WEIGHT == 0)
    return Trees.learn(rows[kept], labels[kept], np.where(hard, 1, _EASY_WEIGHT)[kept], seed)


def _require_examples(labels: np.ndarray, least: int = _LEAST_EXAMPLES) -> None:
    if min(labels.sum(), (~labels).sum()) < least:
        raise InputError(
            f"too little to learn from: cross-validation needs {_LEAST_EXAMPLES} pairs of variants and as many similar "
            f"words that are none, spread over the text, and has {labels.sum()} and {(~labels).sum()}; "
            "annotate more, or find variants with rules alone"
        )
