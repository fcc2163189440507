"""The stages that find listed words near a misspelling, by letters or by sound, and weigh them as a noisy channel."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from os.path import commonprefix

import pynini

from lemmahunt.automata.edit_rules import WORD_END, WORD_START
from lemmahunt.automata.lexicon import Analysis
from lemmahunt.automata.paths import Fst, acceptor, arcs_of, best_outputs, best_weight, compose, outputs
from lemmahunt.propose.listed import CORRECTED, listed_readings, reading_of
from lemmahunt.propose.reading import Edit, Evidence, Reading, total_weight
from lemmahunt.propose.search import Grammar, Search
from lemmahunt.propose.tables import corrected

_CACHED_WORDS = 4096
_EDGES = f"\0{WORD_START}{WORD_END}"


class Speller:
    """What the stages share. A correction weighs its word, the learned edits, and the evidence against it."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.lexicon = grammar.lexicon
        self.facts = grammar.facts
        self._names = set(self.facts.words("no-edit-to"))
        self.sound_key = lru_cache(_CACHED_WORDS)(self._sound_key)
        self.readings = lru_cache(_CACHED_WORDS)(self._readings)
        self._edited = lru_cache(8)(self._any_edits)

    def is_suspect(self, search: Search) -> bool:
        """Whether a token may be a misspelling: no listed word or error, no acronym, no name with inner capitals."""
        form, text = search.form, search.text
        if not self.facts.number("shortest-edit") <= len(text) <= self.facts.number("longest-edit"):
            return False
        if not self.lexicon.can_spell(text) or not text.replace("'", "").isalpha():
            return False
        if len(form) <= self.facts.number("longest-acronym") if form.isupper() else not form[1:].islower():
            return False
        # A rare name in lower case is more often a typo: mobil.
        listed = (r for r in search.found if r.stage in ("lookup", "pattern", "error-form"))
        return all(r.stage == "lookup" and form.islower() and self._is_rare_name(r) for r in listed)

    def _is_rare_name(self, reading: Reading) -> bool:
        return not reading.norm.islower() and reading.weight > self.facts.number("rare-name")

    def nearest(self, variants: Fst, step: float, words: str, most: int) -> list[str]:
        """The likeliest words among weighted variants, where a unit of their weight counts as `step`."""
        scaled = pynini.arcmap(pynini.Fst.from_pywrapfst(variants), map_type="power", power=step)
        lattice = compose(scaled, self.lexicon.automaton(words))
        return [text for text, _ in best_outputs(lattice, most, self.facts.number("candidate-beam"))]

    def within(self, text: str, edits: int, most: int) -> list[str]:
        variants = compose(acceptor(text), self.lexicon.automaton(f"distance-{edits}"))
        return self.nearest(variants, self.facts.number("distance-step"), "forms", most)

    def sounding_like(self, text: str, near: bool, most: int) -> list[str]:
        keys = compose(acceptor(text), self.lexicon.automaton("sound-keys"))
        keys = compose(keys, self.lexicon.automaton("sound-edits")) if near else keys
        return self.nearest(keys, self.facts.number("sound-step"), "sound-words", most)

    def corrections(self, search: Search, words: Iterable[str], stage: str) -> Iterator[Reading]:
        """The readings of those words that no earlier stage has proposed, and that are not hopeless."""
        seen = {search.text, *(reading.norm.lower() for reading in search.found)}
        limit = search.best_correction() + self.facts.number("beam")
        for word in (word for word in words if word not in seen):
            if (cost := self.edit_weight(search.text, word)) + self.word_weight(word) > limit:
                continue
            edits = self.edits(search.text, word) if self.grammar.traced else ()
            for reading in self.readings(word):
                evidence = (*self.evidence(search.text, word, reading), *self.casing_evidence(search, reading))
                yield with_evidence(corrected(reading, stage, cost, edits), evidence)

    def word_weight(self, word: str) -> float:
        return total_weight(reading.weight for reading in self.readings(word))

    def _readings(self, word: str) -> list[Reading]:
        """Together they have the frequency of this very form, which the weights of a paradigm only estimate."""
        readings = listed_readings(word, self.lexicon, "", variants=False)
        total = total_weight(reading.weight for reading in readings)
        shift = (self.grammar.usage[word].weight or max(total, self.facts.number("end-of-list"))) - total
        likely = (r for r in readings if r.weight < total + self.facts.number("reading-beam"))
        return [reading._replace(weight=reading.weight + shift) for reading in likely]

    def evidence(self, typed: str, meant: str, reading: Reading) -> Iterator[Evidence]:
        count = best_weight(compose(acceptor(reading.lemma), self.lexicon.automaton("hard-lemmas"))) or 0
        yield Evidence("misspelling", self.facts.number("misspelling"))
        if count:
            yield Evidence("hard-word", -self.facts.number("hard-word") * math.log1p(2 * count))
        for name, holds in (
            ("other-sound", self.sound_key(typed) != self.sound_key(meant)),
            ("other-letters", set(typed) != set(meant) - {"'"}),
            ("other-initial", typed[0] != meant[0]),
            ("edit-to-name", reading.pos in self._names or not self._names.isdisjoint(reading.flags)),
        ):
            if holds:
                yield Evidence(name, self.facts.number(name))

    def casing_evidence(self, search: Search, reading: Reading) -> Iterator[Evidence]:
        """A capital speaks for a name, and so does a spelling that corpora mostly have with one."""
        if search.form[0].isupper():
            yield Evidence("capitalized", self.facts.number("capitalized"))
        if reading.norm.islower() and (search.usage.capital_share or 0) > self.facts.number("name-share"):
            yield Evidence("known-name", self.facts.number("known-name"))

    def edit_weight(self, typed: str, meant: str) -> float:
        return best_weight(self._paths(typed, meant)) or 0.0

    def edits(self, typed: str, meant: str, offset: int = 0) -> list[Edit]:
        """The lightest learned edits between two words."""
        edits, read, written, place = [], "", "", offset
        for arc in arcs_of(pynini.shortestpath(pynini.Fst.from_pywrapfst(self._paths(typed, meant)))):
            read, written = read + chr(arc.ilabel).strip(_EDGES), written + chr(arc.olabel).strip(_EDGES)
            if weight := float(arc.weight):
                start = len(commonprefix([read, written]))
                # One letter of context shows where something was added or left out.
                start -= start == min(len(read), len(written)) and start > 0
                edits.append(Edit("learned", place + start, read[start:], written[start:], round(weight, 1)))
                read, written, place = "", "", place + len(read)
        return edits

    def _paths(self, typed: str, meant: str) -> Fst:
        return compose(self._edited(typed), acceptor(WORD_START + meant + WORD_END))

    def _any_edits(self, typed: str) -> Fst:
        return compose(acceptor(WORD_START + typed + WORD_END), self.lexicon.automaton("channel")).arcsort("olabel")

    def _sound_key(self, text: str) -> str:
        return outputs(compose(acceptor(text), self.lexicon.automaton("sound-keys")))[0][0]


def with_evidence(reading: Reading, evidence: Iterable[Evidence]) -> Reading:
    added = tuple(evidence)
    return reading._replace(weight=reading.weight + sum(e.weight for e in added), evidence=reading.evidence + added)


class Distance(Speller):
    """Words within two Damerau-Levenshtein edits, or one for a short word."""

    def __call__(self, search: Search) -> Iterable[Reading]:
        if not self.is_suspect(search):
            return ()
        edits = 1 + (len(search.text) >= self.facts.number("shortest-two-edits"))
        words = self.within(search.text, edits, int(self.facts.number("most-candidates")))
        return self.corrections(search, words, "distance")


class Sound(Speller):
    """Words with the same sound key; and, while no correction is close, those with a near key."""

    def __call__(self, search: Search) -> Iterable[Reading]:
        if not self.is_suspect(search) or len(search.text) < self.facts.number("shortest-sound"):
            return ()
        near = search.best_correction() > self.facts.number("close-correction")
        words = self.sounding_like(search.text, near, int(self.facts.number("most-sound-candidates")))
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
        return reading._replace(edits=(edit,)) if CORRECTED in reading.flags else reading
