"""A Levenshtein distance whose weights are learned from variants, and are the same in both directions."""

from collections.abc import Collection, Sequence

import numpy as np

from lemmahunt.variants.alignment import align
from lemmahunt.variants.candidates import Pair

_GAP, _UNKNOWN = 0, 1
_MOST_EDITS = 3  # annotated pairs that are further apart are mostly suppletive forms


class EditWeights:
    """An edit costs the negative log of how often it occurs, relative to how often its letters do."""

    def __init__(self, variants: Collection[Pair]) -> None:
        letters = sorted({letter for pair in variants for word in pair for letter in word})
        self._codes = {"": _GAP} | {letter: code for code, letter in enumerate(letters, 2)}
        counts = np.zeros((len(letters) + 2,) * 2)
        for pair in variants:
            columns = align(*pair)
            if sum(a != b for a, b in columns) <= _MOST_EDITS:
                for a, b in columns:
                    counts[self._codes[a], self._codes[b]] += 1
        counts += counts.T
        totals = counts.sum(axis=1) + 20
        chances = np.minimum.outer(totals, totals)
        chances[_GAP, :] = chances[:, _GAP] = totals
        self._costs = -np.log((counts + 0.1) / chances)
        np.fill_diagonal(self._costs, 0)

    def distances(self, pairs: Sequence[Pair]) -> np.ndarray:
        """The cost of the cheapest alignment of each pair."""
        by_lengths: dict[tuple[int, int], list[int]] = {}
        for index, (first, second) in enumerate(pairs):
            by_lengths.setdefault((len(first), len(second)), []).append(index)
        result = np.zeros(len(pairs))
        for indexes in by_lengths.values():
            top, bottom = (self._encoded([pairs[index][side] for index in indexes]) for side in (0, 1))
            inserted = np.pad(self._costs[_GAP, bottom].cumsum(axis=1), ((0, 0), (1, 0)))
            row = inserted
            for letters in top.T:
                below = row + self._costs[letters, _GAP][:, None]
                below[:, 1:] = np.minimum(below[:, 1:], row[:, :-1] + self._costs[letters[:, None], bottom])
                row = np.minimum.accumulate(below - inserted, axis=1) + inserted
            result[indexes] = row[:, -1]
        return result

    def _encoded(self, words: list[str]) -> np.ndarray:
        return np.array([[self._codes.get(letter, _UNKNOWN) for letter in word] for word in words], np.intp)
