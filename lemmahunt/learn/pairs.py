"""Reads the files that `train` learns from."""

import logging
import math
from collections.abc import Iterable
from pathlib import Path

from lemmahunt.correct.alignment import Pair
from lemmahunt.errors import InputError
from lemmahunt.read.columns import InputRow, read_rows, read_sentences
from lemmahunt.read.streams import source_name

_PAIRS_PER_STRAY_LINE = 1000
"""Published corpora have the odd line without a norm. More of them mean that the file has another format."""

_log = logging.getLogger("lemmahunt")


def read_pairs(path: Path | None, encoding: str | None = None) -> list[list[Pair]]:
    """Sentences of (form, norm), from lines of `form<TAB>norm` with a blank line after each sentence."""
    sentences, stray = [], []
    for rows in _without_quotes(list(read_sentences(path, 1, encoding))):
        sentence: list[Pair] = []
        for row in rows:
            if len(row.fields) == 1:
                stray.append(row)
            else:
                sentence.append(_pair(row, first=not sentence))
        if sentence:
            sentences.append(sentence)
    if len(stray) * _PAIRS_PER_STRAY_LINE > sum(map(len, sentences)):
        sign = next((sign for sign in ";, " if sign in stray[0].fields[0]), None)
        hint = f"; if '{sign}' separates them, save the file with tabs" if sign else ""
        raise stray[0].fault(f"expected a form and its norm with a tab between them, found no tab{hint}")
    for row in stray:
        _log.warning("%s", row.fault("no tab between form and norm; the line is left out"))
    if not sentences:
        raise InputError(f"{source_name(path)} holds no pairs; write a form, a tab and its norm on each line")
    return sentences


def read_word_counts(paths: Iterable[Path], encoding: str | None = None) -> dict[str, float]:
    """Words with their counts, from lines of `word` or `word<TAB>count`. Any other second column counts as 1."""
    counts: dict[str, float] = {}
    for path in paths:
        rows = [row.fields for row in read_rows(path, 1, encoding) if row.fields and not row.fields[0].startswith("#")]
        if not rows:
            raise InputError(f"{path} holds no words")
        for word, *rest in rows:
            counts[word] = counts.get(word, 0) + _count(rest[0] if rest else "")
    return counts


def _without_quotes(sentences: list[list[InputRow]]) -> list[list[InputRow]]:
    """Undo an export that quoted every field, as R does. Quotation marks around only some words belong to them."""

    def quoted(field: str) -> bool:
        return len(field) > 1 and field[0] == field[-1] == '"'

    words = [field for rows in sentences for row in rows for field in row.fields if any(map(str.isalpha, field))]
    if not words or not all(map(quoted, words)):
        return sentences
    return [
        [row._replace(fields=[f[1:-1] if quoted(f) else f for f in row.fields]) for row in rows] for rows in sentences
    ]


def _count(text: str) -> float:
    try:
        return float(text) if 0 < float(text) < math.inf else 1.0
    except ValueError:
        return 1.0


def _pair(row: InputRow, first: bool) -> Pair:
    form, norm, *more = row.fields
    if any(more):
        raise row.fault(f"expected 2 tab-separated columns, found {len(row.fields)}; keep only the form and its norm")
    if not form:
        raise row.fault(f"the form before '{norm}' is empty")
    if first and not norm:
        raise row.fault(f"an empty norm joins '{form}' to the word before it, but the sentence starts here")
    return form, norm
