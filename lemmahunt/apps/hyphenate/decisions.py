"""The file in which a user's choices among readings are remembered."""

import re
import unicodedata
from pathlib import Path

from lemmahunt.apps.hyphenate.points import MAJOR, MINOR, Point, Points
from lemmahunt.apps.hyphenate.syllables import ORTHOGRAPHIES
from lemmahunt.errors import InputError
from lemmahunt.read.columns import read_rows
from lemmahunt.read.decoding import read_lines
from lemmahunt.structure.tree import lowered
from lemmahunt.write.files import open_output

FORMAT = 1
_HEADER = f"# lemmahunt hyphenation {FORMAT}"
_VERSION = re.compile(r"#\s*lemmahunt hyphenation (\d+)")
_MARK = re.compile(f"([{MAJOR}{MINOR}])")
_SHORTEST_PART = 5


class HyphenationDecisions:
    """Lines of word, marked word and orthography. Without a path, decisions last as long as the object."""

    def __init__(self, path: Path | None, orthography: str) -> None:
        self._path, self._orthography = path, orthography
        self.points: dict[str, Points] = {}
        for row in read_rows(path) if path and path.exists() else ():
            line = " ".join(row.fields)
            if (version := _VERSION.match(line)) and int(version[1]) > FORMAT:
                raise row.fault(f"these decisions have format {version[1]}; this release reads up to {FORMAT}")
            if line.startswith("#") or not (fields := re.findall(r'[^\s;,"]+', line)):
                continue
            if len(fields) == 1:
                fields.insert(0, _MARK.sub("", fields[0]))
            word, marked, *rest = fields
            if rest not in ([], *([name] for name in ORTHOGRAPHIES)):
                raise row.fault(f"expected a word, the word with its marks, and {' or '.join(ORTHOGRAPHIES)}")
            try:
                points = parsed(word, marked, rest[0] if rest else orthography)
            except InputError as error:
                raise row.fault(str(error)) from None
            if rest in ([], [orthography]):
                self.points[lowered(word)] = points

    def remember(self, word: str, marked: str) -> None:
        word, marked = (unicodedata.normalize("NFC", text) for text in (word, marked))
        points = parsed(word, marked, self._orthography)
        if self._path:
            lines = list(read_lines(self._path)) if self._path.exists() else []  # another run may have added some
            with open_output(self._path, updating=True) as output:
                output.writelines(f"{line}\n" for line in lines or [_HEADER])
                output.write(f"{word}\t{marked}\t{self._orthography}\n")
        self.points[lowered(word)] = points

    def exact(self, text: str) -> Points | None:
        return self.points.get(text)

    def narrowed(self, text: str, readings: list[Points]) -> list[Points]:
        """A decision holds in inflected forms and longer compounds too, for the readings that can follow it."""
        for start in range(len(text)) if len(readings) > 1 and self.points else ():
            for end in range(start + _SHORTEST_PART, len(text) + 1):
                if points := self.points.get(text[start:end]):
                    wanted = {(start + point.position, point.ending) for point in points if point.major}
                    fitting = [r for r in readings if wanted <= {(p.position, p.ending) for p in r if p.major}]
                    readings = fitting or readings
        return readings


def parsed(word: str, marked: str, orthography: str) -> Points:
    """The points of a word in the style `marks`. The old orthography may change or double a letter before one."""
    text, pieces = lowered(word), _MARK.split(lowered(marked))
    points: list[Point] = []
    start = 0
    for piece, mark, following in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
        ending, end = "", start + len(piece)
        if orthography == "old" and piece and following[:1] == piece[-1]:
            if piece.endswith(2 * piece[-1]) and not text.startswith(piece + piece[-1], start):
                ending, end = piece[-2:], end - 1
            elif not text.startswith(piece, start):
                ending = piece[-1]
        if not piece or not text.startswith(piece[: -1 if ending else None], start):
            break
        points.append(Point(end, mark == MAJOR, ending))
        start = end
    if not word.isalpha() or len(points) != len(pieces) // 2 or not pieces[-1] or text[start:] != pieces[-1]:
        raise InputError(f"'{marked}' is not the word '{word}' with {MAJOR} and {MINOR} between its letters")
    return tuple(points)
