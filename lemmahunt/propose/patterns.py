"""Readings for tokens that are no ordinary words: punctuation, numbers, addresses, emoticons."""

from functools import lru_cache
from typing import Any

import regex

from lemmahunt.automata.tables import read_table
from lemmahunt.propose.reading import Reading
from lemmahunt.propose.search import Grammar
from lemmahunt.read.token_literals import is_literal

_CACHED_STARTS = 2048
_LOWER = "lower"
_LITERAL = "<literal>"
"""In place of a pattern: whatever the tokenizer keeps whole as code, a path or a placeholder."""
_ANYTHING = regex.compile(".*", regex.DOTALL)
_LONGEST_CODE = 5
"""A longer run of lower-case letters is always a word, which spares most tokens the patterns."""
_ALSO_A_WORD = 13.0
"""The weight of a pattern's reading beside those that the token has as a word."""


class TokenPatterns:
    def __init__(self, grammar: Grammar) -> None:
        self._rows: list[Any] = []
        matchers: dict[str, Any] = {}
        for row in read_table(grammar.path("token-classes.tsv"), 3, 5):
            pos, _, pattern, lemma, word = row.fields
            if pos not in grammar.lexicon.tagset.upos:
                raise row.fault(f"{pos} is no word class of root.lexc")
            try:
                matcher = _literal if pattern == _LITERAL else regex.compile(pattern).fullmatch
            except regex.error as error:
                raise row.fault(f"not a valid pattern: {error}") from None
            self._rows.append((matchers.setdefault(pattern, matcher), pos, row.number(1), lemma, bool(word)))
        self._rows_for = lru_cache(_CACHED_STARTS)(self._possible_rows)

    def _possible_rows(self, start: str) -> list[Any]:
        """Those whose pattern may match a token that begins so."""
        return [row[1:] for row in _matching(self._rows_for(start[:-1]) if start[1:] else self._rows, start, True)]

    def readings(self, form: str) -> tuple[list[Reading], bool]:
        """The readings, and whether the token is to be looked up as a word too."""
        if len(form) > _LONGEST_CODE and form.isalpha() and form[1:].islower():
            return [], True
        if not (rows := _matching(self._rows_for(form[: 2 if form.isalpha() else 1]), form, False)):
            return [], True
        is_word = all(row[-1] for row in rows)
        extra = _ALSO_A_WORD * is_word
        return [
            Reading(form, _lemma(match, lemma), pos, ((),), weight + extra, "pattern")
            for match, _, pos, weight, lemma, _ in rows
        ], is_word


def _matching(rows: list[Any], form: str, partial: bool) -> list[Any]:
    """Each row that fits, after its match. Neighbours often share their pattern."""
    found, matcher, match = [], None, None
    for row in rows:
        if row[0] is not matcher:
            matcher = row[0]
            match = matcher(form, partial=True) if partial else matcher(form)
        if match:
            found.append((match, *row))
    return found


def _literal(form: str, partial: bool = False) -> regex.Match[str] | None:
    return _ANYTHING.match(form) if partial or not form.isalpha() and is_literal(form) else None


def _lemma(match: regex.Match[str], lemma: str) -> str:
    return match[0].lower() if lemma == _LOWER else match.expand(lemma) if lemma else match[0]
