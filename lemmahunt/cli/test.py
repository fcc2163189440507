"""`test`: a grammar against its paradigms."""

import argparse

from lemmahunt.apps.workbench.paradigm_tests import FILE, read_paradigm_tests
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import grammar_path
from lemmahunt.cli import options as flags
from lemmahunt.errors import InputError

EXAMPLE = "lemmahunt-fst test --lang en"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = f"{parser.description} The exit status is 1 if a paradigm fails."
    flags.add_files(parser, "paradigm files", f"the grammar's {FILE}")
    flags.add_lang(parser)


def run(options: argparse.Namespace) -> int:
    lexicon, paths = load_lexicon(options.lang), options.files or [grammar_path(options.lang, FILE)]
    if not (tests := [test for path in paths for test in read_paradigm_tests(path)]):
        raise InputError(f"{paths[0]} has no paradigms")
    failed = [failures for test in tests if (failures := list(test.failures(lexicon)))]
    for failures in failed:
        print(*failures, sep="\n")
    print(f"{len(tests) - len(failed)} of {len(tests)} paradigms hold")
    return int(bool(failed))
