"""Reads the paragraphs of an OpenDocument text, with its notes, comments, frames and headers."""

from lemmahunt.errors import InputError
from lemmahunt.read.archive import Archive, Node, add_text, attributes
from lemmahunt.read.prose import CODE_FONT, CODE_STYLE, Prose
from lemmahunt.read.records import ReaderOptions, Records

_PREFIXES = {"opendocument:xmlns:text:": "text:", "opendocument:xmlns:drawing:": "draw:"}
_PARTS = {"content.xml": "", "styles.xml": "header or footer "}
_PARAGRAPHS = ("text:p", "text:h")
_PHRASES = ("text:span", "text:a", "text:ruby", "text:ruby-base", "text:meta")
_LETTERS = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_UNREAD = ("text:tracked-changes", "text:note-citation", "text:ruby-text", "text:number")


def read_odt(archive: Archive, options: ReaderOptions) -> Records:
    if any(name == "encryption-data" for name, _ in archive.elements("META-INF/manifest.xml")):
        raise InputError(f"{archive.name} is protected by a password; save it without one")
    for part, title in _PARTS.items():
        if part in archive.parts or not title:
            prose = Prose(archive.text(part).whole(), part=part)
            reader = _Reader(prose, title, _styles(archive, part, options))
            for node in archive.nodes(part, prose.source, _PREFIXES):
                reader.read(node)
                if node.name in _PARAGRAPHS:
                    yield from prose.take()
            yield from prose.finish()


def _styles(archive: Archive, part: str, options: ReaderOptions) -> dict[str, str]:
    """For the styles that matter, whether their text is `code`, `foreign`, `own` or `raised`."""
    kinds: dict[str, str] = {}
    style, trusts_marks = None, False
    for source in dict.fromkeys(["styles.xml", part]):
        for name, given in archive.elements(source):
            if name == "body":
                break
            if name in ("style", "default-style", "list-style"):
                style = given.get("name", "" if given.get("family") == "paragraph" else None)
                parent = given.get("parent-style-name", "")
                if style and CODE_STYLE.search(f"{style} {parent}".replace("_20_", " ")):
                    kinds[style] = "code"
            elif name == "text-properties" and style == "":
                # Many German texts are written in a template for English, whose marks of language say nothing.
                trusts_marks = "language" in given and not options.is_foreign(given["language"])
            elif name == "text-properties" and style:
                if CODE_FONT.search(given.get("font-name", "")):
                    kinds[style] = "code"
                elif given.get("text-position", "").startswith("super"):
                    kinds.setdefault(style, "raised")
                elif trusts_marks and "language" in given:
                    kinds.setdefault(style, "foreign" if options.is_foreign(given["language"]) else "own")
    return kinds


class _Reader:
    def __init__(self, prose: Prose, title: str, styles: dict[str, str]) -> None:
        self._prose, self._title, self._styles = prose, title, styles
        self._count = self._unread = 0
        self._around: list[tuple[str, bool]] = []  # of the paragraphs that hold a note or a frame
        self._kinds = [""]  # of the open elements

    def read(self, node: Node) -> None:
        prose, (kind, name, _, _) = self._prose, node
        if name in _UNREAD and kind in ("start", "end"):
            self._unread += 1 if kind == "start" else -1
        elif self._unread:
            return
        elif kind == "start":
            self._start(node)
        elif kind == "end":
            self._kinds.pop()
            if name in _PARAGRAPHS:
                prose.end()
                prose.label, is_open = self._around.pop()
                prose.resume(is_open)
        elif self._around and name.startswith("text:"):
            self._text(node)

    def _start(self, node: Node) -> None:
        prose, (_, name, start, end) = self._prose, node
        style = attributes(prose.source, node).get("style-name", "") if name in (*_PARAGRAPHS, *_PHRASES) else ""
        inherited = "" if name in _PARAGRAPHS else self._kinds[-1]
        own = "code" if CODE_STYLE.search(style.replace("_20_", " ")) else self._styles.get(style, inherited)
        self._kinds.append(inherited if inherited == "code" else own)
        if name in _PARAGRAPHS:
            is_open = prose.interrupt()
            is_inner = bool(self._around)
            self._around.append((prose.label, is_open))
            self._count += not is_inner
            prose.label = f"{'note or frame in ' * is_inner}{self._title}paragraph {self._count}"
        elif name in _LETTERS and self._around:
            prose.letter(start, end, _LETTERS[name])
        elif name == "draw:object" and self._around:
            prose.thing(start, end)

    def _text(self, node: Node) -> None:
        prose, kind = self._prose, self._kinds[-1]
        if kind in ("code", "foreign") or node.name not in (*_PARAGRAPHS, *_PHRASES):  # the rest are fields
            if not prose.source[node.start : node.end].isspace():
                prose.thing(node.start, node.end)
        elif kind != "raised" or prose.source[node.start].isalpha():
            add_text(node, prose)
