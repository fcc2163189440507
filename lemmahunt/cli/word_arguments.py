"""Arguments that name a file if there is one, and else are words."""

import argparse
import os
import re
from pathlib import Path

from lemmahunt.cli import options as flags
from lemmahunt.errors import InputError

_LIKE_A_PATH = re.compile(r"\A[.~]|\.\w|[\\\n]|/(?!-)")


def add_files_or_words(parser: argparse.ArgumentParser, what: str) -> None:
    """`options.files`, with a `Path` for a file and a `str` for a word."""
    parser.add_argument(
        "files",
        nargs="*",
        type=_file_or_word,
        metavar="FILE|WORD",
        help=f"{what}, or words where no such files exist (default: standard input)",
    )


def given_words(options: argparse.Namespace) -> list[str]:
    """Beside a file, a word is more likely the mistyped name of another."""
    words = [argument for argument in options.files if isinstance(argument, str)]
    if 0 < len(words) < len(options.files):
        file = next(argument for argument in options.files if isinstance(argument, Path))
        raise InputError(f"{words[0]}: No such file or directory; words cannot be mixed with files such as {file}")
    return words


def _file_or_word(argument: str) -> Path | str:
    """What has a suffix or a folder stays a file, so that a missing one is reported."""
    word = flags.text(argument)
    is_word = any(map(str.isalpha, word)) and not _LIKE_A_PATH.search(word) and not os.path.lexists(argument)
    return word if is_word else Path(argument)
