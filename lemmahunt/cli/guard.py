"""Keeps every command from writing over a file that one of its arguments names."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lemmahunt.errors import InputError
from lemmahunt.write.protected import protecting, refuse_protected

_OUTPUTS = ("output", "errors")
_NAMES_OR_PATHS = ("lang", "old", "new", "rules", "profile")
"""Arguments that are the name of something built in, or else a file or folder."""


@contextmanager
def guarded(options: argparse.Namespace) -> Iterator[None]:
    """A wrong output is refused before any work is done.

    A command that tells its `files` from its outputs by itself sets the default `guards_files`.
    """
    given = vars(options)
    outputs = [Path(given[name]) for name in _OUTPUTS if given.get(name)]
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise InputError(f"two outputs would both go to {outputs[0]}")
    with protecting(_inputs(options)):
        refuse_protected(*outputs)
        yield


def _inputs(options: argparse.Namespace) -> Iterator[Path | None]:
    for name, value in vars(options).items():
        if name in _OUTPUTS or name == "files" and getattr(options, "guards_files", False):
            continue
        if name in ("files", "pairs", "annotated", "forms") and not value:
            yield None
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, Path):
                yield None if str(item) == "-" else item
            elif name in _NAMES_OR_PATHS and isinstance(item, str) and _is_path(item):
                yield Path(item)


def _is_path(value: str) -> bool:
    from lemmahunt.automata.tables import is_pack

    return Path(value).is_file() or is_pack(value)
