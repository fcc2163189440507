"""Writes a row a token: TSV, the aligned table, and the pairs of MultiLexNorm."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter

from lemmahunt.annotation import Annotation, Token
from lemmahunt.read.records import Record
from lemmahunt.write.style import Sentence, Style, meta_text

COLUMNS = ("form", "norm", "lemma", "pos", "feats", "parts", "flags")
EXTRA_COLUMNS: dict[str, Callable[[Record, Token, Annotation], str]] = {
    "confidence": lambda record, token, word: f"{word.confidence:.3f}",
    "full_lemma": lambda record, token, word: word.full_lemma or word.lemma or "_",
    "upos": lambda record, token, word: word.upos or "_",
    "id": lambda record, token, word: meta_text(record.id) or "_",
    "start": lambda record, token, word: str(token.start),
    "end": lambda record, token, word: str(token.end),
}
_FIELDS = itemgetter(slice(8))
_WIDEST = 40
"""A longer form, such as a URL, pushes only its own row aside."""
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_BOLD, _FAINT, _RED, _GREEN, _CYAN = "1", "2", "31", "32", "36"


def rows(record: Record, sentence: Sentence, extra: tuple[str, ...]) -> list[str]:
    """The tab-separated row of each token."""
    lines = [
        f"{form}\t{norm or '_'}\t{lemma or '_'}\t{pos or '_'}\t{feats or '_'}"
        f"\t{'+'.join(parts) if parts else '_'}\t{','.join(flags) if flags else '_'}"
        for form, norm, lemma, pos, _, feats, parts, flags in map(_FIELDS, sentence.annotations)
    ]
    if extra:
        lines = [
            "\t".join([line, *(EXTRA_COLUMNS[name](record, token, word) for name in extra)])
            for line, token, word in zip(lines, *sentence, strict=True)
        ]
    return lines


def write_tsv(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    for sentence in sentences:
        yield "\n".join(rows(record, sentence, style.extra)) + ("\n" if record.unfinished else "\n\n")


def write_pairs(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    for sentence in sentences:
        yield "".join(f"{word.form}\t{word.norm}\n" for word in sentence.annotations)
        yield "" if record.unfinished else "\n"


def write_table(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    for sentence in sentences:
        table = [[*COLUMNS, *style.extra], *(row.split("\t") for row in rows(record, sentence, style.extra))]
        table = [[_CONTROL.sub("\ufffd", cell) for cell in row] for row in table]  # they would steer the terminal
        ordinary = [row for row in table if len(row[0]) <= _WIDEST]
        widths = [max(map(_width, column)) for column in zip(*ordinary, strict=True)]
        for number, row in enumerate(table):
            colours = _colours(row) if number else [_BOLD] * len(row)
            cells = [
                (f"\x1b[{colour}m{cell}\x1b[0m" if colour and style.colour else cell) + " " * (width - _width(cell))
                for cell, colour, width in zip(row, colours, widths, strict=True)
            ]
            yield "  ".join(cells).rstrip() + "\n"
        yield "\n"


def _colours(row: list[str]) -> list[str]:
    spelling = [_RED, _GREEN] if row[0] != row[1] else ["", _FAINT]
    return [*spelling, "", _CYAN, _FAINT, *(_FAINT if cell == "_" else "" for cell in row[5:])]


def _width(cell: str) -> int:
    """Columns on a terminal. An emoji sequence takes two, however many characters it has."""
    if cell.isascii() or len(cell) > 4 * _WIDEST:
        return len(cell)
    import regex

    return sum(
        2 if unicodedata.east_asian_width(cluster[0]) in "WF" or regex.search(r"[\ufe0f\p{RI}]", cluster) else 1
        for cluster in regex.findall(r"\X", cell)
    )
