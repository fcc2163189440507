"""Reads the text layer of a PDF file as paragraphs, with the words joined that line ends have broken."""

import logging
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from threading import Lock
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.errors import InputError
from lemmahunt.read.faults import MAX_DOCUMENT
from lemmahunt.read.records import ReaderOptions, Record, Records
from lemmahunt.read.token_facts import TokenFacts

# PDFium has one of the marks in place of a hyphen at the end of a line, and then no line end.
_LINE = re.compile(r"[^\s\x02\ufffe](?:[^\r\n\x02\ufffe]*[^\s\x02\ufffe])?[\x02\ufffe]?")
_BROKEN = re.compile(r"(?<![^\W\d_])([^\W\d_]++)[-\u00ad\u2010¬]\Z")
_FIRST_WORD = re.compile(r"[^\W\d_]+")
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
_PLAIN = _LIGATURES | dict.fromkeys([*range(32), 0xFFFF], "\ufffd") | {9: " ", 2: "-", 0xFFFE: "-"}
_TEX_LETTERS = dict(zip(range(0x1B, 0x20), ["ff", "fi", "fl", "ffi", "ffl"], strict=True)) | {
    0x10: "“",
    0x11: "”",
    0x12: "„",
    0x15: "–",
    0x16: "—",
}
"""TeX's bitmap fonts name no characters, so these come by their places in its encoding."""
_LOOSE_ACCENT = re.compile(r"([¨´`ˆ˜]) ?([AEIOUaeiounı])")
_ACCENTS = dict(zip("¨´`ˆ˜", "\u0308\u0301\u0300\u0302\u0303", strict=True))
_FURTHEST, _OTHER_SIZE, _SHORT = 1.65, 0.12, 6
"""In heights of a line: the step to the next line of a paragraph, the change of size, and the room at its right."""
_ONE_AT_A_TIME = Lock()  # PDFium is not thread-safe

_log = logging.getLogger("lemmahunt")


class _Line(NamedTuple):
    text: str
    page: int
    number: int
    right: float
    bottom: float
    size: float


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
    for number, lines in enumerate(_paragraphs(pages), 1):
        yield joiner.record(number, lines)


def _lines(document: Any, index: int) -> list[_Line]:
    with closing(document[index]) as page, closing(page.get_textpage()) as layer:
        # A character at a time, since only these indexes fit those of the boxes.
        codes = (pdfium.FPDFText_GetUnicode(layer.raw, place) for place in range(layer.count_chars()))
        characters = "".join(chr(code) if code <= 0x10FFFF else "\ufffd" for code in codes)
        lines: list[_Line] = []
        for match in _LINE.finditer(characters.translate(dict.fromkeys(range(0x1C, 0x20), "?"))):
            middle = next(_FIRST_WORD.finditer(characters, *match.span()), match).start()
            _, bottom, _, top = layer.get_charbox(middle, loose=True)
            right = layer.get_charbox(match.end() - 1)[2]
            lines.append(
                _Line(_plain(characters[slice(*match.span())]), index + 1, len(lines) + 1, right, bottom, top - bottom)
            )
        return lines


def _plain(text: str) -> str:
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").translate(_PLAIN | _TEX_LETTERS)
    return _LOOSE_ACCENT.sub(_with_accent, re.sub(r"(?<=[aeiouäöü])ÿ", "ß", text))


def _with_accent(match: re.Match[str]) -> str:
    """Old TeX fonts put an accent before its letter. Without a dieresis it may be an apostrophe."""
    if match[1] != "¨" and match[2] not in "eEı":
        return match[0]
    return unicodedata.normalize("NFC", match[2].replace("ı", "i") + _ACCENTS[match[1]])


def _paragraphs(pages: list[list[_Line]]) -> Iterator[list[_Line]]:
    """Page numbers and running heads come after the paragraph that they interrupt."""
    at_edges = Counter(shape for lines in pages for shape in {_shape(line) for line in (*lines[:1], *lines[-1:])})
    held: list[_Line] = []
    margins: list[_Line] = []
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


def _shape(line: _Line) -> tuple[str, int]:
    return re.sub(r"[\d\s–-]+", "", line.text), round(line.bottom)


def _is_apart(line: _Line, lines: list[_Line]) -> bool:
    neighbour = lines[min(1, len(lines) - 1)] if line.number == 1 else lines[-2]
    return abs(line.bottom - neighbour.bottom) > _FURTHEST * line.size


def _goes_on(paragraph: list[_Line], line: _Line) -> bool:
    last = paragraph[-1]
    if line.text[0].islower() and _BROKEN.search(last.text):
        return True
    if abs(line.size - last.size) > _OTHER_SIZE * last.size:
        return False
    if line.page != last.page or line.bottom > last.bottom:  # a new page or column
        return last.text[-1] not in ".!?:"
    if line.text[0].islower() and last.text[-1] not in ".!?:":
        return True
    edge = max(line.right, *(other.right for other in paragraph[-3:] if other.page == line.page))
    return last.bottom - line.bottom < _FURTHEST * last.size and edge - last.right < _SHORT * last.size


class _Joiner:
    def __init__(self, lang: str) -> None:
        self._words, self._after_suspended = load_lexicon(lang).words, TokenFacts(lang).after_suspended

    def record(self, number: int, lines: Iterable[_Line]) -> Record:
        pieces: list[str] = []
        labels, size = [], 0
        for line in lines:
            if pieces:
                joined = self._before(pieces[-1], line.text)
                size += len(joined) - len(pieces[-1])
                pieces[-1] = joined
            labels.append((size, f"page {line.page} line {line.number}"))
            pieces.append(line.text)
            size += len(line.text)
        text = "".join(pieces)
        return Record(number, f"{text}\n", text, meta={"page": labels[0][1].split()[1]}, labels=labels)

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
