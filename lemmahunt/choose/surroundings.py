"""What the model can know of a token and its clause before anything is chosen, for all tokens of a batch at once.

A trained model names these properties, so each keeps its meaning; a different one needs a new name.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lemmahunt.choose.entries import CAPITAL, CAPITALIZED, CUES, INITIAL, LOWER
from lemmahunt.choose.lattice import Floats, Indices, Lattice

Columns = dict[str, NDArray]
Marks = NDArray[np.bool_]
_LIKELY_GAP = 3.0
_OF_THE_WORD = ("suffix2", "suffix3", "cluster", "casing", "share")
_RENAMED = {"class": "likely_tags"}


class Surroundings:
    """Each public attribute is a property with a value for each token. It is worked out when it is first needed."""

    def __init__(self, words: Columns, options: Columns, gaps: Floats, lattice: Lattice) -> None:
        self._words, self._options, self._gaps, self._lattice = words, options, gaps, lattice
        self._lightest = lattice.argmax(-gaps)
        self._is_word = words["share"] > 0
        self._places = np.arange(len(self._is_word))
        self._cues = self._best("roles")

    @classmethod
    def knows(cls, name: str) -> bool:
        is_property = isinstance(vars(cls).get(_RENAMED.get(name, name)), cached_property)
        return name in _OF_THE_WORD or is_property and name[0] != "_"

    def __getitem__(self, name: str) -> NDArray:
        return self._words[name] if name in _OF_THE_WORD else getattr(self, _RENAMED.get(name, name))

    @cached_property
    def cluster6(self) -> NDArray:
        return self._words["cluster"] & 63

    @cached_property
    def length(self) -> NDArray:
        return np.minimum(self._words["length"], 9)

    @cached_property
    def word(self) -> NDArray:
        return self._best("word")

    @cached_property
    def best(self) -> NDArray:
        """The tag of the lightest reading."""
        return self._best("tag")

    @cached_property
    def rarity(self) -> NDArray:
        return np.clip(self._best("weight").view(np.float32) / 3, 3, 9)

    @cached_property
    def likely_tags(self) -> NDArray:
        tags = np.where(self._gaps < _LIKELY_GAP, self._options["tag"], 0)
        return np.add.reduceat(tags, self._lattice.first, dtype=np.uint32)

    @cached_property
    def opener(self) -> NDArray:
        """The tag of the nearest finite verb, subordinator or boundary to the left."""
        return self.best[self._opener]

    @cached_property
    def closer(self) -> NDArray:
        """The tag of the nearest verb or boundary to the right."""
        return self.best[self._closer]

    @cached_property
    def governor(self) -> NDArray:
        """The lemma of the nearest finite verb to the left."""
        return self._best("lemma")[self._governor]

    @cached_property
    def governor_tag(self) -> NDArray:
        return self.best[self._governor]

    @cached_property
    def last_mark(self) -> NDArray:
        return self.best[_before(self._has("Landmark"))]

    @cached_property
    def next_mark(self) -> NDArray:
        return self.best[_after(self._has("Landmark"))]

    @cached_property
    def verb_concord(self) -> NDArray:
        return self._best("subject")[np.where(self._has("Finite")[self._opener], self._opener, self._closer)]

    @cached_property
    def phrase_concord(self) -> NDArray:
        return self._best("phrase")[np.maximum(self._places - 2, 0)]

    @cached_property
    def depth(self) -> NDArray:
        return np.minimum(self._places - self._start, 4)

    @cached_property
    def ends(self) -> NDArray:
        return np.minimum(self._end - self._places, 3)

    @cached_property
    def first(self) -> NDArray:
        """The likely tags of the first word after the last boundary."""
        return self.likely_tags[self._start + 1]

    @cached_property
    def last(self) -> NDArray:
        """The likely tags of the last word before the next boundary."""
        return self.likely_tags[self._end - 1]

    @cached_property
    def verbs(self) -> NDArray:
        """Between its boundaries: whether a finite verb comes before the token, after it, and perhaps at the end."""
        finite = self._has("Finite") & self._is_word
        seen = np.cumsum(finite)
        last = np.maximum(self._end - 1, self._places)
        may_be_finite = np.bitwise_or.reduceat(self._options["roles"], self._lattice.first) >> CUES.index("Finite") & 1
        between = seen[np.maximum(last - 1, self._places)] > seen
        return (seen - finite > seen[self._start]) + 2 * between + 4 * (may_be_finite[last] & (last > self._places))

    @cached_property
    def pauses(self) -> NDArray:
        """Whether the writer marks clauses: 0 without any boundary, 1 with one at the end, 2 with more."""
        return np.minimum(self._others(self._has("Boundary") & self._is_word & (self._words["casing"] == 0)), 2)

    @cached_property
    def style(self) -> NDArray:
        """Whether the writer uses capitals."""
        casing, is_word = self._words["casing"], self._is_word
        has_capitals = np.minimum(self._others(casing == CAPITAL), 2)
        lacks_capitals = np.minimum(self._others(self._best("change") == CAPITALIZED), 2)
        starts_small = casing[_after((casing > 0) | ~is_word)[_before(~is_word)]] & ~np.uint32(INITIAL) == LOWER
        return has_capitals * 6 + lacks_capitals * 2 + starts_small

    @cached_property
    def foreignness(self) -> NDArray:
        foreign = self._others(self._has("Foreign"))
        return np.minimum(foreign, 3) * 8 + foreign * 5 // np.maximum(self._others(self._words["casing"] > 0), 1)

    @cached_property
    def _start(self) -> Indices:
        return _before(self._has("Boundary"))

    @cached_property
    def _end(self) -> Indices:
        return _after(self._has("Boundary"))

    @cached_property
    def _opener(self) -> Indices:
        return _before(self._has("Finite", "Subordinator", "Boundary"))

    @cached_property
    def _closer(self) -> Indices:
        return _after(self._has("Finite", "NonFinite", "Boundary"))

    @cached_property
    def _governor(self) -> Indices:
        return _before(self._has("Finite") | ~self._is_word)

    @cached_property
    def _sentence(self) -> Indices:
        return np.cumsum(~self._is_word)

    def _best(self, column: str) -> NDArray:
        return self._options[column].take(self._lightest)

    def _has(self, *cues: str) -> Marks:
        return self._cues & sum(1 << CUES.index(cue) for cue in cues) > 0

    def _others(self, is_counted: Marks) -> Indices:
        """How many other tokens of the sentence are counted."""
        return np.bincount(self._sentence, is_counted).astype(np.intp)[self._sentence] - is_counted


def _before(is_marked: Marks) -> Indices:
    """For each token, the nearest marked one to its left."""
    nearest = np.zeros(len(is_marked), np.intp)
    nearest[1:] = np.maximum.accumulate(np.where(is_marked, np.arange(len(is_marked)), 0))[:-1]
    return nearest


def _after(is_marked: Marks) -> Indices:
    return len(is_marked) - 1 - _before(is_marked[::-1])[::-1]
