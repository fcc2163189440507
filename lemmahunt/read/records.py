"""The unit that every input format is read in: a post, a paragraph or a pre-tokenized sentence."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

from lemmahunt.annotation import Token
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import RecordError

PRE_TOKENIZED = ("tokens", "conllu", "vertical")
OBJECT = "\ufffc"
"""Stands in a sentence for what is not prose, such as code or a formula."""


@dataclass(frozen=True, kw_only=True)
class InputOptions:
    """How to read files. What is left at `None` is recognised from their names and content."""

    format: str | None = None
    """A name that `--input` takes, such as `text`, `jsonl` or `docx`."""
    encoding: str | None = None
    field: str | None = None
    """The JSON key, table column or XML element that holds the text."""
    id_field: str | None = None
    delimiter: str | None = None
    any_language: bool | None = None
    """Also read the passages that a document marks as being in another language."""


@dataclass(frozen=True, kw_only=True)
class ReaderOptions(InputOptions):
    """The user's options, with what the command adds to them."""

    lang: str = "de"
    needs_field: bool = True
    """If not, a table or JSON file without a text field is read whole."""
    escapes_cdata: bool = False
    """CDATA sections become escaped text, so that elements can be put into them."""

    def is_foreign(self, code: str) -> bool:
        """Whether text with a language code such as `en-GB` is to be left out. A pack has no code to compare."""
        language = re.split("[-_]", code.strip().lower())[0]
        return not self.any_language and self.lang.isalpha() and language not in ("", "und", "mul", "x", self.lang)


class Gap(NamedTuple):
    """A place where the stored record differs from its text, which has one character there or none."""

    start: int
    end: int
    raw_start: int
    raw_end: int


class Anchor(NamedTuple):
    """The characters that a record replaces in a part of an Office file."""

    part: str
    start: int
    end: int


class Record(NamedTuple):
    """A stretch of a file. Unless that is a PDF or Office file, the `raw` strings of its records add up to it."""

    line: int
    raw: str
    text: str | None = None
    """`None` for what is only passed through, such as a header or a blank line."""
    id: str = ""
    meta: Mapping[str, Any] = {}
    gaps: Sequence[Gap] = ()
    tokens: Sequence[Token] = ()
    """Tokens that the file itself marks, with their forms as they stand there."""
    unfinished: bool = False
    """The sentence is too long for one record and goes on in the next."""
    prefix: str = ""
    """The XML namespace prefix in force, with its colon."""
    fixed: Sequence[tuple[int, int]] = ()
    """Stretches of the text that are read but never changed, in order."""
    bare: Sequence[tuple[int, int]] = ()
    """Stretches that take no marks: no `<w>` in TEI, no hyphenation points in HTML."""
    labels: Sequence[tuple[int, str]] = ()
    """In a file without lines: from which offset on the text is in which paragraph, page or cell."""
    anchor: Anchor | None = None
    is_prose: bool = False
    """Whether a reader has taken all markup out of the text."""

    def raw_span(self, start: int, end: int) -> tuple[int, int]:
        """Where `text[start:end]` is stored, without the markup at its edges."""
        if index := bisect_right(self.gaps, start, key=attrgetter("end")):
            start += self.gaps[index - 1].raw_end - self.gaps[index - 1].end
        if index := bisect_left(self.gaps, end, key=attrgetter("start")):
            end += self.gaps[index - 1].raw_end - self.gaps[index - 1].end
        return start, max(start, end)


def overlaps(stretches: Sequence[tuple[int, int]], start: int, end: int) -> bool:
    index = bisect_left(stretches, (end,))
    return index > 0 and stretches[index - 1][1] > start


Records = Iterator[Record | RecordError]
"""What a reader yields. A broken record comes as its error, and the caller decides whether to go on."""


class TextBuilder:
    """Builds a text beside its stored form."""

    def __init__(self) -> None:
        self.text: list[str] = []
        self.raw: list[str] = []
        self.gaps: list[Gap] = []
        self.size = self.raw_size = 0

    def add(self, raw: str, text: str | None = None) -> None:
        """Add a stored piece that stands for `text`, or for itself."""
        if text is None:
            text = raw
        elif text != raw:
            self.gaps.append(Gap(self.size, self.size + len(text), self.raw_size, self.raw_size + len(raw)))
        if text:
            self.text.append(text)
        self.raw.append(raw)
        self.size += len(text)
        self.raw_size += len(raw)

    def add_escaped(self, raw: str, escapes: re.Pattern[str], resolve: Callable[[str], str]) -> None:
        """Add a stored piece in which each match of `escapes` stands for one character."""
        copied = 0
        for match in escapes.finditer(raw):
            self.add(raw[copied : match.start()])
            self.add(match[0], resolve(match[0]))
            copied = match.end()
        self.add(raw[copied:])


def numbered_lines(text: DecodedText) -> Iterator[tuple[int, str, RecordError | None]]:
    """Each line with its number and its end, and its fault if it cannot be decoded."""
    faults: list[RecordError] = []
    for number, line in enumerate(text.lines(faults.append), 1):
        if faults:
            yield number, faults[0].text, faults.pop()
        else:
            yield number, line, None


def spaced(forms: Sequence[str], glued: Sequence[int] = ()) -> tuple[str, list[Token]]:
    """A text for given tokens: a space before each, except the first and those whose index is in `glued`."""
    pieces, tokens, end = [], [], 0
    for index, form in enumerate(forms):
        space = " " if index and index not in glued else ""
        start = end + len(space)
        end = start + len(form)
        pieces.append(space + form)
        tokens.append(Token(form, start, end))
    return "".join(pieces), tokens
