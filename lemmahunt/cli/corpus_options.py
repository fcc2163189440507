"""The flags that `analyze` and `normalize` share, and the frame in which both run."""

import argparse
import signal
import sys
from collections.abc import Callable

from lemmahunt.cli import options as shared
from lemmahunt.corpus import InputOptions, Report, RunOptions, Settings
from lemmahunt.corpus.outputs import BROKEN_SUFFIX
from lemmahunt.read.formats import ALIASES, READERS


def add_corpus_options(parser: argparse.ArgumentParser) -> None:
    shared.add_files(parser, "files or folders to read")
    parser.add_argument(
        "-o",
        "--output",
        type=lambda name: None if name == "-" else name,
        metavar="PATH",
        help="file to write, or FOLDER/ for a file per input (default: standard output)",
    )
    parser.set_defaults(guards_files=True)
    shared.add_lang(parser)
    shared.add_words(parser)
    shared.add_threshold(parser)
    shared.add_capitalize_sentences(parser)

    reading = parser.add_argument_group("input")
    reading.add_argument(
        "--input",
        type=lambda name: ALIASES.get(name.lower(), name.lower()),
        choices=list(READERS),
        metavar="FORMAT",
        help=f"{', '.join(READERS)} (default: by name and content, else text)",
    )
    shared.add_encoding(reading)
    reading.add_argument("--field", metavar="NAME", help="JSON key, table column or XML element that holds the text")
    reading.add_argument("--id-field", metavar="NAME", help="key, column or attribute that holds the id (default: id)")
    reading.add_argument(
        "--delimiter",
        type=lambda sign: "\t" if sign in ("\\t", "tab") else sign,
        metavar="SIGN",
        help="what parts a table's columns (default: recognise tab, semicolon, comma and bar)",
    )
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
    """Call `analyze_files` or `normalize_files` as the flags say, and tell what was left out."""
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # unwinds, so no part file stays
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
        ),
        reading=InputOptions(
            format=options.input,
            encoding=options.encoding,
            field=options.field,
            id_field=options.id_field,
            delimiter=options.delimiter,
        ),
        running=RunOptions(
            jobs=options.jobs,
            dask=options.scheduler or ("local" if options.dask else None),
            skip_broken=options.skip_broken,
            resume=options.resume,
            progress=sys.stderr.isatty() and not results_on_terminal and not options.no_progress,
        ),
    )
    if report.resumed:
        print(f"files finished earlier: {report.resumed:,}; now: {report.files:,}", file=sys.stderr)
    if report.broken:
        print(f"broken records set aside: {report.broken:,}", file=sys.stderr)
    return 0
