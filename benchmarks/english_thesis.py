"""The systems of the thesis's Table 5.1, on our lexicon and with our sound keys."""

import difflib
import heapq
import random
from collections import Counter
from functools import cache
from typing import NamedTuple

import numpy as np

from lemmahunt.compile.engines import as_fst, outputs
from lemmahunt.correct.alignment import aligned
from lemmahunt.propose.search import Grammar
from lemmahunt.propose.speller import sound_key

MATCHES, LEAST_RATIO, SPLIT_FROM = 8, 0.6, 3


class System(NamedTuple):
    distance: bool = False
    sound: bool = False
    frequency: bool = False
    splitting: bool = False


SYSTEMS = {
    "GT1": System(),
    "GT8+DL+FC": System(distance=True, frequency=True),
    "GT8+MP+FC": System(sound=True, frequency=True),
    "GT8+DL+MP+FC": System(distance=True, sound=True, frequency=True),
    "GT8+DL+MP": System(distance=True, sound=True),
    "GT8+DL+MP+FC+CS": System(distance=True, sound=True, frequency=True, splitting=True),
}


class Thesis:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._lexicon = grammar.lexicon
        forms = outputs(as_fst(grammar.lexicon.automaton("forms")))
        self._words = sorted(word for word in forms if "'" not in word or grammar.usage[word].weight)
        self._letters = sorted(self._lexicon.letters)
        self._counts = np.array([[word.count(letter) for word in self._words] for letter in self._letters], np.int8)
        self._lengths = self._counts.sum(axis=0)
        self.close_matches = cache(self._close_matches)

    def normalized(self, forms: list[str], system: System) -> list[str]:
        return [self._token(form, not place, system) for place, form in enumerate(forms)]

    def _token(self, form: str, is_first: bool, system: System) -> str:
        """Tokens with digits or signs stay, and so do those with a capital inside a sentence."""
        text = form.lower()
        is_word = text.replace("'", "").isalpha() and self._lexicon.can_spell(text) and (is_first or form == text)
        return self._corrected(text, system) if is_word else form

    def _corrected(self, text: str, system: System) -> str:
        if self._lexicon.form_weight(text) is not None or not (matches := self.close_matches(text)):
            return text
        if system == System():
            return matches[0]
        values = {match: self._value(text, match, system) for match in matches}
        tied = [match for match in matches if values[match] == min(values.values())]
        best = min(tied, key=self._word_weight) if system.frequency else random.Random(text).choice(tied)
        if system.splitting and values[best] >= SPLIT_FROM and best != text:
            rest = system._replace(splitting=False)
            if text.startswith(best):
                return f"{best} {self._corrected(text[len(best) :], rest)}"
            if text.endswith(best):
                return f"{self._corrected(text[: -len(best)], rest)} {best}"
        return best

    def _word_weight(self, word: str) -> float:
        rarest = self._grammar.settings.number("end-of-list")
        return self._grammar.usage[word].weight or max(self._lexicon.form_weight(word) or rarest, rarest)

    def _value(self, text: str, match: str, system: System) -> int:
        distance = sum(typed != meant for typed, meant in aligned(text, match)) if system.distance else 0
        return distance + (system.sound and sound_key(text, self._lexicon) != sound_key(match, self._lexicon))

    def _close_matches(self, text: str) -> list[str]:
        """What `difflib.get_close_matches` returns. Shared letters bound its ratio, so few words need comparing."""
        shared = sum(np.minimum(self._counts[self._letters.index(c)], n) for c, n in Counter(text).items())
        bounds = 2.0 * shared / (self._lengths + len(text))
        likely = np.flatnonzero(bounds >= LEAST_RATIO)
        matcher, best = difflib.SequenceMatcher(b=text), list[tuple[float, str]]()
        for number in likely[np.argsort(-bounds[likely])]:
            if len(best) == MATCHES and bounds[number] < best[-1][0]:
                break
            matcher.set_seq1(word := self._words[number])
            if (ratio := matcher.ratio()) >= LEAST_RATIO:
                best = heapq.nlargest(MATCHES, [*best, (ratio, word)])
        return [word for _, word in best]
