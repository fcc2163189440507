"""The two jobs that take OpenFst many seconds, and NumPy one: a letter tree of all stems, and minimization."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lemmahunt.automata.assemble import Arcs, packed, unpacked
from lemmahunt.automata.flat import END, SCALE

Graph = tuple[int, Arcs]
"""The number of states, and the arcs."""
_ROUNDS_AT_ONCE = 8


def stem_tree(uppers: Sequence[str], lowers: Sequence[str], weights: Any, targets: Any, rest: Graph) -> Graph:
    """Each pair of strings leads from the start to a state of `rest`, by its last arc."""
    sizes = np.maximum(np.maximum(*(np.fromiter(map(len, side), np.int64) for side in (uppers, lowers))), 1)
    upper, lower = (
        np.frombuffer("".join(map(str.ljust, side, sizes.tolist(), "\0" * len(side))).encode("utf-32-le"), np.uint32)
        for side in (uppers, lowers)
    )
    pairs, first = upper.astype(np.int64) << 21 | lower, np.cumsum(sizes) - sizes
    node, states, columns = np.zeros(len(sizes), np.int64), 1, []
    kinds, kind = np.unique(pairs, return_inverse=True)
    for place in range(sizes.max(initial=1) - 1):
        going = np.flatnonzero(sizes > place + 1)
        keys, inverse = np.unique(node[going] * len(kinds) + kind[first[going] + place], return_inverse=True)
        columns.append((keys // len(kinds), states + np.arange(len(keys)), kinds[keys % len(kinds)], 0 * keys))
        node[going], states = states + inverse, states + len(keys)
    columns.append((node, states + targets, pairs[first + sizes - 1], weights))
    source, target, pairs, weight = map(np.concatenate, zip(*columns, strict=True))
    tree = Arcs(source, target, pairs >> 21, pairs & (1 << 21) - 1, weight, 0 * source)
    moved = rest[1]._replace(source=rest[1].source + states, target=(rest[1].target + states) * (rest[1].reads != END))
    return states + rest[0], Arcs(*map(np.concatenate, zip(tree, moved, strict=True)))


def minimal(states: int, arcs: Arcs) -> Graph:
    """Push the weights to the front, and merge the states that have the same arcs to the same future.

    That is the minimal automaton if no state has two arcs with the same labels. The states keep their order.
    """
    automaton = packed(states, arcs)
    arcs, ahead = unpacked(automaton), np.array(automaton.arrays[1][:-1], np.int64)
    ahead[0] = 0
    is_final = arcs.reads == END
    weight = np.rint(arcs.weight * SCALE).astype(np.int64) + ahead[arcs.target] - ahead[arcs.source]
    labels = _mixed(_mixed(arcs.reads.astype(np.int64) << 21 | arcs.writes) + weight.view(np.uint64))
    first = np.asarray(automaton.arrays[0])
    # A state is known by a checksum of its future, which looks one arc further in each round.
    future, kinds = np.zeros(states, np.uint64), 0
    while kinds != (kinds := 1 + int(np.count_nonzero(np.diff(np.sort(future))))):
        for _ in range(_ROUNDS_AT_ONCE):
            future[0] = 1
            sums = np.append(np.uint64(0), np.cumsum(_mixed(labels + future.take(arcs.target))))
            future = np.diff(sums.take(first))
    future[0] = 1
    _, from_end, kind = np.unique(future[::-1], return_index=True, return_inverse=True)
    is_kept = np.zeros(states, bool)
    is_kept[states - 1 - from_end] = True
    number = (np.cumsum(is_kept) - 1)[(states - 1 - from_end)[kind[::-1]]]
    arcs = arcs._replace(weight=weight / SCALE, target=number[arcs.target] * ~is_final)
    kept = Arcs(*(column[is_kept[arcs.source]] for column in arcs))
    return len(from_end), kept._replace(source=number[kept.source])


def _mixed(values: Any) -> Any:
    values = values.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    values ^= values >> np.uint64(31)
    values *= np.uint64(0xBF58476D1CE4E5B9)
    return values ^ values >> np.uint64(29)
