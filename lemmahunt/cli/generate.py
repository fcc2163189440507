"""`generate`: the forms of a lemma."""

import argparse
import shutil

from lemmahunt.apps.morphology import Morphology
from lemmahunt.apps.paradigm_tables import drawn
from lemmahunt.cli import options as flags
from lemmahunt.errors import InputError
from lemmahunt.read.tokenizer import clean_form
from lemmahunt.write.files import open_output

EXAMPLE = "lemmahunt-fst generate ausgehen +Past+2"
_WIDEST = 80


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lemma", type=flags.text, metavar="LEMMA")
    parser.add_argument("tags", nargs="*", metavar="TAGS", help="such as +NN+Plur, or Case=Dat|Number=Plur")
    parser.add_argument("--format", choices=("table", "tsv"), help="default: labelled tables on a terminal, else tsv")
    parser.add_argument("--joined", action="store_true", help="leave out separated forms such as 'schaue an'")
    for add in (flags.add_lang, flags.add_words, flags.add_output):
        add(parser)


def run(options: argparse.Namespace) -> int:
    morphology = Morphology(options.lang, user_words=options.words)
    lemma, tags = clean_form(options.lemma), " ".join(options.tags)
    if not (forms := morphology.generate(lemma, tags, separated=not options.joined)):
        raise InputError(f"{options.lemma} has no form with the tags {tags}")
    with open_output(options.output) as output:
        if options.format == "table" or not options.format and output.isatty():
            width = min(shutil.get_terminal_size().columns, _WIDEST)
            tables = morphology.tables(lemma, tags, separated=not options.joined)
            output.write("\n".join("".join(f"{line}\n" for line in drawn(table, width)) for table in tables))
        else:
            output.writelines(f"{form.form}\t{form.lemma}{form.tags}\n" for form in forms)
    return 0
