"""The files that a run reads, and that its output must therefore never replace."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cached_property
from pathlib import Path

from lemmahunt.errors import InputError
from lemmahunt.read.folders import files_below

Identity = tuple[int, int]


class _Sources:
    def __init__(self, paths: Iterable[Path | None]) -> None:
        self._paths = list(paths)

    @cached_property
    def names(self) -> dict[Identity | None, str]:
        """Worked out only when an output is there already, since a folder may be large."""
        names: dict[Identity | None, str] = {}
        for path in self._paths:
            if path is None:
                with suppress(AttributeError, OSError, ValueError):  # closed, or no file
                    names[identity(sys.stdin.fileno())] = "standard input"
            else:
                names |= {identity(file): str(file) for file in (files_below(path) if path.is_dir() else [path])}
        return names


_PROTECTED: ContextVar[tuple[_Sources, ...]] = ContextVar("protected", default=())


@contextmanager
def protecting(paths: Iterable[Path | None]) -> Iterator[None]:
    """Within the block, `open_output` refuses these files and those in these folders. `None` is standard input."""
    token = _PROTECTED.set((*_PROTECTED.get(), _Sources(paths)))
    try:
        yield
    finally:
        _PROTECTED.reset(token)


def refuse_protected(*targets: Path) -> None:
    for target in targets:
        for sources in _PROTECTED.get() if (key := identity(target)) else ():
            if source := sources.names.get(key):
                alias = "" if source == str(target) else f" ({source})"
                raise InputError(f"the output {target} would replace an input{alias}; give it another name or place")


def is_protected(path: Path) -> bool:
    return (key := identity(path)) is not None and any(key in sources.names for sources in _PROTECTED.get())


def identity(file: Path | int) -> Identity | None:
    """The same for all names of a regular file, be they links or differ in case; `None` for anything else."""
    try:
        status = os.stat(file)  # noqa: PTH116
    except OSError:
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    if status.st_ino or isinstance(file, int):
        return status.st_dev, status.st_ino
    return status.st_dev, hash(os.path.normcase(file.resolve()))  # some network drives number no files
