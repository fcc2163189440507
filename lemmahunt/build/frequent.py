"""The last step of the build: runs the cascade on frequent word forms, and stores what `propose.frequent` reads."""

import gc
import multiprocessing
import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from lemmahunt.automata.keyed import keyed_bytes
from lemmahunt.automata.lexicon import Lexicon
from lemmahunt.compile.compilation import Compilation
from lemmahunt.propose.cascade import Cascade
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.frequent import FILE, HEAD, stamp
from lemmahunt.propose.reading import Part, Reading, capitalized
from lemmahunt.propose.search import Grammar

_LIKELY_CHOSEN = 3.0
"""Readings this close to the best are stored with their parts; for another, they are found when it is chosen."""
_BATCH, _MOST_WORKERS = 500, 4


def compile_frequent(compilation: Compilation) -> None:
    forms = sorted({*_frequent_forms(_cascade(compilation.name).grammar)}, key=lambda form: (form.lower(), form))
    batches = [(compilation.name, forms[start : start + _BATCH]) for start in range(0, len(forms), _BATCH)]
    shapes: dict[object, int] = {}
    table: dict[str, Any] = {}
    workers = max(1, min(os.cpu_count() or 1, _MOST_WORKERS, len(batches)))
    with multiprocessing.get_context("spawn").Pool(workers, gc.disable) as pool:
        for rows, parts in pool.imap(_analysed, batches):
            table |= parts
            for form, *head, inside, first in rows:
                short = [[(*r[:2], shapes.setdefault(r[2], len(shapes)), *r[3:]) for r in p] for p in (inside, first)]
                table[form] = *head, short[0], short[1] or None
    compilation.target(FILE).write_bytes(keyed_bytes(table | {HEAD: (stamp(compilation.name), list(shapes))}))


def _frequent_forms(grammar: Grammar) -> Iterator[str]:
    """Each casing of each listed word that is frequent enough in that casing."""
    if not grammar.settings.rows("stored-up-to"):
        return
    folded = re.compile("|".join(c.casefold() for c in grammar.lexicon.letters if c.casefold() != c) or "$^")
    shouted = {text for text, _ in grammar.usage.cased_forms(grammar.settings.number("stored-in-capitals"))}
    yield from (text.upper() for text in shouted if len(text) > 1 and text.isalpha())
    for text, is_capital in grammar.usage.cased_forms(grammar.settings.number("stored-up-to")):
        # The table folds case, so the lexicon says which spellings stand behind a word.
        variants = (a for a in grammar.lexicon.words(text) if a.tags.is_variant) if folded.search(text) else ()
        standard = {grammar.lexicon.standard_text(text, analysis) for analysis in variants}
        for word in {text, *(word for word in standard if word.casefold() == text)}:
            yield from [capitalized(word) if is_capital else word] * word.isalpha()


@cache
def _cascade(lang: str) -> Cascade:
    return Cascade(Grammar(Lexicon(lang)))


def _analysed(batch: tuple[str, list[str]]) -> tuple[list[tuple[Any, ...]], dict[str, Any]]:
    cascade, rows, parts = _cascade(batch[0]), [], {}

    def keep(key: str, atoms: tuple[Part, ...]) -> None:
        parts[key] = [tuple(atom[:-1]) for atom in atoms]

    if COMPOUND in cascade.grammar.settings.pairs("stages"):
        cascade.grammar.formation.on_new = keep
    for search in cascade.settled_searches(batch[1]):
        form = search.form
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
        words = [form.casefold(), *(r.norm for r in search.found), *(m for some in members.values() for m in some)]
        sources = _beyond(form, [*words, *(part.lemma for reading in likely.values() for part in reading.parts)])
        rows.append((form, inside.cluster, inside.capital_share, sources, one, two if two != one else []))
    return rows, parts


def _beyond(form: str, words: Iterable[str]) -> str:
    """The words that are not within the form's own letters."""
    return " ".join(sorted({word.lower() for word in words if word.lower() not in form.lower()}))


def _packed(form: str, reading: Reading, members: tuple[str, ...] | None) -> tuple[Any, ...]:
    shape = reading.pos, reading.features, reading.stage, reading.flags, tuple(map(tuple, reading.words))
    norm, lemma = (None if text == form else text for text in reading[:2])
    return norm, lemma, shape, reading.weight, None if reading.confidence == 1 else reading.confidence, members
