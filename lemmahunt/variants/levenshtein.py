"""Finds the words within a few edits of each other by running a Levenshtein automaton over a trie.

The automaton is the universal one: it reads, for each letter, which of the query's letters nearby are equal to it.
So one table serves all queries, and a batch of them walks the trie together, a level at a time.
"""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

_DEAD, _START = 0, 1
_BATCH = {0: 4096, 1: 1024, 2: 128}  # queries that walk together; fewer where each reaches more nodes
_SMALLEST_BATCH = 32
_SMALL_TRIE = 500  # nodes


@cache
def _automaton(limit: int) -> tuple[np.ndarray, np.ndarray]:
    """Transitions by state and match bits, and each state's band of the edit-distance matrix."""
    width, beyond = 2 * limit + 1, limit + 1
    bands = [(beyond,) * width, (beyond,) * limit + tuple(range(beyond))]
    numbers = {band: number for number, band in enumerate(bands)}
    mismatches = 1 - (np.arange(1 << width)[:, None] >> np.arange(width) & 1)
    transitions = []
    for band in bands:  # grows as states are found
        cells = np.minimum(np.array(band) + mismatches, np.array([*band[1:], beyond]) + 1).clip(max=beyond)
        for cell in range(1, width):
            cells[:, cell] = np.minimum(cells[:, cell], cells[:, cell - 1] + 1)
        targets = list(map(tuple, cells.tolist()))
        for target in targets:
            if target not in numbers:
                numbers[target] = len(bands)
                bands.append(target)
        transitions.append([numbers[target] for target in targets])
    return np.array(transitions, np.int16), np.array(bands, np.int8)


class Trie:
    """Distinct words, stored so that the children of a node have consecutive numbers."""

    def __init__(self, words: Sequence[str]) -> None:
        self._letters = {letter: code for code, letter in enumerate(sorted(set("".join(words))), 1)}
        prefixes = sorted({"", *(word[:end] for word in words for end in range(1, len(word) + 1))})
        prefixes.sort(key=len)
        nodes = {prefix: node for node, prefix in enumerate(prefixes)}
        parents = np.array([nodes[prefix[:-1]] for prefix in prefixes[1:]], np.intp)
        self._children = np.bincount(parents, minlength=len(prefixes))
        self._first_child = np.cumsum(self._children) - self._children + 1
        self._letter = np.array([self._letters.get(prefix[-1:], 0) for prefix in prefixes])
        self._word = np.full(len(prefixes), -1)
        self._word[[nodes[word] for word in words]] = np.arange(len(words))

    def within(self, queries: Sequence[str], limit: int) -> Iterator[tuple[int, int, int]]:
        """The index of a query, the index of a word and their distance, wherever that is at most `limit`."""
        size = _BATCH.get(limit, _SMALLEST_BATCH) if len(self._word) > _SMALL_TRIE else _BATCH[0]
        for start in range(0, len(queries), size):
            for query, word, distance in self._walk(queries[start : start + size], limit):
                yield from zip((query + start).tolist(), word.tolist(), distance.tolist(), strict=True)

    def _walk(self, queries: Sequence[str], limit: int) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        transitions, bands = _automaton(limit)
        width, everyone = bands.shape[1], np.arange(len(queries))
        lengths = np.array([len(text) for text in queries])
        padded = np.zeros((len(queries), lengths.max() + 2 * width), np.intp)
        for row, text in zip(padded, queries, strict=True):
            row[limit : limit + len(text)] = [self._letters.get(letter, 0) for letter in text]

        query, node, state = everyone, np.zeros_like(everyone), np.full_like(everyone, _START)
        depth = 0
        while len(query):
            ends = np.flatnonzero(self._word[node] >= 0)
            ends = ends[abs(lengths[query[ends]] - depth) <= limit]
            distance = bands[state[ends], lengths[query[ends]] - depth + limit]
            ends = ends[distance <= limit]
            yield query[ends], self._word[node[ends]], distance[distance <= limit]

            matches = np.zeros((len(queries), len(self._letters) + 1), np.int16)
            for cell in range(width):
                matches[everyone, padded[:, depth + cell]] |= 1 << cell
            fan = self._children[node]
            node = np.repeat(self._first_child[node] - np.cumsum(fan) + fan, fan) + np.arange(fan.sum())
            query = np.repeat(query, fan)
            state = transitions[np.repeat(state, fan), matches[query, self._letter[node]]]
            alive = np.flatnonzero(state != _DEAD)
            query, node, state = query[alive], node[alive], state[alive]
            depth += 1
