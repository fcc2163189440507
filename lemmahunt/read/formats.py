"""Recognises a file's format from its name and first lines, and opens the reader for it."""

import importlib
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any

from lemmahunt.errors import InputError
from lemmahunt.read import spreadsheet, vertical, whatsapp
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_DOCUMENT
from lemmahunt.read.records import InputOptions, ReaderOptions, Record, Records
from lemmahunt.read.streams import COMPRESSED_SUFFIXES, PDF, ZIP, is_keyboard, read_chunks, source_name

if TYPE_CHECKING:
    from lemmahunt.read.archive import Archive

READERS = {
    "text": "plain.read_text",
    "tokens": "plain.read_tokens",
    "conllu": "conllu.read_conllu",
    "vertical": "vertical.read_vertical",
    "jsonl": "jsonl.read_jsonl",
    "json": "json_document.read_json",
    "csv": "spreadsheet.read_table",
    "tsv": "spreadsheet.read_table",
    "xml": "tei.read_xml",
    "markdown": "markdown.read_markdown",
    "html": "html.read_html",
    "latex": "latex.read_latex",
    "mixed": "mixed.read_mixed",
    "srt": "subtitles.read_subtitles",
    "vtt": "subtitles.read_subtitles",
    "whatsapp": "whatsapp.read_whatsapp",
    "docx": "docx.read_docx",
    "odt": "odt.read_odt",
    "xlsx": "xlsx.read_xlsx",
    "pdf": "pdf.read_pdf",
}
"""Module and function, so that a run imports only the parsers that it needs."""
ALIASES = {"vrt": "vertical", "tei": "xml", "md": "markdown", "htm": "html", "tex": "latex", "txt": "text"}
OFFICE = ("docx", "odt", "xlsx")
DOCUMENTS = ("markdown", "html", "latex", "srt", "vtt", "docx", "odt", "pdf")
"""The formats in which all records are one writer's text."""
SUFFIXES = {
    **dict.fromkeys([".tok", ".tokens", ".norm"], "tokens"),
    **dict.fromkeys([".vrt", ".vert"], "vertical"),
    **dict.fromkeys([".jsonl", ".ndjson"], "jsonl"),
    **dict.fromkeys([".xml", ".tei", ".xhtml"], "xml"),
    **dict.fromkeys([".md", ".markdown", ".mdown", ".mkd", ".rmd", ".qmd"], "markdown"),
    **dict.fromkeys([".html", ".htm"], "html"),
    **dict.fromkeys([".tex", ".ltx", ".latex"], "latex"),
    **{f".{name}": name for name in ("conllu", "csv", "tsv", "json", "srt", "vtt", "pdf", *OFFICE)},
}
_WITH_FIELDS = ("jsonl", "json", "csv", "tsv", "xml", "xlsx")
_BY_START = {
    "html": r"(?is)\s*+(?:<!--.*?-->\s*+){0,5}+<(?:!doctype\s+html(?![^>]*xhtml)|html(?![^>]*xmlns)[\s>])",
    "latex": r"(?:\s*+%[^\r\n]*+)*+\s*+\\documentclass\b",
    "vtt": r"WEBVTT\s",
    "srt": r"\s*+\d++\s*[\r\n]\d\d:\d\d:\d\d[,.]\d++ --> \d",
    "json": r"""\s*+(?:\[\s*+\{\s*+"[^"\n]*+"\s*+:|\{[ \t]*+[\r\n]\s*+"[^"\n]*+"\s*+:|\[[ \t]*+[\r\n]\s*+")""",
}
_DECLARED = {
    "html": r"""(?i)<meta[^<>]*?charset\s*=\s*["']?([\w-]+)""",
    "latex": r"(?m)^[^%\n]*\\usepackage\[(\w+)\]\{inputenc\}",
}
_INPUTENC = {"ansinew": "cp1252", "applemac": "mac-roman", "latin9": "iso8859-15"}
_CONLLU_ROW = re.compile(r"1(?:-\d+)?(?:\t[^\t]+){9}\t*")
_XML_START = re.compile(r"<\?xml\s|<!DOCTYPE\s|<(?:\w+:)?(?:TEI|teiCorpus)[\s>]|<[\w:]+\s[^<>]*xmlns")
_ELEMENT = re.compile(r"<([^\W\d][\w:.-]*)(?:\s[^<>]*)?>")
_LINES_LOOKED_AT = 40
_DEFAULTS = InputOptions()


def plain_suffix(path: PurePath) -> str:
    """The suffix that names the format, in lower case: `.csv` for `posts.CSV.gz`."""
    return PurePath(path.stem if path.suffix.lower() in COMPRESSED_SUFFIXES else path).suffix.lower()


class InputFile:
    """An open file in a known format: a path, `None` for standard input, or the content itself under a `name`.

    `plain` is the format for what is recognised as none. The other keywords are fields of `ReaderOptions`.
    """

    def __init__(
        self,
        source: Path | bytes | str | None,
        options: InputOptions = _DEFAULTS,
        advance: Callable[[int], object] | None = None,
        *,
        name: str = "",
        plain: str = "text",
        **reading: Any,
    ) -> None:
        if isinstance(source, str):
            source, options = source.encode("utf-8", "surrogatepass"), replace(options, encoding="utf-8")
        self.path = source if isinstance(source, Path) else None
        self.name = name or ("<data>" if isinstance(source, bytes) else source_name(source))
        self.is_keyboard = source is None and is_keyboard(None)
        chunks = read_chunks(source, advance, self.name, documents=True)
        head = next(chunks, b"")
        self._chunks = chain([head], chunks)
        named = ALIASES.get(options.format, options.format) if options.format else None
        if named and named not in READERS:
            raise InputError(f"unknown input format '{named}'; the formats are {', '.join(READERS)}")
        by_name = named or SUFFIXES.get(plain_suffix(PurePath(self.name)))
        if re.match(ZIP, head) or re.match(PDF, head) or by_name in (*OFFICE, "pdf"):
            self.text, self.format = DecodedText([], self.name), self._binary_format(head, named, by_name)
        else:
            self.text = DecodedText(self._chunks, self.name, options.encoding)
            start = head[len(self.text.mark) :].decode(self.text.encoding, "replace")
            self.format = named or ("text" if self.is_keyboard else "")
            self.format = self.format or _recognised(start, by_name, options, reading.get("needs_field", True), plain)
            if self.format in _DECLARED and (declared := re.search(_DECLARED[self.format], start)):
                self.text.expect(_INPUTENC.get(declared[1], declared[1]))
        self._options = replace(ReaderOptions(**vars(options) | reading), format=self.format)
        if options.field and self.format not in _WITH_FIELDS:
            raise InputError(f"{self.name} is read as {self.format}, which has no fields; give --input or drop --field")
        if options.delimiter is not None and (len(options.delimiter) != 1 or options.delimiter in '"\r\n'):
            raise InputError(f"the delimiter must be one character that parts columns, not {options.delimiter!r}")

    def _binary_format(self, head: bytes, named: str | None, by_name: str | None) -> str:
        """These are known by their content, whatever their name."""
        if re.match(ZIP, head):
            found = self.archive.kind()
        elif re.search(PDF, head[:1024]):
            found = "pdf"
        else:
            raise InputError(f"{self.name} is {'no' if head else 'empty, and so no'} {by_name} file")
        if named and named != found:
            raise InputError(f"{self.name} is a {found} file, and cannot be read as {named}")
        return found

    @cached_property
    def data(self) -> bytes:
        """All bytes of a PDF or Office file."""
        chunks, size = [], 0
        for chunk in self._chunks:
            chunks.append(chunk)
            if (size := size + len(chunk)) > MAX_DOCUMENT:
                raise InputError(f"{self.name} is larger than {MAX_DOCUMENT:,} bytes")
        return b"".join(chunks)

    @cached_property
    def archive(self) -> "Archive":
        from lemmahunt.read.archive import Archive

        return Archive(self.data, self.name)

    def look_ahead(self) -> None:
        """Find the encoding now, even if the file begins with plain ASCII. A pipe cannot be read twice."""
        if self.path and self.path.is_file() and self.format not in (*OFFICE, "pdf"):
            self.text.settle_encoding(read_chunks(self.path))

    def records(self, id_prefix: str = "") -> Records:
        """The records. One without an id gets its line number in plain text, and its count in other formats."""
        module, _, function = READERS[self.format].partition(".")
        reader = getattr(importlib.import_module(f"{__package__}.{module}"), function)
        content = (
            [self.archive] if self.format in OFFICE else [self.data, self.name] if self.format == "pdf" else [self.text]
        )
        count = 0
        for record in reader(*content, self._options):
            if isinstance(record, Record) and record.text is not None:
                count += 1
                if record.anchor and self.format != "xlsx":
                    record = record._replace(line=count)
                if not record.id:
                    record = record._replace(id=f"{id_prefix}{record.line if self.format == 'text' else count}")
            yield record


def _recognised(start: str, by_name: str | None, options: InputOptions, needs_field: bool, plain: str) -> str:
    lines = [line for line in re.split(r"[\r\n]+", start, maxsplit=200)[:200] if line.strip()]
    found = by_name or _by_content(start, lines, options)
    if found == "json" and len(lines) > 1 and next(_json_objects(lines)) and lines[1].lstrip().startswith("{"):
        found = "jsonl"
    elif found == "jsonl" and re.match(_BY_START["json"], start):
        found = "json"
    is_any_table = found in ("csv", "tsv") and not needs_field and not options.field
    if is_any_table and not spreadsheet.find_header([f"{line}\n" for line in lines[:30]], options):
        found = "text"
    return plain if found == "text" else found


def _by_content(start: str, lines: list[str], options: InputOptions) -> str:
    """Text, unless the first lines could hardly be anything but another format."""
    row = next((line for line in lines if not line.startswith("#")), "")
    if _CONLLU_ROW.fullmatch(row):
        return "conllu"
    lines = lines[:_LINES_LOOKED_AT]
    if not lines:
        return "jsonl" if options.field else "text"
    if found := next((name for name, pattern in _BY_START.items() if re.match(pattern, start)), None):
        return found
    if whatsapp.HEAD.match(lines[0]) and any(whatsapp.is_message(line) for line in lines):
        return "whatsapp"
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
