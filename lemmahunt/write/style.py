"""What every writer is given beside the record."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from lemmahunt.annotation import Annotation, Token
from lemmahunt.read.records import Record

_CONTROL = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u202a-\u202e\u2066-\u2069]")


class Sentence(NamedTuple):
    """Tokens with their offsets, and an annotation for each."""

    tokens: Sequence[Token]
    annotations: Sequence[Annotation]


class Style(NamedTuple):
    input_format: str
    extra: tuple[str, ...] = ()
    """Names of further columns."""
    colour: bool = False
    encoding: str = "utf-8"
    source: str = ""
    """The name of the input file, where several go to one output."""
    escapes: bool = False
    """New letters beyond ASCII are to be spelled out."""
    head: str = ""
    """What the output begins with."""
    width: int | None = None
    """That of the terminal, if the output goes to one."""


Writer = Callable[[Record, Iterable[Sentence], Style], Iterator[str]]
"""Writes one record. It knows nothing of other records, so any process can do it."""


def meta_text(value: Any) -> str:
    """A value of a record's metadata, on one line and without control characters."""
    if not isinstance(value, str):
        import json

        value = "" if value is None else json.dumps(value, ensure_ascii=False)
    return " ".join((value if value.isprintable() else _CONTROL.sub("", value)).split())
