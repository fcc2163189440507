"""The stages that find listed words near a misspelling, by letters or by sound, and weigh them as a noisy channel."""

import json
import math
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from os.path import commonprefix

from lemmahunt.automata.assemble import Builder, acceptor
from lemmahunt.automata.edits import WORD_END, WORD_START, plain_edits, typed_span, weighted_edits
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.lexicon import Analysis
from lemmahunt.automata.search import best_weight, find_paths
from lemmahunt.automata.store import read_text
from lemmahunt.propose.listed import listed_readings, reading_of
from lemmahunt.propose.reading import Edit, Evidence, Reading, total_weight
from lemmahunt.propose.search import Grammar, Search
from lemmahunt.propose.tables import corrected

_CACHED_WORDS = 4096
_MOST_EXTRA_LETTERS = 5


class Speller:
    """What the stages share. A correction weighs its word, the learned edits, and the evidence against it."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.lexicon = grammar.lexicon
        self.settings = grammar.settings
        self._names = set(self.settings.words("no-edit-to"))
        self.sound_key = lru_cache(_CACHED_WORDS)(self._sound_key)
        self.readings = lru_cache(_CACHED_WORDS)(self._readings)
        self._letters = "".join(sorted(self.lexicon.letters))

    def is_suspect(self, search: Search) -> bool:
        """Whether a token may be a misspelling: no listed word or error, no acronym, no name with inner capitals."""
        form, text = search.form, search.text
        if not self.settings.number("shortest-edit") <= len(text) <= self.settings.number("longest-edit"):
            return False
        if not self.lexicon.can_spell(text) or not text.replace("'", "").isalpha():
            return False
        if len(form) <= self.settings.number("longest-acronym") if form.isupper() else not form[1:].islower():
            return False
        # A rare name in lower case is more often a typo: mobil.
        listed = (r for r in search.found if r.stage in ("lookup", "pattern", "error-form"))
        return all(r.stage == "lookup" and form.islower() and self._is_rare_name(r) for r in listed)

    def _is_rare_name(self, reading: Reading) -> bool:
        return not reading.norm.islower() and reading.weight > self.settings.number("rare-name")

    def within(self, text: str, edits: int, most: int) -> list[str]:
        """The likeliest words within a Damerau-Levenshtein distance."""
        steps = distance(self._letters, edits, self.settings.number("distance-step"))
        return self._likeliest(text, [self.lexicon.automaton("forms")], steps, most)

    def sounding_like(self, text: str, near: bool, most: int) -> list[str]:
        """The likeliest words of about this length that have the same sound key, or a near one."""
        edits = _near_sounds(self.lexicon.lang, self.settings.number("sound-step")) if near else None
        lengths = _about_as_long(self._letters, len(text), self.settings.number("length-step"))
        return self._likeliest(self.sound_key(text), [self.lexicon.automaton("sound-words"), lengths], edits, most)

    def _likeliest(self, text: str, lexicon: list[Automaton], edits: Automaton | None, most: int) -> list[str]:
        return [path.output for path in find_paths(text, lexicon, edits, most, self.settings.number("candidate-beam"))]

    def corrections(self, search: Search, words: Iterable[str], stage: str) -> Iterator[Reading]:
        """The readings of those words that no earlier stage has proposed, and that are not hopeless."""
        seen = {search.text, *(reading.norm.lower() for reading in search.found)}
        best, beam = search.best_correction(), self.settings.number("beam")
        for word in (word for word in words if word not in seen):
            limit = min(best + beam, self.dearest(search))
            if (self.grammar.usage[word].weight or 0) + self.settings.number("distance-step") > limit:
                continue
            if (cost := self.edit_weight(search.text, word)) > self._most_edit_weight(search.text, word):
                continue
            edits = self.edits(search.text, word) if self.grammar.traced else ()
            for reading in self.readings(word):
                evidence = (
                    *self._word_evidence(search.text, word, reading),
                    *self.token_evidence(search, reading, cost),
                )
                reading = with_evidence(corrected(reading, stage, cost, edits), evidence)
                if reading.weight < limit:
                    best = min(best, reading.weight)
                    yield reading

    def dearest(self, search: Search) -> float:
        """Beyond this weight a correction is less likely than a name or a new word, however odd the letters are."""
        if not search.form.istitle():
            return self.settings.number("dearest")
        return self.settings.number("dearest-capitalized") + self.settings.number("dearest-per-letter") * len(
            search.text
        )

    def _most_edit_weight(self, typed: str, meant: str) -> float:
        base = "edit-weight-by-ear" if self.sound_key(typed) == self.sound_key(meant) else "edit-weight"
        return self.settings.number(base) + self.settings.number("edit-weight-per-letter") * len(typed)

    def word_weight(self, word: str) -> float:
        return total_weight(reading.weight for reading in self.readings(word))

    def _readings(self, word: str) -> list[Reading]:
        """Together they have the frequency of this very form, which the weights of a paradigm only estimate."""
        readings = listed_readings(word, self.lexicon, "", variants=False)
        total = total_weight(reading.weight for reading in readings)
        shift = (self.grammar.usage[word].weight or max(total, self.settings.number("end-of-list"))) - total
        likely = (r for r in readings if r.weight < total + self.settings.number("reading-beam"))
        return [reading._replace(weight=reading.weight + shift) for reading in likely]

    def _word_evidence(self, typed: str, meant: str, reading: Reading) -> Iterator[Evidence]:
        count = best_weight(reading.lemma, self.lexicon.automaton("hard-lemmas")) or 0
        yield Evidence("misspelling", self.settings.number("misspelling"))
        if count:
            yield Evidence("hard-word", -self.settings.number("hard-word") * math.log1p(2 * count))
        yield from self.evidence(
            ("other-sound", self.sound_key(typed) != self.sound_key(meant)),
            ("other-letters", set(typed) != set(meant) - {"'"}),
            ("other-initial", typed[0] != meant[0]),
            ("edit-to-name", self.is_unlikely_target(reading)),
        )

    def is_unlikely_target(self, reading: Reading) -> bool:
        return not self._names.isdisjoint((reading.pos, *reading.flags, *reading.features[0]))

    def token_evidence(self, search: Search, reading: Reading, cost: float) -> list[Evidence]:
        """A spelling that corpora have, and that is close to a word, is a common mistake; unless it is a name."""
        has_capital = (search.usage.capital_share or 0) > self.settings.number("name-share")
        is_respelt = reading.norm.lower().replace("'", "") != search.text
        is_name = has_capital and is_respelt and (reading.norm.islower() or self.is_unlikely_target(reading))
        is_common = search.usage.weight is not None and cost < self.settings.number("common-edits")
        return self.evidence(("known-name", is_name), ("common-mistake", is_common and not is_name))

    def evidence(self, *findings: tuple[str, bool]) -> list[Evidence]:
        return [Evidence(name, self.settings.number(name)) for name, holds in findings if holds]

    def edit_weight(self, typed: str, meant: str) -> float:
        return best_weight(WORD_START + typed + WORD_END, acceptor(meant), self.grammar.channel) or 0.0

    def edits(self, typed: str, meant: str, offset: int = 0) -> list[Edit]:
        """The lightest learned edits between two words."""
        edits, edged = [], WORD_START + typed + WORD_END
        for path in find_paths(edged, acceptor(meant), self.grammar.channel, most=1):
            for change in path.changes:
                (place, read), written = typed_span(typed, change), change.meant
                # The letters before an edit are its context; one of them shows where something was added or left out.
                start = len(commonprefix([read, written]))
                start -= start == min(len(read), len(written)) and start > 0
                edits.append(Edit("learned", offset + place + start, read[start:], written[start:], change.weight))
        return edits

    def _sound_key(self, text: str) -> str:
        return find_paths(text, self.lexicon.automaton("sound-keys"), most=1)[0].output


@cache
def distance(letters: str, most: int, step: float) -> Automaton:
    """Up to `most` Damerau-Levenshtein edits, each with the weight `step`."""
    return weighted_edits(dict.fromkeys(plain_edits(letters), step), letters, most)


@cache
def _near_sounds(lang: str, step: float) -> Automaton:
    rows = json.loads(read_text(lang, "near-sounds.json"))
    sounds = sorted({sound for typed, *_ in rows for sound in typed})
    return weighted_edits({(typed, meant): step * weight for typed, meant, weight in rows}, sounds, 1)


@cache
def _about_as_long(letters: str, length: int, step: float) -> Automaton:
    builder = Builder()
    for state in range(length + _MOST_EXTRA_LETTERS):
        builder.final(following := builder.state(), step * abs(following - length))
        for letter in filter(str.isalpha, letters):
            builder.arc(state, letter, letter, following)
    return builder.automaton()


def with_evidence(reading: Reading, evidence: Iterable[Evidence]) -> Reading:
    added = tuple(evidence)
    return reading._replace(weight=reading.weight + sum(e.weight for e in added), evidence=reading.evidence + added)


class Distance(Speller):
    """Words within two Damerau-Levenshtein edits, or one for a short word."""

    def __call__(self, search: Search) -> Iterable[Reading]:
        if not self.is_suspect(search):
            return ()
        edits = 1 + (len(search.text) >= self.settings.number("shortest-two-edits"))
        words = self.within(search.text, edits, int(self.settings.number("most-candidates")))
        return self.corrections(search, words, "distance")


class Sound(Speller):
    """Words with the same sound key; and, while no correction is close, those with a near key."""

    def __call__(self, search: Search) -> Iterable[Reading]:
        if not self.is_suspect(search) or len(search.text) < self.settings.number("shortest-sound"):
            return ()
        near = search.best_correction() > self.settings.number("close-correction")
        words = self.sounding_like(search.text, near, int(self.settings.number("most-sound-candidates")))
        return self.corrections(search, words, "sound")


class Regularized(Speller):
    """A regular ending on an irregular word. The lexicon reads the form, and generates the right one for its tags."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_suspect(search):
            for analysis in self.lexicon.words(search.text):
                if "regularized" in analysis.tags.flags:
                    yield self._reading(search.text, analysis)

    def _reading(self, text: str, analysis: Analysis) -> Reading:
        reading = reading_of(text, [analysis], self.lexicon, "regularized")
        edit = Edit("regularized", 0, text, reading.norm.lower(), 0.0)
        return with_evidence(reading._replace(edits=(edit,)), self.evidence(("overgeneralized", True)))
