"""Finds the text and the id among the named fields of a table or a JSON object."""

import unicodedata
from collections.abc import Iterable

from lemmahunt.read.tokenizer import clean_form

TEXT_FIELDS = ("text", "full_text", "body", "content", "message", "tweet", "comment", "post", "sentence")


def folded(name: str) -> str:
    """A field's name, whatever its letter case, padding and Unicode form."""
    return name.strip().lower() if name.isascii() else unicodedata.normalize("NFKC", clean_form(name)).strip().lower()


def matching(names: Iterable[str], wanted: str) -> list[str]:
    """The names that mean `wanted`: itself if it is there, or else its other spellings."""
    found = [name for name in names if folded(name) == folded(wanted)]
    return [name for name in found if name == wanted] or found


def text_fields(names: Iterable[str], wanted: str | None) -> list[str]:
    """The names that may hold the text. Unless there is exactly one, the user must choose."""
    names = list(names)
    if wanted is not None:
        return matching(names, wanted)
    return matching(names, TEXT_FIELDS[0]) or [name for name in names if folded(name) in TEXT_FIELDS]


def no_single_field(names: Iterable[str], found: list[str], wanted: str | None) -> str:
    """The problem, where `text_fields` has found none or several."""
    if found:
        return f"the text may be in {' or '.join(map(repr, found[:5]))}; choose with --field"
    listed = ", ".join(repr(name[:30]) for name in list(names)[:12]) or "none"
    return f"no field {wanted or 'text'!r} (found {listed}); name the one that holds the text with --field"
