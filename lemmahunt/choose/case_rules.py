"""Reads what a language's tables say about case: the weights of `case.tsv` and the frames of `valency.tsv`."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from lemmahunt.automata.tables import Row, read_table
from lemmahunt.choose.cg.implications import Implications, bit_numbers
from lemmahunt.choose.clauses import KINDS
from lemmahunt.choose.roles import PLACES, SETS, Role

WEIGHTS_FILE, VALENCY_FILE = "case.tsv", "valency.tsv"
CASES = ("Nom", "Acc", "Dat", "Gen")
ARGUMENTS = {"subject": "Nom", "object": "Acc", "dative": "Dat"}
"""The functions that a clause remembers having filled, with their cases."""
FREE = {**ARGUMENTS, "genitive": "Gen", "predicate": "Nom", "adverbial": "Acc", "attribute": "Gen"}
COPIES = ("like-last", "like-head", "like-free")
"""The case of the phrase before; of the last that is no attribute; of the last that has no preposition either."""
FUNCTIONS = (*FREE, *COPIES, *CASES)
"""What a phrase can be. One with a preposition has only a case."""
_FACTS = (
    *(f"filled={name}" for name in ARGUMENTS),
    *(f"clause={kind}" for kind in KINDS),
    *(f"governed={case}" for case in CASES),
    *("agrees", "coordinated", "in-front", "leading", "adjacent", "inner", "counted"),
)
_SCALE = 10
"""Weights are added as whole tenths, so that ties are exact."""
_MOST_SITUATIONS = 50_000


class CaseRules:
    """A condition is a bit, and the situation of a phrase is all the conditions that it meets."""

    def __init__(self, sets: Mapping[str, int], weights: Path | None = None, valency: Path | None = None) -> None:
        """`sets` are the bits of the context grammar's named sets."""
        self._sets = sets
        self.conditions = {name: 1 << number for number, name in enumerate(_FACTS)}
        self.frames: dict[str, int] = {}
        """For a lemma, the conditions that hold in its clause."""
        self.governed: dict[str, dict[str, int]] = {}
        """For a preposition and a lemma that takes it, the condition that names the case."""
        self._tested: list[tuple[str, int, int]] = []
        for row in read_table(valency, 2) if valency else ():
            self._read_frame(row)
        self._rules = [self._read_rule(row) for row in read_table(weights, 2, 3)] if weights else []
        self._fitting = Implications(
            (needed, forbidden, 1 << number)
            for number, (needed, forbidden, _) in enumerate(self._rules, len(self.conditions))
        )
        self._sums = lru_cache(_MOST_SITUATIONS)(self._sum)
        self._read_sets = sum({sets.get(name, 0) for name in SETS} | {bit for _, bit, _ in self._tested})
        self._roles: dict[int, Role] = {}
        self.known: dict[int, tuple[int, ...]] = {}
        """The results of `weights` so far."""

    def role(self, sets: int) -> Role:
        """That of a reading which is in these sets."""
        sets &= self._read_sets
        if sets not in self._roles:
            conditions = dict.fromkeys(PLACES, 0)
            for place, bit, condition in self._tested:
                conditions[place] |= condition if sets & bit else 0
            self._roles[sets] = Role({name for name in SETS if sets & self._sets.get(name, 0)}, conditions)
        return self._roles[sets]

    def weights(self, situation: int) -> tuple[int, ...]:
        """The weight of each function."""
        if len(self.known) >= _MOST_SITUATIONS:
            self.known.clear()
        known = self.known[situation] = self._sums(self._fitting.apply(situation) >> len(self.conditions))
        return known

    def _sum(self, rules: int) -> tuple[int, ...]:
        sums = [0] * len(FUNCTIONS)
        for number in bit_numbers(rules):
            for function, weight in self._rules[number][2]:
                sums[function] += weight
        return tuple(sums)

    def _read_frame(self, row: Row) -> None:
        frame, lemmas = row.fields[0], row.fields[1].split()
        preposition, _, case = frame.rpartition("+")
        if not preposition:
            condition = self._condition(f"frame={frame}")
            self.frames |= {lemma: self.frames.get(lemma, 0) | condition for lemma in lemmas}
        elif case in CASES:
            self.governed.setdefault(preposition, {}).update(dict.fromkeys(lemmas, self.conditions[f"governed={case}"]))
        else:
            raise row.fault(f"'{case}' is none of {', '.join(CASES)}")

    def _read_rule(self, row: Row) -> tuple[int, int, list[tuple[int, int]]]:
        needed = forbidden = 0
        for word in row.fields[0].split():
            if word != "*":
                condition = self._read_condition(word.removeprefix("!"), row)
                if word[0] == "!":
                    forbidden |= condition
                else:
                    needed |= condition
        weights = []
        for word in row.fields[1].split():
            function, _, weight = word.partition("=")
            try:
                weights.append((FUNCTIONS.index(function), round(float(weight) * _SCALE)))
            except (ValueError, OverflowError):
                raise row.fault(f"'{word}' is not FUNCTION=WEIGHT with one of {', '.join(FUNCTIONS)}") from None
        return needed, forbidden, weights

    def _read_condition(self, text: str, row: Row) -> int:
        if text not in self.conditions:
            place, _, name = text.partition("=")
            if place not in PLACES or name not in self._sets:
                raise row.fault(f"'{text}' is no fact, no frame, and no place with a set of the context grammar")
            self._tested.append((place, self._sets[name], self._condition(text)))
        return self.conditions[text]

    def _condition(self, text: str) -> int:
        return self.conditions.setdefault(text, 1 << len(self.conditions))
