"""`compile`: a pack from anyone's grammar or analyser."""

import argparse
from pathlib import Path

from lemmahunt.errors import require_extra

EXAMPLE = "lemmahunt-fst compile hin.automorf.att.gz -o hindi"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", type=Path, metavar="SOURCE", help="a folder of lexc and twolc files, or a .hfst, .hfstol or .att file"
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="PACK", help="the folder to write")
    parser.add_argument("--strict", action="store_true", help="stop at faults that HFST would pass over")
    parser.add_argument("--resolve-conflicts", action="store_true", help="let the more special twolc rule win")


def run(options: argparse.Namespace) -> int:
    require_extra("grammar", "compiling", "pynini")
    from lemmahunt.build.pack import compile_pack

    compile_pack(options.source, options.output, strict=options.strict, resolve=options.resolve_conflicts)
    return 0
