"""Finds the sentence boundaries among the tokens of a paragraph, by the conventions that SoMaJo follows."""

import re
import unicodedata
from collections.abc import Container, Iterable, Iterator

from lemmahunt.annotation import Token
from lemmahunt.read.token_facts import TokenFacts

_STOP = re.compile(r"\.+|…+\.*|[!?。！？؟।]+")
_FACE_OF_LETTERS = re.compile(r"[xX]D+")
_ADDRESS_OR_TAG = re.compile(r"[@#]\w")


def may_end_sentence(form: str, facts: TokenFacts) -> bool:
    return _STOP.fullmatch(form) is not None or form.lower() in facts.may_end_sentence


def boundaries(
    tokens: list[Token], stops: Iterable[int], emoticons: Container[int], facts: TokenFacts
) -> Iterator[int]:
    """The index of the first token of each sentence but the first. `stops` and `emoticons` are token indexes.

    A stop ends its sentence when a capital, a number, a mention or a hashtag follows.
    Emoticons and closing marks in between stay with the old sentence; opening marks begin the new one.
    """
    for stop in stops:
        boundary, opened = stop + 1, False
        for index in range(stop + 1, len(tokens)):
            form = tokens[index].form
            if not opened and (index in emoticons or _FACE_OF_LETTERS.fullmatch(form)):
                boundary = index + 1
                continue
            if _begins_sentence(form):
                yield boundary
                break
            opens, closes = _direction(tokens, index, facts)
            if opens:
                opened = True
            elif closes and not opened:
                boundary = index + 1
            else:
                break


def _begins_sentence(form: str) -> bool:
    caseless = unicodedata.category(form[0]) == "Lo"
    return form[0].isupper() or caseless or form.isnumeric() or _ADDRESS_OR_TAG.match(form) is not None


def _direction(tokens: list[Token], index: int, facts: TokenFacts) -> tuple[bool, bool]:
    """Whether the token may open and may close a quotation or bracket. Spaces tell for a two-way quote."""
    before, token = tokens[index - 1], tokens[index]
    if token.form in facts.two_way_quotes:
        if before.end < token.start or _opens(before.form):
            return True, False
        if index + 1 == len(tokens) or token.end < tokens[index + 1].start or _closes(tokens[index + 1].form):
            return False, True
    return _opens(token.form), _closes(token.form)


def _opens(form: str) -> bool:
    if len(form) > 1:
        return not form.strip("-")
    return form in "'\"¿¡–—" or unicodedata.category(form) in ("Pi", "Ps")


def _closes(form: str) -> bool:
    return len(form) == 1 and (form in "'\"" or unicodedata.category(form) in ("Pf", "Pe"))
