"""Monotone character translation as a cascade of weighted transducers.

    word ∘ reader (letters → groups) ∘ n-gram model of groups ∘ writer (groups → letters)

A group is a pair such as `th:t`, so the n-gram model sees the context in both spellings.
"""

import json
from collections.abc import Mapping, Sequence

import pynini
import pywrapfst

from lemmahunt.automata.paths import acceptor, outputs
from lemmahunt.learn.ngrams import NgramModel
from lemmahunt.learn.translator import Pair, Spellings

_ORDER = 6
_BEST, _BEAM = 40, 9.0
_FIRST_GROUP = 0x100
"""The label of the first group, clear of the n-gram model's own symbols."""
_OTHER = "\ufffd"
"""Stands for any letter that training did not show, and is always copied."""


class TransducerTranslator:
    """Translates a word by the cheapest paths through the cascade."""

    def __init__(self, groups: Sequence[Pair], ngrams: pynini.Fst) -> None:
        self._groups, self._ngrams = groups, ngrams
        self._letters = {letter for read, _ in groups for letter in read} - {_OTHER}
        self._reader = _speller([read for read, _ in groups]).invert().arcsort("ilabel")
        self._writer = _speller([written for _, written in groups]).arcsort("ilabel")

    @classmethod
    def learn(cls, alignments: Sequence[Sequence[Pair]]) -> "TransducerTranslator":
        seen = {group for alignment in alignments for group in alignment}
        copies = {(letter, letter) for read, _ in seen for letter in read}
        groups = sorted(seen | copies | {(_OTHER, _OTHER)})
        symbols = {group: chr(label) for label, group in enumerate(groups, _FIRST_GROUP)}
        strings = ("".join(map(symbols.__getitem__, alignment)) for alignment in alignments)
        return cls(groups, NgramModel(strings, _ORDER, symbols.values()).acceptor())

    def translate(self, words: Sequence[str]) -> list[Spellings]:
        return [self._spellings(word) for word in words]

    def steps(self, word: str, norm: str) -> list[tuple[str, str, float]]:
        masked = self._masked(word)
        others = [letter for letter in word if letter not in self._letters]
        spelled = next(raw for raw in self._paths(masked) if _unmasked(raw, others) == norm)
        spelling = pynini.compose(self._writer, acceptor(spelled)).arcsort("ilabel")
        path = pynini.shortestpath(pynini.compose(self._lattice(masked), spelling)).topsort()
        steps, cost, start = [], 0.0, 0
        for state in path.states():
            for arc in path.arcs(state):
                cost += float(arc.weight)
                if arc.ilabel:
                    read, written = self._groups[arc.ilabel - _FIRST_GROUP]
                    letters = word[start : start + len(read)]
                    steps.append((letters, letters if read == _OTHER else written, cost))
                    cost, start = 0.0, start + len(read)
        return [*steps, ("", "", cost + float(path.final(path.num_states() - 1)))]

    def parts(self) -> dict[str, bytes]:
        return {"groups.json": json.dumps(self._groups).encode(), "groups.fst": self._ngrams.write_to_string()}

    @classmethod
    def from_parts(cls, parts: Mapping[str, bytes]) -> "TransducerTranslator":
        groups = [(read, written) for read, written in json.loads(parts["groups.json"])]
        try:
            ngrams = pynini.Fst.read_from_string(parts["groups.fst"])
        except pywrapfst.FstIOError:
            raise ValueError("the transducer cannot be read") from None
        if not ngrams.verify() or (_OTHER, _OTHER) not in groups:
            raise ValueError("the transducer is not well-formed")
        return cls(groups, ngrams)

    def _spellings(self, word: str) -> Spellings:
        others = [letter for letter in word if letter not in self._letters]
        return {_unmasked(raw, others): cost for raw, cost in self._paths(self._masked(word)).items()}

    def _masked(self, word: str) -> str:
        return "".join(letter if letter in self._letters else _OTHER for letter in word)

    def _lattice(self, masked: str) -> pynini.Fst:
        """The weighted sequences of groups that read the word."""
        groupings = pynini.compose(acceptor(masked), self._reader).project("output").rmepsilon()
        return pynini.compose(groupings, self._ngrams)

    def _paths(self, masked: str) -> Spellings:
        norms = pynini.compose(self._lattice(masked).prune(weight=_BEAM), self._writer).project("output").rmepsilon()
        return dict(outputs(pynini.shortestpath(norms, nshortest=_BEST, unique=True)))


def _unmasked(norm: str, others: Sequence[str]) -> str:
    if not others:
        return norm
    rest = iter(others)
    return "".join(next(rest, letter) if letter == _OTHER else letter for letter in norm)


def _speller(spellings: Sequence[str]) -> pynini.Fst:
    """Maps any sequence of group labels to their spellings."""
    fst = pynini.Fst()
    home = fst.add_state()
    fst.set_start(home)
    fst.set_final(home)
    for label, spelling in enumerate(spellings, _FIRST_GROUP):
        state, points = home, [*map(ord, spelling)] or [0]
        for place, point in enumerate(points, 1):
            following = home if place == len(points) else fst.add_state()
            fst.add_arc(state, pywrapfst.Arc(label if place == 1 else 0, point, 0, following))
            state = following
    return fst
