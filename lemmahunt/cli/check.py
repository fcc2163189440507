"""`check`: the words that have no sound analysis."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from lemmahunt.apps.check import Checker
from lemmahunt.apps.check.checker import TOLERANCES
from lemmahunt.apps.check.ispell import Session, banner, read_personal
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
    flags.add_files(parser, "files or folders to check")
    add("--orthography", metavar="NAME", help="new (default), old or swiss")
    add("--tolerance", choices=TOLERANCES, default="normal", help="of unlisted names, foreign words and chat words")
    add("--kinds", action="store_true", help="add a column with the kind of each fault")
    add("-p", "--personal", type=Path, metavar="FILE", help="forms to let pass, one a line; -a saves new ones here")
    add("-t", "--tex", action="store_true", help="read text of no known format as LaTeX")
    for add_flag in (flags.add_lang, flags.add_words, flags.add_profile, flags.add_input, flags.add_output):
        add_flag(parser)
    add = parser.add_argument_group("as a stand-in for ispell").add_argument
    add("-a", "--pipe", action="store_true", help="speak the pipe protocol on standard input and output")
    add("-l", "--list", action="store_true", help="print only the faulty words")
    add("-v", action="count", help="print the version of the protocol")
    add("-d", dest="dictionary", metavar="NAME", help="language and orthography, such as en_US, de_CH or de_DE-1901")
    add("-i", dest="encoding", metavar="NAME", help="the same as --encoding")
    add("-m", "-B", "-C", "-S", "-P", dest="ignored", action="store_true", help="ignored")


def run(options: argparse.Namespace) -> int:
    if options.v:
        print(banner())
        return 0
    lang, orthography = _dictionary(options.dictionary) if options.dictionary else (options.lang, "new")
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


def _dictionary(name: str) -> tuple[str, str]:
    """Editors name a dictionary by its locale."""
    lang, *details = name.replace("-", "_").split("_")
    return lang, "old" if "1901" in details else "swiss" if {"CH", "LI"} & set(details) else "new"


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
            status = 1
            output.write("\t".join(row) + "\n")
    return status


def _converse(checker: Checker, options: argparse.Namespace) -> int:
    """An editor waits for each answer, so lines are taken as they come, and a bad byte does not end the talk."""
    if options.files or options.output:
        raise InputError("-a talks on standard input and output, and takes no files")
    session, encoding = Session(checker, options.personal, options.tex), codec_name(options.encoding or "utf-8")
    output = sys.stdout.buffer
    output.write(f"{banner()}\n".encode(encoding))
    output.flush()
    for line in sys.stdin.buffer:
        answer = session.answer(line.decode(encoding, "replace").rstrip("\r\n"))
        output.write("".join(f"{row}\n" for row in answer).encode(encoding, "replace"))
        output.flush()
    return 0
