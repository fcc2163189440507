"""Context vectors: positive pointwise mutual information, reduced by singular value decomposition."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from lemmahunt.variants.candidates import Pair

_CONTEXT_SMOOTHING = 0.75
_FREQUENT = 10  # rows with fewer tokens are projected into the space, and do not shape it
_CONTEXTS = 3000
_BATCH = 20_000


@dataclass
class Corpus:
    """Running text as numbers. The types are in order of falling frequency."""

    types: list[str]
    tokens: np.ndarray

    @classmethod
    def of(cls, words: Iterable[str]) -> "Corpus":
        numbers: dict[str, int] = {}
        return cls._sorted(numbers, np.fromiter((numbers.setdefault(word, len(numbers)) for word in words), np.int32))

    def pooled(self, key: Callable[[str], str]) -> "Corpus":
        """The same text, each word replaced by its key."""
        numbers: dict[str, int] = {}
        keys = np.array([numbers.setdefault(key(word), len(numbers)) for word in self.types], np.int32)
        return self._sorted(numbers, keys[self.tokens])

    @classmethod
    def _sorted(cls, words: Iterable[str], tokens: np.ndarray) -> "Corpus":
        types, order = list(words), np.argsort(-np.bincount(tokens), kind="stable")
        return cls([types[number] for number in order], np.argsort(order).astype(np.int32)[tokens])

    @cached_property
    def counts(self) -> np.ndarray:
        return np.bincount(self.tokens, minlength=len(self.types))


@dataclass
class Vectors:
    """A vector for each word, one byte a dimension."""

    words: list[str]
    matrix: np.ndarray

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {word: row for row, word in enumerate(self.words)}

    def cosines(self, pairs: Sequence[Pair], missing: float = 0.0) -> np.ndarray:
        """The cosine of each pair, or `missing` where a word has no vector."""
        rows = np.array([[self._rows.get(word, -1) for word in pair] for pair in pairs], np.intp).reshape(-1, 2)
        known, result = np.flatnonzero(rows.min(axis=1) >= 0), np.full(len(pairs), missing)
        for start in range(0, len(known), _BATCH):
            batch = known[start : start + _BATCH]
            first, second = (_unit(self.matrix[rows[batch, side]].astype(np.float32)) for side in (0, 1))
            result[batch] = (first * second).sum(axis=1)
        return result


def plain_vectors(corpus: Corpus, dimensions: int = 375, least: int = 25) -> Vectors:
    """The paper's vectors: a window of two words, and none for a word with fewer than `least` tokens."""
    size = int((corpus.counts >= least).sum())
    counts = sum(_neighbours(corpus, corpus, offset, size) for offset in (-2, -1, 1, 2))
    return _reduced(corpus.types[:size], _ppmi(sparse.csr_array(counts)[:size]), size, dimensions)


def rare_word_vectors(corpus: Corpus, contexts: Corpus, offsets: Sequence[int], dimensions: int) -> Vectors:
    """Vectors down to words seen once: contexts are the frequent keys in `contexts`, told apart by position."""
    size = min(_CONTEXTS, len(contexts.types))
    counts = sparse.hstack([_neighbours(corpus, contexts, offset, size) for offset in offsets], format="csr")
    shaping = max(int((corpus.counts >= _FREQUENT).sum()), min(len(corpus.types), 4 * dimensions))
    return _reduced(corpus.types, _ppmi(counts), shaping, dimensions)


def _neighbours(corpus: Corpus, contexts: Corpus, offset: int, size: int) -> sparse.csr_array:
    """How often each word has each of the `size` most frequent contexts at this offset."""
    places = np.arange(max(0, -offset), len(corpus.tokens) - max(0, offset))
    places = places[contexts.tokens[places + offset] < size]
    cells = corpus.tokens[places], contexts.tokens[places + offset]
    return sparse.csr_array((np.ones(len(places), np.float32), cells), shape=(len(corpus.types), size))


def _ppmi(counts: sparse.csr_array) -> sparse.csr_array:
    cells = counts.tocoo()
    contexts = counts.sum(axis=0) ** _CONTEXT_SMOOTHING
    expected = counts.sum(axis=1)[cells.row] * contexts[cells.col] / contexts.sum()
    return sparse.csr_array((np.log(cells.data / expected).clip(min=0), (cells.row, cells.col)), shape=counts.shape)


def _reduced(words: list[str], ppmi: sparse.csr_array, shaping: int, dimensions: int) -> Vectors:
    """Project all rows on the main axes of the first `shaping` ones."""
    from sklearn.utils.extmath import randomized_svd

    if not ppmi.count_nonzero():
        return Vectors([], np.zeros((0, 1), np.int8))
    _, values, axes = randomized_svd(ppmi[:shaping], dimensions, n_iter=3, random_state=0)
    matrix = ppmi @ (axes.T / np.sqrt(values.clip(min=1e-3)))
    scale = abs(matrix).max(axis=1, keepdims=True).clip(min=1e-9)
    return Vectors(words, np.round(127 * matrix / scale).astype(np.int8))


def _unit(rows: np.ndarray) -> np.ndarray:
    return rows / np.linalg.norm(rows, axis=1, keepdims=True).clip(min=1e-9)
