"""What is known of the standard spelling besides the training pairs."""

import math
from collections.abc import Mapping
from functools import lru_cache

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.store import read_automaton
from lemmahunt.automata.tables import language_name
from lemmahunt.automata.usage import load_usage
from lemmahunt.correct.word_pairs import load_word_pairs

_CACHED_WORDS = 1 << 18
_CLEAR_LEAD = 6.0
_UNSEEN = 20.0
CORPUS_MEASURES = {
    "attraction to the word before": 0.0,
    "attraction to the next word": 0.0,
    "in corpora": 0.0,
    "weight in corpora": 0.0,
    "commoner abroad": 0.0,
}
"""What `Evidence.of_corpora` gives. Models of format 1 lack them."""


class Evidence:
    """A language's lexicon and a user's word list, either of which may be missing. Weights are −ln p."""

    def __init__(self, lang: str | None, listed: Mapping[str, float]) -> None:
        self.lang, self.listed = lang, listed
        if lang is not None:
            for name in ("forms", "analyser"):  # a missing or damaged one must show before training, not during it
                read_automaton(lang, name)
        self._lexicon = load_lexicon(lang) if lang is not None else None
        self.in_lexicon = lru_cache(_CACHED_WORDS)(self._in_lexicon)

    @classmethod
    def of(cls, lang: str | None, counts: Mapping[str, float]) -> "Evidence":
        """With the lexicon of `lang`, unless that is `None`, and with words that were counted so often."""
        folded: dict[str, float] = {}
        for word, count in counts.items():
            folded[word.lower()] = max(count, folded.get(word.lower(), 0))
        total = sum(folded.values())
        return cls(
            lang and language_name(lang), {word: round(math.log(total / count), 1) for word, count in folded.items()}
        )

    def _in_lexicon(self, word: str) -> float | None:
        return self._lexicon.form_weight(word) if self._lexicon else None

    def of_corpora(self, before: str, norm: str, after: str) -> tuple[float, ...]:
        """How a norm attracts its neighbours in the language's own corpora, and how frequent it is there."""
        if self.lang is None:
            return (0.0,) * len(CORPUS_MEASURES)
        words, attraction = norm.split(" "), load_word_pairs(self.lang).attraction
        usages = [load_usage(self.lang)[word] for word in words]
        weight = min(sum(usage.weight or _UNSEEN for usage in usages), _UNSEEN)
        return (
            attraction(before, words[0]) / 3,
            attraction(words[-1], after) / 3,
            weight < _UNSEEN,
            (_UNSEEN - weight) / 6,
            max(weight - (usages[0].foreign_weight or _UNSEEN), 0) / 4,
        )

    def capital_lead(self, word: str) -> float:
        """From -1 to 1: how much likelier the lexicon finds the word with a capital than without."""
        lightest = {True: math.inf, False: math.inf}
        for reading in self._lexicon.words(word) if self._lexicon else ():
            capital = reading.tags.is_capital or reading.lemma[:1].isupper()
            lightest[capital] = min(lightest[capital], reading.weight)
        if lightest[True] == lightest[False]:
            return 0.0
        return max(-1.0, min(1.0, (lightest[False] - lightest[True]) / _CLEAR_LEAD))

    def knows(self, word: str) -> bool:
        return word in self.listed or self.in_lexicon(word) is not None
