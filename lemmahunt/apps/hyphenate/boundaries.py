"""Finds the boundaries of compound members, prefixes and suffixes, in each plausible reading of a word."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from os.path import commonprefix
from pathlib import Path

from lemmahunt.apps.hyphenate.joins import Join, Joins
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
_MOST_CUT_OFF = 3
_ADJECTIVE, _VERB = "adjective", "verb"
_MOST_PATHS, _SEARCH_BEAM = 10, 8.0


class Boundaries:
    def __init__(self, grammar: Grammar, facts: Settings) -> None:
        self._lexicon, self._formation, self._facts = grammar.lexicon, grammar.formation, facts
        self._beam = facts.number("beam")
        self._infixes = facts.pairs("infixes")
        self._same = str.maketrans(facts.pairs("same-letters"))
        self._prefixes = Prefixes(facts)
        self._joins = Joins(grammar.formation, self._prefixes, facts)
        self._simplex = set(_words_in(grammar.path("simplex.tsv")))
        self._listed = dict(map(_marked, _words_in(grammar.path("hyphenation-words.txt"))))
        self._lemma = lru_cache(_CACHED_LEMMAS)(self._lemma_readings)

    def readings(self, text: str) -> Readings:
        """The plausible readings of a lower-case word, best first; none if it is unknown."""
        words = self._lexicon.words(text)
        found = [
            (points, weight + more)
            for analysis, weight in self._lemmas(words)
            for points, more in self._form(text, analysis).items()
        ]
        paths = [] if words else self._near_best(self._decompositions(text))
        found += [reading for path in paths for reading in self._joined(path)]
        if not found or paths and len(paths[0].atoms) > 2:
            limit = self._facts.number("join-per-letter") * len(text)
            limit = min(limit, paths[0].weight - 2 * self._beam) if paths else limit
            joins = (join for join in self._joins.of(text, None) if join.weight <= limit)
            found += [reading for join in joins for reading in self._side_by_side(text, join)]
        return self.plausible((self._spoken(text, points), weight) for points, weight in found)

    def _lemmas(self, words: Sequence[Analysis]) -> Iterator[tuple[Analysis, float]]:
        """Each plausible lemma once. An adverb or a name is built like the adjective or noun of the same letters."""
        names = self._facts.words("name-tags")
        for lemma in dict.fromkeys(a.lemma.lower() for a in words if a.weight <= words[0].weight + self._beam):
            same = [analysis for analysis in words if analysis.lemma.lower() == lemma]
            near = (analysis for analysis in same if analysis.weight <= same[0].weight + 2 * self._beam)
            yield min(near, key=lambda a: (not self._joins.kind(a), _has(a, names))), same[0].weight

    def _spoken(self, text: str, points: Points) -> Points:
        """Drop the boundaries that would leave a piece without a vowel."""
        kept: list[Point] = []
        for point in reversed(points):
            if self._prefixes.has_vowel(text[point.position : kept[-1].position if kept else None]):
                kept.append(point)
        return tuple(point for point in reversed(kept) if self._prefixes.has_vowel(text[: point.position]))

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

    def _decompositions(self, text: str) -> list[Decomposition]:
        return [
            path
            for path in self._formation.decompositions(text, _MOST_PATHS, _SEARCH_BEAM)
            if path.confidence >= self._facts.number("least-confidence")
            and all(
                atom.rule.atoms.role != "stem" or self._joins.may_be_member(atom.text, atom is not path.atoms[0])
                for atom in path.atoms
            )
        ]

    def _side_by_side(self, text: str, join: Join) -> Iterator[tuple[Points, float]]:
        position, first, last, weight = join
        fronts = self._form(text[:position], first) if first else {(): 0.0}
        joint = Point(position, first is not None and self._joins.kind(first) != "")
        for front, more in fronts.items():
            for rest, most in self._form(text[position:], last).items():
                yield (*front, joint, *shifted(rest, position)), weight + more + most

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
        kind = self._joins.kind(analysis)
        if kind == _VERB or _has(analysis, self._facts.words("infinitive-tags")):
            return {self._verb(text, analysis): 0.0}
        alike = commonprefix([lemma.translate(self._same), text.translate(self._same)])
        if len(alike) < 2 or len(lemma) > len(text) + _MOST_CUT_OFF or not kind:
            lemma = text
        readings = self._lemma(lemma, kind, _has(analysis, self._facts.words("name-tags")))
        return {self._carried(points, lemma, text): weight for points, weight in reversed(readings.items())}

    def _lemma_readings(self, lemma: str, kind: str, is_name: bool) -> Readings:
        """A listed word is taken apart only if it is not far commoner than its parts would have it."""
        if lemma in self._listed:
            return {self._listed[lemma]: 0.0}
        if kind == _ADJECTIVE and (points := self._participle(lemma)):
            return {points: 0.0}
        own = min((a.weight for a in self._lexicon.words(lemma)), default=self._facts.number("unlisted"))
        limit = own + self._facts.number("commoner-than-parts")
        limit += self._facts.number("further-letter") * max(0, len(lemma) - self._facts.number("short-word"))
        paths = [
            path
            for path in (self._decompositions(lemma) if kind != _VERB and lemma not in self._simplex else ())
            if path.weight <= limit + self._facts.number("further-atom") * (len(path.atoms) - 2)
            and any(self._joins.kind(a) == kind and not a.lemma.isupper() for a in path.atoms[-1].analyses)
            and not (is_name and path.atoms[-1].rule.atoms.role != "stem")
        ]
        found = [reading for path in self._near_best(paths) for reading in self._joined(path)]
        joins = [join for join in self._joins.of(lemma, kind) if join.weight <= limit]
        if paths or lemma in self._simplex:  # then only a prefix can do better
            joins = [join for join in joins if join.first is None and (not paths or join.weight < paths[0].weight)]
        found += [reading for join in joins for reading in self._side_by_side(lemma, join)]
        best = min((weight for _, weight in found), default=0.0)
        return {points: weight - best for points, weight in self.plausible(found).items()} or {self.guessed(lemma): 0.0}

    def _participle(self, lemma: str) -> Points:
        for form in (lemma, lemma.removesuffix(self._facts.text("participle-ending"))):
            for analysis in self._lexicon.words(form):
                if _has(analysis, self._facts.words("participle-tags")):
                    return self._verb(form, analysis)
        return ()

    def _verb(self, text: str, analysis: Analysis) -> Points:
        lemma = analysis.lemma.lower()
        if lemma in self._listed:
            points = self._listed[lemma]
        else:
            *front, root = re.split(f"[{re.escape(''.join(BOUNDARIES))}]", self._entry(lemma))
            while front and (front[-1] in self._facts.words("fused") or not self._prefixes.has_vowel(front[-1])):
                root = front.pop() + root
            points, start = (), 0
            for prefix in front:
                points += shifted(next(iter(self._lemma(prefix, "", False))), start)
                start += len(prefix)
                points += (Point(start, self._is_member(prefix)),)
            points += shifted(next(iter(self._lemma(root, _VERB, False))), start)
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
            if any(mark in entry.upper for mark in BOUNDARIES) and root in ("", *entry.inflection.split("_")):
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


def _words_in(path: Path) -> Iterator[str]:
    return (word for row in read_table(path) for word in row.fields[0].lower().split())


def _marked(word: str) -> tuple[str, Points]:
    marks = enumerate(re.finditer(f"[{MAJOR}{MINOR}]", word))
    points = tuple(Point(mark.start() - number, mark[0] == MAJOR) for number, mark in marks)
    return word.replace(MAJOR, "").replace(MINOR, ""), points
