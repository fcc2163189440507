"""`split`: the boundaries in compounds."""

import argparse
from itertools import accumulate, pairwise

from lemmahunt.apps.morphology import BOUNDARY, Morphology
from lemmahunt.cli import options as flags
from lemmahunt.cli.word_arguments import add_files_or_words, given_words
from lemmahunt.read.decoding import read_lines
from lemmahunt.read.token_cleaning import CleanText
from lemmahunt.read.tokenizer import MAX_TOKEN
from lemmahunt.write.files import open_output

EXAMPLE = "lemmahunt-fst split Wandhalterung"


def configure(parser: argparse.ArgumentParser) -> None:
    add_files_or_words(parser, "files with a word a line")
    for add in (flags.add_lang, flags.add_words, flags.add_encoding, flags.add_output):
        add(parser)


def run(options: argparse.Namespace) -> int:
    lines = given_words(options) or (
        line for path in flags.input_paths(options.files) for line in read_lines(path, options.encoding)
    )
    morphology = Morphology(options.lang, user_words=options.words)
    with open_output(options.output) as output:
        for line in lines:
            word = line.partition("\t")[0].strip()
            output.write(f"{word}\t{BOUNDARY.join(_members(morphology, word))}\n" if word else "\n")
    return 0


def _members(morphology: Morphology, word: str) -> list[str]:
    """The word is cut as its clean form is, and keeps its own letters."""
    if len(word) > MAX_TOKEN:
        return [word]
    clean = CleanText(word)
    cuts = accumulate(map(len, morphology.split(clean.text)[:-1]))
    edges = [0, *(clean.original_span(cut, cut + 1)[0] for cut in cuts), len(word)]
    return [word[start:end] for start, end in pairwise(edges)]
