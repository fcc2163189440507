"""What corpora say about a spelling, right or wrong."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from lemmahunt.automata.edit_rules import WORD_END, WORD_START
from lemmahunt.automata.search import best_weight
from lemmahunt.automata.store import open_database, read_automaton

_STRANGE_LETTER = 2.7
"""The weight of each letter in a word that the letter models cannot read."""


class Usage(NamedTuple):
    weight: float | None = None
    capital_share: float | None = None
    cluster: int = 0
    foreign_weight: float | None = None
    """Its weight in the foreign language that most often turns up in this one."""


class UsageTable:
    def __init__(self, lang: str) -> None:
        self._lang = lang
        self._database = open_database(lang, "words")

    def __getitem__(self, text: str) -> Usage:
        query = "SELECT weight, capital, cluster, abroad FROM words WHERE word = ?"
        row = self._database.execute(query, [text.casefold()]).fetchone() if text.isprintable() else None
        return Usage(*row) if row else Usage()

    def cased_forms(self, heaviest: float) -> Iterator[tuple[str, bool]]:
        """The words up to a weight, once with and once without a capital where each is frequent enough."""
        for word, weight, capital in self._database.execute(
            "SELECT word, weight, capital FROM words WHERE weight < ?", [heaviest]
        ).fetchall():
            share = min(max(0.5 if capital is None else capital, 0.02), 0.98)
            yield from (
                (word, side) for side in (False, True) if weight - math.log(share if side else 1 - share) < heaviest
            )

    def letter_weight(self, text: str, kind: str = "") -> float:
        """How well the letter quintuples of a word fit the language's words, or its `foreign` or `unlisted` ones."""
        model = read_automaton(self._lang, f"{kind}-letters" if kind else "letters")
        weight = best_weight(WORD_START + text + WORD_END, model) if text.isalpha() else None
        return _STRANGE_LETTER * len(text) if weight is None else weight


@cache
def load_usage(lang: str) -> UsageTable:
    return UsageTable(lang)
