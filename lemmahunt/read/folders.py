"""Lists the files of a corpus."""

import os
from collections.abc import Container, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lemmahunt.errors import InputError

_LITTER = ("thumbs.db", "desktop.ini", "__macosx")


class Member(NamedTuple):
    path: Path | None
    """`None` for standard input."""
    name: Path
    """The path below the folder that was named, or the bare name of a file that was."""
    alias: str = ""
    """What to call it, if `path` is only a copy."""


def list_files(paths: Iterable[Path | None], leave_out: Container[Path] = ()) -> list[Member]:
    """The named files, and those in and below named folders in sorted order.

    Hidden files in a folder are left out, and so are those whose real folder and name are in `leave_out`.
    """
    members = []
    for path in paths:
        if path is None:
            members.append(Member(None, Path("stdin")))
        elif path.is_dir():
            found = [Member(file, file.relative_to(path)) for file in files_below(path, leave_out)]
            if not found:
                raise InputError(f"the folder {path} holds no files")
            members += found
        elif path.exists():
            members.append(Member(path, Path(path.name)))
        else:
            raise InputError(f"cannot read {path}: No such file or directory")
    return members


def files_below(folder: Path, leave_out: Container[Path] = (), above: tuple[Path, ...] = ()) -> Iterator[Path]:
    real = folder.resolve()
    if real in above:  # a link back to a parent
        return
    try:
        names = sorted(os.listdir(folder))  # noqa: PTH208
    except OSError:
        yield folder  # reading it will fail, which names it like any other file that cannot be read
        return
    for name in names:
        if name.startswith((".", "~$")) or name.lower() in _LITTER or real / name in leave_out:
            continue
        if (folder / name).is_dir():
            yield from files_below(folder / name, leave_out, (*above, real))
        else:
            yield folder / name
