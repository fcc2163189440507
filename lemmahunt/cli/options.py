"""Flags that several commands share."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

from lemmahunt.errors import InputError
from lemmahunt.read.folders import list_files
from lemmahunt.read.formats import ALIASES, READERS, InputFile
from lemmahunt.read.passages import prose_lines
from lemmahunt.read.records import InputOptions

_Result = TypeVar("_Result")


def add_files(parser: argparse.ArgumentParser, what: str = "files to read", default: str = "standard input") -> None:
    """`options.files`; pass it to `input_paths`."""
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help=f"{what} (default: {default})")


def input_paths(files: Sequence[Path]) -> list[Path | None]:
    """The named files, with `None` for standard input: where there are none, and for `-`."""
    return [None if str(path) == "-" else path for path in files] or [None]


def text_lines(options: argparse.Namespace) -> Iterator[str]:
    """The lines of prose in `options.files`, and in the files of those that are folders."""
    return Inputs(options).each(lambda file: (line.text for line in prose_lines(file)))


class Inputs:
    """The files of a command that reads their prose. Among several, one that cannot be read is named and skipped."""

    def __init__(self, options: argparse.Namespace) -> None:
        self._options = options
        self.members = list_files(input_paths(options.files))

    def each(self, results: Callable[[InputFile], Iterable[_Result]], plain: str = "text") -> Iterator[_Result]:
        options = self._options
        reading, lang = input_options(options), getattr(options, "lang", None) or getattr(options, "new", "de")
        for member in self.members:
            try:
                yield from results(InputFile(member.path, reading, plain=plain, lang=lang, needs_field=False))
            except InputError as error:
                if len(self.members) == 1:
                    raise
                print(f"{error}; skipped", file=sys.stderr)
                options.has_skipped = True


def add_input(parser: argparse._ActionsContainer) -> None:
    """The flags that `input_options` reads."""
    add = parser.add_argument
    add(
        "--input",
        type=lambda name: ALIASES.get(name.lower(), name.lower()),
        choices=list(READERS),
        metavar="FORMAT",
        help=f"{', '.join(READERS)} (default: by name and content, else text)",
    )
    add_encoding(parser)
    add("--field", metavar="NAME", help="JSON key, table column or XML element that holds the text")
    add(
        "--delimiter",
        type=lambda sign: "\t" if sign in ("\\t", "tab") else sign,
        metavar="SIGN",
        help="what parts a table's columns (default: recognise tab, semicolon, comma and bar)",
    )
    add("--any-language", action="store_true", default=None, help="also read what is marked as another language")


def input_options(options: argparse.Namespace) -> InputOptions:
    given: dict[str, Any] = {field.name: getattr(options, field.name, None) for field in fields(InputOptions)}
    return InputOptions(**given | {"format": getattr(options, "input", None)})


def add_rewriting(parser: argparse.ArgumentParser) -> None:
    """`options.in_place` and `options.diff`."""
    parser.add_argument("--in-place", action="store_true", help="replace the files that change")
    parser.add_argument("--diff", action="store_true", help="only show what would change, even with --in-place")


def add_output_or_folder(parser: argparse.ArgumentParser) -> None:
    """`options.output` for a job, as a string: a slash at its end asks for a folder."""
    parser.add_argument(
        "-o",
        "--output",
        type=lambda name: None if name == "-" else name,
        metavar="PATH",
        help="file to write, or FOLDER/ for a file per input (default: standard output)",
    )
    parser.set_defaults(guards_files=True)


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


def add_profile(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--profile", metavar="NAME", help="who wrote the text: default, learner, or a profile's file")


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
