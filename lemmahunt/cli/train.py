"""`train`: learn a normalizer from pairs of spellings."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from lemmahunt.cli.options import add_encoding, add_lang, add_words, input_paths
from lemmahunt.errors import AutomataError, InputError
from lemmahunt.learn import METHODS
from lemmahunt.learn.pairs import read_pairs, read_word_counts
from lemmahunt.write.files import open_output

if TYPE_CHECKING:
    from lemmahunt.learn.evidence import Evidence

EXAMPLE = "lemmahunt-fst train pairs.tsv --lang de -o herbals.model"

_Item = TypeVar("_Item")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "pairs",
        nargs="*",
        type=Path,
        metavar="PAIRS",
        help="files of form<TAB>norm lines, with a blank line after each sentence (default: standard input)",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="MODEL", help="the model file to write")
    add_lang(parser)
    parser.add_argument(
        "--method",
        choices=METHODS,
        default=METHODS[0],
        help="how to spell new words: by a weighted transducer (default), by a network (needs PyTorch), or not at all",
    )
    add_words(parser)
    parser.add_argument("--no-lexicon", action="store_true", help="do not use the language's lexicon as evidence")
    add_encoding(parser)
    parser.add_argument("-q", "--quiet", action="store_true", help="show no progress")


def run(options: argparse.Namespace) -> int:
    from lemmahunt.correct.progress import silently
    from lemmahunt.learn.training import train

    sentences = [sentence for path in input_paths(options.pairs) for sentence in read_pairs(path, options.encoding)]
    evidence = _evidence(options)
    with open_output(options.output, binary=True) as stream:  # opened first, so that a bad path wastes no training
        stream.write(train(sentences, evidence, options.method, silently if options.quiet else _shown).to_bytes())
    if not options.quiet:
        print(f"wrote {options.output}, learned from {sum(map(len, sentences)):,} tokens", file=sys.stderr)
    return 0


def _evidence(options: argparse.Namespace) -> "Evidence":
    from lemmahunt.learn.evidence import Evidence

    counts = read_word_counts(options.words, options.encoding)
    try:
        return Evidence.of(None if options.no_lexicon else options.lang, counts)
    except (AutomataError, InputError) as error:
        print(f"training without a lexicon: {error}", file=sys.stderr)
        return Evidence.of(None, counts)


def _shown(items: Sequence[_Item], stage: str) -> Iterable[_Item]:
    """A bar on a terminal; in a log, a line for each stage and for each tenth of a long one."""
    if sys.stderr.isatty():
        from tqdm import tqdm

        yield from tqdm(items, stage, bar_format="{desc:<24}{percentage:3.0f}% {bar:30} {elapsed}, {remaining} left")
        return
    print(stage, file=sys.stderr)
    for place, item in enumerate(items):
        if len(items) >= 1000 and place and place % (len(items) // 10 + 1) == 0:
            print(f"{stage}: {place / len(items):.0%}", file=sys.stderr)
        yield item
