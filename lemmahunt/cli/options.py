"""Flags that several commands share."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from lemmahunt.read.decoding import read_lines
from lemmahunt.read.folders import list_files


def add_files(parser: argparse.ArgumentParser, what: str = "files to read", default: str = "standard input") -> None:
    """`options.files`; pass it to `input_paths`."""
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help=f"{what} (default: {default})")


def input_paths(files: Sequence[Path]) -> list[Path | None]:
    """The named files, with `None` for standard input: where there are none, and for `-`."""
    return [None if str(path) == "-" else path for path in files] or [None]


def text_lines(options: argparse.Namespace) -> Iterator[str]:
    """The lines of `options.files`, and of the files in those that are folders."""
    for member in list_files(input_paths(options.files)):
        yield from read_lines(member.path, options.encoding)


def add_output(parser: argparse.ArgumentParser, what: str = "file to write") -> None:
    """`options.output`, for `open_output`."""
    parser.add_argument("-o", "--output", type=_output_path, metavar="PATH", help=f"{what} (default: standard output)")


def add_encoding(parser: argparse._ActionsContainer) -> None:
    """`options.encoding`, for `read_lines`."""
    parser.add_argument(
        "--encoding", metavar="NAME", help="encoding of the input (default: recognise UTF-8, UTF-16 and Windows-1252)"
    )


def add_lang(parser: argparse.ArgumentParser) -> None:
    """`options.lang`."""
    parser.add_argument(
        "--lang", default="de", metavar="CODE|PACK", help="a language, or a pack that 'compile' has made (default: de)"
    )


def add_words(parser: argparse.ArgumentParser) -> None:
    """`options.words`, a list of paths for the analyser's `user_words`."""
    parser.add_argument(
        "--words", action="append", default=[], type=Path, metavar="FILE", help="your own word list; may be repeated"
    )


def add_threshold(parser: argparse.ArgumentParser) -> None:
    """`options.threshold`, `None` unless given."""
    parser.add_argument(
        "--threshold", type=probability, metavar="P", help="make only corrections with this confidence, from 0 to 1"
    )


def add_capitalize_sentences(parser: argparse.ArgumentParser) -> None:
    """`options.capitalize_sentences`."""
    parser.add_argument("--capitalize-sentences", action="store_true", help="add the capital that a sentence lacks")


def probability(text: str) -> float:
    """An argument type: a number from 0 to 1, with a decimal point or comma."""
    try:
        if 0 <= (value := float(text.replace(",", "."))) <= 1:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number from 0 to 1")


def text(argument: str) -> str:
    """An argument type for words: one that the locale could not decode is read as UTF-8, or else as Windows-1252."""
    data = argument.encode("utf-8", "surrogateescape")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def positive(text: str) -> int:
    """An argument type: a whole number from 1 up."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1 up")
    return int(text)


def _output_path(text: str) -> Path | None:
    return None if text == "-" else Path(text)
