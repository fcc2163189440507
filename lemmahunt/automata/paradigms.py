"""Inflects any stem in any class, with the same affixes and alternations that the lexicon is built from."""

import json
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import pynini
import pywrapfst

from lemmahunt.automata.paths import Fst, acceptor, arcs_of, compose, outputs, pair
from lemmahunt.automata.store import read_fst, read_text
from lemmahunt.automata.tagset import FIRST_LABEL

BOUNDARIES = "|~"
"""Marks inside a stem that twolc reads and that the lemma leaves out."""
_NO_BOUNDARIES = str.maketrans("", "", BOUNDARIES)


class Form(NamedTuple):
    """One cell of a paradigm. Tags and triggers are held as their labels."""

    analysis: str
    underlying: str
    surface: str
    weight: float


def without_boundaries(text: str) -> str:
    return text.translate(_NO_BOUNDARIES)


class Paradigms:
    """`classes` reads the label of a class and then its tags, and writes its endings."""

    def __init__(self, names: Sequence[str], classes: Fst, rules: Fst) -> None:
        self.names = names
        self.rules = rules
        self._classes = pynini.Fst.from_pywrapfst(classes)
        self._endings: dict[str, pynini.Fst] = {"#": acceptor("")}

    def endings(self, name: str) -> pynini.Fst:
        """The tags and underlying endings of a class."""
        if name not in self._endings:
            label, fst = FIRST_LABEL + self.names.index(name), self._classes.copy()
            arcs = [arc for arc in fst.arcs(fst.start()) if arc.ilabel == label]
            fst.delete_arcs(fst.start())
            for arc in arcs:
                fst.add_arc(fst.start(), pywrapfst.Arc(0, arc.olabel, arc.weight, arc.nextstate))
            fst.connect().relabel_pairs(ipairs=[(ord(mark), 0) for mark in BOUNDARIES])
            self._endings[name] = fst.rmepsilon()
        return self._endings[name]

    def underlying(self, upper: str, lower: str, name: str, weight: float = 0) -> pynini.Fst:
        """From the analyses of an entry to its underlying forms."""
        return pair(without_boundaries(upper), lower, weight) + self.endings(name)

    def surfaces(self, underlying: str) -> list[str]:
        return sorted({surface for surface, _ in outputs(compose(acceptor(underlying), self.rules))})

    def spellings(self, upper: str, lower: str, name: str) -> list[tuple[str, str, float]]:
        """Analysis, surface and weight of each form of an entry."""
        return list(_paths(compose(self.underlying(upper, lower, name), self.rules)))

    def forms(self, upper: str, lower: str, name: str, analysis: str) -> Iterator[Form]:
        """How an entry comes by its forms for one analysis."""
        for _, underlying, weight in _paths(compose(acceptor(analysis), self.underlying(upper, lower, name).arcsort())):
            for surface in self.surfaces(underlying):
                yield Form(analysis, underlying, surface, weight)

    def alignment(self, underlying: str, surface: str) -> list[tuple[str, str]]:
        """Each underlying symbol with the letters that it becomes, after the edge of the word."""
        lattice = compose(acceptor(underlying), self.rules, acceptor(surface))
        path, pairs = pynini.shortestpath(pynini.Fst.from_pywrapfst(lattice)), [["#", ""]]
        for arc in arcs_of(path):
            letter = chr(arc.olabel) if arc.olabel else ""
            if arc.ilabel:
                pairs.append([chr(arc.ilabel), letter])
            else:
                next((pair for pair in reversed(pairs) if pair[1]), pairs[0])[1] += letter
        return [(symbol, letters) for symbol, letters in pairs]


def _paths(lattice: Fst) -> Iterator[tuple[str, str, float]]:
    if lattice.start() >= 0:
        paths = pynini.Fst.from_pywrapfst(lattice).paths(input_token_type="utf8", output_token_type="utf8")
        for upper, lower, weight in paths.items():
            yield upper, lower, float(weight)


@cache
def load_paradigms(lang: str) -> Paradigms:
    return Paradigms(json.loads(read_text(lang, "classes.json")), read_fst(lang, "classes"), read_fst(lang, "rules"))
