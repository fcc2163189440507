"""`evaluate`: measures the analyser against a gold file."""

import argparse
import json
from contextlib import ExitStack
from itertools import islice
from pathlib import Path

from lemmahunt.apps.evaluate import Evaluation
from lemmahunt.cli import options as common
from lemmahunt.corpus.settings import Settings
from lemmahunt.errors import InputError
from lemmahunt.read.gold import parse_columns, read_gold
from lemmahunt.read.streams import source_name
from lemmahunt.write.files import open_output

EXAMPLE = "lemmahunt-fst evaluate gold.vrt --columns form,pos,lemma --errors misses.tsv"
_BATCH_SENTENCES = 500


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_files(parser, "gold files: CoNLL-U, or a token a line with its labels")
    parser.add_argument(
        "--columns",
        metavar="NAMES",
        help="what the columns hold: form, norm, lemma, pos, upos, feats or _ (default: form,norm,lemma,pos,feats)",
    )
    parser.add_argument("--errors", type=Path, metavar="PATH", help="list each miss there: label, form, gold, found")
    parser.add_argument("--json", action="store_true", help="write the figures as one JSON object")
    common.add_lang(parser)
    common.add_words(parser)
    common.add_profile(parser)
    common.add_threshold(parser)
    common.add_capitalize_sentences(parser)
    common.add_encoding(parser)
    common.add_output(parser)


def run(options: argparse.Namespace) -> int:
    columns = parse_columns(options.columns) if options.columns else None
    paths = common.input_paths(options.files)
    analyzer = Settings(
        lang=options.lang,
        threshold=options.threshold,
        capitalize_sentences=options.capitalize_sentences,
        user_words=options.words,
        profile=options.profile,
    ).load()
    evaluation = Evaluation(initial_case=options.capitalize_sentences)
    sentences = (sentence.tokens for path in paths for sentence in read_gold(path, columns, options.encoding))
    with ExitStack() as stack:
        errors = stack.enter_context(open_output(options.errors)) if options.errors else None
        while batch := list(islice(sentences, _BATCH_SENTENCES)):
            found = analyzer.annotate_sentences([[token.form for token in tokens] for tokens in batch])
            misses = [miss for pair in zip(batch, found, strict=True) for miss in evaluation.add(*pair)]
            if errors:
                errors.writelines("\t".join(miss) + "\n" for miss in misses)
        if not evaluation.accuracies():
            raise InputError(f"no labelled tokens in {', '.join(map(source_name, paths))}")
    with open_output(options.output) as output:
        figures = {"tokens": evaluation.tokens, **evaluation.figures()}
        output.write(json.dumps(figures) + "\n" if options.json else evaluation.report())
    return 0
