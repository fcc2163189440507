"""Decides where each file's results go, and writes them there."""

import json
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

from lemmahunt.corpus.batches import Piece, RecordBatch
from lemmahunt.corpus.journal import earlier_outputs
from lemmahunt.errors import InputError
from lemmahunt.read.faults import RecordError
from lemmahunt.read.folders import Member
from lemmahunt.read.formats import plain_suffix
from lemmahunt.read.records import Anchor
from lemmahunt.read.streams import COMPRESSED_SUFFIXES
from lemmahunt.write.files import is_stream, open_output, open_packed
from lemmahunt.write.formats import FORMATS, NORMALIZED, format_for
from lemmahunt.write.protected import is_protected

BROKEN_SUFFIX = ".broken.jsonl"


def targets_in(folder: Path, members: Sequence[Member], output_format: str) -> list[Path]:
    """A file for each input: `a/b.txt.gz` gives `a/b.txt.tsv.gz`."""
    targets: dict[Path, Member] = {}
    for member in members:
        name = member.name
        if output_format == NORMALIZED and plain_suffix(name) == ".pdf":
            name = name.with_name(f"{name.name}.txt")
        if output_format != NORMALIZED:
            packed = name.suffix if name.suffix.lower() in COMPRESSED_SUFFIXES else ""
            name = name.with_name(name.name.removesuffix(packed) + FORMATS[output_format].suffixes[0] + packed)
        if (other := targets.setdefault(folder / name, member)) is not member:
            raise InputError(
                f"{other.path} and {member.path} would both go to {folder / name}; name a folder above both"
            )
    return list(targets)


def not_inputs(folder: Path, paths: Sequence[Path | None]) -> set[Path]:
    """The files that earlier runs have written to the output folder, and that this run must not read.

    If that folder is itself named as an input, they are only those that lie beside their source.
    """
    real = folder.resolve()
    outputs = [real / name for name in earlier_outputs(folder)]
    if any(path and path.resolve().is_relative_to(real) for path in paths):
        outputs = [path for path in outputs if path != _source_of(path) and _source_of(path).is_file()]
    return {*outputs, *(Path(f"{path}{BROKEN_SUFFIX}") for path in outputs)}


def _source_of(output: Path) -> Path:
    packed = output.suffix if output.suffix.lower() in COMPRESSED_SUFFIXES else ""
    return output.parent / (Path(output.name.removesuffix(packed)).stem + packed)


class Output(ExitStack):
    """One output stream, and beside a file the list of the records that were set aside. Both appear on exit."""

    def __init__(self, path: Path | None, shared: bool, updating: bool = False) -> None:
        super().__init__()
        self._path, self._shared, self._updating = path, shared, updating
        self._splices: list[tuple[Anchor, str]] = []
        self._stream: IO[bytes] | None = None
        self._broken: IO[str] | None = None
        self._tail = b""
        self._ascii_only, self._line_open, self._encoding = True, False, ""

    @property
    def broken_path(self) -> Path | None:
        if self._path is None or self._updating or is_stream(self._path):
            return None
        return self._path.with_name(self._path.name + BROKEN_SUFFIX)

    def write(self, batch: RecordBatch, pieces: Iterable[Piece]) -> int:
        """Write a batch and return its number of tokens."""
        stream = self._stream or self._open(batch)
        if batch.style.encoding != self._encoding and not self._ascii_only:
            raise InputError(f"the input turned out late to be {batch.style.encoding}; say so with --encoding")
        self._encoding, tokens = batch.style.encoding, 0
        for data, count, splices in pieces:
            self._splices += splices
            stream.write(data)
            tokens += count
            self._ascii_only = self._ascii_only and data.isascii()
            self._line_open = not data.endswith((b"\n", b"\r")) if data else self._line_open
        if batch.archive:
            from lemmahunt.write.archive import repacked

            stream.write(repacked(batch.archive, self._splices))
        if batch.last:
            self.end_file()
        if self._path is None:
            stream.flush()
        return tokens

    def end_file(self) -> None:
        if self._stream and self._shared and self._line_open:  # the next file must not continue this line
            self._stream.write(b"\n")
            self._line_open = False

    def set_aside(self, fault: RecordError) -> None:
        if path := self.broken_path:
            self._broken = self._broken or self.enter_context(open_output(path))
            entry = {"file": fault.source, "line": fault.line, "problem": fault.problem, "record": fault.text}
            self._broken.write(json.dumps(entry) + "\n")

    def __exit__(self, *failure: Any) -> bool | None:
        if failure[0] is None and self._stream:
            self.callback(self._stream.write, self._tail)
            if not self._broken and (stale := self.broken_path) and not is_protected(stale):
                stale.unlink(missing_ok=True)
        return super().__exit__(*failure)

    def _open(self, batch: RecordBatch) -> IO[bytes]:
        output_format = format_for(batch.format, batch.style.input_format)
        self._stream = stream = self.enter_context(open_packed(self._path, self._updating))
        stream.write(batch.mark + (output_format.head + batch.style.head).encode())
        self._tail = output_format.tail.encode()
        return stream
