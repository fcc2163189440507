"""Joins boundaries and syllables to the points of a word, and writes the safe ones into a text."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from lemmahunt.apps.hyphenate.boundaries import Boundaries, shifted
from lemmahunt.apps.hyphenate.decisions import HyphenationDecisions
from lemmahunt.apps.hyphenate.loans import Loans
from lemmahunt.apps.hyphenate.points import Point, Points, shared
from lemmahunt.apps.hyphenate.styles import STYLES, applied, changes, written
from lemmahunt.apps.hyphenate.syllables import BREAKS, ORTHOGRAPHIES, Syllables
from lemmahunt.apps.hyphenate.words import Letters, WordFinder
from lemmahunt.apps.word_structure import is_all_listed
from lemmahunt.automata.lexicon import LONGEST_WORD
from lemmahunt.automata.tables import GRAMMARS, SettingsTable, grammar_path
from lemmahunt.errors import InputError
from lemmahunt.pickling import MadeAgain, WordFiles
from lemmahunt.pipeline import Analyzer
from lemmahunt.read.mixed import blocks
from lemmahunt.read.records import Record
from lemmahunt.structure.tree import lowered
from lemmahunt.texts import as_text, is_missing
from lemmahunt.write.changes import Change

_CACHED_WORDS = 40_000
_SHORTEST_WORD = 4


class Ambiguity(NamedTuple):
    """A word whose readings are broken in different places. All are written in the style `marks`."""

    word: str
    offset: int
    """Where the word begins in the text."""
    safe: str
    readings: tuple[str, ...]


class Hyphenator(MadeAgain):
    """Marks where words may be broken, at the points that all their plausible readings share.

    `orthography` is `new` or `old`. `breaks` chooses where the new rules allow two: `customary`, `spoken`,
    `etymological` or `both`. `major_only` keeps only the points between the members of compounds. `user_words` are
    files with a user's own stems, and `decisions` is the file in which `decide` remembers. `ask` is called once for
    each ambiguous word, and returns the word with its marks, or `None` to keep to the safe points.
    A word with fewer letters than `shortest_word` stays whole, and a point leaves at least `shortest_left` letters
    of the word before it and `shortest_right` after it.
    """

    def __init__(
        self,
        lang: str = "de",
        *,
        orthography: str = "new",
        user_words: WordFiles = None,
        breaks: str = "customary",
        major_only: bool = False,
        decisions: Path | str | None = None,
        ask: Callable[[Ambiguity], str | None] | None = None,
        shortest_word: int = 1,
        shortest_left: int = 1,
        shortest_right: int = 1,
    ) -> None:
        _check("orthography", orthography, ORTHOGRAPHIES)
        _check("breaks", breaks, BREAKS)
        _check("language", lang, sorted(path.parent.name for path in GRAMMARS.glob("*/syllables.txt")))
        if orthography == "old" and breaks in ("spoken", "both"):
            raise InputError(f"the old orthography has only the etymological break, so breaks cannot be '{breaks}'")
        decisions = Path(decisions) if decisions else None
        rules = {"orthography": orthography, "breaks": breaks, "major_only": major_only}
        shortest = {"shortest_word": shortest_word, "shortest_left": shortest_left, "shortest_right": shortest_right}
        user_words = self._remember(lang, user_words, decisions=decisions, ask=ask, **rules, **shortest)
        analyzer = Analyzer(lang, user_words=user_words)
        grammar = analyzer.grammar
        self._lexicon, self._usage = grammar.lexicon, grammar.usage
        self._settings = SettingsTable(grammar_path(lang, "hyphenation.tsv"))
        self._boundaries = Boundaries(analyzer, self._settings)
        self._loans = Loans(self._boundaries.parser, self._settings)
        self._syllables = Syllables(grammar.path("syllables.txt"), orthography, breaks)
        loan_syllables = Syllables(grammar.path("syllables.txt"), orthography, breaks, for_loans=True)
        self._stem_points, self._loan_points = (
            lru_cache(_CACHED_WORDS)(rules.points) for rules in (self._syllables, loan_syllables)
        )
        self._dropped = re.compile(self._settings.text("dropped-consonant")) if orthography == "old" else None
        self._decisions = HyphenationDecisions(decisions, orthography)
        self._major_only, self._ask = major_only, ask
        self._shortest_word, self._shortest_left, self._shortest_right = shortest_word, shortest_left, shortest_right
        self._asked: set[str] = set()
        self._finder = WordFinder(lang)
        self._readings = lru_cache(_CACHED_WORDS)(self._word_readings)

    def text(self, text: str, style: str = "marks") -> str:
        """The text with its safe points, in the style `marks`, `soft`, `tex` or `html`. All else stays as it is."""
        _check("style", style, STYLES)
        if is_missing(text):
            return text
        text = as_text(text)
        return applied(text, self._changes(self._finder.in_text(text, style == "tex"), style))

    def changes(self, record: Record, style: str = "marks") -> Iterator[Change]:
        """The safe points as changes to the text of a record, for the reader's formats."""
        _check("style", style, STYLES)
        return self._changes(self._words(record, style), style)

    def _words(self, record: Record, style: str) -> Iterator[Letters]:
        """A post in a table or in JSON may hold markup that no reader has taken out."""
        return (
            self._finder.in_prose(record)
            if record.is_prose
            else self._finder.in_text(record.text or "", style == "tex")
        )

    def _changes(self, words: Iterable[Letters], style: str) -> Iterator[Change]:
        for word in words:
            if self._ask and lowered(word.plain) not in self._asked and (ambiguity := self._ambiguity(word)):
                self._asked.add(lowered(word.plain))
                if answer := self._ask(ambiguity):
                    self.decide(word.plain, answer)
            yield from changes(word, shared(self._readings(word.plain)), style)

    def word(self, word: str, style: str = "marks") -> str:
        """One word with its safe points: `Wort=zer-le-gung`."""
        return self.text(word, style)

    def stream(self, lines: Iterable[str], style: str = "marks") -> Iterator[str]:
        """Like `text`, for lines with their ends, in pieces that keep memory flat."""
        _check("style", style, STYLES)
        for records in blocks(lines, self._finder.options, style == "tex"):
            yield applied(
                "".join(record.raw for record in records), self._changes(self._finder.in_records(records), style)
            )

    def ambiguities(self, text: str | Record, style: str = "marks") -> list[Ambiguity]:
        """The words that have unsafe points, each with its readings, likeliest first."""
        _check("style", style, STYLES)
        words = self._words(text if isinstance(text, Record) else Record(1, plain := as_text(text), plain), style)
        return [ambiguity for word in words if (ambiguity := self._ambiguity(word))]

    def decide(self, word: str, marked: str) -> None:
        """From now on break the word as in `marked`, such as `Wach=stu-be`, and remember that in `decisions`."""
        self._decisions.remember(word, marked)
        self._readings.cache_clear()

    def _told(self) -> tuple[tuple[str, Points], ...]:
        return tuple(self._decisions.points.items())

    def _tell(self, told: tuple[tuple[str, Points], ...]) -> None:
        self._decisions.points.update(told)

    def _ambiguity(self, word: Letters) -> Ambiguity | None:
        if len(readings := self._readings(word.plain)) < 2:
            return None
        safe, *marked = (written(word.plain, points, "marks") for points in (shared(readings), *readings))
        return Ambiguity(word.plain, word.spans[0][0], safe, tuple(marked))

    def _word_readings(self, word: str) -> list[Points]:
        """The points of each plausible reading, for the readings that differ in their places."""
        text = lowered(word)
        if len(text) < self._shortest_word:
            return [()]
        if (decided := self._decisions.exact(text)) is not None:
            readings = [decided]
        elif not _SHORTEST_WORD <= len(text) <= LONGEST_WORD or self._is_acronym(word):
            return [()]
        else:
            readings = self._decisions.narrowed(text, [self._points(text, cuts) for cuts in self._cuts(text)])
        distinct: dict[tuple[tuple[int, str], ...], Points] = {}
        for every in readings:
            points = tuple(p for p in every if self._shortest_left <= p.position <= len(text) - self._shortest_right)
            distinct.setdefault(tuple((point.position, point.ending) for point in points), points)
        kept = (tuple(p for p in points if p.major or not self._major_only) for points in distinct.values())
        return list(dict.fromkeys(kept))

    def _is_acronym(self, word: str) -> bool:
        if not word.removesuffix("s").isupper() or len(word) > self._settings.number("longest-acronym"):
            return False
        readings = self._lexicon.words(word.lower())
        return not readings or readings[0].lemma.isupper()

    def _cuts(self, text: str) -> list[Points]:
        if self._dropped:
            places = [double.start() + 1 for double in self._dropped.finditer(text)]
            if found := list(self._with_third_consonant(text, places)):
                return found
        return list(self._boundaries.readings(text))

    def _with_third_consonant(self, text: str, places: Sequence[int]) -> Iterator[Points]:
        """The readings in which a boundary lies at each of the doubled consonants, or at one."""
        parser = self._boundaries.parser
        for chosen in [list(places)] * (len(places) > 1) + [[place] for place in places]:
            full = "".join(2 * letter if place in chosen else letter for place, letter in enumerate(text))
            joints = [place + number for number, place in enumerate(chosen, 1)]
            cuts = self._boundaries.points(tree := parser.structures(full)[0])
            is_compound = {cut.position for cut in cuts if cut.major}.issuperset(joints) and is_all_listed(tree)
            if is_compound and parser.unusualness(full) < parser.unusualness(text):
                yield tuple(
                    Point(at - sum(joint <= at for joint in joints), major, 2 * full[at] * (at in joints))
                    for at, major, _ in cuts
                )
                return

    def _doubtful(self, text: str) -> set[int]:
        tags = [analysis.tags.pos for analysis in self._lexicon.words(text)]
        names = self._settings.words("name-tags")
        if tags and tags[0] not in (*names, *self._settings.words("foreign-tags")):
            return set()
        usage = self._usage[text]
        here, abroad = usage.weight, usage.foreign_weight
        is_foreign = abroad is not None and (here is None or abroad < here - self._settings.number("commoner-abroad"))
        return self._syllables.doubtful(text, bool(tags) and tags[0] in names, is_foreign)

    def _points(self, text: str, cuts: Points) -> Points:
        points: list[Point] = []
        doubtful = self._doubtful(text)
        edges = [Point(0), *cuts, Point(len(text))]
        for before, cut, after in zip(edges[:], cuts, edges[2:], strict=False):
            stem = text[before.position : after.position]
            if not cut.ending and self._syllables.is_optional(stem, cut.position - before.position):
                edges.remove(cut)
        stems = [text[start.position : end.position] for start, end in pairwise(edges)]
        for (start, end), stem, is_loan in zip(pairwise(edges), stems, self._loans.among(stems), strict=True):
            inner = shifted((self._loan_points if is_loan else self._stem_points)(stem), start.position)
            points += (point for point in inner if point.position not in doubtful)
            if 1 < end.position < len(text) - 1:
                points.append(end)
        return tuple(points)


def _check(name: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise InputError(f"hyphenation has no {name} '{value}'; choose from: {', '.join(choices)}")
