"""The `lemmahunt-fst` program.

Each command is a module of this package with `EXAMPLE`, `configure(parser)` and `run(options)`.
Only the module of the command that runs is imported, which keeps start-up short.
"""

import argparse
import gc
import importlib
import io
import os
import signal
import sys
from collections.abc import Collection, Sequence
from typing import Any, NoReturn

from lemmahunt.cli.guard import guarded
from lemmahunt.errors import LemmahuntError

PROGRAM = "lemmahunt-fst"
COMMANDS = {
    "analyze": "normalize, lemmatize and tag running text",
    "normalize": "correct the faulty words and leave all else as it is",
    "explain": "show how a word came out as it did",
    "lookup": "list all readings of a word, with no context",
    "generate": "list the forms of a lemma",
    "split": "mark the boundaries in compounds",
    "hyphenate": "mark where words may be broken",
    "check": "report misspelt words, with suggestions",
    "lsp": "check in an editor, as a language server",
    "search": "find words by their parts and word families",
    "index": "prepare a large collection for search",
    "train": "learn a normalizer from pairs of spellings",
    "variants": "find spelling variants where no standard exists",
    "evaluate": "measure the analyser against a gold file",
    "serve": "open the local web page",
    "compile": "make a pack for --lang from a grammar or an analyser",
    "missing": "list a corpus's unknown words, and propose entries",
    "diff": "show which words two builds read differently",
    "test": "hold a grammar to its paradigms, in both directions",
}
_YOUNG_OBJECTS = 2_000_000
"""Readings are many small tuples without cycles; collecting at Python's own pace costs a tenth of the time."""
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE
_SHELLS = ("bash", "zsh", "fish")


class _About(argparse.Action):
    """Answers `--version` or `--completion`, whose imports no other call should wait for."""

    def __call__(self, parser: argparse.ArgumentParser, _: object, shell: Any, flag: str | None = None) -> None:
        if shell:
            from lemmahunt.cli.completion import completion_script

            print(completion_script(build_parser(), shell))
        else:
            from importlib.metadata import version

            from lemmahunt.native import STATUS

            print(f"{PROGRAM} {version('lemmahunt')}\nsearch: {STATUS}")
        sys.stdout.flush()
        parser.exit()


def build_parser(loaded: Collection[str] = COMMANDS) -> argparse.ArgumentParser:
    """The parser, with the options of the commands in `loaded`."""
    parser = argparse.ArgumentParser(
        prog=PROGRAM, description="Finite-state morphology for text as people really write it."
    )
    parser.add_argument("--version", action=_About, nargs=0, help="show the version and exit")
    parser.add_argument("--completion", action=_About, choices=_SHELLS, help="print a completion script and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        if name in loaded:
            module = importlib.import_module(f"{__name__}.{name}")
            command.epilog = f"example:\n  {module.EXAMPLE}"
            command.set_defaults(run=module.run, parse_again=command.parse_intermixed_args)
            module.configure(command)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    gc.set_threshold(_YOUNG_OBJECTS)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows would double the CR of a CRLF text, and a file's name need not be UTF-8.
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="")
    try:
        options = _parsed(arguments)
        with guarded(options):
            status: int = options.run(options)
        sys.stdout.flush()
    except LemmahuntError as error:
        return _fail(str(error))
    except BrokenPipeError:
        _discard_output()
        return _PIPE_CLOSED
    except OSError as error:
        _discard_output()
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error))
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 2 if getattr(options, "has_skipped", False) else status


def _parsed(arguments: Sequence[str]) -> argparse.Namespace:
    """Options may stand between a command's other arguments, which argparse allows only on a second try."""
    parser = build_parser(arguments[:1])
    if not arguments:
        parser.exit(2, parser.format_help())
    options, left_over = parser.parse_known_args(arguments)
    if left_over:
        try:
            options = options.parse_again(arguments[1:], argparse.Namespace(command=options.command))
        except TypeError:  # it has commands of its own
            parser.error(f"unrecognized arguments: {' '.join(left_over)}")
    return options


def run(arguments: Sequence[str] | None = None) -> NoReturn:
    """The program's entry point."""
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # unwinds, so no part file stays
    status = main(arguments)
    gc.freeze()  # or Python would go through every cached reading on its way out
    sys.exit(status)


def run_ispell() -> NoReturn:
    """`check` as a program of its own, since editors take one name and no arguments."""
    run(["check", *sys.argv[1:]])


def _fail(message: str) -> int:
    print(f"{PROGRAM}: {message}", file=sys.stderr)
    return 2


def _discard_output() -> None:
    """Keep Python from failing once more when it flushes at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
