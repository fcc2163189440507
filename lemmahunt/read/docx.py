"""Reads the paragraphs of a Word file, with its notes, comments, headers and text boxes."""

from pathlib import PurePosixPath

from lemmahunt.errors import InputError
from lemmahunt.read.archive import Archive, Node, add_text, attributes
from lemmahunt.read.markup import tag_name
from lemmahunt.read.prose import CODE_FONT, CODE_STYLE, SOFT_HYPHEN, Prose
from lemmahunt.read.records import ReaderOptions, Records

_PREFIXES = {"/wordprocessingml/": "w:", "markup-compatibility": "mc:", "/math": "m:"}
_PARTS = ("main", "footnotes", "endnotes", "header", "footer", "comments")
_LETTERS = {
    "w:tab": "\t",
    "w:ptab": "\t",
    "w:br": "\n",
    "w:cr": "\n",
    "w:noBreakHyphen": "\u2011",
    "w:softHyphen": SOFT_HYPHEN,
}
_UNREAD = ("w:del", "w:moveFrom", "w:rPrChange", "w:pPrChange", "w:tabs", "w:rt", "mc:Fallback", "m:oMath")


def read_docx(archive: Archive, options: ReaderOptions) -> Records:
    types = [given for name, given in archive.elements("[Content_Types].xml") if name == "Override"]
    parts = [
        (kind, part)
        for kind in _PARTS
        for part in sorted(
            t.get("PartName", "").lstrip("/") for t in types if f".{kind}+xml" in t.get("ContentType", "")
        )
        if part.startswith("word/") and (part in archive.parts or kind == "main")
    ]
    if not parts or parts[0][0] != "main":
        raise InputError(f"{archive.name} is no Word file")
    code_styles, lang = _styles(archive)
    for kind, part in parts:
        prose = Prose(archive.text(part).whole(), part=part)
        title = "" if kind == "main" else f"{PurePosixPath(part).stem} "
        # Many German texts are written in a template for English, whose marks of language say nothing.
        reader = _Reader(prose, title, code_styles, None if not lang or options.is_foreign(lang) else options)
        for node in archive.nodes(part, prose.source, _PREFIXES):
            reader.read(node)
            if node.name == "w:p":
                yield from prose.take()
        yield from prose.finish()


def _styles(archive: Archive) -> tuple[set[str], str]:
    """The styles for code, and the document's language."""
    code, lang, style = set(), "", ""
    for name, given in archive.elements("word/styles.xml"):
        if name == "style":
            style = given.get("styleId", "")
        elif name == "lang" and not style:
            lang = given.get("val", "")
        elif name in ("name", "basedOn") and CODE_STYLE.search(given.get("val", "")):
            code.add(style)
    return code, lang


class _Reader:
    def __init__(self, prose: Prose, title: str, code_styles: set[str], options: ReaderOptions | None) -> None:
        self._prose, self._title, self._code_styles, self._options = prose, title, code_styles, options
        self._prefix, self._count, self._unread = "", 0, 0
        self._note, self._notes = "", 0
        self._around: list[tuple[str, bool, bool]] = []  # of the paragraphs that hold a text box
        self._in_code = self._is_thing = self._is_raised = False

    def read(self, node: Node) -> None:
        prose, (kind, name, start, end) = self._prose, node
        if name in _UNREAD and kind in ("start", "end"):
            if name == "m:oMath" and kind == "start" and not self._unread:
                prose.thing(start, end)
            self._unread += 1 if kind == "start" else -1
        elif self._unread:
            return
        elif kind == "start":
            self._start(node)
        elif kind == "end" and name == "w:p":
            prose.end(prefix=self._prefix)
            prose.label, self._in_code, is_open = self._around.pop()
            prose.resume(is_open)
        elif kind != "end" and name == "w:t" and not self._in_code:
            if self._is_thing:
                prose.thing(start, end)
            elif not self._is_raised or prose.source[start].isalpha():  # a raised number is the mark of a note
                add_text(node, prose)

    def _start(self, node: Node) -> None:
        prose, (_, name, start, end) = self._prose, node
        if name == "w:p":
            self._prefix = tag_name(prose.source[start:end])[0]
            is_open = prose.interrupt(prefix=self._prefix)
            self._around.append((prose.label, self._in_code, is_open))
            self._count += 1
            prose.label, self._in_code = self._note or f"{self._title}paragraph {self._count}", False
        elif name in ("w:footnote", "w:endnote", "w:comment"):
            self._notes += attributes(prose.source, node).get("type", "normal") == "normal"
            self._note = f"{name[2:]} {self._notes}"
        elif name == "w:r":
            self._is_thing = self._is_raised = False
        elif name in _LETTERS and not self._in_code:
            prose.letter(start, end, _LETTERS[name])
        elif name == "w:sym":
            prose.thing(start, end)
        elif name == "w:rFonts":
            self._is_thing |= CODE_FONT.search(attributes(prose.source, node).get("ascii", "")) is not None
        elif name in ("w:pStyle", "w:rStyle", "w:lang", "w:vertAlign"):
            value = attributes(prose.source, node).get("val", "")
            is_code = value in self._code_styles or name != "w:lang" and CODE_STYLE.search(value) is not None
            self._in_code |= name == "w:pStyle" and is_code
            self._is_thing |= is_code or name == "w:lang" and bool(self._options and self._options.is_foreign(value))
            self._is_raised |= value == "superscript"
