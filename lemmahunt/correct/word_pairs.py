"""How much more or less often two words are neighbours than chance has it."""

from collections.abc import Callable
from functools import cache, lru_cache

from lemmahunt.automata.store import has_file, open_database
from lemmahunt.automata.usage import UsageTable, load_usage

_CACHED_PAIRS = 4096
_BELOW_THE_LIST = 1.0
"""A pair that the table lacks is taken to be this much rarer than its rarest one, or as rare as chance has it."""


class WordPairs:
    def __init__(self, weight: Callable[[str, str], float | None], rarest: float, usage: UsageTable) -> None:
        self.weight = weight
        """That of a listed pair of lower-case words."""
        self._rarest = rarest
        self._alone = lru_cache(_CACHED_PAIRS)(lambda word: usage[word].weight if word.isalpha() else None)
        self.attraction = lru_cache(_CACHED_PAIRS)(self._attraction)

    def _attraction(self, first: str, second: str) -> float:
        """The pointwise mutual information of two lower-case words; 0 where nothing is known."""
        if (one := self._alone(first)) is None or (other := self._alone(second)) is None:
            return 0.0
        return one + other - (self.weight(first, second) or max(one + other, self._rarest + _BELOW_THE_LIST))


@cache
def load_word_pairs(lang: str) -> WordPairs:
    if not has_file(lang, "pairs.sqlite"):
        return WordPairs(lambda first, second: None, -_BELOW_THE_LIST, load_usage(lang))
    database = open_database(lang, "pairs")

    def weight(first: str, second: str) -> float | None:
        row = database.execute("SELECT tenths FROM pairs WHERE first = ? AND second = ?", (first, second)).fetchone()
        return row[0] / 10 if row else None

    return WordPairs(weight, database.execute("PRAGMA user_version").fetchone()[0] / 10, load_usage(lang))
