"""What corpora say about a spelling, right or wrong."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.store import read_automaton, read_keyed

_STRANGE_LETTER = 2.7
"""The weight of each letter in a word that the letter models cannot read."""


class Usage(NamedTuple):
    weight: float | None = None
    capital_share: float | None = None
    cluster: int = 0
    foreign_weight: float | None = None
    """Its weight in the foreign language that most often turns up in this one."""


UNKNOWN = Usage()
_new: Any = tuple.__new__


class UsageTable:
    def __init__(self, lang: str) -> None:
        self._lang = lang
        self._table = read_keyed(lang, "words.keyed")

    def __getitem__(self, text: str) -> Usage:
        row = self._table.get(text.casefold())
        return _new(Usage, row) if row else UNKNOWN

    def words(self) -> Iterator[str]:
        """Those of the language's own frequency list."""
        return (word for word, (weight, *_) in self._table.items() if weight is not None)

    def cased_forms(self, heaviest: float) -> Iterator[tuple[str, bool]]:
        """The words up to a weight, once with and once without a capital where each is frequent enough."""
        for word, (weight, capital, *_) in self._table.items():
            if weight is None or weight >= heaviest:
                continue
            share = min(max(0.5 if capital is None else capital, 0.02), 0.98)
            yield from (
                (word, side) for side in (False, True) if weight - math.log(share if side else 1 - share) < heaviest
            )

    def letter_weight(self, text: str, kind: str = "") -> float:
        """How well the letter quintuples of a word fit the language's words, or its `foreign` or `unlisted` ones."""
        model = read_automaton(self._lang, f"{kind}-letters" if kind else "letters")
        weight = model.walked(text, math.inf) if is_letters(text) else math.inf
        return _STRANGE_LETTER * len(text) if weight == math.inf else weight


@cache
def load_usage(lang: str) -> UsageTable:
    return UsageTable(lang)
