"""`normalize`: corrects the faulty words and leaves all else as it is."""

import argparse
from functools import partial
from pathlib import Path

from lemmahunt.cli.corpus_options import add_corpus_options, run_job
from lemmahunt.cli.options import add_rewriting
from lemmahunt.corpus import normalize_files

EXAMPLE = "lemmahunt-fst normalize chat.txt --capitalize-sentences -o corrected.txt"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", type=Path, metavar="FILE", help="normalize with a model that `train` has made")
    add_rewriting(parser)
    add_corpus_options(parser)


def run(options: argparse.Namespace) -> int:
    return run_job(partial(normalize_files, in_place=options.in_place, diff=options.diff), options)
