"""Finds the boundaries of compound members, prefixes and suffixes, in each plausible reading of a word."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from os.path import commonprefix

from lemmahunt.apps.hyphenate.points import MAJOR, MINOR, Point, Points
from lemmahunt.apps.hyphenate.prefixes import Prefixes
from lemmahunt.automata.lexicon import Analysis
from lemmahunt.automata.paradigms import BOUNDARIES, without_boundaries
from lemmahunt.automata.tables import Settings, read_table
from lemmahunt.propose.formation import Atom, Decomposition
from lemmahunt.propose.search import Grammar

Readings = dict[Points, float]
"""Each set of boundaries with its weight."""

_CACHED_LEMMAS = 16384
_MOST_READINGS = 8
_MOST_PATHS, _SEARCH_BEAM = 10, 8.0


class Boundaries:
    def __init__(self, grammar: Grammar, facts: Settings) -> None:
        self._lexicon, self._formation, self._facts = grammar.lexicon, grammar.formation, facts
        self._beam = facts.number("beam")
        self._kinds, self._infixes = facts.pairs("kinds"), facts.pairs("infixes")
        self._same = str.maketrans(facts.pairs("same-letters"))
        self._prefixes = Prefixes(grammar.lexicon, facts)
        self._listed = {
            word.lower(): () for row in read_table(grammar.path("simplex.tsv")) for word in row.fields[0].split()
        } | dict(
            _marked(word)
            for row in read_table(grammar.path("hyphenation-words.txt"))
            for word in row.fields[0].lower().split()
        )
        self._lemma = lru_cache(_CACHED_LEMMAS)(self._lemma_readings)

    def readings(self, text: str) -> Readings:
        """The plausible readings of a lower-case word, best first; none if it is unknown."""
        words = self._lexicon.words(text)
        found = [
            (points, analysis.weight + weight)
            for analysis in words
            if analysis.weight <= words[0].weight + self._beam
            for points, weight in self._form(text, analysis).items()
        ]
        if not words:
            paths = self._decompositions(text, self._facts.number("sure-unlisted"))
            found += [reading for path in self._near_best(paths) for reading in self._joined(path)]
        return self.plausible(found)

    def guessed(self, text: str) -> Points:
        """The boundaries that the letters alone suggest."""
        return self._prefixes.boundaries(text)

    def plausible(self, found: Iterable[tuple[Points, float]]) -> Readings:
        ranked = sorted(found, key=lambda reading: reading[1])
        kept: Readings = {}
        for points, weight in ranked:
            if weight <= ranked[0][1] + self._beam and len(kept) < _MOST_READINGS:
                kept.setdefault(points, weight)
        return kept

    def _decompositions(self, text: str, sure: float) -> list[Decomposition]:
        return [
            path for path in self._formation.decompositions(text, _MOST_PATHS, _SEARCH_BEAM) if path.confidence >= sure
        ]

    def _near_best(self, paths: Sequence[Decomposition]) -> list[Decomposition]:
        return [path for path in paths if path.weight <= paths[0].weight + self._beam]

    def _joined(self, path: Decomposition) -> Iterable[tuple[Points, float]]:
        """The boundaries between the atoms, and within each."""
        found: Readings = {(): path.weight}
        start = 0
        for before, atom in zip((None, *path.atoms), path.atoms, strict=False):
            joint = self._joint(before, atom, start) if before else ()
            inner = self._form(atom.text, atom.analyses[0]) if atom.rule.atoms.role == "stem" else {(): 0.0}
            found = self.plausible(
                ((*front, *joint, *shifted(points, start)), weight + more)
                for front, weight in found.items()
                for points, more in inner.items()
            )
            start += len(atom.text)
        return found.items()

    def _joint(self, before: Atom, atom: Atom, position: int) -> Points:
        if atom.rule.atoms.role == "suffix":
            return (Point(position),) if self._prefixes.is_syllable(atom.text) else ()
        is_bound = before.rule.atoms.role in ("prefix", "infix")
        return (Point(position, self._is_member(before.text) if is_bound else before.text not in self._prefixes),)

    def _is_member(self, particle: str) -> bool:
        tags = self._facts.words("member-tags")
        return particle not in self._prefixes and any(_has(a, tags) for a in self._lexicon.analyses(particle))

    def _form(self, text: str, analysis: Analysis) -> Readings:
        """The boundaries in a listed form, with weights from 0 up."""
        if text in self._listed:
            return {self._listed[text]: 0.0}
        lemma = analysis.lemma.lower()
        if _has(analysis, self._facts.words("verb-tags")):
            return {self._verb(text, analysis): 0.0}
        kind = next((self._kinds[tag] for tag in analysis.tags.names if tag in self._kinds), "")
        if not kind or len(commonprefix([lemma.translate(self._same), text.translate(self._same)])) < 2:
            return {self.guessed(text): 0.0}
        readings = self._lemma(lemma, kind, _has(analysis, self._facts.words("name-tags")))
        return {self._carried(points, lemma, text): weight for points, weight in reversed(readings.items())}

    def _lemma_readings(self, lemma: str, kind: str, is_name: bool) -> Readings:
        if lemma in self._listed:
            return {self._listed[lemma]: 0.0}
        if kind != self._kinds[self._facts.words("name-tags")[0]]:
            for form in (lemma, lemma.removesuffix(self._facts.text("participle-ending"))):
                for analysis in self._lexicon.words(form):
                    if _has(analysis, self._facts.words("participle-tags")) and (points := self._verb(form, analysis)):
                        return {points: 0.0}
        paths = self._near_best(list(self._arriving(lemma, kind, is_name)))
        found = self.plausible(reading for path in paths for reading in self._joined(path))
        best = min(found.values(), default=0.0)
        return {points: weight - best for points, weight in found.items()} or {self.guessed(lemma): 0.0}

    def _arriving(self, lemma: str, kind: str, is_name: bool) -> Iterator[Decomposition]:
        """The decompositions that may be the origin of a listed lemma."""
        if len(lemma) < self._facts.number("shortest-listed"):
            return
        own = min((a.weight for a in self._lexicon.words(lemma)), default=float("inf"))
        for path in self._decompositions(lemma, self._facts.number("sure-listed")):
            head = path.atoms[-1]
            stems = [atom for atom in path.atoms if atom.rule.atoms.role == "stem"]
            if any(atom.analyses[0].weight > own + self._facts.number("rarer-part") for atom in stems):
                continue
            if is_name and head.rule.atoms.role != "stem":
                continue
            if any(self._kinds.get(a.tags.pos) == kind for a in head.analyses):
                yield path

    def _verb(self, text: str, analysis: Analysis) -> Points:
        lemma = analysis.lemma.lower()
        if lemma in self._listed:
            points = self._listed[lemma]
        else:
            *front, root = re.split(f"[{re.escape(''.join(BOUNDARIES))}]", self._entry(lemma))
            points, start = (), 0
            for prefix in front:
                points += shifted(self.guessed(prefix), start)
                start += len(prefix)
                points += (Point(start, self._is_member(prefix)),)
            points += shifted(self.guessed(root), start)
        infix = next((self._infixes[tag] for tag in analysis.tags.names if tag in self._infixes), "")
        for start in (0, *(point.position for point in points)) if infix else ():
            [cut] = self._carried((Point(start),), lemma, text) or [Point(0)]
            rest = text[cut.position :]
            if rest.startswith(infix) and (rest.startswith(2 * infix) or not lemma.startswith(infix, start)):
                front_points = self._carried(tuple(p for p in points if p.position <= start), lemma, text)
                later = shifted(tuple(p for p in points if p.position > start), -start)
                end = cut.position + len(infix)
                return (*front_points, Point(end), *shifted(self._carried(later, lemma[start:], text[end:]), end))
        return self._carried(points, lemma, text)

    def _entry(self, lemma: str) -> str:
        """The verb with the marks of its entry. The class of a strong verb is named after its root."""
        for entry in self._lexicon.entries(lemma):
            root = lemma[len(without_boundaries(entry.upper)) :]
            if any(mark in entry.upper for mark in BOUNDARIES) and root in entry.inflection:
                return entry.upper + root
        return lemma

    def _carried(self, points: Points, lemma: str, text: str) -> Points:
        """The lemma's boundaries in a form, as far as the two begin alike."""
        if text.startswith(lemma):
            return points
        alike = len(commonprefix([lemma.translate(self._same), text.translate(self._same)]))
        ends = accumulate(len(letter.translate(self._same)) for letter in text[:-1])
        place = {end: number for number, end in enumerate(ends, 1) if end <= alike}
        offsets = ((point, len(lemma[: point.position].translate(self._same))) for point in points)
        return tuple(point._replace(position=place[offset]) for point, offset in offsets if offset in place)


def shifted(points: Iterable[Point], by: int) -> Points:
    return tuple(point._replace(position=point.position + by) for point in points)


def _has(analysis: Analysis, tags: Sequence[str]) -> bool:
    return any(name in tags for name in analysis.tags.names)


def _marked(word: str) -> tuple[str, Points]:
    marks = enumerate(re.finditer(f"[{MAJOR}{MINOR}]", word))
    points = tuple(Point(mark.start() - number, mark[0] == MAJOR) for number, mark in marks)
    return word.replace(MAJOR, "").replace(MINOR, ""), points
