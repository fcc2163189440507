"""Hands lexc and twolc to hfst, and brings the result into pynini with code points as labels."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

import pynini
import pywrapfst

from lemmahunt.automata.assemble import Arcs, packed
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.openfst import read_arcs, written
from lemmahunt.errors import AutomataError, GrammarError

_WORKER = Path(__file__).with_name("hfst_worker.py")


def run_hfst(kind: str, source: str) -> list[pynini.Fst]:
    """The transducers of a lexc or twolc text, with hfst's symbol tables."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "source").write_text(source, encoding="utf-8")
        if find_spec("hfst"):
            _run([sys.executable, "-P", str(_WORKER), kind, "source", "."], folder, kind)
        elif shutil.which(f"hfst-{kind}"):
            _run([f"hfst-{kind}", "--quiet", "--format=openfst-tropical", "-o", "all", "source"], folder, kind)
            _run(["hfst-split", "--extension=.hfst", "all"], folder, kind)
            for path in folder.glob("*.hfst"):
                _run(["hfst-fst2fst", "-b", "-t", "-o", f"{path.stem}.fst", path.name], folder, kind)
        else:
            raise AutomataError("compiling grammars needs HFST: its programs, or up to Python 3.12 the package hfst")
        return [pynini.Fst.read(str(path)) for path in sorted(folder.glob("*.fst"), key=lambda path: int(path.stem))]


def _run(command: list[str], folder: Path, kind: str) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        causes = [line.removeprefix("Error: ") for line in done.stderr.split("\n") if line.startswith("Error: ")]
        raise GrammarError(causes[0] if causes else f"not valid {kind}")


def relabelled(fst: pynini.Fst, labels: dict[str, str]) -> pynini.Fst:
    """Give each symbol of one letter its code point, and each other one its character in `labels`."""
    pairs = [
        (number, ord(labels.get(symbol, symbol)))
        for number, symbol in fst.input_symbols()
        if len(symbol) == 1 or symbol in labels
    ]
    fst.set_input_symbols(None).set_output_symbols(None)
    return fst.relabel_pairs(ipairs=pairs, opairs=pairs) if pairs else fst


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


def weighted_strings(fst: pynini.Fst) -> pynini.Fst:
    """The minimal deterministic acceptor of the input strings, each with the weight of its lightest path."""
    return pynini.determinize(minimized(fst.project("input")), delta=0.05).minimize(delta=0.05)


def read(path: Path) -> pynini.Fst:
    return pynini.Fst.read(str(path))


def arcs_of(fst: pynini.Fst) -> tuple[int, Arcs]:
    """The number of states, and the arcs; where there is no cycle, each leads to a later state."""
    if fst.start() < 0:
        fst = pynini.Fst()
        fst.set_start(fst.add_state())
    return read_arcs((fst.copy().topsort() if fst.properties(pywrapfst.ACYCLIC, True) else fst).write_to_string())


def flattened(fst: pynini.Fst) -> Automaton:
    return packed(*arcs_of(fst))


def as_fst(automaton: Automaton) -> pynini.Fst:
    """The way back from a flat automaton."""
    return pynini.Fst.read_from_string(written(automaton)).arcsort()
