"""`lookup`: all readings of words."""

import argparse

from lemmahunt.apps.morphology import Morphology
from lemmahunt.cli import options as flags
from lemmahunt.read.decoding import read_lines
from lemmahunt.read.tokenizer import clean_form
from lemmahunt.write.files import open_output
from lemmahunt.write.grid import write_rows

EXAMPLE = "lemmahunt-fst lookup Montage müllsäkke"
_COLUMNS = ("form", "norm", "lemma", "pos", "tags", "parts", "flags", "stage", "weight")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = f"{parser.description} Columns: {', '.join(_COLUMNS)}."
    parser.add_argument(
        "forms", nargs="*", type=flags.text, metavar="WORD", help="default: a word a line from standard input"
    )
    parser.add_argument(
        "--analyses", action="store_true", help="print only form, analysis and weight, as the lexicon has them"
    )
    for add in (flags.add_lang, flags.add_words, flags.add_output):
        add(parser)


def run(options: argparse.Namespace) -> int:
    morphology = Morphology(options.lang, user_words=options.words)
    with open_output(options.output) as output:
        for form in filter(None, map(str.strip, options.forms or read_lines(None))):
            rows = (_analyses if options.analyses else _readings)(form, morphology)
            write_rows(rows, output)
            output.write("\n")
    return 0


def _readings(form: str, morphology: Morphology) -> list[tuple[str, ...]]:
    return [
        (form, *r[:3], " ".join(r.tags), "+".join(r.parts), ",".join(r.flags), r.stage, f"{r.weight:.1f}")
        for r in morphology.lookup(clean_form(form))
    ]


def _analyses(form: str, morphology: Morphology) -> list[tuple[str, ...]]:
    return [(form, analysis, f"{weight:.2f}") for analysis, weight in morphology.analyses(clean_form(form))]
