"""`hyphenate`: where words may be broken."""

import argparse
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import IO

from lemmahunt.apps.hyphenate import Ambiguity, Hyphenator
from lemmahunt.apps.hyphenate.decisions import parsed
from lemmahunt.apps.hyphenate.scanner import blocks
from lemmahunt.apps.hyphenate.styles import STYLES
from lemmahunt.apps.hyphenate.syllables import BREAKS, ORTHOGRAPHIES
from lemmahunt.cli import options as flags
from lemmahunt.errors import InputError
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.streams import is_keyboard, read_chunks, source_name
from lemmahunt.write.files import open_output
from lemmahunt.write.protected import identity, protecting

EXAMPLE = "echo Wortzerlegungsverfahren | lemmahunt-fst hyphenate"


def configure(parser: argparse.ArgumentParser) -> None:
    flags.add_files(parser)
    parser.set_defaults(guards_files=True)
    parser.add_argument("--orthography", choices=ORTHOGRAPHIES, default="new", help="rules to follow (default: new)")
    parser.add_argument(
        "--style", choices=STYLES, default="marks", help="how to write a point (default: marks, = major and - minor)"
    )
    parser.add_argument(
        "--breaks", choices=BREAKS, default="customary", help="where the new rules allow two (default: customary)"
    )
    parser.add_argument("--major-only", action="store_true", help="break only between the members of compounds")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--unsafe", action="store_true", help="list the words with unsafe points, and their readings")
    mode.add_argument("--ask", action="store_true", help="ask which reading is meant where points are unsafe")
    parser.add_argument("--decisions", type=Path, metavar="FILE", help="follow these decisions; --ask adds to them")
    for add in (flags.add_lang, flags.add_words, flags.add_encoding, flags.add_output):
        add(parser)


def run(options: argparse.Namespace) -> int:
    paths = flags.input_paths(options.files)
    if options.decisions and not (options.decisions.parent if options.ask else options.decisions).exists():
        raise InputError(f"{options.decisions}: No such file or directory")
    is_update = bool(options.output and len(paths) == 1 and paths[0] and not options.unsafe) and identity(
        options.output
    ) == identity(paths[0] or Path())
    with ExitStack() as stack:
        stack.enter_context(protecting(paths))
        hyphenator = Hyphenator(
            options.lang,
            orthography=options.orthography,
            user_words=options.words,
            breaks=options.breaks,
            major_only=options.major_only,
            decisions=options.decisions,
            ask=partial(_ask, _answers(paths, stack), options.orthography) if options.ask else None,
        )
        output = stack.enter_context(open_output(options.output, updating=is_update))
        for path in paths:
            lines = DecodedText(read_chunks(path), source_name(path), options.encoding).lines()
            pieces = lines if is_keyboard(path) else blocks(lines, options.style)
            if options.unsafe:
                output.writelines(_listed(hyphenator, pieces, source_name(path), options.style))
            else:
                output.writelines(hyphenator.text(piece, options.style) for piece in pieces)
    return 0


def _listed(hyphenator: Hyphenator, pieces: Iterable[str], name: str, style: str) -> Iterator[str]:
    line = 1
    for piece in pieces:
        piece, counted = piece.replace("\r\n", "\n").replace("\r", "\n"), 0
        for word, offset, safe, readings in hyphenator.ambiguities(piece, style):
            line, counted = line + piece.count("\n", counted, offset), offset
            column = offset - piece.rfind("\n", 0, offset)
            yield f"{name}:{line}:{column}\t{word}\t{safe}\t{','.join(readings)}\n"
        line += piece.count("\n", counted)


def _answers(paths: list[Path | None], stack: ExitStack) -> IO[str]:
    """Standard input, unless the text comes from there."""
    if None not in paths and sys.stdin is not None:
        return sys.stdin
    try:
        return stack.enter_context(Path(os.ctermid()).open(encoding="utf-8", errors="replace"))
    except OSError:
        raise InputError("--ask needs a terminal; or name the text as a file, and answer on standard input") from None


def _ask(answers: IO[str], orthography: str, ambiguity: Ambiguity) -> str | None:
    choices = {str(number): reading for number, reading in enumerate(ambiguity.readings, 1)}
    menu = "  ".join(f"{number}) {reading}" for number, reading in choices.items())
    while True:
        print(f"{menu}\nnumber, your own marks, or Enter for {ambiguity.safe}: ", end="", file=sys.stderr, flush=True)
        if not (answer := answers.readline().strip()):
            return None
        try:
            parsed(ambiguity.word, choices.get(answer, answer), orthography)
        except InputError as error:
            print(error, file=sys.stderr)
        else:
            return choices.get(answer, answer)
