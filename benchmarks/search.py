"""Measures `search`.

python benchmarks/search.py families MORPHYNET.tsv [--every N]    suffix pairs that fall in one family
python benchmarks/search.py sample POSTS.txt [--last N]           hits of random queries, to be judged
python benchmarks/search.py speed POSTS.txt [--distinct N]        queries over an index of 100,000 posts
"""

import argparse
import random
import statistics
import tempfile
import time
from collections import Counter
from itertools import cycle, islice
from pathlib import Path

from lemmahunt.apps.search import Index, Rank, Searcher, update_index
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.read.columns import read_rows
from lemmahunt.read.decoding import read_lines

POSTS = 100_000
CONTENT_TAGS = ("NN", "VVINF", "VVFIN", "VVPP", "ADJA", "ADJD")


def families(options: argparse.Namespace) -> None:
    searcher, lexicon, counts = Searcher(), load_lexicon("de"), Counter[str]()
    pairs = [row.fields[:2] for row in read_rows(options.file) if row.fields[-1:] == ["suffix"]][:: options.every]
    for base, derived in pairs:
        is_listed = all(lexicon.words(word.lower()) for word in (base, derived))
        ranks = [hit.rank for hit in searcher.search(base, [f"x {derived}"])] if base[:1].isalnum() else []
        for group in ("all", *["both listed"] * is_listed):
            counts[group] += 1
            counts[f"{group} found"] += bool(ranks)
            counts[f"{group} same"] += bool(ranks) and ranks[0] in (Rank.LEMMA, Rank.FAMILY)
    for group in ("all", "both listed"):
        same, found = (counts[f"{group} {name}"] / counts[group] for name in ("same", "found"))
        print(f"{group}: {counts[group]} pairs, {same:.1%} in one family, {found:.1%} found by their base")


def queries(lines: list[str], count: int, seed: int) -> list[str]:
    """Lemmas of content words, drawn by type."""
    lexicon = load_lexicon("de")
    analyses = (lexicon.words(word)[:1] for word in {word.lower() for line in lines for word in line.split()})
    lemmas = sorted({a.lemma for found in analyses for a in found if a.tags.pos in CONTENT_TAGS})
    return random.Random(seed).sample(lemmas, min(count, len(lemmas)))


def build(lines: list[str], folder: str) -> Path:
    (posts := Path(folder, "posts.txt")).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    start = time.process_time()
    update_index(index := Path(folder, "posts.index"), [posts])
    sizes = " from ".join(f"{path.stat().st_size / 1e6:.1f} MB" for path in (index, posts))
    print(f"indexed {len(lines)} posts in {time.process_time() - start:.0f} s of CPU: {sizes}")
    return index


def sample(options: argparse.Namespace) -> None:
    lines = list(islice(read_lines(options.file), options.distinct))[-options.last :]
    with tempfile.TemporaryDirectory() as folder, Index(build(lines, folder)) as index:
        hits = [(query, hit) for query in queries(lines, 300, options.seed) for hit in index.search(query)]
    print(f"{len(hits)} hits:", *(f"{rank.name} {sum(hit.rank == rank for _, hit in hits)}" for rank in Rank))
    pairs = {(q, " ".join(hit.text[a:b] for a, b in hit.spans), hit.rank.name) for q, hit in hits if hit.rank}
    for row in sorted(random.Random(options.seed).sample(sorted(pairs), min(200, len(pairs)))):
        print(*row, sep="\t")


def speed(options: argparse.Namespace) -> None:
    lines = list(islice(read_lines(options.file), options.distinct))
    with tempfile.TemporaryDirectory() as folder, Index(build(list(islice(cycle(lines), POSTS)), folder)) as index:
        next(index.search("Aufwärmübungn"), None)  # loads the automata

        def timed(query: str, most: int | None) -> tuple[float, int]:
            start = time.process_time()
            count = sum(1 for _ in islice(index.search(query), most))
            return 1000 * (time.process_time() - start), count

        times = sorted(timed(query, None)[0] for query in queries(lines, 200, options.seed))
        print(f"200 queries, all hits: median {statistics.median(times):.0f} ms, 95% {times[189]:.0f} ms,", end=" ")
        print(f"slowest {times[-1]:.0f} ms")
        for query in ("Maus", "Bundesregierung", "gehen", "Land", "sein"):
            (first, _), (whole, count) = timed(query, 100), timed(query, None)
            print(f"{query}: first 100 hits {first:.0f} ms, all {count} in {whole:.0f} ms")


def main() -> None:
    measures = {measure.__name__: measure for measure in (families, sample, speed)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("file", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth pair")
    parser.add_argument("--distinct", type=int, metavar="N", help="take only the first N posts")
    parser.add_argument("--last", type=int, default=0, metavar="N", help="take only the last N posts")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    measures[options.measure](options)


if __name__ == "__main__":
    main()
