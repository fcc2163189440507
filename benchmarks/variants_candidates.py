"""Shows how the time to find candidate pairs grows with the number of types.

usage: python benchmarks/variants_candidates.py TEXT...
"""

import argparse
import random
import resource
import time
from pathlib import Path

from lemmahunt.read.decoding import read_lines
from lemmahunt.variants.candidates import candidates
from lemmahunt.variants.text import spellings_of

RUNS = ((10_000, 1), (30_000, 1), (100_000, 1), (10_000, 2), (10_000, 3))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path)
    types = sorted({word for path in parser.parse_args().texts for word in spellings_of(read_lines(path))})
    random.Random(0).shuffle(types)
    print("| Types | Distance | Pairs | CPU seconds | Peak MB so far |\n|---|---|---|---|---|")
    for size, distance in RUNS:
        sample, start = types[:size], time.process_time()
        pairs = len(candidates(sample, distance))
        seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"| {len(sample):,} | {distance} | {pairs:,} | {seconds:.1f} | {peak:.0f} |", flush=True)


if __name__ == "__main__":
    main()
