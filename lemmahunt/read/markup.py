"""Cuts streamed XML into tags and text as they were written, while lxml checks that it is well-formed.

lxml alone would rewrite quotes, references and empty elements. It never sees a DTD or a reference to an entity,
so it has nothing to load or expand.
"""

import html.entities
import re
from collections.abc import Iterator

from lemmahunt.errors import InputError
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_RECORD, RecordError

REFERENCE = re.compile(r"&(?:#[0-9]{1,9}|#x[0-9a-fA-F]{1,8}|[^\W\d][\w.-]*+);")
TAG = r"""<(?![!?])(?:[^<>"']++|"[^"<]*+"|'[^'<]*+')*+>"""
_QUOTED = r""""[^"]*+"|'[^']*+'"""
_LEXEME = re.compile(
    rf"""(?P<text>[^<]++) | (?P<tag>{TAG}) | (?P<cdata><!\[CDATA\[.*?\]\]>)
    | (?P<declaration><\?xml\s.*?\?>) | (?P<aside><!--.*?-->|<\?.*?\?>)
    | (?P<doctype><!(?i:DOCTYPE)(?:[^\[>"']++|{_QUOTED})*+
        (?:\[(?:<!--.*?-->|<\?.*?\?>|{_QUOTED}|<(?!!--|\?)|[^\]<"']++)*+\]\s*+)?>)""",
    re.VERBOSE | re.DOTALL,
)
_CHECKED_AT_ONCE = 2000
_OPEN_ENDED = ("<!--", "<?", "<![CDATA[", "<!DOCTYPE", "<!doctype")
_ATTRIBUTE = re.compile(r"""(?<=\s)([^\s=<>"']++)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>"']+))""")
_NAME = re.compile(r"</?([^\s/>:]*:)?([^\s/>]*)")
_NAMED_REFERENCE = re.compile(r"&[^\W\d][\w.-]*+;")
_LINE_END = re.compile(r"\r\n?")


def resolve(reference: str) -> str | None:
    """The one character that a numeric reference or an entity of XML or HTML stands for."""
    if not reference.startswith("&#"):
        character = html.entities.html5.get(reference[1:], "")
        return character if len(character) == 1 else None
    code = int(reference[3:-1], 16) if reference[2] == "x" else int(reference[2:-1])
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code <= 0x10FFFF else None


def unescape(text: str) -> str:
    return REFERENCE.sub(lambda match: resolve(match[0]) or match[0], text) if "&" in text else text


def tag_name(tag: str) -> tuple[str, str]:
    """The prefix with its colon, and the local name."""
    prefix, name = next(_NAME.finditer(tag)).groups("")
    return prefix, name


def attributes(tag: str) -> dict[str, str]:
    return {name: unescape("".join(value)) for name, *value in _ATTRIBUTE.findall(tag)}


def without_attributes(tag: str, names: set[str]) -> str:
    """The start tag without the named attributes and without its closing bracket."""
    pieces, copied = [], 0
    for match in _ATTRIBUTE.finditer(tag):
        if match[1] in names:
            pieces.append(tag[copied : match.start()].rstrip())
            copied = match.end()
    return "".join([*pieces, tag[copied:-1].rstrip()])


def lexemes(text: DecodedText) -> Iterator[tuple[str, str, int]]:
    """The kind, spelling and line of each piece. The kinds are the groups of `_LEXEME`."""
    checker = _Checker(text.name)
    pieces = text.pieces()
    buffer, place, line, ended = "", 0, 1, False
    while not ended or place < len(buffer):
        match = _LEXEME.match(buffer, place)
        if (match.end() if match else len(buffer)) - place > MAX_RECORD:
            raise RecordError(
                text.name, line, f"a tag, comment or run of text is longer than {MAX_RECORD:,} characters"
            )
        if match and (ended or match.end() < len(buffer)):
            kind, raw, place = match.lastgroup or "", match[0], match.end()
            unix = _LINE_END.sub("\n", raw) if "\r" in raw else raw
            checker.feed("\n" * unix.count("\n") if kind in ("doctype", "declaration") else unix)
            yield kind, raw, line
            line += unix.count("\n")
        elif ended or not (match or buffer.startswith(_OPEN_ENDED, place) or buffer.find("<", place + 1) < 0):
            raise RecordError(
                text.name, line, "not well-formed XML: a '<' begins no complete tag (as text, it is &lt;)"
            )
        else:
            held, size = [buffer[place:]], 0
            while not ended and size <= min(len(held[0]), MAX_RECORD - len(held[0])):  # doubling keeps time linear
                piece = next(pieces, None)
                ended = piece is None
                held.append(piece or "")
                size += len(held[-1])
            buffer, place = "".join(held), 0
    checker.feed(None)


def checked_lexemes(source: str, name: str) -> Iterator[re.Match[str]]:
    """The same for XML that is in memory, as matches whose last group is the kind."""
    checker, fed = _Checker(name), 0
    held: list[re.Match[str]] = []
    while match := _LEXEME.match(source, held[-1].end() if held else fed):
        if match.end() - match.start() > MAX_RECORD:
            raise InputError(f"{name}: a tag, comment or run of text is longer than {MAX_RECORD:,} characters")
        if match.lastgroup in ("doctype", "declaration"):
            checker.feed(source[fed : match.start()])
            fed = match.end()
        held.append(match)
        if len(held) == _CHECKED_AT_ONCE:
            checker.feed(source[fed : (fed := match.end())])
            yield from held
            held = []
    checker.feed(source[fed:])
    checker.feed(None)
    yield from held


class _Checker:
    """An lxml parser that builds nothing."""

    def __init__(self, name: str) -> None:
        from lxml import etree

        self._name, self._error, self._fed = name, etree.XMLSyntaxError, False
        self._parser = etree.XMLParser(
            target=self,  # type: ignore[arg-type]
            encoding="utf-8",
            resolve_entities=False,
            load_dtd=False,
            no_network=True,
            huge_tree=True,  # the limits are those of `faults`
        )

    def feed(self, text: str | None) -> None:
        """Check the next piece, or the end for `None`. An empty file passes."""
        try:
            if text:
                self._fed = self._fed or not text.isspace()
                self._parser.feed((_NAMED_REFERENCE.sub("_", text) if "&" in text else text).encode())
            elif text is None and self._fed:
                self._parser.close()
        except self._error as error:
            problem = re.sub(r", line \d+, column \d+.*", "", " ".join(str(error).split()))
            if "EntityRef" in problem:
                problem = "an '&' begins no reference (as text, it is &amp;)"
            raise RecordError(self._name, error.lineno or 1, f"not well-formed XML: {problem[:200]}") from None

    def close(self) -> None:
        """lxml asks its target for a result."""
