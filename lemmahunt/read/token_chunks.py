"""Splits a chunk, a stretch of clean text without spaces, into tokens.

A scanner with rules for any language does the work. Where the language names a SoMaJo model, the scanner
takes only the plain chunks, on which the two agree, and SoMaJo takes the rest.
"""

import re
from functools import cache
from typing import Any

import regex

from lemmahunt.read.token_facts import TokenFacts

Piece = tuple[str, bool]
"""The text of a token, and whether it is an emoticon or emoji. The pieces of a chunk add up to the chunk."""

LONGEST_HARD_CHUNK = 300
"""SoMaJo's time grows faster than its input, so longer chunks stay with the scanner."""

_EMOJI = r"(?:\p{RI}{2}\ufe0f?|(?=[\p{ExtPict}\p{Emoji_Presentation}]|[0-9\#*]\ufe0f?\u20e3)(?:\p{RI}|\X))"
_SCANNER = regex.compile(
    rf"""
      (?P<emoticon> {_EMOJI}
        | (?:[:;]['o-]?|=)(?:\)+|\(+|(?:D+|P+|p+|[O*/|])(?![\w/])) | [xX]D+(?![\w-]) | <3(?!\d) | \^[_.-]?\^ )
    | (?i:https?://|ftp://|www\.) (?:[^\[\]<>()"“”«»,.;:!?'] | [,.;:!?']++(?=[\w/\#%&=-]) | \(\w*+\))++
    | (?<![\w.%+-]) [\w.%+-]++ @ (?:[\w-]++\.)+ \p{{L}}{{2,}}
    | (?<![\w.-]) (?:[\w-]++\.)+ (?:com|org|net|edu|gov|info|de|eu|uk) \b (?:/[\w/-]*+)?
    | @\w++ | \#\w++(?:-++\w++)*+
    | (?<![\w.]) \p{{L}}(?:\.\p{{L}}(?!\w))++ (?:\.(?!\.))?
    | \d++(?:[.,:/]\d++)++
    | (?P<word> -?\w++(?:-\w++)*+(?:-(?![->]))? )
    | [!?]++ | \.{{2,}}+ | …++(?:\.{{2,}}+)? | -++>? | <-++ | /++ | (?P<rule>[_=*~])(?P=rule){{7}}(?P=rule)*+ | \X
    """,
    regex.VERBOSE,
)
_PLAIN = regex.compile(
    rf"""(?:
        (?: (?<![\w@\#-]) \#\w++(?:-\w++)*+ | (?<![\w.-])@\w++ | (?<![\w-])(?!x[Dd]|XD)\p{{L}}++(?:-\p{{L}}++)*+-?
          | (?<![\w.,/-])\d{{1,9}}+(?![.,]\d|\.\.)
        ) (?![\w@\#-])
      | [,!?"„“”»«–%€] | …++(?!\.) | (?<![.…])\.{{2,}}+(?![\w-]*+\.\w) | \.(?![\w./-])
      | [:;](?![^"„“”»«]) | (?<![\w)])\((?![(-]) | (?<!in|inn|\()\)(?![-:=xo']) | (?<=\p{{L}}{{2}})/(?!in|en)(?=\p{{L}}{{2}})
      | ^[-&/+=|*]$ | (?<![\w])-(?![\w-]) | {_EMOJI}
    )++""",
    regex.VERBOSE,
)
_DOTTED = re.compile(r"[^\W\d_]+(?=\.)")
_APOSTROPHE = re.compile(r"(?<=[^\W_])['’‘´`′](?=[^\W\d_])")
_SHORT_PARTS = re.compile(r"(?:[^\W\d_]{1,4}\.)+")
_FILLER = "q"


class ChunkSplitter:
    """Splits the chunks of one language."""

    def __init__(self, facts: TokenFacts) -> None:
        self._facts = facts

    def split(self, chunk: str) -> list[Piece]:
        """The tokens of the chunk."""
        # Both engines keep a word whole once its inner marks look like letters.
        masked = self._facts.inside_word.sub(_fill, _APOSTROPHE.sub(_FILLER, chunk))
        pieces = self._by_somajo(masked) if self.is_hard(masked) else self._by_scanner(masked)
        if masked == chunk:
            return pieces
        unmasked, start = [], 0
        for form, emoticon in pieces:
            unmasked.append((chunk[start : start + len(form)], emoticon))
            start += len(form)
        return unmasked

    def is_hard(self, chunk: str) -> bool:
        """Whether the chunk needs SoMaJo."""
        if not self._facts.somajo or not 1 < len(chunk) <= LONGEST_HARD_CHUNK:
            return False
        if not _PLAIN.fullmatch(chunk):
            return True
        # An abbreviation is plain only on its own, not at the end of a hyphenated word or before more dots.
        return "." in chunk and any(
            self._facts.takes_dot(word[0]) and (chunk[: word.start()].strip("(") or ".." in chunk)
            for word in _DOTTED.finditer(chunk)
        )

    def _by_scanner(self, chunk: str) -> list[Piece]:
        pieces: list[Piece] = []
        after_word = False
        for match in _SCANNER.finditer(chunk):
            form, kind = match[0], match.lastgroup
            if form == "." and after_word and self._facts.takes_dot(pieces[-1][0]):
                pieces[-1] = (pieces[-1][0] + form, False)
            else:
                pieces.append((form, kind == "emoticon"))
            after_word = kind == "word"
        return pieces

    def _by_somajo(self, chunk: str) -> list[Piece]:
        tokens = [token for part in _somajo(self._facts.somajo).tokenize_text([chunk]) for token in part]
        if "".join(token.text for token in tokens) != chunk or not all(token.text for token in tokens):
            return self._by_scanner(chunk)  # SoMaJo has dropped or repeated a character
        pieces: list[Piece] = []
        for token in tokens:
            if pieces and self._continues_abbreviation(pieces[-1][0], token.text):
                pieces[-1] = (pieces[-1][0] + token.text, False)
            else:
                pieces.append((token.text, token.token_class == "emoticon"))
        return pieces

    def _continues_abbreviation(self, before: str, form: str) -> bool:
        """SoMaJo cuts a dotted abbreviation after each dot."""
        if not _SHORT_PARTS.fullmatch(before):
            return False
        if len(form) == 1:
            return form.isalpha() and before[-3:-2] in ("", ".")
        return _SHORT_PARTS.fullmatch(form) is not None and (
            len(form) == 2 or before[1] == "." or (before + form).lower() in self._facts.abbreviations
        )


def _fill(match: "regex.Match[str]") -> str:
    return _FILLER * len(match[0])


@cache
def _somajo(model: str) -> Any:
    from somajo import SoMaJo

    return SoMaJo(model, split_sentences=False)  # type: ignore[arg-type]
