"""`check`: the words that have no sound analysis."""

import argparse
import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path

from lemmahunt.apps.check import Checker
from lemmahunt.apps.check.checker import TOLERANCES
from lemmahunt.apps.check.dictionary_names import language_and_orthography, listing
from lemmahunt.apps.check.ispell import HUNSPELL_NOTE, Session, banner
from lemmahunt.apps.check.personal import default_personal, read_personal
from lemmahunt.cli import options as flags
from lemmahunt.errors import InputError
from lemmahunt.read.decoding import codec_name
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import passages
from lemmahunt.write.files import open_output
from lemmahunt.write.style import meta_text

EXAMPLE = "echo 'Die Halterun ist locker.' | lemmahunt-fst check"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", type=_file, metavar="FILE", help="files or folders to check (default: standard input)")
    add_checker_options(parser)
    add("--kinds", action="store_true", help="add a column with the kind of each fault")
    add("-t", "--tex", action="store_true", help="read text of no known format as LaTeX")
    flags.add_output(parser)
    add = parser.add_argument_group("as a stand-in for ispell").add_argument
    add("-a", "--pipe", action="store_true", help="speak the pipe protocol on standard input and output")
    add("-l", "--list", action="store_true", help="print only the faulty words, and exit with 0")
    add("-v", action="count", help="print the version of the protocol")
    add("-d", dest="dictionary", metavar="NAME", help="language and orthography, such as en_US, de_CH or deutsch8")
    add("-D", dest="dictionaries", action="store_true", help="list the dictionaries")
    add("-i", dest="encoding", metavar="NAME", help="the same as --encoding")
    add("-m", "-B", "-C", "-S", "-P", dest="ignored", action="store_true", help="ignored")
    add("-T", dest="ignored", metavar="TYPE", help="ignored")


def add_checker_options(parser: argparse.ArgumentParser) -> None:
    """What counts as a fault, and how texts are read."""
    add = parser.add_argument
    add("--orthography", metavar="NAME", help="new (default), old or swiss")
    add("--tolerance", choices=TOLERANCES, default="normal", help="of unlisted names, foreign words and chat words")
    add(
        "-p",
        "--personal",
        type=lambda name: Path(os.path.expanduser(name)),  # noqa: PTH111 (no shell stands behind an editor)
        metavar="FILE",
        help="forms and phrases to let pass, one a line; an editor saves new ones here",
    )
    for add_flag in (flags.add_lang, flags.add_words, flags.add_profile, flags.add_input):
        add_flag(parser)


def _file(name: str) -> Path | None:
    """Emacs passes an empty argument in place of a flag that it leaves out."""
    return Path(name) if name else None


def run(options: argparse.Namespace) -> int:
    if options.v:
        print(banner(), *[HUNSPELL_NOTE] * (options.v > 1), sep="\n")
        return 0
    if options.dictionaries:
        print(listing(), end="")
        return 0
    options.files = list(filter(None, options.files))
    if options.list and not options.files and not (options.input or options.field or options.delimiter):
        options.input = "latex" if options.tex else "text"  # an editor's region need be no whole document
    if options.pipe or options.list:
        options.personal = options.personal or default_personal()
    lang, orthography = language_and_orthography(options.dictionary, options.lang)
    options.lang = lang
    checker = Checker(
        lang,
        orthography=options.orthography or orthography,
        tolerance=options.tolerance,
        user_words=options.words,
        profile=options.profile,
    )
    if options.personal:
        checker.accept(read_personal(options.personal))
    return _converse(checker, options) if options.pipe else _report(checker, options)


def _report(checker: Checker, options: argparse.Namespace) -> int:
    def rows(file: InputFile) -> Iterator[list[str]]:
        for passage in passages(file):
            for _, start, end, kind, suggestions in checker.check(passage.text):
                if not passage.is_fixed(start, end):
                    word = passage.word(start, end)
                    row = [f"{file.name}:{meta_text(str(passage.place(start)))}", word, ",".join(suggestions)]
                    yield [word] if options.list else row + [kind] * options.kinds

    status, inputs = 0, flags.Inputs(options)
    with open_output(options.output) as output:
        for row in inputs.each(rows, plain="latex" if options.tex else "text"):
            status = 0 if options.list else 1
            output.write("\t".join(row) + "\n")
    return status


def _converse(checker: Checker, options: argparse.Namespace) -> int:
    """An editor waits for each answer, so lines are taken as they come, and a bad byte does not end the talk."""
    if options.files or options.output:
        raise InputError("-a talks on standard input and output, and takes no files")
    session, encoding = Session(checker, options.personal, options.tex), codec_name(options.encoding or "utf-8")
    if hang_up := getattr(signal, "SIGHUP", None):
        signal.signal(hang_up, signal.SIG_IGN)  # an editor that quits may have asked to save; its pipe closes anyway
    output = sys.stdout.buffer
    output.write(f"{banner()}\n".encode(encoding))
    output.flush()
    for line in sys.stdin.buffer:
        spoken = encoding if options.encoding or _is_utf8(line) else "cp1252"
        answer = session.answer(line.decode(spoken, "replace").rstrip("\r\n"))
        output.write("".join(f"{row}\n" for row in answer).encode(spoken, "replace"))
        output.flush()
    return 0


def _is_utf8(line: bytes) -> bool:
    return line.decode("utf-8", "ignore").encode() == line
