"""The pairs of spellings that are close enough to be worth a filter's time."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import product
from operator import itemgetter
from typing import TypeVar

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

Pair = tuple[str, str]
"""Two spellings, the smaller one first."""

LONGEST_WORD = 100
"""Characters. A longer string is no word, and is paired with nothing."""

_SHORT_WORD = 4
_BATCH = 256
_LONGEST_AFFIX = 3
_REPEATED = re.compile(r"(\D)\1+", re.DOTALL)
_Key = TypeVar("_Key")


def spelling(form: str) -> str:
    """The form as all methods see it: in lower case, each diacritic a character of its own."""
    return unicodedata.normalize("NFD", form.lower())


def fold_repetitions(word: str) -> str:
    return _REPEATED.sub(r"\1", word)


def ordered(first: str, second: str) -> Pair:
    return (first, second) if first < second else (second, first)


def grouped(words: Iterable[str], key: Callable[[str], _Key]) -> dict[_Key, list[str]]:
    groups = defaultdict(list)
    for word in words:
        groups[key(word)].append(word)
    return groups


def near(
    words: Collection[str], limit: int, key: Callable[[str], str] = str, queries: Collection[str] | None = None
) -> Iterator[tuple[Pair, int]]:
    """The pairs whose keys are at most `limit` edits apart, with that distance.

    With `queries`, only pairs of a query and a word. A pair may come twice.
    """
    groups = grouped(words, key)
    asked = groups if queries is None else grouped(queries, key)
    for one, other, distance in _within(asked, groups, limit) if limit else ((k, k, 0) for k in asked if k in groups):
        for first, second in product(asked[one], groups[other]):
            if first != second:
                yield ordered(first, second), distance


def _within(asked: Collection[str], words: Collection[str], limit: int) -> Iterator[tuple[str, str, int]]:
    """Only words of about one length are compared; for one edit, only those with the same start or the same end."""
    by_length = grouped(words, len)
    for length, own in grouped(asked, len).items():
        shortest = length if asked is words else length - limit
        others = [word for size in range(shortest, length + limit + 1) for word in by_length.get(size, ())]
        affix = min(length // 2, _LONGEST_AFFIX) if limit == 1 else 0
        for part in map(itemgetter, (slice(affix), slice(-affix, None)) if affix else [slice(0)]):
            blocks = grouped(others, part)
            for name, block in grouped(own, part).items():
                for start in range(0, len(block), _BATCH):
                    rows, columns = block[start : start + _BATCH], blocks[name]
                    table = cdist(rows, columns, scorer=Levenshtein.distance, score_cutoff=limit, dtype=np.uint8)
                    for row, column in np.argwhere(table <= limit).tolist():
                        yield rows[row], columns[column], table.item(row, column)


def candidates(
    words: Collection[str], limit: int, fold: bool = True, queries: Collection[str] | None = None
) -> dict[Pair, int]:
    """The pairs at most `limit` edits apart, as written or with repetitions folded, and the smaller distance."""
    found = dict(near(words, limit, str, queries))
    if fold:  # folding can also part two words (aba, aaa), so it only adds pairs
        for pair, distance in near(words, limit, fold_repetitions, queries):
            found[pair] = min(distance, found.get(pair, distance))
    return found


def likely_candidates(
    words: Collection[str], key: Callable[[str], str], queries: Collection[str] | None = None, fold: bool = True
) -> set[Pair]:
    """The pairs whose keys are one edit apart, or that are so themselves; two edits where a word is not short."""
    found = {pair for pair, _ in near(words, 1, key, queries)}
    for view in (str, fold_repetitions) if fold else (str,):
        close = near(words, 2, view, queries)
        found.update(pair for pair, distance in close if distance < 2 or max(map(len, pair)) > _SHORT_WORD)
    return found
