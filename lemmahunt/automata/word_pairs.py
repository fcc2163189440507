"""How much more or less often two words are neighbours than chance has it."""

from functools import cache, lru_cache

from lemmahunt.automata.store import open_database
from lemmahunt.automata.usage import load_usage

_CACHED_PAIRS = 8192
_BELOW_THE_LIST = 1.0
"""A pair that the table lacks is taken to be this much rarer than its rarest one, or as rare as chance has it."""


class WordPairs:
    def __init__(self, lang: str) -> None:
        self._database = open_database(lang, "pairs")
        self._usage = load_usage(lang)
        self._rarest = self._database.execute("SELECT max(tenths) FROM pairs").fetchone()[0] / 10
        self.attraction = lru_cache(_CACHED_PAIRS)(self._attraction)

    def weight(self, first: str, second: str) -> float | None:
        """The weight of a listed pair of lower-case words."""
        query = "SELECT tenths FROM pairs WHERE first = ? AND second = ?"
        row = self._database.execute(query, [first, second]).fetchone()
        return row[0] / 10 if row else None

    def _attraction(self, first: str, second: str) -> float:
        """The pointwise mutual information of two lower-case words; 0 where nothing is known."""
        if not (first + second).isalpha() or None in (weights := [self._usage[w].weight for w in (first, second)]):
            return 0.0
        by_chance = sum(filter(None, weights))
        return by_chance - (self.weight(first, second) or max(by_chance, self._rarest + _BELOW_THE_LIST))


@cache
def load_word_pairs(lang: str) -> WordPairs:
    return WordPairs(lang)
