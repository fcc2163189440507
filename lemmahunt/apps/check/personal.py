"""The personal dictionary: forms and phrases to let pass, one a line."""

import os
from collections.abc import Iterable
from pathlib import Path

from lemmahunt.propose.user_words import is_stem_or_correction
from lemmahunt.read.columns import read_rows
from lemmahunt.read.decoding import read_lines
from lemmahunt.write.files import open_output

_ASPELL_HEADER = "personal_ws-"


def default_personal() -> Path:
    """Where an editor's added words go unless a file is named."""
    folder = os.environ.get("XDG_CONFIG_HOME") or os.environ.get("APPDATA") or os.path.expanduser("~/.config")  # noqa: PTH111
    return Path(folder, "lemmahunt", "personal.dic")


def read_personal(path: Path) -> list[str]:
    """The entries of a personal dictionary. A file that is not there yet holds none."""
    rows = [row for row in read_rows(path) if row.fields] if path.exists() else []
    rows = [row for row in rows if not row.fields[0].startswith(("#", _ASPELL_HEADER))]
    for row in rows:
        if any(row.fields[1:]) or is_stem_or_correction(row.fields[0]):
            raise row.fault(
                "expected one word a line, or one phrase; stems and corrections belong in a file for --words"
            )
    return [row.fields[0] for row in rows]


def add_personal(path: Path, words: Iterable[str]) -> None:
    """The file is read again first, since another editor may have added to it."""
    known = set(read_personal(path))
    lines = list(read_lines(path)) if path.exists() else []
    lines += [word for word in dict.fromkeys(words) if word not in known]
    path.parent.mkdir(parents=True, exist_ok=True)
    with open_output(path, updating=True) as output:
        output.writelines(f"{line}\n" for line in lines)
