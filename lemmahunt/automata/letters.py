"""What counts as the letters of a word, in any script."""

import regex

_LETTERS_AND_MARKS = regex.compile(r"[\p{L}\p{M}]+").fullmatch


def is_letters(text: str) -> bool:
    """`str.isalpha`, but with the marks that many scripts write their vowels with."""
    return text.isalpha() or not text.isascii() and _LETTERS_AND_MARKS(text) is not None
