"""Reads the text layer of a PDF file as paragraphs, with the words joined that line ends have broken."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from threading import Lock
from typing import Any

import pypdfium2

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.errors import InputError
from lemmahunt.read.faults import MAX_DOCUMENT
from lemmahunt.read.pdf_lines import PdfLine, lines_of
from lemmahunt.read.records import ReaderOptions, Record, Records
from lemmahunt.read.token_rules import TokenRules

_BROKEN = re.compile(r"(?<![^\W\d_])([^\W\d_]++)[-\u00ad\u2010¬]\Z")
_FIRST_WORD = re.compile(r"[^\W\d_]+")
_ITEM = re.compile(r"[•◦▪‣–*¹²³⁴-⁹]")
_FURTHEST, _OTHER_SIZE, _SHORT = 1.65, 0.12, 6
"""In heights of a line: the step to the next line of a paragraph, the change of size, and the room at its right."""
_ONE_AT_A_TIME = Lock()  # PDFium is not thread-safe

_log = logging.getLogger("lemmahunt")


def read_pdf(data: bytes, name: str, options: ReaderOptions) -> Records:
    try:
        with _ONE_AT_A_TIME, closing(pypdfium2.PdfDocument(data)) as document:
            pages, size = [], 0
            for number in range(len(document)):
                pages.append(_lines(document, number))
                if (size := size + sum(len(line.text) for line in pages[-1])) > MAX_DOCUMENT:
                    raise InputError(f"{name} has more than {MAX_DOCUMENT:,} characters; cut it into several files")
    except pypdfium2.PdfiumError as error:
        problem = "is protected by a password" if "password" in str(error).lower() else "is damaged or cut short"
        raise InputError(f"{name} is a PDF file that {problem}") from None
    if not any(pages):
        raise InputError(f"{name} has no text layer; if it is a scan, run OCR on it first")
    if blank := [str(number) for number, lines in enumerate(pages, 1) if not lines]:
        _log.warning("%s has no text layer on page %s", name, ", ".join(blank[:10]) + " …" * (len(blank) > 10))
    joiner = _Joiner(options.lang)
    # A typewriter font marks code, unless the whole text is set in it.
    has_code = sum(end - start for lines in pages for line in lines for start, end in line.code) < size / 2
    for number, lines in enumerate(_paragraphs(pages), 1):
        record = joiner.record(number, lines)
        yield record if has_code else record._replace(fixed=())


def _lines(document: Any, index: int) -> list[PdfLine]:
    with closing(document[index]) as page, closing(page.get_textpage()) as layer:
        return [line._replace(page=index + 1, number=number) for number, line in enumerate(lines_of(layer.raw), 1)]


def _paragraphs(pages: list[list[PdfLine]]) -> Iterator[list[PdfLine]]:
    """Page numbers and running heads come after the paragraph that they interrupt."""
    at_edges = Counter(shape for lines in pages for shape in {_shape(line) for line in (*lines[:1], *lines[-1:])})
    held: list[PdfLine] = []
    margins: list[PdfLine] = []
    for lines in pages:
        for line in lines:
            if line.number in (1, len(lines)) and (
                not _shape(line)[0] or at_edges[_shape(line)] > 1 and _is_apart(line, lines)
            ):
                margins.append(line)
                continue
            if not held or not _goes_on(held, line):
                yield from filter(None, [held, *([margin] for margin in margins)])
                held, margins = [], []
            held.append(line)
    yield from filter(None, [held, *([margin] for margin in margins)])


def _shape(line: PdfLine) -> tuple[str, int]:
    return re.sub(r"[\d\s–-]+", "", line.text), round(line.baseline)


def _is_apart(line: PdfLine, lines: list[PdfLine]) -> bool:
    neighbour = lines[min(1, len(lines) - 1)] if line.number == 1 else lines[-2]
    return abs(line.baseline - neighbour.baseline) > _FURTHEST * line.size


def _goes_on(paragraph: list[PdfLine], line: PdfLine) -> bool:
    last = paragraph[-1]
    if line.text[0].islower() and _BROKEN.search(last.text):
        return True
    if line.text[0].islower() and last.text[-1] not in ".!?:" and not line.code:
        return True
    if abs(line.size - last.size) > _OTHER_SIZE * last.size or _ITEM.match(line.text):
        return False
    if line.page != last.page or line.baseline > last.baseline:  # a new page or column
        return last.text[-1] not in ".!?:"
    edge = max(line.right, *(other.right for other in paragraph[-3:] if other.page == line.page))
    return last.baseline - line.baseline < _FURTHEST * last.size and edge - last.right < _SHORT * last.size


class _Joiner:
    def __init__(self, lang: str) -> None:
        self._words, self._after_suspended = load_lexicon(lang).words, TokenRules(lang).after_suspended

    def record(self, number: int, lines: Iterable[PdfLine]) -> Record:
        pieces: list[str] = []
        labels, code, size = [], [], 0
        for line in lines:
            if pieces:
                joined = self._before(pieces[-1], line.text)
                size += len(joined) - len(pieces[-1])
                pieces[-1] = joined
            labels.append((size, f"page {line.page} line {line.number}"))
            code += [(size + start, size + end) for start, end in line.code]
            pieces.append(line.text)
            size += len(line.text)
        text = "".join(pieces)
        return Record(number, f"{text}\n", text, meta={"page": labels[0][1].split()[1]}, fixed=code, labels=labels)

    def _before(self, line: str, following: str) -> str:
        """The line as it must end for the next one to be added."""
        broken, rest = _BROKEN.search(line), _FIRST_WORD.match(following)
        if not broken or not rest:
            return line if broken else f"{line} "
        front, back = broken[1], rest[0]
        if back[0].isupper() and not (front.isupper() and back.isupper()):
            return line
        if self._words((front + back).lower()):
            return line[:-1]
        if back in self._after_suspended:
            return f"{line} "
        heads = self._words(back.lower())
        are_words = front.islower() and heads and heads[0].lemma.islower() and min(len(front), len(back)) > 3
        return line if back.isupper() or front.isupper() or are_words and self._words(front) else line[:-1]
