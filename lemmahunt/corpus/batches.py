"""Cuts files into batches of records, and turns a batch into output.

Batches depend on the input alone, so the output is the same however many processes share them.
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lemmahunt.corpus.engine import CorpusEngine
from lemmahunt.errors import InputError
from lemmahunt.read.faults import RecordError
from lemmahunt.read.formats import DOCUMENTS, OFFICE, InputFile
from lemmahunt.read.records import PRE_TOKENIZED, Anchor, Record
from lemmahunt.write.changes import Changer, changed, splices
from lemmahunt.write.corrected import corrections
from lemmahunt.write.document import encoded
from lemmahunt.write.formats import NORMALIZED, format_for
from lemmahunt.write.style import Sentence, Style

if TYPE_CHECKING:
    from lemmahunt.read.archive import Archive

BATCH_SIZE = 160_000
"""Characters in a batch: under a second of work. Small batches are slower, as each stage has to warm up."""
_RECORD_COST = 20
_PIECE = 1 << 18


class RecordBatch(NamedTuple):
    format: str
    style: Style
    records: Sequence[Record]
    faults: Sequence[RecordError]
    mark: bytes
    """The byte-order mark to write before the file's first batch."""
    last: bool
    read: int
    """Stored bytes that the job had read when the batch was cut."""
    archive: "Archive | None" = None
    """The Office file that the changes go into, with its last batch. Workers do not get it."""
    failure: InputError | None = None
    """Why the rest of the file cannot be read."""


class Piece(NamedTuple):
    """Output, with the number of tokens in it."""

    data: bytes
    tokens: int
    splices: Sequence[tuple[Anchor, str]] = ()
    """In place of data: the changed records of an Office file."""


def gather(
    file: InputFile, id_prefix: str = "", skip_broken: bool = False, keep_broken: bool = False, drop_rest: bool = False
) -> Iterator[tuple[list[Record], list[RecordError], bool]]:
    """Groups of records, with the faults among them and whether the file ends there.

    The records before an error are handed over first, unless `drop_rest` is set. `keep_broken` passes
    a broken record through as it stands.
    """
    records: list[Record] = []
    faults: list[RecordError] = []
    size, limit = 0, 1 if file.is_keyboard else BATCH_SIZE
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
        if records and not drop_rest:
            yield records, faults, False
        raise
    yield records, faults, True


def render(engine: CorpusEngine, batch: RecordBatch) -> Iterator[Piece]:
    """The output for a batch, in pieces of bounded size."""
    style = batch.style
    writer = format_for(batch.format, style.input_format).writer
    held: list[str] = []
    size = tokens = 0

    def counted(sentence: Sentence) -> Sentence:
        nonlocal tokens
        tokens += len(sentence.tokens)
        return sentence

    annotated = engine.annotate(batch.records, style.input_format in PRE_TOKENIZED, style.input_format in DOCUMENTS)
    if batch.format == NORMALIZED and style.input_format in OFFICE:
        changes = splices(((record, corrections(map(counted, sentences))) for record, sentences in annotated), style)
        yield Piece(b"", tokens, changes)
        return
    for record, sentences in annotated:
        for text in writer(record, map(counted, sentences), style):
            held.append(text)
            size += len(text)
            if size >= _PIECE:
                yield Piece(_encoded("".join(held), batch), tokens)
                held, size, tokens = [], 0, 0
    yield Piece(_encoded("".join(held), batch), tokens)


def render_changes(changer: Changer, batch: RecordBatch) -> Iterator[Piece]:
    """The same for changes that need no analysis of sentences."""
    pairs = ((record, changer(record) if record.text else ()) for record in batch.records)
    if batch.style.input_format in OFFICE:
        yield Piece(b"", 0, splices(pairs, batch.style))
    else:
        yield Piece(_encoded("".join(text for pair in pairs for text in changed(*pair, batch.style)), batch), 0)


def _encoded(text: str, batch: RecordBatch) -> bytes:
    if batch.format == NORMALIZED:
        return encoded(text, batch.style.encoding)
    return text.encode(batch.style.encoding, "backslashreplace")  # half a surrogate pair becomes its JSON escape again
