"""The stages that correct a word by composing it with an edit transducer and then with the lexicon."""

import math
from collections.abc import Iterator
from functools import cached_property
from os.path import commonprefix

import pynini
import pywrapfst

from lemmahunt.automata.edit_rules import WORD_END, WORD_START, EditRules
from lemmahunt.automata.paths import Fst, acceptor, arcs_of, best_paths, compose
from lemmahunt.automata.tagset import FIRST_LABEL
from lemmahunt.propose.compounds import unlisted_weight
from lemmahunt.propose.listed import listed_readings
from lemmahunt.propose.reading import Edit, Reading
from lemmahunt.propose.search import Grammar, Search, squeezed
from lemmahunt.propose.tables import corrected, joined

_MOST_PATHS, _BEAM = 6, 4.0
_SHORT_WORD = 5
_HOPELESS = 4.0
"""A correction this far behind the word as it stands is not worth its readings."""


class Editor:
    """What the edit stages share."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.lexicon = grammar.lexicon
        self.facts = grammar.facts
        self._kept = set(grammar.facts.words("lemma-only"))
        self._refused = set(grammar.facts.words("no-edit-to"))

    def variants(self, text: str, transducer: str) -> Fst:
        return compose(acceptor(WORD_START + squeezed(text) + WORD_END), self.lexicon.automaton(f"edits-{transducer}"))

    def words(self, search: Search, transducer: str, stage: str) -> Iterator[Reading]:
        """Corrections to listed words."""
        lattice = compose(self.variants(search.text, transducer), self.lexicon.automaton("forms"))
        for text, weight in best_paths(lattice, _MOST_PATHS, _BEAM):
            if text != search.text and weight < search.own_weight + _HOPELESS:
                readings = listed_readings(text, self.lexicon, stage, variants=False)
                cost = weight - min(reading.parts[0].weight for reading in readings)
                yield from self._corrections(search, text, readings, stage, cost)

    def compounds(self, search: Search, transducer: str, stage: str, atoms: str) -> Iterator[Reading]:
        """Corrections to sure compounds that are not listed."""
        formation = self.grammar.formation
        for path, cost in formation.paths(self.variants(search.text, transducer), _MOST_PATHS, _BEAM, atoms):
            is_new = path.text != search.text and self.lexicon.form_weight(path.text) is None
            if is_new and path.confidence >= formation.sure:
                # As for a compound that is typed right, the frequency of the whole counts where it is known.
                gain = path.weight - unlisted_weight(path.weight, Search(path.text, self.grammar), self.facts)
                readings = [r._replace(weight=r.weight - gain) for r in formation.readings_of(path, stage)]
                yield from self._corrections(search, path.text, readings, stage, cost)

    def _corrections(
        self, search: Search, text: str, readings: list[Reading], stage: str, cost: float
    ) -> Iterator[Reading]:
        edits = self.alignment(search.text, text) if self.grammar.traced else ()
        for reading in readings:
            is_guarded = reading.pos in self._refused or not self._refused.isdisjoint(reading.flags)
            extra = self.facts.number("edit-to-name") if is_guarded and cost > self.facts.number("light-edit") else 0
            if cost > self.facts.number("light-edit"):
                extra += self.facts.number("short-word") * max(0, _SHORT_WORD - len(search.text))
            if self._kept.isdisjoint(reading.flags):
                yield corrected(reading, stage, cost + extra, edits)
            else:
                yield reading._replace(
                    norm=search.text, weight=reading.weight + cost + extra, stage=stage, edits=tuple(edits)
                )

    def alignment(self, typed: str, meant: str) -> list[Edit]:
        """The lightest edits between two words, read off the transducer that marks them."""
        target = acceptor(meant)
        for state in target.states():
            for label in range(FIRST_LABEL, FIRST_LABEL + len(self._rules.rules)):
                target.add_arc(state, pywrapfst.Arc(label, label, 0, state))
        path = pynini.shortestpath(pynini.Fst.from_pywrapfst(compose(self.variants(typed, "marked"), target.arcsort())))
        edits, read, written, opened = [], "", "", None
        for arc in arcs_of(path):
            if arc.olabel >= FIRST_LABEL and opened is None:
                opened = len(read), len(written)
            read += chr(arc.ilabel).strip(f"\0{WORD_START}{WORD_END}")
            written += chr(arc.olabel) if 0 < arc.olabel < FIRST_LABEL else ""
            if arc.olabel >= FIRST_LABEL and opened and opened != (len(read), len(written)):
                rule = self._rules.rules[arc.olabel - FIRST_LABEL]
                edits.append(Edit(rule.family, opened[0], read[opened[0] :], written[opened[1] :], rule.weight))
                opened = None
        return edits

    @cached_property
    def _rules(self) -> EditRules:
        return EditRules(self.grammar.path("edits.txt"))

    def is_long_enough(self, search: Search, setting: str) -> bool:
        text, form = squeezed(search.text), search.form
        if any(before.islower() and letter.isupper() for before, letter in zip(form[1:], form[2:], strict=False)):
            return False  # inner capitals make a name
        return len(text) >= self.facts.number(setting) and text.isalpha() and self.lexicon.can_spell(text)


class SafeEdits(Editor):
    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_long_enough(search, "shortest-safe-edit"):
            yield from self.words(search, "safe", "safe-edit")


class CompoundEdits(Editor):
    """Free edits in a compound that is not listed."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_long_enough(search, "shortest-word-edit"):
            yield from self.compounds(search, "free", "compound-edit", "atoms")


class PartEdits(Editor):
    """One edit in one part of a compound whose other parts match as they are. It has no blind deletions."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_long_enough(search, "shortest-part-edit"):
            yield from self.compounds(search, "part", "part-edit", "long-stems")


class WordEdits(Editor):
    """Any one edit: in the root before a known ending, or at a higher weight anywhere."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if not self.is_long_enough(search, "shortest-word-edit"):
            return
        endings = tuple(self.facts.words("known-endings"))
        for reading in self.words(search, "unsafe", "word-edit"):
            if commonprefix([search.text[::-1], reading.norm[::-1]])[::-1].endswith(endings):
                yield reading._replace(stage="root-edit")
            else:
                yield reading._replace(weight=reading.weight + self.facts.number("ending-edited"))


class RunOns(Editor):
    """Two words with no space between them."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if not self.is_long_enough(search, "shortest-word-edit"):
            return
        text, cost = squeezed(search.text), self.facts.number("run-on")
        room = search.own_weight + _HOPELESS - cost
        for cut in range(2, len(text) - 1):
            first = self.lexicon.form_weight(text[:cut]) or math.inf
            second = (self.lexicon.form_weight(text[cut:]) or math.inf) if first < room else math.inf
            if first + second < room and min(first, second) < self.facts.number("run-on-with"):
                left, right = (
                    listed_readings(side, self.lexicon, "", variants=False)[0] for side in (text[:cut], text[cut:])
                )
                reading = corrected(left, "run-on", cost + right.weight, [Edit("space", cut, "", " ", cost)])
                yield joined(reading, [right], {}, self.grammar)
