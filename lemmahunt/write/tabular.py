"""Writes a row a token: TSV, the aligned table, and the pairs of MultiLexNorm."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from lemmahunt.annotation import Annotation, Token
from lemmahunt.read.records import Record
from lemmahunt.write.grid import laid_out, natural_width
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
_SPELT_OUT = 4
"""The columns that stay apart in a narrow table."""
_SELF_EVIDENT = re.compile(r"\A\w+=(?!Yes)")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_BOLD, _FAINT, _RED, _GREEN, _CYAN = "1", "2", "31", "32", "36"


def rows(record: Record, sentence: Sentence, extra: tuple[str, ...]) -> list[str]:
    """The tab-separated row of each token."""
    lines = _plain_rows(sentence.annotations)
    if extra:
        lines = [
            "\t".join([line, *(EXTRA_COLUMNS[name](record, token, word) for name in extra)])
            for line, token, word in zip(lines, *sentence, strict=True)
        ]
    return lines


def _plain_rows(annotations: Iterable[Annotation]) -> list[str]:
    lines = []
    for word in annotations:
        fields = word[:8]
        form, norm, lemma, pos, _, feats, parts, flags = fields
        parts_text, flags_text = "+".join(parts) if parts else "_", ",".join(flags) if flags else "_"
        lines.append("\t".join((form, norm or "_", lemma or "_", pos or "_", feats or "_", parts_text, flags_text)))
    return lines


def write_tsv(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    for sentence in sentences:
        yield "\n".join(rows(record, sentence, style.extra)) + ("\n" if record.unfinished else "\n\n")


def write_pairs(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    for sentence in sentences:
        yield "".join(f"{word.form}\t{word.norm}\n" for word in sentence.annotations)
        yield "" if record.unfinished else "\n"


def header_row(extra: Iterable[str]) -> str:
    return "\t".join([*COLUMNS, *extra]) + "\n"


def write_table(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    for sentence in sentences:
        table = [[*COLUMNS, *style.extra], *(row.split("\t") for row in rows(record, sentence, style.extra))]
        table = [[_CONTROL.sub("\ufffd", cell) for cell in row] for row in table]  # they would steer the terminal
        if style.width and natural_width(table) > style.width:
            head = [*COLUMNS[:_SPELT_OUT], "  ".join(COLUMNS[_SPELT_OUT:])]
            table = [head, *([*row[:_SPELT_OUT], _details(row, style.extra)] for row in table[1:])]
        for number, line in laid_out(table, style.width):
            colours = _colours(table[number]) if number else [_BOLD] * len(table[0])
            yield (
                "".join(
                    " " * gap + (f"\x1b[{colours[column]}m{text}\x1b[0m" if style.colour and colours[column] else text)
                    for gap, text, column in line
                )
                + "\n"
            )
        yield "\n"


def _details(row: list[str], extra: tuple[str, ...]) -> str:
    """The later columns as one: features by their values, and no empty fields."""
    feats, parts, flags, *more = islice(row, _SPELT_OUT, None)
    values = " ".join(_SELF_EVIDENT.sub("", feat).removesuffix("=Yes") for feat in feats.split("|"))
    named = (f"{name}={value}" for name, value in zip(extra, more, strict=True))
    return "  ".join(cell for cell in (values, parts, flags, *named) if cell != "_")


def _colours(row: list[str]) -> list[str]:
    spelling = [_RED, _GREEN] if row[0] != row[1] else ["", _FAINT]
    return [*spelling, "", _CYAN, _FAINT, *(_FAINT if cell == "_" else "" for cell in row[5:])]
