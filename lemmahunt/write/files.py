"""The one way to write a file: it appears whole or not at all, and never in place of an input."""

import bz2
import filecmp
import gzip
import io
import lzma
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from lemmahunt.write.protected import refuse_protected

_PACKERS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".gz": lambda stream: gzip.GzipFile("", "wb", 6, stream, mtime=0),  # no name or time: same input, same bytes
    ".xz": lambda stream: lzma.LZMAFile(stream, "wb", preset=2),  # noqa: SIM115
    ".bz2": lambda stream: bz2.BZ2File(stream, "wb"),
}


@contextmanager
def open_output(path: Path | None, binary: bool = False, updating: bool = False) -> Iterator[IO[Any]]:
    """A stream to `path`, or to standard output for `None`.

    The file gets its name only when the block ends without an error; until then an older one stays as it is.
    Text is UTF-8 with line ends as written, and is compressed if the name ends in `.gz`, `.xz` or `.bz2`.
    A file that `protecting` names is refused, unless the caller is `updating` it with its own changed content;
    it is then left untouched if nothing has changed.
    """
    if path is None:
        sys.stdout.flush()
        yield sys.stdout.buffer if binary else sys.stdout
        sys.stdout.flush()
    elif binary:
        if not updating:
            refuse_protected(path)
        with _whole_file(path, updating) as stream:
            yield stream
    else:
        with open_packed(path, updating) as stream:
            text = io.TextIOWrapper(stream, encoding="utf-8", errors="surrogateescape", newline="")
            yield text
            text.detach()


@contextmanager
def open_packed(path: Path | None, updating: bool = False) -> Iterator[IO[bytes]]:
    """Like `open_output` for bytes, but compressed as the name asks."""
    with open_output(path, binary=True, updating=updating) as stream:
        if path and (pack := _PACKERS.get(path.suffix.lower())):
            with pack(stream) as packed:
                yield packed
        else:
            yield stream


def remove_leftovers(*paths: Path) -> None:
    """Delete the unfinished copies of these files that killed runs left behind."""
    stems = {path.with_name(path.name[:50]) for path in paths}
    for folder in {path.parent for path in paths}:
        for leftover in folder.glob(f".*.{'[0-9a-f]' * 8}.part"):
            if folder / leftover.name[1:].rsplit(".", 2)[0] in stems:
                leftover.unlink(missing_ok=True)


def is_stream(path: Path) -> bool:
    return path.parent in (Path("/dev"), Path("/dev/fd")) or (path.exists() and not path.is_file())


@contextmanager
def _whole_file(path: Path, updating: bool) -> Iterator[IO[bytes]]:
    if is_stream(path):
        with path.open("ab") as stream:  # a device or pipe must not be replaced
            yield stream
        return
    target = path.resolve()
    unfinished = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.part")
    try:
        with unfinished.open("xb") as stream:
            if target.exists():
                shutil.copymode(target, unfinished)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if not (updating and target.exists() and filecmp.cmp(unfinished, target, shallow=False)):
            unfinished.replace(target)
    except OSError as error:
        if error.filename in (None, str(unfinished)) and error.strerror:
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        unfinished.unlink(missing_ok=True)
