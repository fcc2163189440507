"""Finds the sentence boundaries among the tokens of a paragraph, by the conventions that SoMaJo follows."""

import re
import unicodedata
from collections.abc import Container, Iterable, Iterator

from lemmahunt.annotation import Token
from lemmahunt.read.records import OBJECT
from lemmahunt.read.token_rules import TokenRules

_STOP = re.compile(r"\.+|…+\.*|[!?。！？؟।]+")
_FACE_OR_FOOTNOTE = re.compile(r"[xX]D+|[²³¹⁰⁴-⁹†‡]+")
_ADDRESS_OR_TAG = re.compile(rf"[@#]\w|{OBJECT}")
_LETTER_OR_ROMAN = re.compile(r"[A-Z]|[IVX]+")
_EMPHASIS = ("*", "_", "__", "___")
_OWN, _BOTH, _FULL_STOP = range(3)
"""Whose a dot is: the word's, the word's and the sentence's, or the sentence's alone."""


def may_end_sentence(form: str) -> bool:
    """For a word with a dot of its own, `sure_stops` decides by its neighbours."""
    return form.endswith(".") or _STOP.fullmatch(form) is not None


def sure_stops(tokens: list[Token], stops: Iterable[int], rules: TokenRules) -> tuple[list[int], set[int]]:
    """The stops that can end a sentence where they stand, and those among them whose dot is only a full stop."""
    sure, full = [], set()
    for stop in stops:
        form = tokens[stop].form
        if not form[0].isalnum() or form.lower() in rules.may_end_sentence:
            sure.append(stop)
        elif stop and (role := _role_of_dot(tokens, stop, rules)):
            sure.append(stop)
            if role == _FULL_STOP:
                full.add(stop)
    return sure, full


def _role_of_dot(tokens: list[Token], stop: int, rules: TokenRules) -> int:
    """A function word with a capital shows that a sentence begins. The word before tells whose the dot is."""
    word, before = tokens[stop].form[:-1], tokens[stop - 1].form.lower()
    after = next((token.form for token in tokens[stop + 1 : stop + 5] if token.form[0].isalnum()), "")
    is_in_a_figure = before in "§€$" or before in ":-–/" and tokens[max(stop - 2, 0)].form.isdigit()
    if not before[0].isalnum() and not is_in_a_figure or after and not after[0].isupper():
        return _OWN  # the number of an item, or the middle of a sentence
    begins = after in rules.sentence_starters
    if before.endswith("."):  # a date, or an abbreviation with spaces
        return _BOTH if begins and before[0].isdigit() else _OWN
    is_label = word.isdigit() or _LETTER_OR_ROMAN.fullmatch(word) is not None
    if is_label and before in rules.before_label:
        return _FULL_STOP
    if word in rules.also_words or not is_label and word.isupper() and word.isalpha():
        return _FULL_STOP if begins or not after or word in rules.also_words else _OWN
    if word.isdigit() and before not in rules.before_ordinal:
        return _FULL_STOP if begins or not after else _OWN
    if not begins or word[0].islower():
        return _OWN
    may_be_ordinal = word.isdigit() or word in "IVX" and tokens[stop - 1].form.istitle()
    if len(word) == 1 and is_label and not may_be_ordinal:
        return _FULL_STOP
    return _OWN if "." in word and not word[0].isdigit() else _BOTH


def with_full_stops(tokens: list[Token], first: int, end: int, full: Container[int]) -> list[Token]:
    """`tokens[first:end]`, with the dot cut off those whose index is in `full`."""
    cut = []
    for index in range(first, end):
        form, start, stop = token = tokens[index]
        cut += [Token(form[:-1], start, stop - 1), Token(".", stop - 1, stop)] if index in full else [token]
    return cut


def boundaries(
    tokens: list[Token], stops: Iterable[int], emoticons: Container[int], rules: TokenRules
) -> Iterator[int]:
    """The index of the first token of each sentence but the first. `stops` and `emoticons` are token indexes.

    A stop ends its sentence when a capital, a number, a mention or a hashtag follows.
    Emoticons and closing marks in between stay with the old sentence; opening marks begin the new one.
    """
    for stop in stops:
        boundary, opened = stop + 1, False
        for index in range(stop + 1, len(tokens)):
            form = tokens[index].form
            if not opened and (index in emoticons or _FACE_OR_FOOTNOTE.fullmatch(form)):
                boundary = index + 1
                continue
            if _begins_sentence(form):
                yield boundary
                break
            opens, closes = _direction(tokens, index, rules)
            if opens:
                opened = True
            elif closes and not opened:
                boundary = index + 1
            else:
                break


def _begins_sentence(form: str) -> bool:
    caseless, is_number = unicodedata.category(form[0]) == "Lo", form.removesuffix(".").isnumeric()
    return form[0].isupper() or caseless or is_number or _ADDRESS_OR_TAG.match(form) is not None


def _direction(tokens: list[Token], index: int, rules: TokenRules) -> tuple[bool, bool]:
    """Whether the token may open and may close a quotation or bracket. Spaces tell for a two-way quote."""
    before, token = tokens[index - 1], tokens[index]
    if token.form in rules.two_way_quotes or token.form in _EMPHASIS:
        after = tokens[index + 1] if index + 1 < len(tokens) else None
        if before.end < token.start:
            return True, False
        if not after or token.end < after.start or _closes(after.form) or after.form in rules.two_way_quotes:
            return False, True
        if _opens(before.form):
            return True, False
    return _opens(token.form), _closes(token.form)


def _opens(form: str) -> bool:
    if len(form) > 1:
        return not form.strip("-")
    return form in "'\"¿¡–—" or unicodedata.category(form) in ("Pi", "Ps")


def _closes(form: str) -> bool:
    return len(form) == 1 and (form in "'\"" or unicodedata.category(form) in ("Pf", "Pe"))
