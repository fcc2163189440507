"""`search`: the lines that have a word of the query's family."""

import argparse
import heapq
import os
import sys
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from operator import attrgetter
from pathlib import Path

from lemmahunt.apps.search import Hit, Index, Searcher, highlighted, in_context
from lemmahunt.apps.search.view import COLOUR, PLAIN, harmless
from lemmahunt.cli import PROGRAM
from lemmahunt.cli import options as flags
from lemmahunt.errors import InputError
from lemmahunt.read.passages import prose_lines
from lemmahunt.write.files import open_output
from lemmahunt.write.grid import clipped, display_width, padded, terminal_width
from lemmahunt.write.protected import protecting
from lemmahunt.write.style import meta_text

EXAMPLE = "lemmahunt-fst search Maus posts.txt"
_CONTEXT, _LEAST_CONTEXT, _KEYWORD, _PLACE = 40, 10, 12, 20


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("query", type=flags.text, metavar="QUERY", help="a word, or several in quotes that must all be in the line")
    flags.add_files(parser, "files or folders to search")
    add("--index", type=Path, metavar="PATH", help="search an index that the command 'index' has made")
    reach = parser.add_mutually_exclusive_group()
    reach.add_argument("--lemma", action="store_true", help="find only forms of the same lemma")
    reach.add_argument("--any-prefix", action="store_true", help="let gehen find ausgehen and Eingang too")
    add("--in-order", action="store_true", help="print hits in the order of the text, not the closest first")
    add("-m", "--max-count", type=flags.positive, metavar="N", help="print only the first N lines")
    add(
        "-n", "--line-number", action="store_true", help="print the number of each line, or its paragraph, page or cell"
    )
    add("-H", "--with-filename", action="store_true", help="print the file's name even if there is only one")
    view = parser.add_mutually_exclusive_group()
    view.add_argument("-c", "--count", action="store_true", help="print only the number of matching lines")
    view.add_argument("--kwic", action="store_true", help="print each match as a keyword in context")
    add(
        "--width",
        type=flags.positive,
        metavar="N",
        help=f"characters on each side for --kwic (default: {_CONTEXT}, or what the terminal holds)",
    )
    add(
        "--color",
        choices=("auto", "always", "never"),
        default="auto",
        help="highlight matches (default: on a terminal)",
    )
    for add_flag in (flags.add_lang, flags.add_words, flags.add_input, flags.add_output):
        add_flag(parser)
    parser.set_defaults(lang=None)


def run(options: argparse.Namespace) -> int:
    if options.index:
        return _search_index(options)
    inputs = flags.Inputs(options)
    hits: Iterable[Hit] = _scan(inputs, options)
    if not options.in_order:
        rank, most = attrgetter("rank"), options.max_count
        hits = heapq.nsmallest(most, hits, key=rank) if most else sorted(hits, key=rank)
    return _print(hits, options, len(inputs.members) > 1 or any(path.is_dir() for path in options.files))


def _scan(inputs: flags.Inputs, options: argparse.Namespace) -> Iterator[Hit]:
    searcher = Searcher(options.lang or "de", user_words=options.words)
    search = partial(searcher.search, options.query, lemma=options.lemma, any_prefix=options.any_prefix)
    search([])  # a query without a word is no fault of a file
    return inputs.each(lambda file: search(prose_lines(file), source=file.name))


def _search_index(options: argparse.Namespace) -> int:
    if options.files:
        raise InputError("give either files or --index; the command 'index' adds files to an index")
    with Index(options.index, lang=options.lang, user_words=options.words or None) as index:
        hits = index.search(
            options.query, lemma=options.lemma, any_prefix=options.any_prefix, in_order=options.in_order
        )
        sources = index.sources()
        with protecting([*map(Path, sources), *index.word_files]):
            status = _print(hits, options, len(sources) > 1)
        if stale := index.stale_files():
            others = f" and {len(stale) - 1} more" if stale[1:] else ""
            print(f"{PROGRAM}: the index is out of date for {stale[0]}{others}; run 'index' again", file=sys.stderr)
    return status


def _print(hits: Iterable[Hit], options: argparse.Namespace, several: bool) -> int:
    count = 0
    with open_output(options.output) as output:
        on_terminal = output.isatty()
        wants_colour = options.color == "auto" and on_terminal and not os.environ.get("NO_COLOR")
        marks = COLOUR if wants_colour or options.color == "always" else PLAIN
        for hit in islice(hits, options.max_count):
            count += 1
            hit = harmless(hit) if on_terminal else hit
            place = (
                f"{hit.source}:" * (several or options.with_filename)
                + f"{meta_text(str(hit.line))}:" * options.line_number
            )
            if options.kwic:
                output.writelines(_concordance(hit, place[:-1], marks, options.width, on_terminal))
            elif not options.count:
                output.write(f"{place}{highlighted(hit, marks)}\n")
        if options.count:
            output.write(f"{count}\n")
    return 0 if count else 1


def _concordance(hit: Hit, place: str, marks: tuple[str, str], width: int | None, on_terminal: bool) -> Iterator[str]:
    if not on_terminal:
        for left, word, right in in_context(hit, width or _CONTEXT):
            yield "\t".join([left, word.join(marks), right, *[place] * bool(place)]) + "\n"
        return
    room = terminal_width() - 4 - (_PLACE + 2) * bool(place)
    side = width or min(max((room - _KEYWORD) // 2, _LEAST_CONTEXT), _CONTEXT)
    for left, word, right in in_context(hit, side):
        after = side + _KEYWORD - display_width(word)
        if not width:
            left, right = clipped(left[::-1], side)[::-1], clipped(right, after)
        cells = [" " * (side - display_width(left)) + left, word.join(marks), padded(right, after)]
        shown = place if width or len(place) <= _PLACE else f"…{place[1 - _PLACE :]}"
        yield "  ".join([*cells, shown]).rstrip() + "\n"
