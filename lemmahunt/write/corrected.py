"""Writes a file back with its faulty words replaced, and every other byte as it was."""

import html
import json
import unicodedata
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from operator import attrgetter

from lemmahunt.read.records import Record
from lemmahunt.read.spreadsheet import DELIMITERS
from lemmahunt.write.style import Sentence, Style


def write_corrected(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    raw, copied, before = record.raw, 0, None
    escapes_all = style.input_format == "jsonl" and raw.isascii() and "\\u" in raw
    for sentence in sentences:
        merging = True
        for token, word in zip(*sentence, strict=True):
            if word.norm != word.form and (word.norm or merging):
                # An empty norm has been merged into the word before, so the space between them goes too.
                start = token.start if word.norm or before is None else before
                edits = _edits(record, start, token.end, word.norm)
                stored = [_stored(new, record, style, escapes_all) for _, _, new in edits]
                merging = None not in stored
                for (first, last, _), new in zip(edits, stored, strict=True) if merging else ():
                    raw_start, raw_end = record.raw_span(first, last)
                    raw_start = max(raw_start, copied)
                    yield f"{raw[copied:raw_start]}{new}{_markup_within(record, first, last)}"
                    copied = max(raw_start, raw_end)
            before = token.end
    yield raw[copied:]


def _edits(record: Record, start: int, end: int, norm: str) -> list[tuple[int, int, str]]:
    """The whole word, or single letters where markup inside the word must keep its place."""
    old = (record.text or "")[start:end]
    if any(map(unicodedata.combining, old)) and unicodedata.is_normalized("NFD", old):
        norm = unicodedata.normalize("NFD", norm)
    if not _markup_within(record, start, end):
        return [(start, end, norm)]
    from difflib import SequenceMatcher

    changes = SequenceMatcher(None, old, norm, autojunk=False).get_opcodes()
    return [(start + first, start + last, norm[i:j]) for kind, first, last, i, j in changes if kind != "equal"]


def _markup_within(record: Record, start: int, end: int) -> str:
    gaps, key = record.gaps, attrgetter("start")
    inside = gaps[bisect_left(gaps, start + 1, key=key) : bisect_left(gaps, end, key=key)]
    return "".join(record.raw[gap.raw_start : gap.raw_end] for gap in inside if gap.start == gap.end)


def _stored(text: str, record: Record, style: Style, escapes_all: bool) -> str | None:
    """The text as the file must store it, or `None` if it cannot: then the word stays as it was."""
    fits = text.encode(style.encoding, "ignore").decode(style.encoding) == text
    if style.input_format == "jsonl":
        return json.dumps(text, ensure_ascii=escapes_all or not fits)[1:-1]
    if style.input_format == "xml":
        return html.escape(text, quote=False).encode(style.encoding, "xmlcharrefreplace").decode(style.encoding)
    if style.input_format in ("csv", "tsv"):
        if record.raw[: record.raw_span(0, 0)[0]].endswith('"'):
            text = text.replace('"', '""')
        elif any(sign in text for sign in f'{DELIMITERS}"'):
            return None
    return text if fits else None
