"""A trigram model of word classes, in which each of the most frequent words is a class of its own."""

import json
import math
from collections import Counter
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.store import has_file, read_automaton, read_text
from lemmahunt.automata.tables import read_table
from lemmahunt.correct.ngrams import counted_model

FILE = "learned/class-trigrams.tsv"
EDGE = "<>"
"""The class of a sentence's start and end."""
Trigrams = Mapping[tuple[str, ...], int]
_FIRST_SYMBOL = 0x100
_RARE = "?"
_STRANGER = 12.0


class ClassModel:
    def __init__(self, automaton: Automaton, weights: Mapping[str, float]) -> None:
        """`weights` has each class by itself, in the order of their symbols."""
        self.automaton, self.weights = automaton, weights
        self._symbols = {name: chr(code) for code, name in enumerate(weights, _FIRST_SYMBOL)}
        self._alone = {self._symbols[name]: weight for name, weight in weights.items()}

    @classmethod
    def of(cls, trigrams: Trigrams) -> "ClassModel":
        counts = Counter({name: 1 for trigram in [(_RARE, EDGE), *trigrams] for name in trigram})
        for trigram, count in trigrams.items():
            counts[trigram[1]] += count
        total = counts.total()
        weights = {name: round(math.log(total / count), 2) for name, count in sorted(counts.items())}
        symbols = {name: chr(code) for code, name in enumerate(weights, _FIRST_SYMBOL)}
        grams = {"".join(map(symbols.__getitem__, trigram)): count for trigram, count in trigrams.items()}
        return cls(counted_model(grams), weights)

    def symbol(self, *names: str) -> str:
        """That of the first class that the model has."""
        for name in names:
            if symbol := self._symbols.get(name):
                return symbol
        return self._symbols[_RARE]

    def fit(self, before: str, symbols: str, after: str) -> float:
        """How much likelier some classes are between others than anywhere, but for a term of the others alone."""
        return sum(map(self._alone.__getitem__, symbols)) - self.automaton.walked(before + symbols + after, _STRANGER)


def read_trigrams(path: Path) -> Trigrams:
    trigrams: dict[tuple[str, ...], int] = {}
    for row in read_table(path, 2):
        try:
            first, second = row.fields[0].split()
            for third, _, count in (item.rpartition("=") for item in row.fields[1].split()):
                trigrams[first, second, third] = int(count)
        except ValueError:
            raise row.fault("expected two classes, and CLASS=COUNT for each that follows them") from None
    return trigrams


@cache
def load_class_model(lang: str) -> ClassModel | None:
    if not has_file(lang, "class-weights.json"):
        return None
    return ClassModel(read_automaton(lang, "class-trigrams"), json.loads(read_text(lang, "class-weights.json")))
