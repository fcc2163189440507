"""Reads and writes OpenFst's binary format for mutable transducers: what pynini gives, and what model files hold."""

import struct

import numpy as np

from lemmahunt.automata.assemble import Arcs, unpacked
from lemmahunt.automata.flat import END, Automaton

_HEAD = struct.pack("<ii6si8sii", 0x7EB2FDD6, 6, b"vector", 8, b"standard", 2, 0)
"""The magic number, the names of the two types, a version, and that there are no symbol tables."""
_SIZES = struct.Struct("<Qqqq")
"""Known properties, the start, and the numbers of states and of arcs, the last of which is left at 0."""
_EXPANDED_AND_MUTABLE = 3
_STATE = struct.Struct("<fq")
_ARC = np.dtype([("reads", "<i4"), ("writes", "<i4"), ("weight", "<f4"), ("target", "<i4")])


def read_arcs(data: bytes) -> tuple[int, Arcs]:
    """The number of states and the arcs, with the start as state 0. Anything else raises `ValueError`."""
    try:
        _, start, states, _ = _SIZES.unpack_from(data, len(_HEAD))
        place, finals, rows = len(_HEAD) + _SIZES.size, [], []
        for _ in range(states):
            final, count = _STATE.unpack_from(data, place)
            finals.append(final)
            rows.append(data[place + _STATE.size : (place := place + _STATE.size + max(count, 0) * _ARC.itemsize)])
    except struct.error:
        raise ValueError("the transducer is cut short") from None
    if not data.startswith(_HEAD) or place != len(data) or not 0 <= start < states:
        raise ValueError("the transducer is not well-formed")
    arcs, weights = np.frombuffer(b"".join(rows), _ARC), np.array(finals)
    if np.any((arcs["target"] < 0) | (arcs["target"] >= states)):
        raise ValueError("an arc leads to no state")
    number = np.arange(states)
    number[[0, start]] = start, 0
    ending = np.flatnonzero(weights != np.inf)
    ends, zeros = np.full(len(ending), END), np.zeros(len(ending), np.int64)
    columns = (
        (np.repeat(number, [len(row) // _ARC.itemsize for row in rows]), number[ending]),
        (number[arcs["target"]], zeros),
        (arcs["reads"], ends),
        (arcs["writes"], ends),
        (arcs["weight"], weights[ending]),
        (np.zeros(len(arcs), np.int64), zeros),
    )
    return states, Arcs(*map(np.concatenate, columns))


def written(automaton: Automaton) -> bytes:
    states, arcs = automaton.states, unpacked(automaton)
    is_final, finals = arcs.reads == END, np.full(states, np.inf)
    np.minimum.at(finals, arcs.source[is_final], arcs.weight[is_final])
    rows = np.empty(np.count_nonzero(~is_final), _ARC)
    for name in "reads", "writes", "weight", "target":
        rows[name] = getattr(arcs, name)[~is_final]
    first = np.searchsorted(arcs.source[~is_final], np.arange(states + 1)).tolist()
    pieces = [_HEAD, _SIZES.pack(_EXPANDED_AND_MUTABLE, 0, states, 0)]
    for state, final in enumerate(finals.tolist()):
        pieces += _STATE.pack(final, first[state + 1] - first[state]), rows[first[state] : first[state + 1]].tobytes()
    return b"".join(pieces)
