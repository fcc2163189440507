"""The stages that correct a word by a search through an edit transducer and the lexicon."""

import json
import math
from collections.abc import Iterator
from functools import cached_property
from os.path import commonprefix

from lemmahunt.automata.edit_rules import WORD_END, WORD_START
from lemmahunt.automata.edits import typed_span
from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.search import Path, find_paths
from lemmahunt.automata.store import read_text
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

    def words(self, search: Search, transducer: str, stage: str) -> Iterator[Reading]:
        """Corrections to listed words."""
        edits, forms = self.lexicon.automaton(f"edits-{transducer}"), self.lexicon.automaton("forms")
        for path in find_paths(_edged(search), forms, edits, _MOST_PATHS, _BEAM, search.own_weight + _HOPELESS):
            if path.output != search.text:
                readings = listed_readings(path.output, self.lexicon, stage, variants=False)
                yield from self._corrections(search, path, readings, stage)

    def compounds(self, search: Search, transducer: str, stage: str, rules: str) -> Iterator[Reading]:
        """Corrections to sure compounds that are not listed."""
        formation, edits = self.grammar.formation, self.lexicon.automaton(f"edits-{transducer}")
        for parts, path in formation.paths(_edged(search), _MOST_PATHS, _BEAM, edits, rules):
            is_new = path.meant != search.text and self.lexicon.form_weight(path.meant) is None
            if is_new and parts.confidence >= formation.sure:
                # As for a compound that is typed right, the frequency of the whole counts where it is known.
                gain = parts.weight - unlisted_weight(parts.weight, Search(path.meant, self.grammar), self.facts)
                readings = [r._replace(weight=r.weight - gain) for r in formation.readings_of(parts, stage)]
                yield from self._corrections(search, path, readings, stage)

    def _corrections(self, search: Search, path: Path, readings: list[Reading], stage: str) -> Iterator[Reading]:
        cost = sum(change.weight for change in path.changes)
        edits = self._named(squeezed(search.text), path) if self.grammar.traced else ()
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

    def _named(self, typed: str, path: Path) -> list[Edit]:
        return [
            Edit(self._families[change.rule], *typed_span(typed, change), change.meant, change.weight)
            for change in path.changes
        ]

    @cached_property
    def _families(self) -> list[str]:
        return list(json.loads(read_text(self.lexicon.lang, "edit-families.json")))

    def is_long_enough(self, search: Search, setting: str) -> bool:
        text, form = squeezed(search.text), search.form
        if not form[2:].islower() and any(
            before.islower() and letter.isupper() for before, letter in zip(form[1:], form[2:], strict=False)
        ):
            return False  # inner capitals make a name
        return len(text) >= self.facts.number(setting) and is_letters(text) and self.lexicon.can_spell(text)


def _edged(search: Search) -> str:
    return WORD_START + squeezed(search.text) + WORD_END


class SafeEdits(Editor):
    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_long_enough(search, "shortest-safe-edit"):
            yield from self.words(search, "safe", "safe-edit")


class CompoundEdits(Editor):
    """Free edits in a compound that is not listed."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_long_enough(search, "shortest-word-edit"):
            yield from self.compounds(search, "free", "compound-edit", "formation")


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
