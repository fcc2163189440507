"""Reads the prose of HTML as browsers accept it.

The parsers that build a tree forget where their text stood, and the one in Python's library differs from release to
release. So this module cuts tags by the standard's rules, and follows the tree only as far as prose depends on it.
"""

import html
import html.entities
import logging
import re
from collections import Counter
from typing import NamedTuple

from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.prose import CODE_FONT, Prose
from lemmahunt.read.records import OBJECT, ReaderOptions, Records

_OLD_ENTITIES = "|".join(sorted((name for name in html.entities.html5 if name[-1] != ";"), key=len, reverse=True))
ENTITY = re.compile(rf"&(?:#[0-9]{{1,9}};?|#[xX][0-9a-fA-F]{{1,8}};?|[A-Za-z]\w{{1,31}};|(?:{_OLD_ENTITIES})(?!=))")
_INSIDE_TAG = r"""(?:=\s*+"[^"]*+"|=\s*+'[^']*+'|[^>])*+"""
MARKUP = re.compile(
    rf"""<(?P<slash>/?)(?P<name>[A-Za-z][^\s/>]*+){_INSIDE_TAG}(?:>|\Z)
    | <!--(?:-?>|.*?(?:--!?>|\Z)) | <\?(?:php|=).*?(?:\?>|\Z) | <[!?/][^>]*+(?:>|\Z)""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""(?<=[\s"'/])([^\s=/>]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s>]*+)))?""")
_RAISED_MARK = re.compile(r"(?:<[^<>]{0,300}>){0,3}[\d\[*†]")


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


_ENDS_PARAGRAPH = _names(
    "address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption figure footer form h1"
    " h2 h3 h4 h5 h6 header hgroup hr li listing main menu nav ol p pre search section summary table ul xmp"
)
_BLOCKS = _ENDS_PARAGRAPH | _names(
    "body button caption head html legend noscript optgroup option select tbody td template textarea tfoot th thead"
    " title tr"
)
_EMPTY = _names("area base br col embed hr img input link meta param source track wbr")
_UNPARSED = _names("iframe noembed noframes script style textarea title xmp")
"""Their content holds no tags."""
_CODE = _names("code kbd listing math pre samp svg tt var")
_SCOPES = _names("button caption dl html ol select table td template th ul")
_IMPLIED_ENDS = {
    **dict.fromkeys(["dd", "dt"], ("dd", "dt")),
    **dict.fromkeys(["td", "th"], ("td", "th")),
    "tr": ("td", "th", "tr"),
    "li": ("li",),
    "option": ("option",),
    "rt": ("rt",),
}
_DEEPEST = 512
"""As in browsers, deeper elements stand beside each other."""

_log = logging.getLogger("lemmahunt")


class _Element(NamedTuple):
    name: str
    is_code: bool
    is_foreign: bool


def entity(reference: str) -> str:
    return letter if len(letter := html.unescape(reference)) == 1 else OBJECT


class Page:
    """Follows the elements of a page, or of the HTML within another format."""

    def __init__(self, prose: Prose, options: ReaderOptions) -> None:
        self._prose, self._options = prose, options
        self._open = [_Element("", False, False)]
        self._counts: Counter[str] = Counter()
        self._just_closed = -1
        self.foreign_root = ""

    @property
    def is_read(self) -> bool:
        return not (self._open[-1].is_code or self._open[-1].is_foreign)

    def scan(self, start: int, end: int) -> None:
        while match := MARKUP.search(self._prose.source, start, end):
            self._text(start, match.start())
            start = self.markup(match, end)
        self._text(start, end)

    def markup(self, match: re.Match[str], end: int) -> int:
        """Take in a match of `MARKUP`, and return where the page goes on."""
        name = (match["name"] or "").lower()
        if not name:
            return match.end()
        if name in _BLOCKS:
            self._prose.end()
        elif name == "br" and self.is_read:
            self._prose.letter(*match.span(), " ")
        if match["slash"]:
            self._close(name)
            self._just_closed = match.end()
        elif name in _UNPARSED:
            return self._unparsed(name, match.end(), end)
        else:
            self._start(name, match)
        return match.end()

    def leave_phrases(self) -> None:
        """Close the elements that cannot outlast a paragraph of Markdown."""
        while len(self._open) > 1 and self._open[-1].name not in _BLOCKS:
            self._counts[self._open.pop().name] -= 1

    def _text(self, start: int, end: int) -> None:
        if self.is_read and start < end:
            self._prose.escaped(start, end, ENTITY, entity)

    def _start(self, name: str, match: re.Match[str]) -> None:
        prose = self._prose
        for ended in (*["p"] * (name in _ENDS_PARAGRAPH), *_IMPLIED_ENDS.get(name, ())):
            self._close(ended, implied=True)
        is_sibling = match.start() == self._just_closed and prose.source[match.end() : match.end() + 1].isupper()
        if name in ("img", "input") or is_sibling and prose.last.islower():  # as in a menu, which styles set apart
            prose.space(match.start())
        if name in _EMPTY or match[0].endswith("/>") and (name in _CODE or self._open[-1].is_code):
            return
        parent = self._open[-1]
        given = {key.lower(): "".join(value) for key, *value in _ATTRIBUTE.findall(match[0])} if "=" in match[0] else {}
        lang = given.get("lang", given.get("xml:lang"))
        is_foreign = parent.is_foreign if lang is None else self._options.is_foreign(lang)
        is_code = name in _CODE or given.get("translate") == "no" or "math" in given.get("class", "").split()
        is_code |= (
            name in ("font", "span") and CODE_FONT.search(given.get("face") or given.get("style", "")) is not None
        )
        is_aside = name == "rt" or name == "sup" and _RAISED_MARK.match(prose.source, match.end()) is not None
        if (is_code or is_foreign) and self.is_read and name not in _BLOCKS:
            prose.thing(*match.span())
        if is_foreign and name in ("html", "body"):
            self.foreign_root = lang or self.foreign_root
        if len(self._open) <= _DEEPEST:
            self._open.append(_Element(name, parent.is_code or is_code or is_aside, is_foreign))
            self._counts[name] += 1

    def _close(self, name: str, implied: bool = False) -> None:
        if not self._counts[name] or name in ("body", "html"):
            return
        for depth in range(len(self._open) - 1, 0, -1):
            if (other := self._open[depth].name) == name:
                self._counts.subtract(element.name for element in self._open[depth:])
                del self._open[depth:]
                return
            if implied and other in _SCOPES:
                return

    def _unparsed(self, name: str, start: int, end: int) -> int:
        closing = re.compile(rf"</{name}[\s/>]", re.IGNORECASE).search(self._prose.source, start, end)
        end = closing.start() if closing else end
        if name == "title":
            self._prose.is_bare = True
            self._text(start, end)
            self._prose.is_bare = False
        return end


def read_html(text: DecodedText, options: ReaderOptions) -> Records:
    prose = Prose(source := text.whole())
    text.wants_escapes = source.isascii() and not text.mark and not re.search(r"(?i)charset\W{1,3}utf", source)
    (page := Page(prose, options)).scan(0, len(source))
    if page.foreign_root:
        problem = "%s says that it is in '%.20s', so only what it marks as '%s' is read; --any-language reads all"
        _log.warning(problem, text.name, page.foreign_root, options.lang)
    yield from prose.finish()
