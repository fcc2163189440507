"""How often pruning loses the best path: `python benchmarks/beam.py TEXT`.

Each search that the cascade makes with edits, for the word types of the text, is made again with no beam and no work
limit. The weight bound stays, since what lies beyond it could not win against the word as it is typed.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from speed import WORD, text_of

from lemmahunt.automata import search
from lemmahunt.pipeline import Analyzer

counts: Counter[str] = Counter()


def checked(word: str, lexicon: Any, edits: Any = None, *limits: Any, **named: Any) -> list[search.Path]:
    paths = search.find_paths(word, lexicon, edits, *limits, **named)
    if edits is not None:
        bound = limits[2] if len(limits) > 2 else named.get("bound")
        exact = search.find_paths(word, lexicon, edits, 1, None, bound)
        counts.update(searches=1, found=bool(exact), lost=bool(exact) and paths[:1] != exact)
    return paths


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("text", type=Path)
    types = dict.fromkeys(WORD.findall(text_of(parser.parse_args().text, parser)))
    analyzer = Analyzer()
    for name, module in sys.modules.items():
        if name.startswith("lemmahunt.") and module is not search and hasattr(module, "find_paths"):
            module.find_paths = checked
    for word in types:
        analyzer.cohorts([word])
    print("{searches:,} searches with edits; {found:,} have a path; {lost:,} lost the best one".format_map(counts))


if __name__ == "__main__":
    main()
