"""Picks from the tokens of a text the runs of letters that may be broken."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import regex

from lemmahunt.read.mixed import mixed_records
from lemmahunt.read.prose import SOFT_HYPHEN
from lemmahunt.read.records import ReaderOptions, Record, overlaps
from lemmahunt.read.token_literals import is_literal
from lemmahunt.read.token_marks import GARBLED, OLD_LETTERS
from lemmahunt.read.tokenizer import Tokenizer

_RUN = regex.compile(rf"\p{{L}}[\p{{L}}\p{{M}}{SOFT_HYPHEN}]*+")
_LETTER = regex.compile(r"\p{L}\p{M}*+")
_NO_WORD = re.compile(r"^[@#<]|@|/.*/|[^\W\d]\.\w\w|\ufffd")
_IN_A_NAME = re.compile(r"\.[a-z][a-z\d]{1,3}\b")
_MARKUP = re.compile(r"[<&\\$]")


class Letters(NamedTuple):
    plain: str
    """One character for each letter."""
    spans: list[tuple[int, int]]
    """Where each of them stands in the text. The letters of a ligature share their span."""


class WordFinder:
    def __init__(self, lang: str) -> None:
        self._tokenizer, self.options = Tokenizer(lang), ReaderOptions(lang=lang)

    def in_prose(self, record: Record) -> Iterator[Letters]:
        """Addresses and code have none. A word to which the writer has given a break is left to the writer."""
        text = record.text or ""
        for sentence in self._tokenizer.sentences(text):
            for form, start, end in sentence:
                if not form.isalpha() and (_NO_WORD.search(form) or is_literal(form)) or GARBLED.search(form):
                    continue
                if not _IN_A_NAME.match(text, end) and not overlaps(record.bare, start, end):
                    runs = _RUN.finditer(text, start, end)
                    yield from (_word(text, *run.span()) for run in runs if SOFT_HYPHEN not in run[0])

    def in_text(self, text: str, is_tex: bool) -> Iterator[Letters]:
        """The same for a text that may hold HTML or TeX."""
        if not is_tex and not _MARKUP.search(text):
            return self.in_prose(Record(1, text, text))
        return self.in_records(mixed_records(text, self.options, is_tex)[0])

    def in_records(self, records: Iterable[Record]) -> Iterator[Letters]:
        """With spans that count in the stored form of all the records."""
        offset = 0
        for record in records:
            for plain, spans in self.in_prose(record):
                stored = (record.raw_span(*span) for span in spans)
                yield Letters(plain, [(offset + start, offset + end) for start, end in stored])
            offset += len(record.raw)


def _word(text: str, start: int, end: int) -> Letters:
    if (run := text[start:end]).isalpha() and run.translate(OLD_LETTERS) == run:
        return Letters(run, [(place, place + 1) for place in range(start, end)])
    letters = [
        (plain, letter.span())
        for letter in _LETTER.finditer(text, start, end)
        for plain in filter(str.isalpha, unicodedata.normalize("NFC", letter[0][:4].translate(OLD_LETTERS)))
    ]
    return Letters("".join(plain for plain, _ in letters), [span for _, span in letters])
