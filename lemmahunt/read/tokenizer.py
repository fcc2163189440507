"""Cuts raw text into sentences of tokens that know their place in it."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from lemmahunt.annotation import Token
from lemmahunt.read.token_chunks import LONGEST_HARD_CHUNK, ChunkSplitter
from lemmahunt.read.token_cleaning import CleanText, clean_form
from lemmahunt.read.token_literals import MASK, masked_over_spaces
from lemmahunt.read.token_rules import TokenRules
from lemmahunt.read.token_sentences import boundaries, may_end_sentence, sure_stops, with_full_stops

__all__ = ["MAX_SENTENCE", "MAX_TOKEN", "Tokenizer", "clean_form"]

MAX_TOKEN = 200
"""Characters in the longest token worth analysing. The tokenizer passes longer ones through whole."""
MAX_SENTENCE = 500
"""Tokens in the longest sentence. A longer one is cut into windows of this size."""

_CACHED_CHUNKS = 50_000
_SINGLE_QUOTED = re.compile(
    r"""  '(?<![\w:;']')(?!') (?:[^']|(?<=\w)'(?=\w)){1,500}+ '(?![\w'])
        | [‘‚](?<!\w.) (?:[^‘‚’]|(?<=\w)’(?=\w)){1,500}+ ’(?!\w)""",
    re.VERBOSE,
)
_NUMBER_AHEAD = re.compile(r"\s\d")
_NUMBER_BEHIND = re.compile(r"(?<=\d\s)")
_ORDINARY, _STOP, _EMOTICON, _DOT_UNLESS_NUMBER, _UNIT_AND_DOT = range(5)
_Pieces = list[tuple[str, int, int]]
_new: Any = tuple.__new__  # a third of the time of Token(...)


class Tokenizer:
    """The tokenizer of one language. A language without `grammars/<lang>/tokenizer.tsv` gets neutral rules."""

    def __init__(self, lang: str = "de") -> None:
        self._rules = TokenRules(lang)
        self._splitter = ChunkSplitter(self._rules)
        self._cache: dict[str, _Pieces] = {}

    def sentences(self, text: str) -> list[list[Token]]:
        """The sentences of one post or paragraph.

        No sentence and no form is empty, and only a literal holds spaces. Tokens are in order and do not overlap;
        `text[start:end]` is a token's original spelling, and only whitespace and invisible characters lie between.
        """
        clean = CleanText(text)
        plain = marked = str.__str__(clean.text)  # compiled code takes no subclass, such as NumPy's
        if "`" in plain or "{" in plain or "<" in plain or "$" in plain:
            marked = masked_over_spaces(plain)
        if "'" in plain or "’" in plain:
            marked = _SINGLE_QUOTED.sub(self._mark_quotes, marked)
        tokens, stops, emoticons = _tokens(plain, marked, self._cache, self._split)
        stops, full = sure_stops(tokens, stops, self._rules)
        sentences = []
        for first, end in pairwise([0, *boundaries(tokens, stops, emoticons, self._rules), len(tokens)]):
            whole = with_full_stops(tokens, first, end, full) if full else tokens[first:end]
            for start in range(0, len(whole), MAX_SENTENCE):
                sentences.append(whole[start : start + MAX_SENTENCE])
        del tokens, whole  # so that a very long line is never held twice
        return clean.restore(sentences)

    def _mark_quotes(self, match: re.Match[str]) -> str:
        """Only its partner tells a single quote from an apostrophe, so pairs are split like double quotes."""
        return match[0] if self._rules.pattern("clitic").match(match[0]) else f'"{match[0][1:-1]}"'

    def _split(self, chunk: str) -> _Pieces:
        """The form, length and role of each token in a chunk."""
        pieces, before = [], ""
        for form, emoticon in self._splitter.split(chunk):
            if emoticon:
                role = _EMOTICON
            elif form == "." and f"{before.lower()}." in self._rules.before_number:
                role = _DOT_UNLESS_NUMBER
            elif form[-1] == "." and form[:-1] in self._rules.units:
                role = _UNIT_AND_DOT
            else:
                role = _STOP if may_end_sentence(form) else _ORDINARY
            pieces.append((form, len(form), role))
            before = form
        if len(chunk) <= LONGEST_HARD_CHUNK:
            if len(self._cache) >= _CACHED_CHUNKS:
                self._cache.clear()
            self._cache[chunk] = pieces
        return pieces


def _tokens(
    text: str, marked: str, known: dict[str, _Pieces], split: Callable[[str], _Pieces]
) -> tuple[list[Token], list[int], set[int]]:
    """The tokens of clean text, with the indexes of those that may end a sentence and of emoticons."""
    tokens: list[Token] = []
    stops: list[int] = []
    emoticons: set[int] = set()
    end = 0
    for chunk in marked.split():
        start = marked.find(chunk, end)
        if chunk.isalpha():
            end = start + len(chunk)
            tokens.append(_new(Token, (chunk, start, end)))
            continue
        for form, length, role in known.get(chunk) or split(chunk):
            end = start + length
            if role:
                if role == _EMOTICON:
                    emoticons.add(len(tokens))
                elif role == _UNIT_AND_DOT:
                    if _NUMBER_BEHIND.match(text, start):
                        tokens.append(Token(form[:-1], start, end - 1))
                        stops.append(len(tokens))
                        form, start = ".", end - 1
                elif role == _DOT_UNLESS_NUMBER and _NUMBER_AHEAD.match(text, end):
                    start = tokens.pop().start
                    form = text[start:end]
                else:
                    stops.append(len(tokens))
            tokens.append(_new(Token, (form, start, end)))
            start = end
    if marked != text:
        for index, (form, start, end) in enumerate(tokens):
            if '"' in form or MASK in form:
                tokens[index] = Token(" ".join(text[start:end].split()), start, end)
    return tokens, stops, emoticons
