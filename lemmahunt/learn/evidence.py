"""What is known of the standard spelling besides the training pairs."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache

Weigh = Callable[[str], float | None]


class Evidence:
    """A language's lexicon and a user's word list, either of which may be missing. Weights are −ln p."""

    def __init__(self, lang: str | None, lexicon: Weigh | None, listed: Mapping[str, float]) -> None:
        self.lang, self.listed = lang, listed
        self._lexicon = lru_cache(1 << 18)(lexicon) if lexicon else None

    @classmethod
    def of(cls, lang: str | None, counts: Mapping[str, float]) -> "Evidence":
        """With the lexicon of `lang`, unless that is `None`, and with words that were counted so often."""
        folded: dict[str, float] = {}
        for word, count in counts.items():
            folded[word.lower()] = max(count, folded.get(word.lower(), 0))
        total = sum(folded.values())
        return cls(lang, lexicon_of(lang), {word: round(math.log(total / count), 1) for word, count in folded.items()})

    def in_lexicon(self, word: str) -> float | None:
        return self._lexicon(word) if self._lexicon else None

    def knows(self, word: str) -> bool:
        return word in self.listed or self.in_lexicon(word) is not None


def lexicon_of(lang: str | None) -> Weigh | None:
    if lang is None:
        return None
    from lemmahunt.automata.lexicon import load_lexicon
    from lemmahunt.automata.store import has_file

    has_file(lang, "forms.fst")  # names a language that has no automata
    return load_lexicon(lang).form_weight
