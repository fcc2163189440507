"""Reads the boundaries of compound members, prefixes and suffixes off each plausible tree of a word."""

from collections.abc import Iterable

from lemmahunt.apps.hyphenate.points import Point, Points
from lemmahunt.apps.word_structure import WordStructures
from lemmahunt.automata.tables import SettingsTable
from lemmahunt.pipeline import Analyzer
from lemmahunt.structure import Structure
from lemmahunt.structure.tree import MEMBER, SUFFIX

Readings = dict[Points, float]
"""Each set of boundaries with its weight."""


class Boundaries:
    def __init__(self, analyzer: Analyzer, settings: SettingsTable) -> None:
        self._structures = WordStructures(analyzer)
        self.parser = self._structures.parser
        self._beam, self._rival_beam = settings.number("beam"), settings.number("rival-beam")
        self._syllabic = tuple(settings.words("syllabic-suffixes"))

    def readings(self, text: str) -> Readings:
        """Best first. Another way to cut a compound counts from further behind than a doubt about one boundary."""
        best, *others = self._structures(text)
        count = len(best.members())
        rivals = (
            tree
            for tree in others
            if tree.weight <= best.weight + (self._rival_beam if self._is_rival(tree, best, count) else self._beam)
        )
        found: Readings = {}
        for tree in (best, *rivals):
            found.setdefault(self.points(tree), tree.weight)
        return found

    def _is_rival(self, tree: Structure, best: Structure, count: int) -> bool:
        members = tree.members()
        is_listed = all(self.parser.inventory.lexemes(lemma.lower()) for _, lemma in members)
        is_listed &= all(self.parser.first_count(text) for text, _ in members[:-1])
        return len(members) == count > 1 and members != best.members() and is_listed

    def points(self, tree: Structure) -> Points:
        """Without the boundaries that would leave a piece with no vowel."""
        text, has_vowel = tree.text, self.parser.inventory.has_vowel
        kept: list[Point] = []
        for position, kind in reversed(tree.boundaries()):
            is_spoken = kind != SUFFIX or text.startswith(self._syllabic, position)
            if is_spoken and has_vowel(text[position : kept[-1].position if kept else None]):
                kept.append(Point(position, kind == MEMBER))
        return tuple(point for point in reversed(kept) if has_vowel(text[: point.position]))


def shifted(points: Iterable[Point], by: int) -> Points:
    return tuple(point._replace(position=point.position + by) for point in points)
