"""What the build steps do with pynini, with code points as labels, and the way to and from flat automata."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pynini
import pywrapfst

from lemmahunt.automata.assemble import Arcs, packed
from lemmahunt.automata.flat import END, Automaton
from lemmahunt.automata.openfst import read_arcs, written, written_arcs
from lemmahunt.compile.arrays import Graph, minimal


def acceptor(text: str, weight: float | None = None) -> pynini.Fst:
    """All text is read as code points, and never as pynini's bracket syntax."""
    return pynini.accep(pynini.escape(text), weight=weight, token_type="utf8")


def pair(typed: str, meant: str, weight: float | None = None) -> pynini.Fst:
    return pynini.cross(acceptor(typed, weight), acceptor(meant))


def outputs(fst: pynini.Fst) -> list[str]:
    """The output of every path."""
    return list(fst.paths(output_token_type="utf8").ostrings()) if fst.start() >= 0 else []


def letter_map(pairs: Iterable[tuple[str, str]], weight: float = 0) -> pynini.Fst:
    """A transducer that rewrites each letter of a string by itself; an empty string deletes or inserts."""
    fst = pynini.Fst()
    fst.set_start(state := fst.add_state()).set_final(state)
    for typed, meant in pairs:
        fst.add_arc(state, pywrapfst.Arc(ord(typed or "\0"), ord(meant or "\0"), weight, state))
    return fst.arcsort()


def any_string(letters: Iterable[str]) -> pynini.Fst:
    return letter_map((letter, letter) for letter in letters)


def any_of(strings: Iterable[str]) -> pynini.Fst:
    return union(map(acceptor, strings)).optimize()


def union(fsts: Iterable[pynini.Fst]) -> pynini.Fst:
    result = pynini.Fst()
    for fst in fsts:
        result.union(fst)
    return result


def minimized(fst: pynini.Fst) -> pynini.Fst:
    """Minimize over whole arcs, which is safe for every transducer and leaves each weight in its place."""
    mapper = pywrapfst.EncodeMapper(fst.arc_type(), True, True)
    if fst.properties(pywrapfst.EPSILONS, True):
        fst.rmepsilon()
    return pynini.determinize(fst.encode(mapper)).minimize().decode(mapper)


def reduced(fst: pynini.Fst) -> Graph:
    """The same for a large transducer, with its weights pushed to the front."""
    mapper = pywrapfst.EncodeMapper(fst.arc_type(), True, True)
    return minimal(*arcs_of(pynini.determinize(fst.rmepsilon().encode(mapper)).decode(mapper)))


def weighted_strings(acceptor: Graph) -> Graph:
    """Each string once, with its lightest weight; with a cycle that may have no end, and so is not tried."""
    states, arcs = acceptor
    # In hundredths the sums are exact, so that equal futures look equal.
    fst = fst_of(states, arcs._replace(weight=np.rint(arcs.weight * 100))).rmepsilon()
    if not fst.properties(pywrapfst.ACYCLIC, True):
        return reduced(fst_of(*acceptor))
    states, arcs = arcs_of(pynini.determinize(fst))
    return minimal(states, arcs._replace(weight=arcs.weight.astype(np.float64) / 100))


def codes_of(side: Any) -> str:
    """The symbols on one side of some arcs."""
    return "".join(chr(code) for code in np.flatnonzero(np.bincount(side)).tolist() if 0 < code < END)


def read(path: Path) -> pynini.Fst:
    return pynini.Fst.read(str(path))


def arcs_of(fst: pynini.Fst, ordered: bool = True) -> Graph:
    """If it is `ordered` and has no cycle, its states are first sorted so that each arc leads to a later one."""
    if fst.start() < 0:
        fst = pynini.Fst()
        fst.set_start(fst.add_state())
    return read_arcs((fst.topsort() if ordered and fst.properties(pywrapfst.ACYCLIC, True) else fst).write_to_string())


def fst_of(states: int, arcs: Arcs) -> pynini.Fst:
    return pynini.Fst.read_from_string(written_arcs(states, arcs))


def flattened(fst: pynini.Fst) -> Automaton:
    return packed(*arcs_of(fst))


def as_fst(automaton: Automaton) -> pynini.Fst:
    """The way back from a flat automaton."""
    return pynini.Fst.read_from_string(written(automaton)).arcsort()
