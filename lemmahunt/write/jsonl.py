"""Writes JSON Lines: an object a record, with each token's offsets into its text."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from lemmahunt.annotation import Annotation, Token
from lemmahunt.read.records import Record
from lemmahunt.write.style import Sentence, Style

_ENCODER = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))


def write_jsonl(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    if record.text is None:
        return
    source = {"source_file": style.source} if style.source else {}
    head = _encoded({"id": record.id, **source, "meta": record.meta, "text": record.text})
    yield f'{head[:-1]},"sentences":['
    for number, sentence in enumerate(sentences):
        yield ("," if number else "") + _encoded(list(map(_token, *sentence)))
    yield "]}\n"


def _token(token: Token, word: Annotation) -> dict[str, Any]:
    return {**word._asdict(), "words": [part._asdict() for part in word.words], "start": token.start, "end": token.end}


def _encoded(value: Any) -> str:
    """Some readers end a line at these characters too."""
    return _ENCODER.encode(value).replace("\x85", "\\u0085").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")
