"""The stages for words that are spelt by ear, or inflected by rule. The corrector weighs what they find."""

import math
from collections.abc import Iterator
from functools import cache, lru_cache

from rapidfuzz.distance import OSA

from lemmahunt.automata.assemble import Builder, acceptor
from lemmahunt.automata.edits import WORD_END, WORD_START, plain_edits, weighted_edits
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.lexicon import Lexicon
from lemmahunt.automata.search import find_paths
from lemmahunt.propose.edits import Editor
from lemmahunt.propose.listed import listed_readings, reading_of
from lemmahunt.propose.reading import Edit, Reading
from lemmahunt.propose.search import Search

_CACHED_WORDS = 4096
_MOST_EXTRA_LETTERS = 5


@lru_cache(_CACHED_WORDS)
def sound_key(text: str, lexicon: Lexicon) -> str:
    """Empty for a word with a letter that the language lacks."""
    return "".join(path.output for path in find_paths(text, lexicon.automaton("sound-keys"), most=1))


def likeness(typed: str, meant: str, lexicon: Lexicon) -> list[str]:
    """What the ranker is told of two spellings in a language with sound keys."""
    sounds = OSA.distance(sound_key(typed, lexicon), sound_key(meant, lexicon))
    letters = sum(map(str.isalpha, set(typed) ^ set(meant)))
    return [f"{min(sounds, 2)} sounds differ", f"{min(letters, 3)} letters in one word only"]


class Speller(Editor):
    def is_suspect(self, search: Search, shortest: str = "shortest-word-edit") -> bool:
        """Whether a token may be a misspelling: no acronym, and no name with inner capitals."""
        form, text = search.form, search.squeezed
        if not self.settings.number(shortest) <= len(text) <= self.settings.number("longest-edit"):
            return False
        if not self.lexicon.can_spell(text) or not text.replace("'", "").isalpha():
            return False
        return len(form) > self.settings.number("longest-acronym") if form.isupper() else form[1:].islower()

    def near(self, search: Search, stage: str) -> Iterator[Reading]:
        return self.words(search, self.grammar.channel, stage, self.settings.number("misspelling"))


class Distance(Speller):
    """The likeliest words by the learned edits."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_suspect(search):
            yield from self.near(search, "distance")


class Sound(Speller):
    """Words of about this length with the same sound key; while no correction is close, also with one sound changed."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if not self.is_suspect(search, "shortest-sound"):
            return
        number, text, words = self.settings.number, search.squeezed, self.lexicon.automaton("sound-words")
        edits = (
            _changed_sound(words, number("sound-step"))
            if search.best_correction() > number("close-correction")
            else None
        )
        lengths = _about_as_long(self.lexicon.automaton("forms"), len(text), number("length-step"))
        alike = find_paths(
            sound_key(text, self.lexicon), [words, lengths], edits, int(number("most-alike")), self._beam
        )
        seen, entry = {text, *(reading.norm.lower() for reading in search.found)}, number("misspelling")
        for word in (path.output for path in alike if path.output not in seen):
            room = self.bound(search, True, math.inf) - entry - (self.lexicon.form_weight(word) or 0)
            for path in find_paths(WORD_START + text + WORD_END, acceptor(word), self.grammar.channel, 1, None, room):
                readings = listed_readings(word, self.lexicon, "sound", variants=False)
                yield from self._corrections(search, path, readings, "sound", entry)


@cache
def _changed_sound(words: Automaton, step: float) -> Automaton:
    return weighted_edits(dict.fromkeys(plain_edits(words.symbols()), step), words.symbols(), 1)


@cache
def _about_as_long(forms: Automaton, length: int, step: float) -> Automaton:
    builder, letters = Builder(), [*filter(str.isalpha, forms.symbols())]
    for state in range(length + _MOST_EXTRA_LETTERS):
        builder.final(following := builder.state(), step * abs(following - length))
        for letter in letters:
            builder.arc(state, letter, letter, following)
    return builder.automaton()


class Regularized(Speller):
    """A regular ending on an irregular word. The lexicon reads the form, and generates the right one for its tags."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        for analysis in self.lexicon.words(search.text) if self.is_suspect(search) else ():
            if "regularized" in analysis.tags.flags:
                reading = reading_of(search.text, [analysis], self.lexicon, "regularized")
                edit = Edit("regularized", 0, search.text, reading.norm.lower(), self.settings.number("regularized"))
                yield reading._replace(weight=reading.weight + edit.weight, edits=(edit,))
