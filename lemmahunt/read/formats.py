"""Recognises a file's format from its name and first lines, and opens the reader for it."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

from lemmahunt.errors import InputError
from lemmahunt.read import conllu, jsonl, plain, spreadsheet, tei, vertical
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.records import InputOptions, Record, Records
from lemmahunt.read.streams import COMPRESSED_SUFFIXES, is_keyboard, read_chunks, source_name

READERS: dict[str, Callable[[DecodedText, InputOptions], Records]] = {
    "text": plain.read_text,
    "tokens": plain.read_tokens,
    "conllu": conllu.read_conllu,
    "vertical": vertical.read_vertical,
    "jsonl": jsonl.read_jsonl,
    "csv": spreadsheet.read_table,
    "tsv": spreadsheet.read_table,
    "xml": tei.read_xml,
}
ALIASES = {"vrt": "vertical", "tei": "xml"}
_SUFFIXES = {
    **dict.fromkeys([".tok", ".tokens", ".norm"], "tokens"),
    **dict.fromkeys([".vrt", ".vert"], "vertical"),
    **dict.fromkeys([".jsonl", ".ndjson", ".json"], "jsonl"),
    **dict.fromkeys([".xml", ".tei", ".xhtml"], "xml"),
    ".conllu": "conllu",
    ".csv": "csv",
    ".tsv": "tsv",
}
_CONLLU_ROW = re.compile(r"1(?:-\d+)?(?:\t[^\t]+){9}\t*")
_XML_START = re.compile(r"<\?xml\s|<!DOCTYPE\s|<(?:\w+:)?(?:TEI|teiCorpus)[\s>]|<[\w:]+\s[^<>]*xmlns")
_ELEMENT = re.compile(r"<([^\W\d][\w:.-]*)(?:\s[^<>]*)?>")
_LINES_LOOKED_AT = 40


def plain_suffix(path: Path) -> str:
    """The suffix that names the format, in lower case: `.csv` for `posts.CSV.gz`."""
    return (path.with_suffix("") if path.suffix.lower() in COMPRESSED_SUFFIXES else path).suffix.lower()


class InputFile:
    """An open file, or standard input for `None`, in a known format."""

    def __init__(
        self, path: Path | None, options: InputOptions, advance: Callable[[int], object] | None = None
    ) -> None:
        self.path, self.name, self._options = path, source_name(path), options
        chunks = read_chunks(path, advance)
        head = next(chunks, b"")
        self.text = DecodedText(chain([head], chunks), self.name, options.encoding)
        if options.format:
            self.format = ALIASES.get(options.format, options.format)
        elif is_keyboard(path):
            self.format = "text"
        else:
            start = head[len(self.text.mark) :].decode(self.text.encoding, "replace")
            self.format = _SUFFIXES.get(plain_suffix(path) if path else "") or _by_content(start, options)
        if self.format not in READERS:
            raise InputError(f"unknown input format '{self.format}'; the formats are {', '.join(READERS)}")
        if options.field and self.format not in ("jsonl", "csv", "tsv", "xml"):
            raise InputError(f"{self.name} is read as {self.format}, which has no fields; give --input or drop --field")
        if options.delimiter is not None and (len(options.delimiter) != 1 or options.delimiter in '"\r\n'):
            raise InputError(f"the delimiter must be one character that parts columns, not {options.delimiter!r}")

    def look_ahead(self) -> None:
        """Find the encoding now, even if the file begins with plain ASCII. A pipe cannot be read twice."""
        if self.path and self.path.is_file():
            self.text.settle_encoding(read_chunks(self.path))

    def records(self, id_prefix: str = "") -> Records:
        """The records. One without an id gets its line number in plain text, and its count in other formats."""
        count = 0
        for record in READERS[self.format](self.text, replace(self._options, format=self.format)):
            if isinstance(record, Record) and record.text is not None:
                count += 1
                if not record.id:
                    record = record._replace(id=f"{id_prefix}{record.line if self.format == 'text' else count}")
            yield record


def _by_content(start: str, options: InputOptions) -> str:
    """Text, unless the first lines could hardly be anything but another format."""
    lines = [line for line in re.split(r"[\r\n]+", start, maxsplit=200)[:200] if line.strip()]
    row = next((line for line in lines if not line.startswith("#")), "")
    if _CONLLU_ROW.fullmatch(row):
        return "conllu"
    lines = lines[:_LINES_LOOKED_AT]
    if not lines:
        return "jsonl" if options.field else "text"
    if _is_vertical(lines):
        return "vertical"
    root = _ELEMENT.match(start.lstrip())
    if _XML_START.match(start.lstrip()) or root and (options.field or _is_one_element(start.strip(), root[1])):
        return "xml"
    if 2 * sum(_json_objects(lines)) >= len(lines) and lines[0].lstrip().startswith("{"):
        return "jsonl"
    if options.field or options.delimiter or _is_table(lines, options):
        return "csv"
    return "text"


def _is_vertical(lines: list[str]) -> bool:
    forms = [line.partition("\t")[0] for line in lines if vertical.is_token(line)]
    if not forms or vertical.is_token(lines[0]) or any(re.search(r" |<\w[^<>]*>|</", form.strip()) for form in forms):
        return False
    return any("\t" in line.strip() or re.match(r"<s[ >]", line) for line in lines)


def _is_one_element(text: str, name: str) -> bool:
    """A post may begin and end with a tag too, but it has no other elements on lines of their own."""
    return bool(re.match(r"<[^<>]*>\s*[\r\n]\s*<\w", text)) and (text.endswith(f"</{name}>") or len(text) > 10_000)


def _json_objects(lines: list[str]) -> Iterator[bool]:
    for line in lines:
        try:
            yield isinstance(value := json.loads(line), dict) and bool(value)
        except (ValueError, RecursionError):
            yield len(line) > 10_000 and line.startswith('{"')  # cut off by the end of the sample


def _is_table(lines: list[str], options: InputOptions) -> bool:
    """Prose has a space after its commas, and a header has none."""
    header = spreadsheet.find_header([f"{line}\n" for line in lines[:6]], options)
    if header is None or not header.fits or len(header.names) < 2:
        return False
    return all(re.fullmatch(r"(?:\w[\w .-]{0,40})?", name) for name in header.names)
