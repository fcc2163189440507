"""The paper's classifier: a support vector machine with a radial kernel, on surface and context features."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse, special

from lemmahunt.errors import InputError
from lemmahunt.variants.annotated import Token, variant_pairs
from lemmahunt.variants.candidates import Pair, candidates
from lemmahunt.variants.patterns import paired_ngrams
from lemmahunt.variants.surface import Describer, feature_matrix, substitutions
from lemmahunt.variants.vectors import Vectors

FEATURES = ("mismatches", "patterns", "context")
_DESCRIBERS: dict[str, Describer] = {
    "mismatches": paired_ngrams,
    "ngrams": partial(paired_ngrams, mismatches_only=False),
    "patterns": substitutions,
}
_COST, _GAMMA = 2.0, 0.1  # the paper's best
_TRUSTED_COUNT = 10
_MOST_EXAMPLES = 5000  # of each class: training time grows with the square
_BATCH = 1000


@dataclass
class Svm:
    features: list[str]
    columns: dict[str, int]
    support: sparse.csr_array
    weights: np.ndarray
    bias: float
    vectors: Vectors
    usual_cosine: float
    """Stands in for words without a vector. Those are mostly in positive examples, so 0 would blur the feature."""

    @classmethod
    def learn(cls, tokens: Sequence[Token], vectors: Vectors, features: Sequence[str] = FEATURES) -> "Svm":
        from sklearn.svm import SVC

        positive, negative = _examples(tokens)
        cosines = vectors.cosines(positive + negative, missing=np.nan)
        usual = 0.0 if np.isnan(cosines).all() else float(np.nanmean(cosines))
        svm = cls(list(features), {}, sparse.csr_array((0, 0)), np.zeros(0), 0, vectors, usual)
        rows = svm._rows(positive + negative, grow=True)
        fitted = SVC(C=_COST, gamma=_GAMMA).fit(rows, [1] * len(positive) + [0] * len(negative))
        svm.support = sparse.csr_array(fitted.support_vectors_)
        svm.weights, svm.bias = fitted.dual_coef_.toarray()[0], float(fitted.intercept_[0])
        return svm

    def scores(self, pairs: Sequence[Pair]) -> np.ndarray:
        """The distance from the boundary, squeezed between 0 and 1. From 0.5 up, the pair counts as variants."""
        result, support_norms = np.zeros(len(pairs)), self.support.power(2).sum(axis=1)
        for start in range(0, len(pairs), _BATCH):
            rows = self._rows(pairs[start : start + _BATCH], grow=False)
            squared = rows.power(2).sum(axis=1)[:, None] + support_norms - 2 * (rows @ self.support.T).toarray()
            result[start : start + _BATCH] = special.expit(np.exp(-_GAMMA * squared) @ self.weights + self.bias)
        return result

    def _rows(self, pairs: Sequence[Pair], grow: bool) -> sparse.csr_array:
        cosines = self.vectors.cosines(pairs, self.usual_cosine) if "context" in self.features else np.zeros(len(pairs))
        surface = feature_matrix(pairs, self._describe, self.columns, grow)
        return sparse.hstack([sparse.csr_array(cosines[:, None]), surface], format="csr")

    def _describe(self, first: str, second: str) -> Iterator[str]:
        for name in self.features:
            if name != "context":
                yield from _DESCRIBERS[name](first, second)


def _examples(tokens: Sequence[Token]) -> tuple[list[Pair], list[Pair]]:
    """The variants, and as many close pairs of frequent types that are none, the closest first."""
    variants, counts, chance = variant_pairs(tokens), Counter(form for form, _ in tokens), random.Random(0)
    positive = chance.sample(sorted(variants), min(len(variants), _MOST_EXAMPLES))
    for least in (_TRUSTED_COUNT, 1):  # a small text may have no frequent types
        close = candidates([form for form, count in counts.items() if count >= least], 2, fold=False)
        negative = sorted(close.keys() - variants)
        if 4 * len(negative) >= len(positive):
            break
    if not positive or not negative:
        raise InputError("the annotated text must have both variants and similar words that are no variants")
    chance.shuffle(negative)
    return positive, sorted(negative, key=close.__getitem__)[: len(positive)]
