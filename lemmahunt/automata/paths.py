"""Strings into automata and out again. All text is read as code points, and never as pynini's bracket syntax."""

from collections.abc import Iterator

import pynini
import pywrapfst

Fst = pywrapfst.Fst


def acceptor(text: str, weight: float | None = None) -> pynini.Fst:
    return pynini.accep(pynini.escape(text), weight=weight, token_type="utf8")


def pair(typed: str, meant: str, weight: float | None = None) -> pynini.Fst:
    return pynini.cross(acceptor(typed, weight), acceptor(meant))


def compose(first: Fst, *others: Fst) -> pywrapfst.MutableFst:
    """Compose from left to right. Unlike pynini's own, this takes constant automata and copies none."""
    for other in others:
        first = pywrapfst.compose(first, other)
    return first  # type: ignore[return-value]


def outputs(lattice: pywrapfst.MutableFst) -> list[tuple[str, float]]:
    """The output string and weight of every path."""
    if lattice.start() < 0:
        return []
    paths, found = pynini.Fst.from_pywrapfst(lattice).paths(output_token_type="utf8"), []
    while not paths.done():
        found.append((paths.ostring(), float(paths.weight())))
        paths.next()
    return found


def best_outputs(lattice: pywrapfst.MutableFst, most: int, beam: float | None = None) -> list[tuple[str, float]]:
    """The lightest distinct outputs, best first, that lie within `beam` of the best."""
    if lattice.start() < 0:
        return []
    if beam is not None:
        lattice.prune(weight=beam)
    strings = lattice.project("output").rmepsilon()
    return sorted(outputs(pywrapfst.shortestpath(strings, nshortest=most, unique=True)), key=lightest_first)


def best_paths(lattice: pywrapfst.MutableFst, most: int, beam: float | None = None) -> list[tuple[str, float]]:
    """The same at a third of the time, but an output that several paths share uses up several places."""
    if lattice.start() < 0:
        return []
    paths = sorted(outputs(pywrapfst.shortestpath(lattice, nshortest=most, weight=beam)), key=lightest_first)
    lightest = dict(reversed(paths))
    return [(text, lightest[text]) for text in dict(paths)]


def arcs_of(path: pynini.Fst) -> Iterator[pywrapfst.Arc]:
    """The arcs of an automaton with one path, in order."""
    state = path.start()
    while state >= 0 and (arc := next(iter(path.arcs(state)), None)) is not None:
        yield arc
        state = arc.nextstate


def best_weight(lattice: pywrapfst.MutableFst) -> float | None:
    if lattice.start() < 0:
        return None
    # shortestdistance would make a Python object for each state, at five times the cost.
    return float(pynini.Fst.from_pywrapfst(pywrapfst.shortestpath(lattice)).paths(output_token_type="utf8").weight())


def lightest_first(path: tuple[str, float]) -> tuple[float, str]:
    return round(path[1], 3), path[0]
