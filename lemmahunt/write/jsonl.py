"""Writes JSON Lines: an object a record, with each token's offsets into its text."""

import json
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from lemmahunt.annotation import Annotation
from lemmahunt.read.records import Record
from lemmahunt.read.tokenizer import MAX_TOKEN
from lemmahunt.write.style import Sentence, Style

_UNSAFE = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_ENCODER = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))


def write_jsonl(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    if record.text is None:
        return
    source = {"source_file": style.source} if style.source else {}
    head = _encoded({"id": record.id, **source, "meta": record.meta, "text": record.text})
    yield f'{head[:-1]},"sentences":['
    for number, sentence in enumerate(sentences):
        tokens = [
            f'{(_cached if len(word.form) <= MAX_TOKEN else _members)(word)},"start":{token.start},"end":{token.end}}}'
            for token, word in zip(*sentence, strict=True)
        ]
        yield f"{',' if number else ''}[{','.join(tokens)}]"
    yield "]}\n"


def _members(word: Annotation) -> str:
    """The token's object, still open for its offsets."""
    members = {"confidence": round(float(word.confidence), 3), "words": [part._asdict() for part in word.words]}
    return _encoded(word._asdict() | members)[:-1]


_cached = lru_cache(maxsize=20_000)(_members)


def _encoded(value: Any) -> str:
    """Some readers end a line at these characters too, and a terminal obeys others."""
    text = _ENCODER.encode(value)
    return text if text.isprintable() else _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
