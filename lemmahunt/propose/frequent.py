"""The cohorts of frequent word forms, worked out at build time by the very cascade that they stand in for."""

import gc
import marshal
import multiprocessing
import os
import re
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lemmahunt.annotation import Word
from lemmahunt.automata.lexicon import Lexicon
from lemmahunt.automata.store import checksums, has_file, open_database
from lemmahunt.automata.tables import GRAMMARS, grammar_path
from lemmahunt.propose.cascade import Cascade
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.reading import Cohort, Part, Reading, capitalized
from lemmahunt.propose.search import SETTINGS, Grammar

if TYPE_CHECKING:
    from lemmahunt.compile.workshop import Workshop

FILE = "frequent.sqlite"
_MARSHAL_VERSION = 4
_LIKELY_CHOSEN = 3.0
"""Readings this close to the best are stored with their parts; for another, they are found when it is chosen."""
_BATCH, _MOST_WORKERS = 500, 4
_new = tuple.__new__


def stamp(lang: str) -> int:
    """Changes with anything that a cohort depends on."""
    sources = [GRAMMARS / SETTINGS, *grammar_path(lang, "").glob("*.tsv"), *Path(__file__).parent.glob("*.py")]
    built = sorted(item for item in checksums(lang).items() if item[0] != FILE)
    return zlib.crc32(repr([built, sorted(zlib.crc32(path.read_bytes()) for path in sources)]).encode())


class FrequentParts:
    """The atoms of the listed words that frequent forms are made of; rarer forms and new compounds need them too."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._execute = database.execute
        self.is_filled = bool(self._execute("SELECT 1 FROM parts LIMIT 1").fetchone())

    def get(self, key: str) -> tuple[Part, ...] | None:
        row = self._execute("SELECT data FROM parts WHERE key = ?", [key]).fetchone()
        return tuple(_new(Part, fields) for fields in marshal.loads(row[0])) if row else None


class FrequentCohorts:
    def __init__(self, database: sqlite3.Connection, shapes: Sequence[Any]) -> None:
        self._execute = database.execute
        self._shapes = shapes
        self.parts = FrequentParts(database)

    def get(self, form: str, initial: bool) -> Cohort | None:
        if not form.isalpha() or not (
            row := self._execute("SELECT data FROM cohorts WHERE form = ?", [form]).fetchone()
        ):
            return None
        cluster, share, *places = marshal.loads(row[0])
        readings = []
        for norm, lemma, shape, weight, confidence, members in places[initial] or places[0]:
            pos, features, stage, flags, words = self._shapes[shape]
            head = norm or form, lemma or form, pos, features, weight, stage, flags
            readings.append(_new(Reading, (*head, (), (), words, confidence, members, ())))
        return Cohort(form, initial, tuple(readings), cluster, share)


@cache
def load_frequent(lang: str) -> FrequentCohorts | None:
    """None where the table is absent or older than the grammar: the cascade gives the same, only slower."""
    if not has_file(lang, FILE):
        return None
    database = open_database(lang, "frequent")
    stored, shapes = database.execute("SELECT stamp, shapes FROM head").fetchone()
    if stored != stamp(lang):
        return None
    return FrequentCohorts(
        database, [(*shape[:4], tuple(Word(*w) for w in shape[4])) for shape in marshal.loads(shapes)]
    )


def compile_frequent(shop: "Workshop") -> None:
    forms = list(dict.fromkeys(_frequent_forms(_cascade(shop.lang).grammar)))
    batches = [(shop.lang, forms[start : start + _BATCH]) for start in range(0, len(forms), _BATCH)]
    shapes: dict[object, int] = {}
    rows, parts = [], {}
    with multiprocessing.get_context("spawn").Pool(
        min(len(os.sched_getaffinity(0)), _MOST_WORKERS), gc.disable
    ) as pool:
        for batch, new_parts in pool.imap(_analysed, batches):
            parts.update(new_parts)
            for form, cluster, share, *places in batch:
                short = [[(*r[:2], shapes.setdefault(r[2], len(shapes)), *r[3:]) for r in place] for place in places]
                rows.append((form, marshal.dumps((cluster, share, *short), _MARSHAL_VERSION)))
    with closing(sqlite3.connect(shop.target(FILE))) as database, database:
        database.executescript(
            """CREATE TABLE head (stamp, shapes);
            CREATE TABLE cohorts (form PRIMARY KEY, data) WITHOUT ROWID;
            CREATE TABLE parts (key PRIMARY KEY, data) WITHOUT ROWID"""
        )
        database.executemany("INSERT INTO parts VALUES (?, ?)", sorted(parts.items()))
        database.execute(
            "INSERT INTO head VALUES (?, ?)", [stamp(shop.lang), marshal.dumps(list(shapes), _MARSHAL_VERSION)]
        )
        database.executemany("INSERT INTO cohorts VALUES (?, ?)", sorted(rows))


def _frequent_forms(grammar: Grammar) -> Iterator[str]:
    """Each casing of each listed word that is frequent enough in that casing."""
    if not grammar.facts.rows("stored-up-to"):
        return
    folded = re.compile("|".join(c.casefold() for c in grammar.lexicon.letters if c.casefold() != c) or "$^")
    shouted = {text for text, _ in grammar.usage.cased_forms(grammar.facts.number("stored-in-capitals"))}
    yield from sorted(text.upper() for text in shouted if len(text) > 1 and text.isalpha())
    for text, is_capital in grammar.usage.cased_forms(grammar.facts.number("stored-up-to")):
        # The table folds case, so the lexicon says which spellings stand behind a word.
        variants = (a for a in grammar.lexicon.words(text) if a.tags.is_variant) if folded.search(text) else ()
        standard = {grammar.lexicon.standard_text(text, analysis) for analysis in variants}
        for word in sorted({text, *(word for word in standard if word.casefold() == text)}):
            yield from [capitalized(word) if is_capital else word] * word.isalpha()


@cache
def _cascade(lang: str) -> Cascade:
    return Cascade(Grammar(Lexicon(lang)))


def _analysed(batch: tuple[str, list[str]]) -> tuple[list[tuple[Any, ...]], dict[str, bytes]]:
    cascade, rows, parts = _cascade(batch[0]), [], {}

    def keep(key: str, atoms: tuple[Part, ...]) -> None:
        parts[key] = marshal.dumps(tuple(map(tuple, atoms)), _MARSHAL_VERSION)

    if COMPOUND in cascade.grammar.facts.pairs("stages"):
        cascade.grammar.formation.on_new = keep
    for form in batch[1]:
        search = cascade.search(form)
        inside = cascade.cohort_of(search, False)
        first = cascade.cohort_of(search, True) if form[0].isupper() else inside
        likely = {
            reading[:3]: reading
            for cohort in (inside, first)
            for reading in cohort.readings
            if reading.weight < cohort.readings[0].weight + _LIKELY_CHOSEN or not reading.parts
        }
        members = {key: cascade.member_lemmas(reading) for key, reading in likely.items()}
        one, two = ([_packed(form, r, members.get(r[:3])) for r in cohort.readings] for cohort in (inside, first))
        rows.append((form, inside.cluster, inside.capital_share, one, two if two != one else []))
    return rows, parts


def _packed(form: str, reading: Reading, members: tuple[str, ...] | None) -> tuple[Any, ...]:
    shape = reading.pos, reading.features, reading.stage, reading.flags, tuple(map(tuple, reading.words))
    norm, lemma = ("" if text == form else text for text in reading[:2])
    return norm, lemma, shape, reading.weight, reading.confidence, members
