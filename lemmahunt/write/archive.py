"""Writes an Office file again with some stretches of its parts replaced."""

import copy
import io
import shutil
import zipfile
from collections import defaultdict
from collections.abc import Iterable

from lemmahunt.read.archive import Archive
from lemmahunt.read.records import Anchor

Splice = tuple[Anchor, str]


def repacked(archive: Archive, splices: Iterable[Splice]) -> bytes:
    """All parts keep their order, dates and packing. Without a change, the bytes are those that came in."""
    by_part: dict[str, dict[Anchor, str]] = defaultdict(dict)
    for anchor, raw in splices:
        by_part[anchor.part].setdefault(anchor, raw)  # cells can share one text
    if not by_part:
        return archive.data
    data = io.BytesIO()
    with archive.explained(), zipfile.ZipFile(data, "w") as packed:
        packed.comment = archive.zip.comment
        for member in archive.zip.infolist():
            with archive.zip.open(member) as old, packed.open(copy.copy(member), "w") as new:
                if member.filename in by_part:
                    new.write(_spliced(archive, member.filename, by_part[member.filename]))
                else:
                    shutil.copyfileobj(old, new)
    return data.getvalue()


def _spliced(archive: Archive, part: str, splices: dict[Anchor, str]) -> bytes:
    text = archive.text(part)
    source, pieces, copied = text.whole(), list[str](), 0
    for (_, start, end), raw in sorted(splices.items()):
        pieces += source[copied:start], raw
        copied = end
    return text.mark + "".join([*pieces, source[copied:]]).encode(text.encoding, "xmlcharrefreplace")
