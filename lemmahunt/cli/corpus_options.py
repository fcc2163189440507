"""The flags that `analyze` and `normalize` share, and the frame in which both run."""

import argparse
import sys
from collections.abc import Callable

from lemmahunt.cli import options as shared
from lemmahunt.corpus import Report, RunOptions, Settings
from lemmahunt.corpus.outputs import BROKEN_SUFFIX


def add_corpus_options(parser: argparse.ArgumentParser) -> None:
    shared.add_files(parser, "files or folders to read")
    shared.add_output_or_folder(parser)
    shared.add_lang(parser)
    shared.add_words(parser)
    shared.add_profile(parser)
    parser.add_argument("--orthography", metavar="NAME", help="how norms are spelt: new (default), swiss or old")
    shared.add_threshold(parser)
    shared.add_capitalize_sentences(parser)

    reading = parser.add_argument_group("input")
    shared.add_input(reading)
    reading.add_argument("--id-field", metavar="NAME", help="key, column or attribute that holds the id (default: id)")
    reading.add_argument(
        "--skip-broken", action="store_true", help=f"go on after broken records, and list them in OUTPUT{BROKEN_SUFFIX}"
    )

    running = parser.add_argument_group("large jobs")
    running.add_argument("-j", "--jobs", type=shared.positive, metavar="N", help="worker processes (default: 1)")
    running.add_argument("--resume", action="store_true", help="leave out the files already finished in -o FOLDER/")
    running.add_argument("--dask", action="store_true", help="run on a local Dask cluster (default: a worker a core)")
    running.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster of this scheduler")
    running.add_argument("--no-progress", action="store_true", help="show no progress bar on a terminal")


def run_job(job: Callable[..., Report], options: argparse.Namespace) -> int:
    """Call `analyze_files` or `normalize_files` as the flags say."""
    results_on_terminal = options.output is None and sys.stdout.isatty()
    report = job(
        shared.input_paths(options.files),
        options.output,
        settings=Settings(
            lang=options.lang,
            threshold=options.threshold,
            capitalize_sentences=options.capitalize_sentences,
            user_words=options.words,
            model=getattr(options, "model", None),
            context_model=getattr(options, "context_model", None),
            profile=options.profile,
            orthography=options.orthography,
            lemmas=getattr(options, "lemmas", None),
        ),
        reading=shared.input_options(options),
        running=RunOptions(
            jobs=options.jobs,
            dask=options.scheduler or ("local" if options.dask else None),
            skip_broken=options.skip_broken,
            resume=options.resume,
            skip_unreadable=True,
            progress=sys.stderr.isatty() and not results_on_terminal and not options.no_progress,
        ),
    )
    return summed_up(report)


def summed_up(report: Report) -> int:
    """Tell what was left out, and give the exit status."""
    if report.resumed:
        print(f"files finished earlier: {report.resumed:,}; now: {report.files:,}", file=sys.stderr)
    if report.broken:
        print(f"broken records set aside: {report.broken:,}", file=sys.stderr)
    if report.unreadable:
        print(f"files skipped: {report.unreadable:,}", file=sys.stderr)
    return 2 if report.unreadable else 0
