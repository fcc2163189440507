"""Prints the table of docs/variants.md: every method, on the pairs of a test text that training does not hold.

usage: python benchmarks/variants.py TRAIN.tsv TEST.tsv CORPUS
"""

import argparse
import resource
import statistics
import tempfile
import time
from collections import Counter
from collections.abc import Iterable
from itertools import combinations
from pathlib import Path

from lemmahunt.variants import VariantFinder, cluster
from lemmahunt.variants.annotated import read_annotated, variant_pairs
from lemmahunt.variants.candidates import Pair, candidates
from lemmahunt.variants.measures import Measures
from lemmahunt.variants.model import Model
from lemmahunt.variants.svm import Svm

FEATURE_SETS = (["mismatches"], ["ngrams"], ["patterns"], ["context"], ["mismatches", "context"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("train", "test", "corpus"):
        parser.add_argument(name, type=Path)
    options = parser.parse_args()

    start = time.process_time()
    finder = VariantFinder.train(options.train, options.corpus)
    with tempfile.TemporaryDirectory() as folder:
        finder.save(path := Path(folder) / "model")
        seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        print(f"Training: {seconds:.0f} s of CPU, {peak / 1024:.0f} MB, a model of {path.stat().st_size / 1e6:.0f} MB")
        model = Model.load(path)
    threshold, reached = finder.validation
    print(f"Cross-validation: R {reached.recall:.1f}, P {reached.precision:.1f}, F {reached.f:.1f} at {threshold}")

    test, known = read_annotated(options.test), variant_pairs(model.tokens)
    counts, gold = Counter(form for form, _ in test), variant_pairs(test) - known
    print(f"Test: {len(counts)} types, {len(gold)} new pairs\n")
    print("| Method | Distance | R | P | F | Per type | SD |\n|---|---|---|---|---|---|---|")

    def report(name: str, distance: object, pairs: Iterable[Pair]) -> None:
        found = set(pairs)
        partners, new = Counter(form for pair in found for form in pair), found - known
        sizes, got = [partners[form] for form in counts], Measures(len(new & gold), len(new), len(gold))
        figures = f"{got.recall:.1f} | {got.precision:.1f} | {got.f:.1f}"
        print(f"| {name} | {distance} | {figures} | {statistics.mean(sizes):.2f} | {statistics.pstdev(sizes):.2f} |")

    def measure(method: str, distance: int | None = None, fold: bool = True) -> None:
        found = finder.find(counts, method=method, distance=distance, fold=fold)
        report(f"`{method}`{'' if fold else ', `--no-fold`'}", distance or "", (variant[:2] for variant in found))

    for method in ("levenshtein", "spsim"):
        for distance in (1, 2, 3):
            measure(method, distance, fold=False)
        measure(method, 1)
    close = sorted(candidates(counts, 1, fold=False))
    for features in FEATURE_SETS:
        scores = Svm.learn(model.tokens, model.svm.vectors, features).scores(close)
        passed = (pair for pair, score in zip(close, scores, strict=True) if score >= 0.5)
        report(f"SVM on {' and '.join(features)}, unfolded", 1, passed)
    measure("svm", 1, fold=False)
    for method, limit in (("svm", 1), ("svm", 2), ("rules", None), ("union", 1), ("boosted", 1), ("boosted", None)):
        measure(method, limit)
    clusters = cluster(finder.find(counts), counts, finder.counts)
    within = (pair for standard, forms in clusters for pair in combinations(sorted((standard, *forms)), 2))
    report("`boosted`, all pairs within clusters", "", within)


if __name__ == "__main__":
    main()
