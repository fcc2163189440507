"""The stages that correct a word by a search through an edit transducer and the lexicon."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from lemmahunt.automata.edits import WORD_END, WORD_START, typed_span
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.search import Path, find_paths
from lemmahunt.propose.compounds import unlisted_weight
from lemmahunt.propose.listed import listed_readings
from lemmahunt.propose.reading import Edit, Reading, changed, revised
from lemmahunt.propose.search import Grammar, Search
from lemmahunt.propose.tables import corrected, joined

_MOST_COMPOUNDS, _COMPOUND_BEAM = 6, 4.0
_SHORT_WORD = 5
_NOUN_SHARE = 0.8
_SHORTEST_PIECE, _SHORTEST_MARKED_PIECE = 2, 3


class _Piece(NamedTuple):
    typed: str
    meant: str
    weight: float


class Editor:
    """What the edit stages share."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.lexicon = grammar.lexicon
        self.settings = grammar.settings
        self._kept = set(grammar.settings.words("lemma-only"))
        self._refused = set(grammar.settings.words("no-edit-to"))
        self._most, self._beam = int(self.settings.number("most-paths")), self.settings.number("path-beam")

    def bound(self, search: Search, is_wide: bool, rival: float) -> float:
        """A correction that is far behind the word as it stands, or behind another, is not worth its readings."""
        reach = self.settings.number("reach-of-known" if search.is_known else "wide-reach" if is_wide else "reach")
        behind = self.settings.number("wide-reach" if is_wide else "rival-reach")
        if search.form.islower() and (search.usage.capital_share or 0) > _NOUN_SHARE:
            reach += self.settings.number("capital-left-out")
        return min(search.own_weight + reach, min(rival, search.best_correction()) + behind)

    def words(
        self, search: Search, edits: Automaton, stage: str, entry: float = 0.0, rival: float = math.inf
    ) -> Iterator[Reading]:
        """Corrections to listed words. `entry` is the weight of having a fault at all, where the edits lack it."""
        forms, work = self.lexicon.automaton("forms"), int(self.settings.number("work")) if entry else None
        seen = {search.text, *[reading.norm.lower() for reading in search.found if reading.stage == "safe-edit"]}
        for path in find_paths(
            _edged(search), forms, edits, self._most, self._beam, self.bound(search, bool(entry), rival) - entry, work
        ):
            if path.output not in seen:
                readings = listed_readings(path.output, self.lexicon, stage, variants=False)
                yield from self._corrections(search, path, readings, stage, entry)

    def compounds(
        self, search: Search, edits: Automaton, stage: str, rules: str, entry: float = 0.0
    ) -> Iterator[Reading]:
        """Corrections to sure compounds that are not listed."""
        formation, work = self.grammar.formation, int(self.settings.number("work-in-parts")) if entry else None
        for parts, path in formation.paths(_edged(search), _MOST_COMPOUNDS, _COMPOUND_BEAM, edits, rules, work=work):
            is_new = path.meant != search.text and self.lexicon.form_weight(path.meant) is None
            if is_new and parts.confidence >= formation.sure:
                # As for a compound that is typed right, the frequency of the whole counts where it is known.
                gain = parts.weight - unlisted_weight(parts.weight, Search(path.meant, self.grammar), self.settings)
                readings = [r._replace(weight=r.weight - gain) for r in formation.readings_of(parts, stage)]
                yield from self._corrections(search, path, readings, stage, entry)

    def _corrections(
        self, search: Search, path: Path, readings: list[Reading], stage: str, entry: float
    ) -> Iterator[Reading]:
        cost = entry + sum([change.weight for change in path.changes])
        edits = self._named(search.squeezed, path, entry) if self.grammar.traced else ()
        for reading in readings:
            is_guarded = reading.pos in self._refused or not self._refused.isdisjoint(reading.flags)
            extra = (
                self.settings.number("edit-to-name") if is_guarded and cost > self.settings.number("light-edit") else 0
            )
            if cost > self.settings.number("light-edit"):
                extra += self.settings.number("short-word") * max(0, _SHORT_WORD - len(search.text))
            if self._kept.isdisjoint(reading.flags):
                yield corrected(reading, stage, cost + extra, edits)
            else:
                yield reading._replace(
                    norm=search.text, weight=reading.weight + cost + extra, stage=stage, edits=tuple(edits)
                )

    def _named(self, typed: str, path: Path, entry: float) -> list[Edit]:
        return [
            Edit(self.grammar.edit_families[c.rule], *typed_span(typed, c), c.meant, c.weight + entry * (not number))
            for number, c in enumerate(path.changes)
        ]

    def is_long_enough(self, search: Search, setting: str) -> bool:
        text, form = search.squeezed, search.form
        if len(text) < self.settings.number(setting):
            return False
        if self.settings.number("inner-capitals-protect") and not form[2:].islower() and self._is_term(form):
            return False
        return is_letters(text) and self.lexicon.can_spell(text)

    def _is_term(self, form: str) -> bool:
        """Inner capitals make a name, and so does a small letter before an acronym; caps lock gives longer words."""
        if form[0].islower() and form[1:].isupper():
            return len(form) <= self.settings.number("longest-acronym")
        return any(before.islower() and letter.isupper() for before, letter in zip(form[1:], form[2:], strict=False))


def _edged(search: Search) -> str:
    return WORD_START + search.squeezed + WORD_END


class SafeEdits(Editor):
    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_long_enough(search, "shortest-safe-edit"):
            yield from self.words(search, self.lexicon.automaton("edits-safe"), "safe-edit")


class CompoundEdits(Editor):
    """Free edits in a compound that is not listed."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if self.is_long_enough(search, "shortest-word-edit"):
            yield from self.compounds(search, self.lexicon.automaton("edits-free"), "compound-edit", "formation")


class PartEdits(Editor):
    """Edits in a compound of long stems: one that is no blind deletion, or else several likely ones."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if not self.is_long_enough(search, "shortest-part-edit"):
            return
        if self.grammar.has_few_faults:
            yield from (
                found := list(self.compounds(search, self.lexicon.automaton("edits-part"), "part-edit", "long-stems"))
            )
            if found or search.usage.weight is not None or search.best_correction() < search.own_weight:
                return
        elif search.best_correction() < search.own_weight - self.settings.number("reach"):
            return
        entry = self.settings.number("misspelling")
        yield from self.compounds(search, self.grammar.channel, "part-edit", self.settings.text("several-in"), entry)


class WordEdits(Editor):
    """Any edits, written or learned: in the root before a known ending, or at a higher weight anywhere."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if not self.is_long_enough(search, "shortest-word-edit"):
            return
        found: list[Reading] = []
        if self.grammar.has_few_faults:
            found += self.words(search, self.lexicon.automaton("edits-unsafe"), "word-edit")
        if not self.grammar.has_few_faults or self._may_have_several(search):
            rival = min([reading.weight for reading in found], default=math.inf)
            found += self.words(search, self.grammar.channel, "word-edit", self.settings.number("misspelling"), rival)
        endings = tuple(filter(search.text.endswith, self.settings.words("known-endings"))) if found else ()
        for reading in found:
            if reading.norm.endswith(endings):
                yield revised(reading, reading.weight, "root-edit", reading.flags, reading.edits)
            else:
                yield changed(
                    reading, reading.norm, reading.weight + self.settings.number("ending-edited"), reading.flags
                )

    def _may_have_several(self, search: Search) -> bool:
        """A spelling that corpora have is a word or a common slip; several faults seldom meet twice in one way."""
        is_new = not search.is_known and search.usage.weight is None and search.usage.foreign_weight is None
        return is_new and len(search.text) >= self.settings.number("shortest-several")


class RunOns(Editor):
    """Two or three words with no space between them."""

    def __call__(self, search: Search) -> Iterator[Reading]:
        if not self.is_long_enough(search, "shortest-run-on"):
            yield from self._at_capital(search)
            return
        room = search.own_weight + self.settings.number("reach")
        for pieces in self._parted(search.squeezed, room, 2):
            if min(weight for _, _, weight in pieces) < self.settings.number("run-on-with"):
                reading = self._reading(pieces)
                # A noun with another, or with an ending, is one word, if an unknown one.
                first, last = reading.words[0].norm, reading.words[-1].norm
                if not (first[0].isupper() and (last[0].isupper() or last in self.settings.words("known-endings"))):
                    yield reading

    def _at_capital(self, search: Search) -> Iterator[Reading]:
        """An inner capital shows the place, unless both words are nouns, as in the names of products."""
        form = search.form
        cuts = [cut for cut in range(1, len(form)) if form[cut].isupper()]
        if len(cuts) != 1 or not form.isalpha() or min(cuts[0], len(form) - cuts[0]) < _SHORTEST_MARKED_PIECE:
            return
        pieces = [self._piece(text.lower()) for text in (form[: cuts[0]], form[cuts[0] :])]
        for piece in pieces:
            abroad = self.grammar.usage[piece.meant].foreign_weight or math.inf
            if piece.weight > min(abroad, self.settings.number("doubtful-from")):
                return
        first, last = (reading := self._reading(pieces)).words
        if first.norm.islower() and form[0].islower() or last.norm.islower():
            weight = min(reading.weight, search.own_weight - self.settings.number("clear-lead"))
            words = first, last._replace(norm=form[cuts[0] :])
            yield reading._replace(norm=f"{first.norm} {words[1].norm}", weight=weight, words=words)

    def _parted(self, text: str, room: float, cuts: int) -> Iterator[list[_Piece]]:
        room -= self.settings.number("run-on")
        for cut in range(_SHORTEST_PIECE, len(text) - _SHORTEST_PIECE + 1) if room > 0 else ():
            if (first := self._piece(text[:cut])).weight >= room:
                continue
            if first.weight + (last := self._piece(text[cut:])).weight < room:
                yield [first, last]
            elif cuts > 1:
                for rest in self._parted(text[cut:], room - first.weight + self.settings.number("third-word"), 1):
                    pairs = pairwise(piece.meant for piece in (first, *rest))
                    if all(self.grammar.word_pairs.weight(*pair) for pair in pairs):
                        yield [first, *rest]

    def _piece(self, typed: str) -> _Piece:
        """A listed word, or what the profile's writers mostly mean by these letters."""
        meanings = self.grammar.habits.meanings.get(typed)
        meant = max(meanings, key=meanings.__getitem__) if meanings else typed
        weight = self.lexicon.form_weight(meant) or math.inf
        return _Piece(typed, meant, weight + self.settings.number("misspelling") * (meant != typed))

    def _reading(self, pieces: list[_Piece]) -> Reading:
        first, *others = (listed_readings(piece.meant, self.lexicon, "", variants=False)[0] for piece in pieces)
        step, cuts = self.settings.number("run-on"), accumulate(len(piece.typed) for piece in pieces[:-1])
        weight = (
            sum(piece.weight + step for piece in pieces) - step - self.settings.number("third-word") * (len(pieces) - 2)
        )
        reading = corrected(first, "run-on", weight - first.weight, [Edit("space", cut, "", " ", step) for cut in cuts])
        return joined(reading, others, {}, self.grammar)
