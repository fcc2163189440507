"""Reads the running text of TEI and other XML, a paragraph a record."""

import html
import logging
import re
from itertools import islice
from typing import NamedTuple

from lemmahunt.annotation import Token
from lemmahunt.errors import InputError
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_DEPTH, MAX_RECORD, RecordError
from lemmahunt.read.fields import folded
from lemmahunt.read.markup import REFERENCE, attributes, lexemes, resolve, tag_name
from lemmahunt.read.records import ReaderOptions, Record, Records, TextBuilder

# Elements of TEI and XHTML. Any other is part of a sentence if text comes before it, and a block if not.
_INLINE = re.compile(
    "a|abbr|add|anchor|b|br|c|cb|choice|corr|date|del|em|emph|ex|expan|foreign|fw|g|gap|hi|i|lb|measure|mentioned"
    "|milestone|name|num|orgname|orig|pb|pc|persname|placename|ptr|q|ref|reg|rs|said|sic|socalled|span|strong|sub"
    "|subst|sup|supplied|term|time|unclear|w|app|lem|rdg|code|kbd|samp|var"
)
_BLOCK = re.compile(
    "ab|blockquote|cell|div[1-7]?|figure|h[1-6]|head|item|l|lg|li|list|note|ol|p|post|posting|row|s|sp|speaker|stage"
    "|table|td|th|tr|u|ul"
)
_WITHIN_WORDS = re.compile(
    "add|am|anchor|b|c|cb|choice|corr|damage|del|em|emph|ex|fw|g|hi|i|lb|m|milestone|orig|pb|reg|seg|sic|span|strong"
    "|sub|subst|sup|supplied|unclear"
)
"""Only two of these can stand side by side in one word."""
_NOT_TEXT = re.compile(
    "teiheader|facsimile|standoff|fs|fw|del|formula|binaryobject|script|style|code|pre|kbd|samp|egxml|eg|math|svg"
)
_FIXED = ("sic", "orig", "rdg")
"""What an editor has chosen to give as the source has it."""
_WITHOUT_WORDS = re.compile(
    "altident|am|att|c|classcode|creation|depth|desc|dim|ex|figdesc|g|geo|gi|height|ident|idno|language|locus|m|meeting"
    "|measuregrp|pc|postbox|postcode|rendition|string|tag|tagusage|val|width|witness"
)
"""TEI allows no `<w>` directly within these."""
_BREAKS = ("lb", "pb", "cb", "br", "gap", "space")
_PASSED_AT_ONCE = 1 << 16
_MOST_METADATA = 100
"""Attributes of one element that its records get; each of them gets a copy."""

_log = logging.getLogger("lemmahunt")


class _Element(NamedTuple):
    name: str
    prefix: str
    attributes: dict[str, str]
    inline: bool
    skipped: bool
    chosen: bool
    """Within the element that `--field` names."""
    fixed: bool = False


def read_xml(text: DecodedText, options: ReaderOptions) -> Records:
    reader = _Reader(text.name, options)
    for kind, raw, line in lexemes(text):
        if kind == "tag":
            yield from reader.tag(raw, line)
        elif kind == "text" or kind == "cdata" and options.escapes_cdata:
            reader.characters(raw if kind == "text" else html.escape(raw[9:-3], quote=False), line)
        elif kind == "cdata":
            reader.markup(raw[:9])
            reader.characters(raw[9:-3], line, is_cdata=True)
            reader.markup(raw[-3:])
        else:
            reader.markup(raw)
        if reader.built.raw_size > (MAX_RECORD if reader.has_begun else _PASSED_AT_ONCE):
            if reader.has_begun:
                raise RecordError(text.name, reader.line, f"the paragraph is longer than {MAX_RECORD:,} characters")
            yield from reader.flush()
    yield from reader.flush()
    if options.field and not reader.field_found:
        raise InputError(f"{text.name} has no element <{options.field}>, which --field names")


class _Reader:
    def __init__(self, name: str, options: ReaderOptions) -> None:
        self._name, self._id_field = name, options.id_field
        self._field = folded(options.field).rpartition(":")[2] if options.field else None
        self._open = [_Element("", "", {}, False, False, self._field is None)]
        self.built, self.has_text, self.line, self.field_found = TextBuilder(), False, 1, False
        self._words: list[tuple[int, int]] = []
        self._word: tuple[int, int] | None = None  # depth and start of an open <w> or <pc>
        self._joining = self._warned = False
        self._spaces = ""  # held back, since a break inside a word may follow
        self._choice_made: set[int] = set()
        self._fixed: list[tuple[int, int]] = []
        self._bare: list[tuple[int, int]] = []
        self._just_closed = ""  # the element that has ended, if no text has come since
        self._at_edge = False

    @property
    def has_begun(self) -> bool:
        return self.has_text or self._word is not None

    def tag(self, raw: str, line: int) -> Records:
        prefix, name = tag_name(raw)
        if not raw.startswith("</"):
            yield from self._start(raw, line, prefix, name)
        if raw.startswith("</") or raw.endswith("/>"):
            yield from self._end(raw if raw.startswith("</") else "", line)

    def characters(self, raw: str, line: int, is_cdata: bool = False) -> None:
        inner = self._open[-1]
        if inner.skipped or not inner.chosen or inner.name == "choice":
            self.markup(raw)
            return
        words = raw.lstrip()
        if not self._joining:
            self._spaces += raw[: len(raw) - len(words)]
        else:
            self.built.add(raw[: len(raw) - len(words)], "")
        if words:
            if not self.has_text:
                self._release_spaces("")
                self.has_text, self.line = True, line + raw.count("\n", 0, len(raw) - len(words))
            self._release_spaces()
            if self._at_edge and words[0].isupper() and self.built.text and self.built.text[-1][-1].islower():
                self._separate()
            start, self._just_closed, self._at_edge = self.built.size, "", False
            if is_cdata:
                self.built.add(words.rstrip())
            else:
                self.built.add_escaped(words.rstrip(), REFERENCE, self._resolve)
            self._fixed += [(start, self.built.size)] * inner.fixed
            self._bare += [(start, self.built.size)] * bool(_WITHOUT_WORDS.fullmatch(inner.name.lower()))
            self._spaces, self._joining = words[len(words.rstrip()) :], False

    def flush(self) -> Records:
        """End the record."""
        self._release_spaces("")
        built, raw = self.built, "".join(self.built.raw)
        if self.has_text:
            text = "".join(built.text).rstrip()
            tokens = [Token(text[start:end].strip(), start, min(end, len(text))) for start, end in self._words]
            blocks = [element for element in self._open if not element.inline]
            own_id = self._pop_id(blocks[-1].attributes)
            given = ((block.name, islice(block.attributes.items(), _MOST_METADATA)) for block in blocks)
            meta = {f"{name}.{key}": value for name, items in given for key, value in items}
            tokens = [token for token in tokens if token.form]
            prefix = blocks[-1].prefix
            yield Record(self.line, raw, text, own_id, meta, built.gaps, tokens, False, prefix, self._fixed, self._bare)
        elif raw:
            yield Record(self.line, raw)
        self.built, self.has_text, self._words, self._word, self._joining = TextBuilder(), False, [], None, False
        self._fixed, self._bare = [], []

    def _start(self, raw: str, line: int, prefix: str, name: str) -> Records:
        parent, depth, key = self._open[-1], len(self._open), name.lower()
        if depth > MAX_DEPTH:
            raise RecordError(self._name, line, f"elements are nested more than {MAX_DEPTH} levels deep")
        given = {key: value for key, value in attributes(raw).items() if not key.startswith("xmlns")}
        is_field = key == self._field
        self.field_found |= is_field
        inline = depth > 1 and not is_field
        inline &= parent.skipped or bool(_INLINE.fullmatch(key)) or self.has_text and not _BLOCK.fullmatch(key)
        skipped = not is_field and (parent.skipped or bool(_NOT_TEXT.fullmatch(key)))
        if parent.name == "choice":  # only the first of the alternatives is read
            skipped |= depth in self._choice_made
            self._choice_made.add(depth)
        self._choice_made.discard(depth + 1)
        if not inline:
            yield from self.flush()
        fixed = parent.fixed or key in _FIXED
        self._open.append(_Element(name, prefix, given, inline, skipped, parent.chosen or is_field, fixed))
        if inline and not (skipped or self._word or self._joining or raw.endswith("/>")):
            self._part_from_neighbour(key)
        if key in _BREAKS and given.get("break") == "no":
            self._release_spaces("")
            self._joining = True
        is_word = key in ("w", "pc") and not self._word and not skipped
        if is_word or key in _BREAKS and not self._joining and not skipped:
            self._separate()
        self.markup(raw)
        if is_word:
            self._word = depth, self.built.size

    def _part_from_neighbour(self, key: str) -> None:
        """Elements side by side hold two words, unless both only mark letters. A capital decides the doubtful cases."""
        is_inner = _WITHIN_WORDS.fullmatch(key) is not None
        if self._just_closed and not (is_inner and _WITHIN_WORDS.fullmatch(self._just_closed)):
            self._separate()
        self._at_edge |= bool(self._just_closed) or not is_inner

    def _end(self, raw: str, line: int) -> Records:
        if len(self._open) == 1:
            raise RecordError(self._name, line, "not well-formed XML: an end tag without a start tag")
        if not self._open[-1].inline:
            yield from self.flush()
        if not (closed := self._open.pop()).skipped and raw:
            self._just_closed = closed.name.lower()
        if self._word and self._word[0] == len(self._open):
            self._release_spaces("")
            self._words.append((self._word[1], self.built.size))
            self._word = None
            self.markup(raw)
            self._separate()
        else:
            self.markup(raw)

    def markup(self, raw: str) -> None:
        self._release_spaces(None if self.has_text else "")
        self.built.add(raw, "")

    def _separate(self) -> None:
        """A space in the text, where the markup alone parts two words."""
        self._release_spaces(None if self.has_text else "")
        if self.has_text and not self.built.text[-1][-1].isspace():
            self.built.add("", " ")

    def _release_spaces(self, text: str | None = None) -> None:
        if self._spaces:
            self.built.add(self._spaces, text)
            self._spaces = ""

    def _pop_id(self, given: dict[str, str]) -> str:
        """An element's id goes to the first of its records."""
        return given.pop(self._id_field, "") if self._id_field else given.pop("xml:id", "") or given.pop("id", "")

    def _resolve(self, reference: str) -> str:
        character = resolve(reference)
        if character is None and not self._warned:
            self._warned = True
            _log.warning("%s:%d: entities such as %s are kept, but not read", self._name, self.line, reference[:40])
        return character or " "
