"""`diff`: the words that two builds read differently."""

import argparse
import sys
from collections import Counter

from lemmahunt.apps.workbench.changes import changes_in_lexicon, changes_in_text
from lemmahunt.apps.workbench.counts import count_words
from lemmahunt.cli import options as flags
from lemmahunt.write.files import open_output

EXAMPLE = "lemmahunt-fst diff last-week de posts.txt"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        f"{parser.description} Columns: frequency, word, kind of change, readings lost, readings gained. "
        "The frequency is a count in FILE, or else per million tokens."
    )
    for name in ("old", "new"):
        parser.add_argument(name, metavar=name.upper(), help="a language code or a pack")
    flags.add_files(parser, "texts whose words to compare, corrections included", "the listed words")
    for add in (flags.add_encoding, flags.add_output):
        add(parser)


def run(options: argparse.Namespace) -> int:
    if options.files:
        changes = changes_in_text(options.old, options.new, count_words(flags.text_lines(options), options.new).forms)
    else:
        changes = changes_in_lexicon(options.old, options.new)
    with open_output(options.output) as output:
        for change in changes:
            readings = (" ".join(some) or "_" for some in (change.lost, change.gained))
            print(round(change.frequency, 2), change.form, change.kind, *readings, sep="\t", file=output)
    kinds = Counter(change.kind for change in changes)
    print(", ".join(f"{kinds[kind]} {kind}" for kind in ("gained", "lost", "changed")), file=sys.stderr)
    return 0
