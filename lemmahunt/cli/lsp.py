"""`lsp`: the language server."""

import argparse

from lemmahunt.apps.check.personal import default_personal
from lemmahunt.apps.check.proofreader import Proofreader
from lemmahunt.cli import options as flags
from lemmahunt.cli.check import add_checker_options
from lemmahunt.errors import require_extra

EXAMPLE = "lemmahunt-fst lsp --orthography swiss --personal words.dic"


def configure(parser: argparse.ArgumentParser) -> None:
    add_checker_options(parser)
    parser.add_argument("--stdio", action="store_true", help="ignored: it always talks on standard input and output")


def run(options: argparse.Namespace) -> int:
    require_extra("lsp", "the language server", "pygls")
    from lemmahunt.bridges.language_server import serve

    proofreader = Proofreader(
        options.lang,
        orthography=options.orthography or "new",
        tolerance=options.tolerance,
        user_words=options.words,
        profile=options.profile,
        personal=options.personal or default_personal(),
    )
    serve(proofreader, flags.input_options(options))
    return 0
