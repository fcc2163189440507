"""Monotone character translation as a cascade of weighted transducers.

    word ∘ reader (letters → groups) ∘ n-gram model of groups ∘ writer (groups → letters)

A group is a pair such as `th:t`, so the n-gram model sees the context in both spellings.
"""

import json
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from lemmahunt.automata import openfst
from lemmahunt.automata.assemble import Builder, acceptor, packed
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.search import find_paths
from lemmahunt.correct.alignment import Pair
from lemmahunt.correct.ngrams import NgramModel
from lemmahunt.learn.translator import Spellings

_ORDER = 6
_BEST, _BEAM = 40, 9.0
_FIRST_GROUP = 0x100
"""The label of the first group, clear of the n-gram model's own symbols."""
_OTHER = "\ufffd"
"""Stands for any letter that training did not show, and is always copied."""


class TransducerTranslator:
    """Translates a word by the cheapest paths through the cascade."""

    def __init__(self, groups: Sequence[Pair], ngrams: Automaton) -> None:
        self._groups, self._ngrams = groups, ngrams
        self._letters = {letter for read, _ in groups for letter in read} - {_OTHER}
        reader, writer = Builder(), Builder()
        for number, (read, written) in enumerate(groups):
            label = chr(_FIRST_GROUP + number)
            reader.path(0, [*((letter, "") for letter in read[:-1]), (read[-1:], label)], 0, 0, number + 1)
            writer.path(0, [*zip_longest(label, written, fillvalue="")], 0, 0)
        reader.final(0)
        writer.final(0)
        self._reader, self._writer = reader.automaton(), writer.automaton()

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
        [path] = find_paths(masked, [self._ngrams, self._writer, acceptor(spelled)], self._reader, most=1)
        steps, spent = [], 0.0
        for change in path.changes:
            (read, written), letters = self._groups[change.rule], word[change.start : change.end]
            steps.append((letters, letters if read == _OTHER else written, change.so_far - spent))
            spent = change.so_far
        return [*steps, ("", "", path.weight - spent)]

    def parts(self) -> dict[str, bytes]:
        return {"groups.json": json.dumps(self._groups).encode(), "groups.fst": openfst.written(self._ngrams)}

    @classmethod
    def from_parts(cls, parts: Mapping[str, bytes]) -> "TransducerTranslator":
        groups = [(read, written) for read, written in json.loads(parts["groups.json"])]
        if (_OTHER, _OTHER) not in groups:
            raise ValueError("the transducer is not well-formed")
        return cls(groups, packed(*openfst.read_arcs(parts["groups.fst"])))

    def _spellings(self, word: str) -> Spellings:
        others = [letter for letter in word if letter not in self._letters]
        return {_unmasked(raw, others): cost for raw, cost in self._paths(self._masked(word)).items()}

    def _masked(self, word: str) -> str:
        return "".join(letter if letter in self._letters else _OTHER for letter in word)

    def _paths(self, masked: str) -> Spellings:
        paths = find_paths(masked, [self._reader, self._ngrams, self._writer], most=_BEST, beam=_BEAM)
        return {path.output: path.weight for path in paths}


def _unmasked(norm: str, others: Sequence[str]) -> str:
    if not others:
        return norm
    rest = iter(others)
    return "".join(next(rest, letter) if letter == _OTHER else letter for letter in norm)
