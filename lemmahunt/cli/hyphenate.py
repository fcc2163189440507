"""`hyphenate`: where words may be broken."""

import argparse
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import IO

from lemmahunt.apps.hyphenate import Ambiguity, Hyphenator
from lemmahunt.apps.hyphenate.decisions import parsed
from lemmahunt.apps.hyphenate.styles import STYLES
from lemmahunt.apps.hyphenate.syllables import BREAKS, ORTHOGRAPHIES
from lemmahunt.cli import options as flags
from lemmahunt.cli.corpus_options import summed_up
from lemmahunt.cli.word_arguments import add_files_or_words, given_words
from lemmahunt.corpus import RunOptions, Settings, normalize_files
from lemmahunt.corpus.job import TextRewrite
from lemmahunt.errors import InputError
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import passages
from lemmahunt.write.files import open_output
from lemmahunt.write.protected import protecting
from lemmahunt.write.style import meta_text

EXAMPLE = "lemmahunt-fst hyphenate Wortzerlegungsverfahren"


def configure(parser: argparse.ArgumentParser) -> None:
    add_files_or_words(parser, "files or folders to read")
    parser.add_argument("--orthography", choices=ORTHOGRAPHIES, default="new", help="rules to follow (default: new)")
    parser.add_argument(
        "--style", choices=STYLES, default="marks", help="how to write a point (default: marks, = major and - minor)"
    )
    parser.add_argument(
        "--breaks", choices=BREAKS, default="customary", help="where the new rules allow two (default: customary)"
    )
    parser.add_argument("--major-only", action="store_true", help="break only between the members of compounds")
    for name, effect in (
        ("word", "leave words of fewer letters whole"),
        ("left", "letters of the word that must stand before a point"),
        ("right", "letters of the word that must follow a point"),
    ):
        parser.add_argument(
            f"--shortest-{name}", f"--min-{name}", type=flags.positive, default=1, metavar="N", help=effect
        )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--unsafe", action="store_true", help="list the words with unsafe points, and their readings")
    mode.add_argument("--ask", action="store_true", help="ask which reading is meant where points are unsafe")
    parser.add_argument("--decisions", type=Path, metavar="FILE", help="follow these decisions; --ask adds to them")
    for add in (flags.add_lang, flags.add_words, flags.add_input, flags.add_output_or_folder, flags.add_rewriting):
        add(parser)


def run(options: argparse.Namespace) -> int:
    words = given_words(options)
    paths = [] if words else flags.input_paths(options.files)
    if options.decisions and not (options.decisions.parent if options.ask else options.decisions).exists():
        raise InputError(f"{options.decisions}: No such file or directory")
    with ExitStack() as stack:
        hyphenator = Hyphenator(
            options.lang,
            orthography=options.orthography,
            user_words=options.words,
            breaks=options.breaks,
            major_only=options.major_only,
            shortest_word=options.shortest_word,
            shortest_left=options.shortest_left,
            shortest_right=options.shortest_right,
            decisions=options.decisions,
            ask=partial(_ask, _answers(paths, stack), options.orthography) if options.ask else None,
        )
        plain = "latex" if options.style == "tex" else "mixed"
        if words:
            return _write_words(hyphenator, words, options)
        if options.unsafe:
            return _list_unsafe(hyphenator, options, plain)
        is_own_output = not options.diff and _is_own_output(paths, options.output)
        no_office = f"an Office file cannot hold the style {options.style}; give --style soft"
        rewrite = TextRewrite(
            partial(hyphenator.changes, style=options.style), plain, no_office * (options.style in ("tex", "html"))
        )
        report = normalize_files(
            paths,
            None if is_own_output else options.output,
            settings=Settings(lang=options.lang, user_words=options.words),
            reading=flags.input_options(options),
            running=RunOptions(skip_unreadable=True),
            in_place=options.in_place or is_own_output,
            diff=options.diff,
            rewrite=rewrite,
        )
    return summed_up(report)


def _write_words(hyphenator: Hyphenator, words: list[str], options: argparse.Namespace) -> int:
    if options.in_place or options.diff or (options.output or "").endswith(("/", os.sep)):
        raise InputError(f"{words[0]}: No such file or directory; --in-place, --diff and -o FOLDER/ need files")
    with open_output(Path(options.output) if options.output else None) as output:
        for number, text in enumerate(words, 1):
            if options.unsafe:
                for found in hyphenator.ambiguities(text, options.style):
                    output.write(_unsafe_row(f"<arguments>:{number}:{found.offset + 1}", found))
            else:
                output.write(f"{hyphenator.text(text, options.style)}\n")
    return 0


def _unsafe_row(place: str, ambiguity: Ambiguity) -> str:
    return f"{place}\t{ambiguity.word}\t{ambiguity.safe}\t{','.join(ambiguity.readings)}\n"


def _is_own_output(paths: list[Path | None], output: str | None) -> bool:
    """Only points are added, so a single file may be written onto itself."""
    return bool(
        output and len(paths) == 1 and paths[0] and paths[0].is_file() and paths[0].resolve() == Path(output).resolve()
    )


def _list_unsafe(hyphenator: Hyphenator, options: argparse.Namespace, plain: str) -> int:
    def rows(file: InputFile) -> Iterator[str]:
        for passage in passages(file):
            for found in hyphenator.ambiguities(passage.record, options.style):
                yield _unsafe_row(f"{file.name}:{meta_text(str(passage.place(found.offset)))}", found)

    if options.in_place or options.diff:
        raise InputError("--unsafe writes a list and changes no text; drop --in-place and --diff")
    inputs = flags.Inputs(options)
    path = Path(options.output) if options.output else None
    with protecting(member.path for member in inputs.members), open_output(path) as output:
        output.writelines(inputs.each(rows, plain))
    return 0


def _answers(paths: list[Path | None], stack: ExitStack) -> IO[str]:
    """Standard input, unless the text comes from there."""
    if None not in paths and sys.stdin is not None:
        return sys.stdin
    try:
        return stack.enter_context(
            Path("CONIN$" if sys.platform == "win32" else os.ctermid()).open(encoding="utf-8", errors="replace")
        )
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
