"""Changes the prose of a whole document in memory."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from lemmahunt.errors import InputError
from lemmahunt.read.faults import RecordError
from lemmahunt.read.formats import OFFICE, InputFile
from lemmahunt.read.records import PRE_TOKENIZED
from lemmahunt.write.changes import Change, changed, splices
from lemmahunt.write.style import Style


def style_of(file: InputFile) -> Style:
    """How the file is stored, as far as it has been read."""
    return Style(file.format, encoding=file.text.encoding, escapes=file.text.wants_escapes)


def rewritten(file: InputFile, changes: Callable[[str], Iterable[Change]]) -> bytes:
    """The file with the changes that the function gives for the text of each passage. A PDF becomes plain text."""
    if file.format in PRE_TOKENIZED:
        raise InputError(f"{file.name} is read as {file.format}, which has no running text to change")
    records = []
    for record in file.records():
        if isinstance(record, RecordError):
            raise record
        records.append(record)
    style = style_of(file)
    pairs = ((record, changes(record.text) if record.text else ()) for record in records)
    if file.format in OFFICE:
        from lemmahunt.write.archive import repacked

        return repacked(file.archive, splices(pairs, style))
    return file.text.mark + encoded("".join(text for pair in pairs for text in changed(*pair, style)), style.encoding)


def encoded(text: str, encoding: str) -> bytes:
    """The undecodable bytes of a broken record go back as they came."""
    with suppress(UnicodeEncodeError):
        return text.encode(
            encoding, "surrogatepass" if encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"
        )
    return text.encode(encoding, "backslashreplace")
