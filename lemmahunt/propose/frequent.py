"""The cohorts of frequent word forms, worked out at build time by the very cascade that they stand in for.

Only forms that need no search for edits are stored. Their readings depend on no word of the lexicon but those within
their own letters or their `sources`, so they stay right beside a user's words that are in neither.
"""

import re
import zlib
from collections.abc import Sequence
from functools import cache
from typing import Any

from lemmahunt import native
from lemmahunt.annotation import Word
from lemmahunt.automata.keyed import KeyedTable
from lemmahunt.automata.store import checksums, has_file, read_keyed
from lemmahunt.automata.tables import GRAMMARS, grammar_path
from lemmahunt.correct.profile import SETTINGS
from lemmahunt.propose.reading import Cohort, Part, Reading
from lemmahunt.propose.search import Grammar

FILE = "frequent.keyed"
HEAD = ""
"""The key of the stamp and the shapes. A form is its own key, and the key of a lemma's parts has spaces."""
_NOT_NEEDED = re.compile(rf"^{FILE}|^edit|^channel|^class-[tw]|\.work$")
_new: Any = tuple.__new__


def stamp(lang: str) -> int:
    """Changes with anything that a cohort depends on."""
    sources = [GRAMMARS / SETTINGS, *grammar_path(lang, "").glob("*.tsv")]
    sources += grammar_path(lang, "learned").glob("structure.tsv")
    sources += [path for package in ("propose", "structure") for path in native.PACKAGE.glob(f"{package}/*.py")]
    built = sorted(item for item in checksums(lang).items() if not _NOT_NEEDED.search(item[0]))
    return zlib.crc32(repr([built, sorted(zlib.crc32(path.read_bytes()) for path in sources)]).encode())


class Frequent:
    """The stored cohorts and parts that hold for one grammar, which may have a user's words."""

    def __init__(self, table: KeyedTable, shapes: Sequence[Any], grammar: Grammar) -> None:
        self._get = table.get
        self._shapes = shapes
        self._own_forms = grammar.lexicon.own_forms | {typed.lower() for typed, _ in grammar.corrections}
        self._own_sizes = sorted({*map(len, self._own_forms)})
        self._own_starts = {form[: self._own_sizes[0]] for form in self._own_forms}

    def cohort(self, form: str, initial: bool) -> Cohort | None:
        if not form.isalpha() or not (row := self._get(form)):
            return None
        cluster, share, sources, inside, first = row
        if self._own_forms and self._has_own_form(f"{form.lower()} {sources}"):
            return None
        readings = []
        for norm, lemma, shape, weight, confidence, members in first if initial and first else inside:
            pos, features, stage, flags, words = self._shapes[shape]
            norm, lemma, confidence = norm or form, lemma or form, 1.0 if confidence is None else confidence
            readings.append(
                _new(
                    Reading, (norm, lemma, pos, features, weight, stage, flags, (), (), words, confidence, members, ())
                )
            )
        return Cohort(form, initial, tuple(readings), cluster, share)

    def parts(self, key: str) -> tuple[Part, ...] | None:
        """The atoms of a listed word that a frequent form is made of; rarer forms and new compounds need them too."""
        if (rows := self._get(key)) is None or self._own_forms and self._has_own_form(key.partition(" ")[0].lower()):
            return None
        return tuple([_new(Part, (*fields, ())) for fields in rows])

    def _has_own_form(self, text: str) -> bool:
        shortest = self._own_sizes[0]
        for start in range(len(text) - shortest + 1):
            if text[start : start + shortest] in self._own_starts:
                for size in self._own_sizes:
                    if text[start : start + size] in self._own_forms:
                        return True
        return False


def load_frequent(grammar: Grammar) -> Frequent | None:
    """None where the table is absent or older than the grammar: the cascade gives the same, only slower."""
    stored = _stored(grammar.lexicon.lang)
    return Frequent(*stored, grammar) if stored else None


@cache
def _stored(lang: str) -> tuple[KeyedTable, list[Any]] | None:
    if not has_file(lang, FILE):
        return None
    table = read_keyed(lang, FILE)
    made_for, shapes = table.get(HEAD)
    if made_for != stamp(lang):
        return None
    return table, [(*shape[:4], tuple(Word(*word) for word in shape[4])) for shape in shapes]
