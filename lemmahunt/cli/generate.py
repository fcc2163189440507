"""`generate`: the forms of a lemma."""

import argparse

from lemmahunt.apps.morphology import Morphology
from lemmahunt.cli import options as flags
from lemmahunt.errors import InputError
from lemmahunt.read.tokenizer import clean_form
from lemmahunt.write.files import open_output
from lemmahunt.write.grid import write_rows

EXAMPLE = "lemmahunt-fst generate ausgehen +Past+2"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lemma", type=flags.text, metavar="LEMMA")
    parser.add_argument("tags", nargs="*", metavar="TAGS", help="such as +NN+Plur, or Case=Dat|Number=Plur")
    for add in (flags.add_lang, flags.add_words, flags.add_output):
        add(parser)


def run(options: argparse.Namespace) -> int:
    tags = " ".join(options.tags)
    if not (forms := Morphology(options.lang, user_words=options.words).generate(clean_form(options.lemma), tags)):
        raise InputError(f"{options.lemma} has no form with the tags {tags}")
    with open_output(options.output) as output:
        write_rows([(form.form, form.lemma + form.tags) for form in forms], output)
    return 0
