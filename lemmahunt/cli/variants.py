"""`variants train`, `variants find` and `variants query`."""

import argparse
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from lemmahunt.cli import options as shared
from lemmahunt.errors import InputError
from lemmahunt.read.decoding import read_lines
from lemmahunt.variants import METHODS, Variant, VariantFinder, cluster, count_types, cqp_pattern
from lemmahunt.variants.finder import DISTANCES
from lemmahunt.write.files import open_output

EXAMPLE = "echo 'ik sach dat yck vnde jc' | lemmahunt-fst variants find"
_RULES_HELP = "a file of rewrite rules, 'gml' for Middle Low German, or 'none' (default: gml)"


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    def action(name: str, summary: str) -> argparse.ArgumentParser:
        added = actions.add_parser(name, help=summary, description=f"{summary.capitalize()}.")
        shared.add_encoding(added)
        return added

    train = action("train", "learn from annotated text")
    train.set_defaults(action=_train)
    train.add_argument(
        "annotated", nargs="?", type=Path, metavar="TSV", help="form, lemma, POS, morphology (default: standard input)"
    )
    _add_corpus(train, "raw text to learn contexts from (default: the annotated text)")
    train.add_argument("--rules", default="gml", help=_RULES_HELP)
    train.add_argument("-o", "--output", type=Path, required=True, metavar="MODEL", help="model file to write")

    find = action("find", "list the variants among the types of a list or text")
    find.set_defaults(action=_find)
    shared.add_files(find, "lists with a type a line, or raw text")
    find.add_argument(
        "--format",
        choices=("pairs", "clusters", "standard"),
        default="pairs",
        help="pairs: type, type, score (default); clusters: standard, variants; standard: variant, standard",
    )
    _add_search(find)

    query = action("query", "write a query for CQP that finds words in all their spellings")
    query.set_defaults(action=_query)
    query.add_argument("words", nargs="+", metavar="WORD", help="a word, or the words of a phrase")
    _add_corpus(query, "list or raw text to take the spellings from (default: the model's corpus)")
    query.add_argument("--regex", action="store_true", help="print the bare regular expression, a line for each word")
    _add_search(query)


def run(options: argparse.Namespace) -> int:
    options.action(options)
    return 0


def _add_corpus(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("--corpus", action="append", default=[], type=Path, metavar="FILE", help=f"{what}; repeatable")


def _add_search(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--model", type=Path, help="a model from 'variants train'")
    source.add_argument("--rules", default="gml", help=f"without a model: {_RULES_HELP}")
    parser.add_argument("--method", choices=METHODS, help="the filter (default: boosted with a model, else rules)")
    parser.add_argument("--distance", type=int, choices=DISTANCES, help="most edits between candidates")
    parser.add_argument("--no-fold", action="store_true", help="count repeated letters as edits")
    parser.add_argument("--threshold", type=shared.probability, metavar="P", help="lowest score, from 0 to 1")
    parser.add_argument("--min-count", type=shared.positive, default=1, metavar="N", help="leave out rarer types")
    parser.add_argument(
        "--input", choices=("auto", "types", "text"), default="auto", help="kind of input (default: by its look)"
    )
    parser.add_argument("--keep-case", action="store_true", help="do not lower-case raw text")
    shared.add_output(parser)


def _train(options: argparse.Namespace) -> None:
    if not options.output.resolve().parent.is_dir() or options.output.is_dir():  # before minutes of work
        raise InputError(f"cannot write {options.output}: name a file in a folder that exists")
    [annotated] = shared.input_paths([options.annotated] if options.annotated else [])
    finder = VariantFinder.train(annotated, options.corpus, options.rules, options.encoding)
    finder.save(options.output)
    threshold, reached = finder.validation
    print(
        f"cross-validated on {reached.wanted} new pairs: precision {reached.precision:.1f}, "
        f"recall {reached.recall:.1f}, F {reached.f:.1f} at threshold {threshold:.2f}",
        file=sys.stderr,
    )


def _find(options: argparse.Namespace) -> None:
    finder, counts = _finder(options), _counts(options.files, options)
    variants = _search(finder, counts, options)
    if options.format == "pairs":
        _write((f"{first}\t{second}\t{score:.3f}" for first, second, score in variants), options)
        return
    clusters = cluster(variants, counts, finder.counts, options.threshold)
    if options.format == "clusters":
        _write(("\t".join((standard, *forms)) for standard, forms in clusters), options)
    else:
        _write((f"{form}\t{standard}" for standard, forms in clusters for form in forms), options)


def _query(options: argparse.Namespace) -> None:
    if not (words := " ".join(options.words).split()):
        raise InputError("the query is empty")
    if any(word.encode(errors="ignore").decode() != word for word in words):
        raise InputError("the query is not valid UTF-8")
    if not options.model and not options.corpus:
        raise InputError("name the spellings to choose from, with --corpus or --model")
    finder = _finder(options)
    if options.corpus:
        counts = _counts(options.corpus, options)
    else:  # the model does not know whether the corpus composes its diacritics
        counts = Counter(
            {unicodedata.normalize("NFC", form): n for form, n in finder.counts.items()} | {**finder.counts}
        )
    variants = _search(finder, counts, options, words)
    patterns = [
        cqp_pattern([word, *(form for variant in variants if word in variant[:2] for form in variant[:2])])
        for word in words
    ]
    flags = "" if options.keep_case else "%c"
    _write(patterns if options.regex else [" ".join(f'[word="{pattern}"{flags}]' for pattern in patterns)], options)


def _finder(options: argparse.Namespace) -> VariantFinder:
    return VariantFinder.load(options.model) if options.model else VariantFinder(options.rules)


def _counts(files: Sequence[Path], options: argparse.Namespace) -> Counter[str]:
    counts: Counter[str] = Counter()
    for path in shared.input_paths(files):
        counts.update(count_types(read_lines(path, options.encoding), options.input, options.keep_case))
    return counts


def _search(
    finder: VariantFinder, counts: Counter[str], options: argparse.Namespace, words: list[str] | None = None
) -> list[Variant]:
    return finder.find(
        (form for form, count in counts.items() if count >= options.min_count),
        of=words,
        method=options.method,
        distance=options.distance,
        threshold=options.threshold,
        fold=not options.no_fold,
    )


def _write(lines: Iterable[str], options: argparse.Namespace) -> None:
    with open_output(options.output) as stream:
        stream.writelines(f"{line}\n" for line in lines)
