"""Turns bytes into lines, whatever their encoding and line ends."""

import codecs
import itertools
import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from lemmahunt.errors import InputError
from lemmahunt.read.faults import MAX_DOCUMENT, MAX_RECORD, OnFault, RecordError, stop
from lemmahunt.read.streams import read_chunks, source_name

_MARKS = {  # UTF-32 first, since its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WITHOUT_MARK = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_UNDECODED = re.compile("[\ud800-\udfff]")
_UTF8_AS_WINDOWS = re.compile("Ã[¤¶¼Ÿ„–œ©]|â€")
_HIGH_RUN = re.compile(rb"[\xa1-\xff]{4,}")
_DOS_OR_MAC_LETTER = re.compile(rb"[a-z][\x81\x84\x8a\x94\x9a\x9f][a-z]")

_log = logging.getLogger("lemmahunt")


def read_lines(path: Path | None, encoding: str | None = None) -> Iterator[str]:
    """The lines of a file, or of standard input for `None`, without their ends.

    Compression, a byte-order mark, UTF-16 and Windows-1252 are recognised, unless `encoding` names the encoding.
    """
    for line in DecodedText(read_chunks(path), source_name(path), encoding).lines():
        yield line.rstrip("\r\n")


def codec_name(encoding: str) -> str:
    """Python's name for an encoding, with the byte order fixed."""
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding '{encoding}'; try utf-8, utf-16, cp1252, cp850 or mac-roman") from None
    name = codecs.lookup(encoding).name
    return _WITHOUT_MARK.get(name, name)


class DecodedText:
    """A stream of text that remembers how it was stored, so that it can be written back the same way."""

    def __init__(self, chunks: Iterable[bytes], name: str, encoding: str | None = None) -> None:
        self.name = name
        rest = iter(chunks)
        head = next(rest, b"")
        self.mark = next((mark for mark in _MARKS if head.startswith(mark)), b"")
        """The byte-order mark that the file began with."""
        self._chunks = itertools.chain([head[len(self.mark) :]], rest)
        named = codec_name(encoding) if encoding else None
        self._encoding = _MARKS.get(self.mark) or named or _unmarked_utf16(head) or _declared(head)
        self._guessed_windows = False
        self._expected: str | None = None
        self.wants_escapes = False
        """The file spells out every letter beyond ASCII, as `&auml;` or `\\"a`, and new ones should follow."""

    @property
    def encoding(self) -> str:
        """The encoding of what has been read so far. UTF-8 stands for plain ASCII too."""
        return self._encoding or self._expected or "utf-8"

    def expect(self, declared: str) -> None:
        """Take the encoding that a document names for itself, unless its bytes turn out to be UTF-8."""
        with suppress(InputError):
            name = codec_name(declared)
            if not name.startswith("utf"):
                self._expected = "cp1252" if name in ("iso8859-1", "ascii") else name  # as browsers do

    def whole(self) -> str:
        pieces, size = [], 0
        for piece in self.pieces():
            pieces.append(piece)
            if (size := size + len(piece)) > MAX_DOCUMENT:
                raise InputError(f"{self.name} is longer than {MAX_DOCUMENT:,} characters; cut it into several files")
        return "".join(pieces)

    def settle_encoding(self, copy: Iterator[bytes]) -> None:
        """Recognise the encoding from a second stream of the same bytes, before this one is read."""
        if self._encoding is None and (sample := next((chunk for chunk in copy if not chunk.isascii()), None)):
            self._encoding = self._guess(sample if sample.endswith(b"\n") else sample + next(copy, b""))

    def lines(self, on_fault: OnFault = stop) -> Iterator[str]:
        """Lines with their ends. One that `on_fault` sets aside comes as an empty string, to keep the count."""
        number = 0
        for block in self._blocks():
            if block is None:
                number += 1
                on_fault(RecordError(self.name, number, f"the line is longer than {MAX_RECORD:,} characters"))
                yield ""
                continue
            lines = _LINE.findall(block)
            if not self._problem(block):
                number += len(lines)
                yield from lines
                continue
            for line in lines:
                number += 1
                if problem := self._problem(line):
                    on_fault(RecordError(self.name, number, problem, line))
                yield "" if problem else line

    def pieces(self) -> Iterator[str]:
        """The text in pieces of bounded size, for formats that need no lines."""
        number = 1
        for piece in self._decoded():
            if problem := self._problem(piece):
                offset = next((i for i, line in enumerate(piece.split("\n")) if self._problem(line)), 0)
                raise RecordError(self.name, number + offset, problem)
            number += piece.count("\n")
            yield piece

    def _problem(self, text: str) -> str | None:
        if text.isascii():
            return None
        if _UNDECODED.search(text):
            return f"bytes that are not {self.encoding}; if the whole file is in another encoding, give --encoding"
        if self._guessed_windows and _UTF8_AS_WINDOWS.search(text):
            return "UTF-8 in a file that began as Windows-1252; choose one with --encoding utf-8 or --encoding cp1252"
        return None

    def _blocks(self) -> Iterator[str | None]:
        """Runs of whole lines, and `None` for an overlong line, which is never held in memory."""
        held: list[str] = []
        size, carried = 0, ""
        for piece in self._decoded():
            piece = carried + piece
            carried = "\r" if piece.endswith("\r") else ""  # may be half of CRLF
            piece = piece.removesuffix(carried)
            if end := max(piece.rfind("\n"), piece.rfind("\r")) + 1:
                first = next(_LINE.finditer(piece)).group()
                if size + len(first.rstrip("\r\n")) > MAX_RECORD:
                    yield None
                    yield piece[len(first) : end]
                else:
                    yield "".join([*held, piece[:end]])
                held, size = [], 0
            size += len(piece) - end
            if size <= MAX_RECORD:
                held.append(piece[end:])
        yield None if size > MAX_RECORD else "".join([*held, carried])

    def _decoded(self) -> Iterator[str]:
        chunks = self._chunks
        if self._encoding is None:
            for chunk in chunks:
                if not chunk.isascii():
                    if not chunk.endswith(b"\n"):  # the evidence may be cut in two
                        chunk += next(chunks, b"")
                    self._encoding = self._guess(chunk)
                    chunks = itertools.chain([chunk], chunks)
                    break
                yield chunk.decode("ascii")
        wide = self.encoding.startswith(("utf-16", "utf-32"))
        decoder = codecs.getincrementaldecoder(self.encoding)("surrogatepass" if wide else "surrogateescape")
        try:
            for chunk in chunks:
                yield decoder.decode(chunk)
            yield decoder.decode(b"", final=True)
        except UnicodeError:
            raise InputError(f"{self.name} is cut short or not {self.encoding}; give --encoding") from None

    def _guess(self, sample: bytes) -> str:
        text = sample.decode("utf-8", "surrogateescape")
        bad = len(_UNDECODED.findall(text))
        good = len(text) - len(text.encode("ascii", "ignore")) - bad
        if bad <= good:
            return "utf-8"
        if self._expected:
            return self._expected
        if b"\0" in sample:
            raise InputError(f"{self.name} is not a text file; if it is one, name its encoding with --encoding")
        high = len(sample) - len(sample.decode("ascii", "ignore"))
        other_script = sum(map(len, _HIGH_RUN.findall(sample)))
        if 2 * other_script > high or 2 * len(_DOS_OR_MAC_LETTER.findall(sample)) > high:
            raise InputError(
                f"{self.name} is neither UTF-8 nor, by its look, Windows-1252; "
                "name its encoding with --encoding (such as cp1252, cp850, mac-roman or cp1251)"
            )
        _log.warning("%s is not UTF-8; reading it as Windows-1252 (--encoding names another)", self.name)
        self._guessed_windows = True
        return "cp1252"


def _unmarked_utf16(head: bytes) -> str | None:
    """Latin text in UTF-16 has a zero in every other byte."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    if len(head) % 2 or max(even, odd) < max(2, len(head) / 4) or 8 * min(even, odd) > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _declared(head: bytes) -> str | None:
    """The encoding in an XML declaration, unless it is a Unicode one, which the bytes show more reliably."""
    declaration = _DECLARATION.match(head)
    name = codec_name(declaration[1].decode()) if declaration else "utf-8"
    return None if name.startswith("utf") else name
