"""The vectorised sums agree with a sum over all paths."""

from itertools import pairwise, product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.choose.lattice import Lattice


@given(st.lists(st.integers(1, 3), max_size=6), st.integers(0, 1000))
def test_marginals_are_those_of_all_paths(inner, seed):
    sizes = np.array([1, *inner, 1])
    lattice = Lattice(sizes)
    dice = np.random.default_rng(seed)
    scores, edge_scores = dice.normal(0, 3, sizes.sum()), dice.normal(0, 3, len(lattice.left))
    edge_of = {pair: edge for edge, pair in enumerate(zip(lattice.left.tolist(), lattice.right.tolist(), strict=True))}
    options, edges, total = np.zeros(len(scores)), np.zeros(len(edge_scores)), 0.0
    for path in product(*(range(first, first + size) for first, size in zip(lattice.first, sizes, strict=True))):
        used = [edge_of[pair] for pair in pairwise(path) if pair in edge_of]
        weight = np.exp(scores[list(path)].sum() + edge_scores[used].sum())
        options[list(path)] += weight
        edges[used] += weight
        total += weight
    found_options, found_edges = lattice.marginals(scores, edge_scores, with_edges=True)
    assert np.allclose(found_options, options / total)
    assert np.allclose(found_edges, edges / total)


def test_a_long_ambiguous_stretch_does_not_overflow():
    lattice = Lattice(np.array([1, *[2] * 2000, 1]))
    options, _ = lattice.marginals(np.zeros(4002), np.full(len(lattice.left), 20.0))
    assert np.allclose(options[1:-1], 0.5)


def test_argmax_takes_the_first_of_equals():
    assert Lattice(np.array([1, 3, 1])).argmax(np.array([0.0, 1.0, 2.0, 2.0, 0.0])).tolist() == [0, 2, 4]
