"""Turns the differences between two spellings into rows of a sparse matrix."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

import numpy as np
from scipy import sparse

from lemmahunt.variants.candidates import Pair
from lemmahunt.variants.patterns import paired_ngrams, patterns

Describer = Callable[[str, str], Iterable[str]]


def substitutions(first: str, second: str, contexts: Sequence[tuple[int, int]] = ((0, 0), (1, 1))) -> Iterator[str]:
    """The substitution patterns, with each of these lengths of left and right context."""
    for pattern in patterns(first, second):
        for before, after in contexts:
            yield pattern.named(before, after)


def feature_matrix(pairs: Sequence[Pair], describe: Describer, columns: dict[str, int], grow: bool) -> sparse.csr_array:
    """A row of ones for each pair. A feature that is not in `columns` is added if `grow`, else left out."""
    rows = []
    for pair in pairs:
        if grow:
            rows.append(sorted({columns.setdefault(name, len(columns)) for name in describe(*pair)}))
        else:
            rows.append(sorted({columns[name] for name in describe(*pair) if name in columns}))
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    cells = np.fromiter(chain.from_iterable(rows), np.int32)
    return sparse.csr_array((np.ones(len(cells)), cells, starts), shape=(len(pairs), len(columns)))


def detailed(key: Callable[[str], str]) -> Describer:
    """The differences as written, and those that remain between the rules' keys."""

    def describe(first: str, second: str) -> Iterator[str]:
        yield from paired_ngrams(first, second)
        remaining = patterns(key(first), key(second))
        yield f"keys differ {len(remaining)}"
        for pattern in remaining:
            for before, after in ((0, 0), (1, 0), (0, 1), (1, 1), (2, 1), (1, 2)):
                yield "key\t" + pattern.named(before, after)

    return describe
