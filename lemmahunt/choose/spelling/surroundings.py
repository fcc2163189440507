"""What the neighbours of a token say about its spellings."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lemmahunt.choose.recent import Recent
from lemmahunt.choose.spelling import options
from lemmahunt.choose.spelling.options import UNANALYSED, Spelling
from lemmahunt.correct.ranker import Option
from lemmahunt.correct.word_classes import EDGE, ClassModel
from lemmahunt.propose.listed import CORRECTED, listed_readings
from lemmahunt.propose.reading import Cohort, Reading
from lemmahunt.propose.search import Grammar

MEASURES = options.MEASURES | {
    "fit of the class": 1.0,
    "attraction to the word before": 1.0,
    "attraction to the next word": 1.0,
    "seen after the word before": 0.0,
    "seen before the next word": 0.0,
    "faults in the sentence": 0.0,
    "capitals missing in the sentence": 0.0,
    "foreign words in the sentence": 0.0,
    "length of the sentence": 0.0,
    "foreign neighbours": 0.0,
    "names as neighbours": 0.0,
    "capitals beside it": 0.0,
    "signs beside it": 0.0,
}
_CACHED_WORDS, _CACHED_NEIGHBOURS = 8192, 2048


class Neighbour(NamedTuple):
    """A reading as the models of context see it. It has several words where a token stands for several."""

    symbols: str
    first: str
    last: str
    pos: str
    is_foreign: bool = False
    is_name: bool = False


def class_names(reading: Reading) -> tuple[str, str, str]:
    """The word itself, its tag with its likeliest features, and its tag."""
    word = reading.norm.lower() if reading.lemma[:1].islower() else reading.norm
    features = ("?",) if reading.stage in UNANALYSED else reading.features[0]
    return word, "+".join(("", reading.pos, *features)), f"+{reading.pos}"


def sentence_measures(cohorts: Sequence[Cohort]) -> tuple[float, float, float, int]:
    """How many words look respelt, recased and foreign, and how many there are."""
    faults = recased = foreign = 0
    for cohort in cohorts:
        best = cohort.readings[0]
        if best[6]:
            faults += CORRECTED in best[6]
            recased += best[0][0] != cohort.form[0]
            foreign += best[5] in UNANALYSED
    return faults, recased, foreign, len(cohorts)


class NeighbourEvidence:
    def __init__(self, grammar: Grammar, classes: ClassModel | None) -> None:
        self._grammar, self.classes = grammar, classes
        self._names = frozenset(grammar.settings.words("no-edit-to"))
        self.edge = Neighbour(classes.symbol(EDGE) * 2 if classes else "", "", "", EDGE)
        self._symbol_of_word = lru_cache(_CACHED_WORDS)(self._symbol_of)
        self._neighbours = Recent(_CACHED_NEIGHBOURS)

    def neighbour(self, reading: Reading) -> Neighbour:
        key = reading.norm, reading.lemma, reading.pos, reading.features[0], reading.stage
        return self._neighbours.get(key) or self._neighbours.put(key, self._new_neighbour(reading))

    def _new_neighbour(self, reading: Reading) -> Neighbour:
        words = reading.norm.lower().split() or [""]
        if not self.classes:
            symbols = ""
        elif len(words) > 1:
            symbols = "".join(map(self._symbol_of_word, words))
        else:
            symbols = self.classes.symbol(*class_names(reading))
        is_name = reading.norm[:1].isupper() and (reading.pos in self._names or reading.stage in UNANALYSED)
        return Neighbour(symbols, words[0], words[-1], reading.pos, reading.stage == "foreign", is_name)

    def _symbol_of(self, word: str) -> str:
        assert self.classes
        readings = listed_readings(word, self._grammar.lexicon, "", variants=False)
        return self.classes.symbol(*(class_names(min(readings, key=lambda r: r.weight)) if readings else ()))

    def fit(self, before: Sequence[Neighbour], symbols: str, after: Sequence[Neighbour]) -> float:
        """`before` and `after` are two words each."""
        if not self.classes:
            return 0.0
        left, right = before[0].symbols + before[1].symbols, after[0].symbols + after[1].symbols
        return self.classes.fit(left[-2:], symbols, right[:2])

    def options(
        self,
        cohort: Cohort,
        spellings: Sequence[Spelling],
        before: Sequence[Neighbour],
        after: Sequence[Neighbour],
        sentence: tuple[float, float, float, int],
        capitals: int,
    ) -> list[Option]:
        """One for each spelling. `sentence` is from `sentence_measures`, and `capitals` counts the neighbours'."""
        pairs, left, right, form = self._grammar.word_pairs, before[1], after[0], cohort.form
        own, length = sentence_measures([cohort]), sentence[3]
        shared = (
            *[4 * (sentence[kind] - own[kind]) / (length + 2) for kind in range(3)],
            math.log(length) - 2.3,
            left.is_foreign + right.is_foreign,
            left.is_name + right.is_name,
            capitals,
            (not left.last.isalpha()) + (not right.first.isalpha()),
        )
        unchanged = (0,) * len(shared)
        words = [self.neighbour(spelling.readings[0]) for spelling in spellings]
        fits = [self.fit(before, word.symbols, after) for word in words]
        found, best = [], max(fits)
        for spelling, word, fit in zip(spellings, words, fits, strict=True):
            one, two = pairs.attraction(left.last, word.first), pairs.attraction(word.last, right.first)
            measures = (max(fit - best, -12) / 3, one / 3, two / 3, one > 0, two > 0)
            case = spelling.norm[0].isupper() - form[0].isupper()
            cues = [
                *spelling.cues,
                f"{word.pos} {case:+} after {left.pos}",
                f"{word.pos} {case:+} before {right.pos}",
                f"{word.pos} {case:+} between {left.pos} {right.pos}",
                f"{word.pos} {case:+} after '{left.last}",
                f"{word.first} after {left.pos}",
                f"{word.last} before {right.pos}",
                f"{word.first} after '{left.last}",
                f"{word.last} before '{right.first}",
                f"{word.last} before {right.pos} {after[1].pos}",
            ]
            found.append(
                Option((*spelling.measures, *measures, *(unchanged if spelling.norm == form else shared)), cues)
            )
        return found
