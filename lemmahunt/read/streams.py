"""Opens files and standard input as bytes, unpacking what is compressed."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

from lemmahunt.errors import InputError

CHUNK = 1 << 16
COMPRESSED_SUFFIXES = (".gz", ".xz", ".bz2")
_UNPACKERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"\xfd7zXZ\x00": lzma.open,
    rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)": bz2.open,
}
ZIP, PDF = rb"PK\x03\x04", rb"%PDF-\d"
_NOT_TEXT = {
    ZIP: "a zip archive or an Office file, and no text",
    PDF: "a PDF file, and no text",
    rb"\xd0\xcf\x11\xe0\xa1\xb1": "an Office file of the old kind, or one with a password; save it as .docx or .xlsx",
    rb"\{\\rtf1": "an RTF file; save it as .docx or .odt",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image, not a text file",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it through zstdcat",
    rb"(?s).{257}ustar(?:\x0000|  \x00)": "a tar archive; unpack it and name the folder",
}


def source_name(path: Path | None) -> str:
    return "<stdin>" if path is None else str(path)


def is_keyboard(path: Path | None) -> bool:
    """Whether someone types the input, and so waits for the answer to each line."""
    return path is None and sys.stdin is not None and sys.stdin.isatty()


def read_chunks(
    source: Path | bytes | None, advance: Callable[[int], object] | None = None, name: str = "", documents: bool = False
) -> Iterator[bytes]:
    """The unpacked bytes of a file, of standard input for `None`, or of data in memory.

    `advance` hears how many stored bytes each read took, for a progress bar. Of the files that are no text, `documents`
    lets PDF files and zip archives through.
    """
    name = name or ("<data>" if isinstance(source, bytes) else source_name(source))
    if source is None and sys.stdin is None:
        raise InputError("standard input is closed; name a file")
    try:
        with ExitStack() as stack:
            if isinstance(source, bytes):
                stored: IO[bytes] = io.BytesIO(source)
            else:
                stored = sys.stdin.buffer if source is None else stack.enter_context(source.open("rb"))
            if stored.isatty():
                yield from iter(stored.readline, b"")
                return
            stream: Any = _Replay(stored, advance)
            for magic, unpack in _UNPACKERS.items():
                if re.match(magic, stream.head):
                    stream = stack.enter_context(unpack(stream))
                    break
            chunk = stream.read(CHUNK)
            for magic, kind in _NOT_TEXT.items():
                if re.match(magic, chunk) and not (documents and magic in (ZIP, PDF)):
                    raise InputError(f"{name} is {kind}")
            while chunk:
                yield chunk
                chunk = stream.read(CHUNK)
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or f"the compressed data is damaged or cut short ({error})"
        raise InputError(f"cannot read {name}: {cause}") from None


class _Replay:
    """A stream whose first bytes can be looked at, even if it is a pipe."""

    def __init__(self, stream: Any, advance: Callable[[int], object] | None) -> None:
        self._stream, self._advance = stream, advance
        self.head = stream.read(16)

    def read(self, size: int) -> bytes:
        data, self.head = self.head[:size], self.head[size:]
        # `read` would wait for the rest in C, where a signal that came between two pieces goes unseen.
        while len(data) < size and (piece := self._stream.read1(size - len(data))):
            data += piece
        if self._advance:
            self._advance(len(data))
        return data
