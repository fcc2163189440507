"""Looks words up in the compiled lexicon, and generates them from it."""

import json
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, cached_property, lru_cache
from os.path import commonprefix
from typing import Any, NamedTuple

from lemmahunt.automata.edits import appending
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.search import best_weight, find_paths
from lemmahunt.automata.store import has_file, open_database, read_automaton, read_text
from lemmahunt.automata.tagset import FIRST_TAG, Tags, load_tagset

LONGEST_WORD = 100
"""Longer tokens are not looked up, which keeps the time for any token within bounds."""
_CACHED_WORDS = 8192
_new: Any = tuple.__new__
_LETTERS = re.compile(f"[^{chr(FIRST_TAG)}-{chr(0x10FFFF)}]+")


class Analysis(NamedTuple):
    lemma: str
    tags: Tags
    weight: float
    labels: str
    """The upper side as the automata write it."""


class Entry(NamedTuple):
    """A line of a stem file."""

    upper: str
    lower: str
    inflection: str
    weight: float
    place: str


class Lexicon:
    """The words of a language. All surface forms are in lower case; lemmas have their true case."""

    def __init__(
        self,
        lang: str,
        automata: Mapping[str, Callable[[], Automaton]] | None = None,
        entries: Mapping[str, list[Entry]] | None = None,
        own_forms: Iterable[str] = (),
    ) -> None:
        """`automata` make stand-ins for the compiled ones of the same name; the rest says what they have gained."""
        self.lang = lang
        self.own_forms = frozenset(own_forms)
        self.tagset = load_tagset(lang)
        self.letters = frozenset(json.loads(read_text(lang, "letters.json")))
        self._makers = automata or {}
        self._automata: dict[str, Automaton] = {}
        self._own_entries = entries or {}
        self.analyses = lru_cache(_CACHED_WORDS)(self._analyses)
        """All readings of a lower-case string, atoms and variants too, best first."""

    def automaton(self, name: str) -> Automaton:
        if name not in self._automata:
            self._automata[name] = self._makers[name]() if name in self._makers else read_automaton(self.lang, name)
        return self._automata[name]

    def can_spell(self, text: str) -> bool:
        return 0 < len(text) <= LONGEST_WORD and self.letters.issuperset(text)

    def _analyses(self, text: str) -> tuple[Analysis, ...]:
        if not self.can_spell(text):
            return ()
        split, paths = self.tagset.split, find_paths(text, self.automaton("analyser"))
        return tuple([_new(Analysis, split(path[0]) + (path[1], path[0])) for path in paths])

    def words(self, text: str) -> list[Analysis]:
        """The readings that can stand alone."""
        return [analysis for analysis in self.analyses(text) if not analysis.tags.is_atom]

    def form_weight(self, word: str) -> float | None:
        """The weight of a standard word form in any casing; None if it is not listed."""
        text = word.lower()
        return best_weight(text, self.automaton("forms")) if self.can_spell(text) else None

    def standard_text(self, text: str, analysis: Analysis) -> str:
        """The spelling that a variant stands for."""
        if not analysis.tags.is_variant:
            return text
        variants = self.tagset.encode(name for name in analysis.tags.names if self.tagset[name].role == "variant")
        forms = self.surfaces(analysis.labels.translate(dict.fromkeys(map(ord, variants))))
        return max(
            forms, key=lambda form: (len(commonprefix([form.casefold(), text.casefold()])), -len(form)), default=text
        )

    def surfaces(self, labels: str) -> list[str]:
        return [path.output for path in find_paths(labels, self.automaton("generator"))]

    def paradigm(self, lemma: str) -> list[tuple[str, Analysis]]:
        """Each form of a lemma with its reading, atoms and variants too."""
        return self._cells(lemma) if 0 < len(lemma) <= LONGEST_WORD and max(lemma) < chr(FIRST_TAG) else []

    def paradigm_of(self, analysis: str) -> list[tuple[str, Analysis]]:
        """The same for the lemma of a shown analysis. That of a suffix has a tag in front."""
        labels = self.tagset.labels(analysis)
        return self._cells(labels[: max((match.end() for match in _LETTERS.finditer(labels)), default=1)])

    def _cells(self, front: str) -> list[tuple[str, Analysis]]:
        paths = find_paths(front, self.automaton("generator"), self._any_tags)
        return [(path.output, self.parsed(path.meant, path.weight)) for path in paths]

    def entries(self, lemma: str) -> Iterator[Entry]:
        """The entries that a lemma may come from: those whose letters it begins with, longest first."""
        for length in range(len(lemma), -1, -1) if has_file(self.lang, "entries.sqlite") else ():
            yield from self._own_entries.get(key := lemma[:length], [])
            yield from self._entries("WHERE key = ?", key)

    def all_entries(self) -> Iterator[Entry]:
        """Those of the compiled stem files."""
        return self._entries("") if has_file(self.lang, "entries.sqlite") else iter(())

    def _entries(self, condition: str, *values: str) -> Iterator[Entry]:
        query = "SELECT key, upper, lower, class, weight, path, line FROM entries JOIN files ON file = files.number "
        for key, upper, lower, name, weight, path, line in self._index.execute(query + condition, values):
            upper = key if upper is None else upper
            yield Entry(upper, upper if lower is None else lower, name, weight, f"{path}:{line}")

    def shown(self, analysis: Analysis) -> str:
        lemma, tags, _, labels = analysis
        return lemma + tags.shown if lemma and labels.startswith(lemma) else self.tagset.show(labels)

    def parsed(self, labels: str, weight: float) -> Analysis:
        lemma, tags = self.tagset.split(labels)
        return _new(Analysis, (lemma, tags, weight, labels))

    @cached_property
    def _index(self) -> sqlite3.Connection:
        return open_database(self.lang, "entries")

    @cached_property
    def _any_tags(self) -> Automaton:
        return appending(self.tagset.label.values(), self.automaton("generator").symbols())


def cased(text: str, lemma: str, is_capital: bool) -> str:
    """A lower-case form with the capitals of its lemma."""
    if lemma[1:] != lemma[1:].lower():
        shared = len(commonprefix([lemma.lower(), text]))
        text = lemma[:shared] + text[shared:]
        if shared > 1 and lemma[0].islower():  # iPad
            return text
    return text[0].upper() + text[1:] if (is_capital or lemma[:1].isupper()) and len(text[0].upper()) == 1 else text


@cache
def load_lexicon(lang: str) -> Lexicon:
    return Lexicon(lang)
