"""`missing`: the unknown words of a corpus, with entries for them."""

import argparse

from lemmahunt.apps.workbench.counts import count_words
from lemmahunt.apps.workbench.missing import missing_words
from lemmahunt.cli import options as flags
from lemmahunt.write.files import open_output
from lemmahunt.write.grid import write_rows

EXAMPLE = "lemmahunt-fst missing posts.txt --top 50"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = f"{parser.description} Columns: count, forms, proposed entry."
    parser.add_argument("--top", type=flags.positive, metavar="N", help="only the most frequent words")
    parser.add_argument("--all", action="store_true", help="also new compounds, foreign words and likely typos")
    for add in (flags.add_files, flags.add_lang, flags.add_encoding, flags.add_output):
        add(parser)


def run(options: argparse.Namespace) -> int:
    words = missing_words(count_words(flags.text_lines(options), options.lang), options.lang, options.all, options.top)
    with open_output(options.output) as output:
        write_rows([(str(word.tokens), " ".join(word.forms), word.line) for word in words], output)
    return 0
