"""Puts faults into right text, so that a ranker sees them beside the names and terms that it must leave alone."""

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from lemmahunt.automata.edits import NO_EDGES, WORD_END, WORD_START, Rewrite
from lemmahunt.automata.lexicon import Lexicon
from lemmahunt.correct.alignment import Pair
from lemmahunt.learn.corrector.corpora import Sentence
from lemmahunt.propose.reading import capitalized
from lemmahunt.propose.search import Grammar

_FLATTEN = 0.8
"""Below 1, so that rare edits have examples too."""
_FURTHER_FAULT = 0.3
_TYPICAL_LENGTH = 6
_SHORTEST = 3
_RATES = {"edit": 1.0, "capital": 0.25, "run-on": 0.1, "ending": 4.0}
"""Beside that of edits. Few words can lose an ending, and each kind needs enough examples."""


class Slips:
    def __init__(self, grammar: Grammar, edits: Iterable[Rewrite], seed: int) -> None:
        self._grammar, self._random = grammar, random.Random(seed)
        self._by_meant: dict[str, list[tuple[str, float]]] = defaultdict(list)
        for edit in edits:
            self._by_meant[edit.meant].append((edit.typed, math.exp(-_FLATTEN * edit.weight)))
        self._longest = max(map(len, self._by_meant))

    def applied(self, sentence: Sentence, rate: float) -> Sentence:
        """About `rate` of the words get a fault. Some sentences have far more than others, as some writers have."""
        rate *= self._random.choice((0.4, 0.4, 0.4, 2.8))
        result: Sentence = []
        for form, norm in sentence:
            kind = self._random.choice([*_RATES])
            chance = rate * len(_RATES) * _RATES[kind] * (len(form) / _TYPICAL_LENGTH if kind == "edit" else 1)
            if form != norm or not form.isalpha() or self._random.random() > chance or not self._is_word(form):
                result.append((form, norm))
            elif kind == "run-on" and result and result[-1][0] == result[-1][1] and result[-1][0].isalpha():
                result[-1] = result[-1][0] + form.lower(), f"{result[-1][1]} {norm}"
            else:
                result.append((self._typed(form, kind, bool(result)), norm))
        return result

    def _is_word(self, form: str) -> bool:
        return any(r.norm == form and r.stage in ("lookup", "compound") for r in self._grammar.sound_readings(form)[:2])

    def _typed(self, word: str, kind: str, is_inside: bool) -> str:
        if kind == "capital":
            return capitalized(word) if is_inside else word
        if kind == "ending":
            settings = self._grammar.settings
            is_finite = self._grammar.sound_readings(word)[0].pos in settings.words("with-ending")
            endings = [ending for ending in settings.pairs("missing-endings") if is_finite and word.endswith(ending)]
            return word.removesuffix(endings[0]) if endings else word
        if kind != "edit" or len(word) < _SHORTEST:
            return word
        typed = self._edited(word.lower())
        for _ in range(len(word) // _SHORTEST - 1):
            if self._random.random() > _FURTHER_FAULT:
                break
            typed = self._edited(typed)
        return (capitalized(typed) if word[0].isupper() else typed) or word

    def _edited(self, word: str) -> str:
        edged, options, weights = WORD_START + word + WORD_END, [], []
        for start in range(len(edged)):
            for end in range(start + (not start), min(start + self._longest, len(edged)) + 1):
                for typed, weight in self._by_meant.get(edged[start:end], ()):
                    options.append((start, typed, end))
                    weights.append(weight)
        start, typed, end = self._random.choices(options, weights)[0]
        return (edged[:start] + typed + edged[end:]).translate(NO_EDGES)


def planted(
    faults: Iterable[Pair], hosts: Sequence[Sentence], lexicon: Lexicon, odd_share: float, seed: int
) -> Iterator[Sentence]:
    """Each real misspelling in a sentence that has its word, for corpora that give misspellings without context.

    Of the sentences with an unlisted word, `odd_share` are used. That sets how readily such a word is left alone.
    """
    places, chance, weight = defaultdict(list), random.Random(seed), cache(lexicon.form_weight)
    for sentence in hosts:
        if any(form.isalpha() and weight(form.lower()) is None for form, _ in sentence) and chance.random() > odd_share:
            continue
        for start, end in ((start, start + size) for size in (1, 2) for start in range(len(sentence) - size + 1)):
            places[" ".join(form for form, _ in sentence[start:end])].append((sentence, start, end))
    for typed, meant in faults:
        if meant in places:
            sentence, start, end = chance.choice(places[meant])
            yield [*sentence[:start], (typed, meant), *sentence[end:]]
