"""What the plain corpus and the annotation say about a pair of spellings, as columns of numbers.

No column depends on which word is given first.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from rapidfuzz.distance.Levenshtein import distance

from lemmahunt.correct.edit_weights import UndirectedEdits
from lemmahunt.variants.annotated import MorphologicalWord, Token, variant_pairs, words_by_form
from lemmahunt.variants.candidates import Pair
from lemmahunt.variants.patterns import patterns
from lemmahunt.variants.vectors import Corpus, Vectors, rare_word_vectors

Key = Callable[[str], str]
Columns = dict[str, np.ndarray]

_WINDOWS = {"both": ((-2, -1, 1, 2), 96), "left": ((-1,), 32), "right": ((1,), 32)}  # offsets, dimensions


@dataclass
class CorpusEvidence:
    """Frequencies and context vectors, of each spelling and of all the spellings of a key together."""

    counts: dict[str, int]
    key_counts: dict[str, int]
    vectors: dict[str, Vectors]
    key_vectors: dict[str, Vectors]

    @classmethod
    def learn(cls, corpus: Corpus, key: Key) -> "CorpusEvidence":
        keys = corpus.pooled(key)
        counts, key_counts = (dict(zip(text.types, text.counts.tolist(), strict=True)) for text in (corpus, keys))
        vectors, key_vectors = (
            {name: rare_word_vectors(text, keys, *window) for name, window in _WINDOWS.items()}
            for text in (corpus, keys)
        )
        return cls(counts, key_counts, vectors, key_vectors)

    def columns(self, pairs: Sequence[Pair], key: Key) -> Columns:
        keys = [(key(first), key(second)) for first, second in pairs]
        columns = {
            "edits": np.array([distance(*pair) for pair in pairs]),
            "key edits": np.array([distance(*pair) for pair in keys]),
            "common ending": np.array([len(patterns(*pair)[-1].right) for pair in pairs]),
            **_low_and_high("length", keys, len),
            **_low_and_high("count", pairs, lambda word: self.counts.get(word, 0)),
            **_low_and_high("key count", keys, lambda word: self.key_counts.get(word, 0)),
            **_low_and_high("share", pairs, lambda w: self.counts.get(w, 0) / self.key_counts.get(key(w), 1)),
        }
        columns["relative edits"] = columns["key edits"] / (1 + columns["length high"])
        for name in _WINDOWS:
            columns[f"cosine {name}"] = self.vectors[name].cosines(pairs)
            columns[f"key cosine {name}"] = self.key_vectors[name].cosines(keys)
        return columns


class AnnotationEvidence:
    """The learned edit weights, and how far the known analyses of two spellings, or of their keys, agree."""

    def __init__(self, tokens: Sequence[Token], key: Key) -> None:
        self._key = key
        self.words = words_by_form(tokens)
        self.variants = variant_pairs(tokens)

    @cached_property
    def _weights(self) -> UndirectedEdits:
        return UndirectedEdits(self.variants)

    @cached_property
    def _key_words(self) -> dict[str, Counter[MorphologicalWord]]:
        pooled: dict[str, Counter[MorphologicalWord]] = defaultdict(Counter)
        for form, words in self.words.items():
            pooled[self._key(form)].update(words)
        return dict(pooled)

    def share_lemma(self, first: str, second: str) -> bool:
        return not {word.lemma for word in self.words[first]}.isdisjoint(word.lemma for word in self.words[second])

    def columns(self, pairs: Sequence[Pair]) -> Columns:
        keys = [(self._key(first), self._key(second)) for first, second in pairs]
        cost = np.array([self._weights.weight(*pair) for pair in pairs])
        columns = {"cost": cost, "relative cost": cost / np.array([len(a) + len(b) for a, b in pairs])}
        for name, words, items in (("form", self.words, pairs), ("key", self._key_words, keys)):
            uses = {item: words.get(item, Counter()) for item in set(chain.from_iterable(items))}
            profiles = {item: _profile(counts) for item, counts in uses.items()}
            totals = {item: counts.total() for item, counts in uses.items()}
            columns |= _low_and_high(f"{name} tokens", items, totals.__getitem__)
            for level, level_name in enumerate(("word", "lemma", "tag")):
                overlaps = [_overlap(profiles[a][level], profiles[b][level]) for a, b in items]
                columns[f"{name} same {level_name}"] = np.array(overlaps)
        return columns


def _profile(words: Counter[MorphologicalWord]) -> list[dict[object, float]]:
    """The shares of a spelling's morphological words, of its lemmas, and of its tags."""
    levels: list[dict[object, float]] = [{}, {}, {}]
    total = words.total()
    for word, count in words.items():
        for shares, value in zip(levels, (word, word.lemma, word[1:]), strict=True):
            shares[value] = shares.get(value, 0) + count / total
    return levels


def _overlap(first: dict[object, float], second: dict[object, float]) -> float:
    """The share that two distributions have in common, or -1 if one is unknown."""
    if not first or not second:
        return -1
    return round(sum(min(first[value], second[value]) for value in first.keys() & second.keys()), 6)


def _low_and_high(name: str, pairs: Sequence[Pair], measure: Callable[[str], float]) -> Columns:
    values = np.array([(measure(first), measure(second)) for first, second in pairs])
    return {f"{name} low": values.min(axis=1), f"{name} high": values.max(axis=1)}
