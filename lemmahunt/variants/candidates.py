"""The pairs of spellings that are close enough to be worth a filter's time."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import product

from lemmahunt.variants.levenshtein import Trie

Pair = tuple[str, str]
"""Two spellings, the smaller one first."""

LONGEST_WORD = 100
"""Characters. A longer string is no word, and is paired with nothing."""

_SHORT_WORD = 4
_REPEATED = re.compile(r"(\D)\1+", re.DOTALL)


def spelling(form: str) -> str:
    """The form as all methods see it: in lower case, each diacritic a character of its own."""
    return unicodedata.normalize("NFD", form.lower())


def fold_repetitions(word: str) -> str:
    return _REPEATED.sub(r"\1", word)


def ordered(first: str, second: str) -> Pair:
    return (first, second) if first < second else (second, first)


def grouped(words: Iterable[str], key: Callable[[str], str]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for word in words:
        groups[key(word)].append(word)
    return groups


def near(
    words: Collection[str], limit: int, key: Callable[[str], str] = str, queries: Collection[str] | None = None
) -> Iterator[tuple[Pair, int]]:
    """The pairs whose keys are at most `limit` edits apart, with that distance.

    With `queries`, only pairs of a query and a word.
    """
    groups = grouped(words, key)
    stored = groups if queries is None else grouped(queries, key)  # the few queries make the cheaper trie
    walkers, members = list(groups.values()), list(stored.values())
    for walker, member, distance in Trie(list(stored)).within(list(groups), limit):
        for first, second in product(walkers[walker], members[member]):
            if first < second:
                yield (first, second), distance
            elif queries is not None and first != second:
                yield (second, first), distance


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
