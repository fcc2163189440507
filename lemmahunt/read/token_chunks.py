"""Splits a chunk, a stretch of clean text without spaces, into tokens, with the cheapest means that will do.

A word with one mark after it is split at sight. The scanner takes nearly all the rest. SoMaJo, which needs
longer to load than the scanner needs for 100,000 tokens, gets only the shapes that the language calls hard.
"""

import re
from functools import cache
from typing import Any

from lemmahunt.read.token_literals import MASK, masked_in_chunk
from lemmahunt.read.token_marks import FILLER, with_plain_marks
from lemmahunt.read.token_rules import TokenRules
from lemmahunt.read.token_scanner import Piece, Scanner

LONGEST_HARD_CHUNK = 300
"""SoMaJo's time grows faster than its input, so longer chunks stay with the scanner."""

_LETTERS = "[A-Za-zÄÖÜäöüß]++"
_WORD_AND_MARK = re.compile(rf"(@{_LETTERS}|(?![xX]D|www\.)#?{_LETTERS}(?:-{_LETTERS})*+)([,:.]|[!?]++)?")
# After two small letters and before a capital, ‘ closes a quotation.
_APOSTROPHE = re.compile(r"['’‘´`′](?<=[^\W_].)(?=[^\W\d_])(?!(?<=[a-zäöüß]{2}‘)[A-ZÄÖÜ])")


class ChunkSplitter:
    """Splits the chunks of one language."""

    def __init__(self, rules: TokenRules) -> None:
        self._rules = rules
        self._scanner = Scanner(rules)

    def split(self, chunk: str) -> list[Piece]:
        """The tokens of the chunk."""
        if plain := _WORD_AND_MARK.fullmatch(chunk):
            word, mark = plain.groups()
            if not mark:
                return [(word, False)]
            if mark != "." or not ("-" in word or self._rules.takes_dot(word)):
                return [(word, False), (mark, False)]
        # Both engines keep a word whole once its inner marks look like letters.
        masked = with_plain_marks(masked_in_chunk(chunk) if len(chunk) <= LONGEST_HARD_CHUNK else chunk)
        masked = self._rules.pattern("inside-word").sub(_fill, _APOSTROPHE.sub(FILLER, masked))
        if "(" in masked or "[" in masked:
            masked = self._rules.pattern("optional-letters").sub(_fill, masked)
        pieces = self._by_somajo(masked) if self._is_hard(masked) else self._scanner.split(masked)
        if masked == chunk:
            return pieces
        unmasked, start = [], 0
        for form, emoticon in pieces:
            unmasked.append((chunk[start : start + len(form)], emoticon))
            start += len(form)
        return unmasked

    def _is_hard(self, chunk: str) -> bool:
        fits = bool(self._rules.somajo) and 1 < len(chunk) <= LONGEST_HARD_CHUNK and MASK not in chunk
        return fits and self._rules.pattern("hard").search(chunk) is not None

    def _by_somajo(self, chunk: str) -> list[Piece]:
        tokens = [token for part in _somajo(self._rules.somajo).tokenize_text([chunk]) for token in part]
        if "".join(token.text for token in tokens) != chunk or not all(token.text for token in tokens):
            return self._scanner.split(chunk)  # SoMaJo has dropped or repeated a character
        return [(token.text, token.token_class == "emoticon") for token in tokens]


def _fill(match: Any) -> str:
    return FILLER * len(match[0])


@cache
def _somajo(model: str) -> Any:
    from somajo import SoMaJo

    return SoMaJo(model, split_sentences=False)
