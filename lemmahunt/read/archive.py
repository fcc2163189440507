"""Opens the zip archives that Office files are, and walks the XML of their parts."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from lemmahunt.errors import InputError
from lemmahunt.read import markup
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_DEPTH, MAX_DOCUMENT
from lemmahunt.read.prose import Prose
from lemmahunt.read.records import OBJECT

MAX_MEMBERS = 10_000
MAX_UNPACKED = 1_000_000_000
MAX_RATIO, FREE_OF_RATIO = 100, 50_000_000
"""An archive that unpacks to more than the second may be at most the first times smaller."""
_KINDS = {"word/": "docx", "xl/": "xlsx"}
_ODT = b"application/vnd.oasis.opendocument.text"


class Node(NamedTuple):
    kind: str
    """`start`, `end`, `text` or `cdata`. An empty element has a start and an end."""
    name: str
    """The element's name with its usual prefix, whichever the file uses; for text, that of its parent."""
    start: int
    end: int


class Archive:
    def __init__(self, data: bytes, name: str) -> None:
        self.data, self.name = data, name
        if data.count(b"PK\x01\x02") > 2 * MAX_MEMBERS:  # before the directory is read
            raise InputError(f"{name} holds more than {MAX_MEMBERS:,} files")
        with self.explained():
            self.zip = zipfile.ZipFile(io.BytesIO(data))
        members = self.zip.infolist()
        self.parts = {member.filename: member for member in members}
        size = sum(member.file_size for member in members)
        if len(members) > MAX_MEMBERS:
            raise InputError(f"{name} holds more than {MAX_MEMBERS:,} files")
        if size > (limit := min(MAX_UNPACKED, max(FREE_OF_RATIO, MAX_RATIO * len(data)))):
            raise InputError(f"{name} would unpack to {size:,} bytes; the limit for a file of its size is {limit:,}")
        if any(member.flag_bits & 1 for member in members):
            raise InputError(f"{name} is protected by a password; save it without one")
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise InputError(f"{name} is packed in a way that Office files are not; unpack it and name the folder")

    def kind(self) -> str:
        """The format, by the parts."""
        if "mimetype" in self.parts and self.read("mimetype").startswith(_ODT):
            return "odt"
        for folder, kind in _KINDS.items() if "[Content_Types].xml" in self.parts else ():
            if any(part.startswith(folder) for part in self.parts):
                return kind
        raise InputError(f"{self.name} is a zip archive, but no .docx, .odt or .xlsx; unpack it, or save it as one")

    def read(self, part: str) -> bytes:
        if part not in self.parts:
            raise InputError(f"{self.name} is damaged: it lacks {part}")
        if (size := self.parts[part].file_size) > MAX_DOCUMENT:
            raise InputError(f"{self.name}: {part} is larger than {MAX_DOCUMENT:,} bytes")
        with self.explained(), self.zip.open(part) as stream:
            return stream.read(size + 1)  # a size keeps zipfile from unpacking more than the directory has said

    def text(self, part: str) -> DecodedText:
        return DecodedText([self.read(part)], f"{self.name}:{part}")

    def nodes(self, part: str, source: str, prefixes: Mapping[str, str]) -> Iterator[Node]:
        """`prefixes` gives the usual prefix, with its colon, of the namespaces whose URI holds a key."""
        declared: dict[str, str] = {}
        names: list[str] = []
        for match in markup.checked_lexemes(source, f"{self.name}:{part}"):
            kind, (start, end) = match.lastgroup, match.span()
            if kind in ("text", "cdata") and names:
                yield Node(kind, names[-1], start + 9 * (kind == "cdata"), end - 3 * (kind == "cdata"))
            elif kind == "tag" and source[start + 1] == "/":
                yield Node("end", names.pop(), start, end)
            elif kind == "tag":
                for key, uri in markup.attributes(match[0]).items() if "xmlns" in match[0] else ():
                    if key.startswith("xmlns") and (usual := [new for old, new in prefixes.items() if old in uri]):
                        declared[key[6:] + ":" * bool(key[6:])] = usual[0]
                prefix, name = markup.tag_name(match[0])
                names.append(declared.get(prefix, f"?{prefix}") + name)
                if len(names) > MAX_DEPTH:
                    raise InputError(f"{self.name}:{part}: elements are nested more than {MAX_DEPTH} levels deep")
                yield Node("start", names[-1], start, end)
                if source[end - 2] == "/":
                    yield Node("end", names.pop(), end, end)

    def elements(self, part: str) -> Iterator[tuple[str, dict[str, str]]]:
        """The name and the attributes of each element of a small part, all without prefixes. It may be missing."""
        source = self.text(part).whole() if part in self.parts else ""
        for node in self.nodes(part, source, {"": ""}):
            if node.kind == "start":
                yield node.name.lstrip("?"), attributes(source, node)

    @contextmanager
    def explained(self) -> Iterator[None]:
        try:
            yield
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError) as error:
            cause = str(error) or "it ends too soon"
            raise InputError(f"{self.name} is a damaged zip archive or Office file ({cause})") from None


def attributes(source: str, node: Node) -> dict[str, str]:
    return {key.rpartition(":")[2]: value for key, value in markup.attributes(source[node.start : node.end]).items()}


def add_text(node: Node, prose: Prose) -> None:
    if node.kind == "cdata":
        prose.text(node.start, node.end)
    else:
        prose.escaped(node.start, node.end, markup.REFERENCE, lambda reference: markup.resolve(reference) or OBJECT)
