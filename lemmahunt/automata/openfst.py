"""Reads and writes OpenFst's binary format for mutable transducers: what pynini gives, and what model files hold."""

import struct
from typing import Any

import numpy as np

from lemmahunt.automata.assemble import Arcs, unpacked
from lemmahunt.automata.flat import END, Automaton

_HEAD = struct.pack("<ii6si8sii", 0x7EB2FDD6, 6, b"vector", 8, b"standard", 2, 0)
"""The magic number, the names of the two types, a version, and that there are no symbol tables."""
_SIZES = struct.Struct("<Qqqq")
"""Known properties, the start, and the numbers of states and of arcs, the last of which is left at 0."""
_EXPANDED_AND_MUTABLE = 3
_STATE_WORDS, _ARC_WORDS = 3, 4
"""A state is its final weight and, in 64 bits, the number of its arcs, which follow it."""
_ARC = np.dtype([("reads", "<i4"), ("writes", "<i4"), ("weight", "<f4"), ("target", "<i4")])


def read_arcs(data: bytes) -> tuple[int, Arcs]:
    """The number of states and the arcs, with the start as state 0. Anything else raises `ValueError`."""
    try:
        _, start, states, _ = _SIZES.unpack_from(data, len(_HEAD))
        numbers = np.frombuffer(data, "<i4", offset=len(_HEAD) + _SIZES.size).copy()
        view, place, places = numbers.data, 0, []
        for _ in range(min(states, len(numbers))):
            places.append(place)
            place += _STATE_WORDS + _ARC_WORDS * abs(view[place + 1])
    except (struct.error, ValueError, IndexError):
        raise ValueError("the transducer is cut short") from None
    if not data.startswith(_HEAD) or place != len(numbers) or not 0 <= start < states == len(places):
        raise ValueError("the transducer is not well-formed")
    heads = np.array(places)
    arcs, weights = numbers[_is_in_arc(heads, place)].view(_ARC), numbers[heads].view("<f4")
    if np.any((arcs["target"] < 0) | (arcs["target"] >= states)):
        raise ValueError("an arc leads to no state")
    number = np.arange(states)
    number[[0, start]] = start, 0
    ending = np.flatnonzero(weights != np.inf)
    ends, zeros = np.full(len(ending), END), np.zeros(len(ending), np.int64)
    columns = (
        (np.repeat(number, np.abs(numbers[heads + 1])), number[ending]),
        (number[arcs["target"]], zeros),
        (arcs["reads"], ends),
        (arcs["writes"], ends),
        (arcs["weight"], weights[ending]),
        (np.zeros(len(arcs), np.int64), zeros),
    )
    return states, Arcs(*map(np.concatenate, columns))


def written(automaton: Automaton) -> bytes:
    return written_arcs(automaton.states, unpacked(automaton))


def written_arcs(states: int, arcs: Arcs) -> bytes:
    order = np.argsort(arcs.source, kind="stable")
    arcs = Arcs(*(column[order] for column in arcs))
    is_final, finals = arcs.reads == END, np.full(states, np.inf)
    np.minimum.at(finals, arcs.source[is_final], arcs.weight[is_final])
    rows = np.empty(np.count_nonzero(~is_final), _ARC)
    for name in "reads", "writes", "weight", "target":
        rows[name] = getattr(arcs, name)[~is_final]
    first = np.searchsorted(arcs.source[~is_final], np.arange(states + 1))
    heads = _STATE_WORDS * np.arange(states) + _ARC_WORDS * first[:-1]
    numbers = np.zeros(_STATE_WORDS * states + _ARC_WORDS * len(rows), "<i4")
    numbers[heads], numbers[heads + 1] = finals.astype("<f4").view("<i4"), np.diff(first)
    numbers[_is_in_arc(heads, len(numbers))] = rows.view("<i4")
    return _HEAD + _SIZES.pack(_EXPANDED_AND_MUTABLE, 0, states, 0) + numbers.tobytes()


def _is_in_arc(heads: Any, size: int) -> Any:
    is_in_arc = np.ones(size, bool)
    is_in_arc[heads[:, None] + np.arange(_STATE_WORDS)] = False
    return is_in_arc
