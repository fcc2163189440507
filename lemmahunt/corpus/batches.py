"""Cuts files into batches of records, and turns a batch into output.

Batches depend on the input alone, so the output is the same however many processes share them.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from lemmahunt.corpus.engine import Engine
from lemmahunt.errors import InputError
from lemmahunt.read.faults import RecordError
from lemmahunt.read.formats import InputFile
from lemmahunt.read.records import PRE_TOKENIZED, Record
from lemmahunt.read.streams import is_keyboard
from lemmahunt.write.formats import NORMALIZED, format_for
from lemmahunt.write.style import Sentence, Style

BATCH_SIZE = 40_000
"""Characters in a batch: about a fifth of a second of work."""
_RECORD_COST = 20
_PIECE = 1 << 18


class Batch(NamedTuple):
    format: str
    style: Style
    records: Sequence[Record]
    faults: Sequence[RecordError]
    mark: bytes
    """The byte-order mark to write before the file's first batch."""
    last: bool
    read: int
    """Stored bytes that the job had read when the batch was cut."""


class Piece(NamedTuple):
    """Output, with the number of tokens in it."""

    data: bytes
    tokens: int


def gather(
    file: InputFile, id_prefix: str = "", skip_broken: bool = False, keep_broken: bool = False
) -> Iterator[tuple[list[Record], list[RecordError], bool]]:
    """Groups of records, with the faults among them and whether the file ends there.

    The records before an error are handed over first. `keep_broken` passes a broken record through as it stands.
    """
    records: list[Record] = []
    faults: list[RecordError] = []
    size, limit = 0, 1 if is_keyboard(file.path) else BATCH_SIZE
    try:
        for record in file.records(id_prefix):
            if isinstance(record, RecordError):
                if not skip_broken:
                    problem = f"{record.problem} (--skip-broken sets such records aside)"
                    raise RecordError(record.source, record.line, problem, record.text)
                faults.append(record)
                size += len(record.text)
                record = Record(record.line, record.text if keep_broken else "")
            records.append(record)
            size += max(len(record.raw), len(record.text or "")) + _RECORD_COST
            if size >= limit:
                yield records, faults, False
                records, faults, size = [], [], 0
    except InputError:
        if records:
            yield records, faults, False
        raise
    yield records, faults, True


def render(engine: Engine, batch: Batch) -> Iterator[Piece]:
    """The output for a batch, in pieces of bounded size."""
    style = batch.style
    writer = format_for(batch.format, style.input_format).writer
    held: list[str] = []
    size = tokens = 0

    def counted(sentence: Sentence) -> Sentence:
        nonlocal tokens
        tokens += len(sentence.tokens)
        return sentence

    for record, sentences in engine.annotate(batch.records, style.input_format in PRE_TOKENIZED):
        for text in writer(record, map(counted, sentences), style):
            held.append(text)
            size += len(text)
            if size >= _PIECE:
                yield Piece(_encoded("".join(held), batch), tokens)
                held, size, tokens = [], 0, 0
    yield Piece(_encoded("".join(held), batch), tokens)


def _encoded(text: str, batch: Batch) -> bytes:
    encoding = batch.style.encoding
    if batch.format == NORMALIZED:  # the undecodable bytes of a broken record go back as they came
        with suppress(UnicodeEncodeError):
            return text.encode(
                encoding, "surrogatepass" if encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"
            )
    return text.encode(encoding, "backslashreplace")  # half a surrogate pair from a JSON escape becomes one again
