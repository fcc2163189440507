"""Readings for tokens that are no ordinary words: punctuation, numbers, addresses, emoticons."""

import regex

from lemmahunt.automata.tables import read_table
from lemmahunt.propose.reading import Reading
from lemmahunt.propose.search import Grammar

_LOWER = "lower"
_LONGEST_CODE = 5
"""A longer run of lower-case letters is always a word, which spares most tokens the patterns."""
_ALSO_A_WORD = 13.0
"""The weight of a pattern's reading beside those that the token has as a word."""


class TokenPatterns:
    def __init__(self, grammar: Grammar) -> None:
        self._rows, matchers = [], {}
        for row in read_table(grammar.path("token-classes.tsv"), 3, 5):
            pos, _, pattern, lemma, word = row.fields
            if pos not in grammar.lexicon.tagset.upos:
                raise row.fault(f"{pos} is no word class of root.lexc")
            try:
                matchers[pattern] = regex.compile(pattern).fullmatch
            except regex.error as error:
                raise row.fault(f"not a valid pattern: {error}") from None
            self._rows.append((list(matchers).index(pattern), pos, row.number(1), lemma, bool(word)))
        self._matchers = list(matchers.values())
        self._any = regex.compile("|".join(f"(?:{pattern})" for pattern in matchers)).fullmatch

    def readings(self, form: str) -> tuple[list[Reading], bool]:
        """The readings, and whether the token is to be looked up as a word too."""
        if len(form) > _LONGEST_CODE and form.isalpha() and form[1:].islower() or not self._any(form):
            return [], True
        matches = [matcher(form) for matcher in self._matchers]
        rows = [(match, *row[1:]) for row in self._rows if (match := matches[row[0]])]
        is_word = all(row[4] for row in rows)
        extra = _ALSO_A_WORD * is_word
        return [
            Reading(form, _lemma(match, lemma), pos, ((),), weight + extra, "pattern")
            for match, pos, weight, lemma, _ in rows
        ], is_word


def _lemma(match: regex.Match[str], lemma: str) -> str:
    return match[0].lower() if lemma == _LOWER else match.expand(lemma) if lemma else match[0]
