"""`analyze`: normalizes, lemmatizes and tags running text."""

import argparse
import sys
from functools import partial
from pathlib import Path

from lemmahunt.cli.corpus_options import add_corpus_options, run_job
from lemmahunt.corpus import analyze_files
from lemmahunt.errors import ModelError
from lemmahunt.write.formats import ALIASES, FORMATS
from lemmahunt.write.tabular import EXTRA_COLUMNS

EXAMPLE = "lemmahunt-fst analyze posts.csv --field body -o posts.conllu --jobs 2"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        type=lambda name: ALIASES.get(name.lower(), name.lower()),
        choices=list(FORMATS),
        metavar="FORMAT",
        help=f"{', '.join(FORMATS)} (default: by the name after -o, table on a terminal, else tsv)",
    )
    parser.add_argument(
        "--extra",
        type=lambda names: [name.strip().replace("-", "_") for name in names.split(",")],
        action="extend",
        default=[],
        metavar="COLUMNS",
        help=f"further columns, separated by commas: {', '.join(EXTRA_COLUMNS)}",
    )
    parser.add_argument("--header", action="store_true", help="begin tsv with the names of its columns")
    add_corpus_options(parser)
    parser.add_argument(
        "--model",
        type=Path,
        metavar="FILE",
        help="a context model to choose readings with, or a normalizer from 'train' to spell with",
    )
    parser.add_argument(
        "--lemmas", choices=("corpus", "dictionary"), help="whose conventions to follow (default: corpus)"
    )


def run(options: argparse.Namespace) -> int:
    output_format = options.format or ("table" if options.output is None and sys.stdout.isatty() else None)
    if options.model and _is_context_model(options.model):
        options.model, options.context_model = None, options.model
    return run_job(partial(analyze_files, format=output_format, extra=options.extra, header=options.header), options)


def _is_context_model(path: Path) -> bool:
    """Both kinds are zip archives, and only a normalizer has a manifest."""
    import zipfile

    try:
        with zipfile.ZipFile(path) as archive:
            return "manifest.json" not in archive.namelist()
    except zipfile.BadZipFile:
        raise ModelError(f"{path} is neither a context model nor a normalizer, or it is cut short") from None
