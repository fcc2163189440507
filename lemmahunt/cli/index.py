"""`index`: prepares a large collection for `search`."""

import argparse
import sys
from pathlib import Path

from lemmahunt.apps.search import update_index
from lemmahunt.cli import PROGRAM
from lemmahunt.cli import options as flags

EXAMPLE = "lemmahunt-fst index posts/ -o posts.index && lemmahunt-fst search Maus --index posts.index"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="files or folders to add (default: update an existing index, or read standard input into a new one)",
    )
    parser.add_argument("-o", "--output", "--index", type=Path, required=True, metavar="PATH", help="the index")
    for add in (flags.add_lang, flags.add_words, flags.add_input):
        add(parser)
    parser.set_defaults(lang=None, guards_files=True)


def run(options: argparse.Namespace) -> int:
    from tqdm import tqdm

    paths = flags.input_paths(options.files) if options.files or not options.output.exists() else []
    with tqdm(unit=" lines", disable=None, delay=1, leave=False) as bar:
        update = update_index(
            options.output,
            paths,
            lang=options.lang,
            user_words=options.words or None,
            reading=flags.input_options(options),
            progress=bar.update,
        )
    for fault in update.faults:
        print(f"{PROGRAM}: {fault}", file=sys.stderr)
    print(f"files: {update.indexed} indexed, {update.unchanged} unchanged, {update.removed} removed", file=sys.stderr)
    return 2 if update.faults else 0
