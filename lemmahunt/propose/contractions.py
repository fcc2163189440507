"""Splits a clitic from any host that the grammar allows, with any apostrophe or none."""

import math
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.propose.listed import CORRECTED, flagged, grouped, listed_readings, reading_of
from lemmahunt.propose.reading import Edit, Reading
from lemmahunt.propose.search import NOTHING, Findings, Grammar, Search
from lemmahunt.propose.tables import CONTRACTION, corrected, joined, meanings

_SHORTEST_HOST = 2


class Clitic(NamedTuple):
    ending: str
    word: str
    pos: str
    weights: tuple[float, float]
    hosts: list[set[str]]


class Contractions:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        settings = SettingsTable(grammar.path("contractions.tsv"))
        self._apostrophe, *others = settings.words("apostrophes")
        self._apostrophes = re.compile("|".join(map(re.escape, others)) or "(?!)")
        self._meanings = cache(lambda word: meanings(word, grammar))
        self._stray = settings.number("stray-apostrophe")
        self._common, self._rare = settings.number("common-clitic"), settings.number("rare-clitic")
        self._unlikely = settings.number("unlikely-contraction")
        self._foreign_gap, self._unexplained = map(grammar.settings.number, ("foreign-gap", "unexplained"))
        self._tags = settings.pairs("tags")
        self._clitics: dict[str, list[Clitic]] = {}
        """By their last letter."""
        for row in settings.rows("clitic"):
            if len(words := row.fields[1].split()) < 6:
                raise row.fault("expected an ending, a word, its tag, two weights and the hosts")
            weights = row._replace(fields=words).number(3), row._replace(fields=words).number(4)
            clitic = Clitic(words[0], words[1], words[2], weights, [set(h.split("+")) for h in words[5:]])
            self._clitics.setdefault(clitic.ending[-1], []).append(clitic)

    def __call__(self, search: Search) -> Findings:
        is_plain = search.text.isalpha() and search.text.isascii()
        text = search.text if is_plain else self._apostrophes.sub(self._apostrophe, search.text)
        found = list(self._without_apostrophe(search, text)) if self._apostrophe in text else []
        is_known, likely = False, [reading.weight for reading in found]
        for clitic in self._clitics.get(text[-1:], ()):
            if not text.endswith(clitic.ending):
                continue
            front = text.removesuffix(clitic.ending)
            host = front.removesuffix(self._apostrophe)
            is_marked = host != front
            weight, is_rare = clitic.weights[is_marked], not is_marked and clitic.weights[0] >= self._rare
            if len(host) < _SHORTEST_HOST or front.endswith(clitic.ending):  # a doubled letter is a slip
                continue
            # Without an apostrophe, a listed word is taken for itself unless the contraction is common.
            if not is_marked and search.is_known and weight >= self._common:
                continue
            if (is_rare or search.is_known and not is_marked) and not self._go_together(host, clitic):
                continue
            found += (readings := list(self._split(host, clitic, weight, search.text)))
            # With its apostrophe, a contraction can hardly be anything else.
            is_known |= bool(readings) and is_marked
            likely += [] if is_rare else [r.weight for r in readings if is_marked or r.weight < self._unlikely]
        return Findings(found, is_known, bool(likely) and search.is_mostly(min(likely))) if found else NOTHING

    def _go_together(self, host: str, clitic: Clitic) -> bool:
        return bool(self._grammar.lexicon.form_weight(host) and self._grammar.word_pairs.weight(host, clitic.word))

    def _split(self, host: str, clitic: Clitic, weight: float, typed: str) -> Iterator[Reading]:
        lexicon = self._grammar.lexicon
        hosts = [a for a in lexicon.words(host) if any(tags.issubset(a.tags.names) for tags in clitic.hosts)]
        usage = self._grammar.usage[host]
        if (usage.foreign_weight or math.inf) < (usage.weight or math.inf) + self._foreign_gap:
            # A name or a foreign word takes 's too, and only happens to be a rare verb form: Perl's.
            hosts = [a for a in hosts if a.weight < (usage.weight or math.inf) + self._unexplained]
        for group in grouped(hosts):
            options = self._meanings(clitic.word)
            word = next((reading for reading in options if reading.pos == clitic.pos), options[0])
            edit = Edit(CONTRACTION, len(host), typed[len(host) :], f" {clitic.word}", weight)
            reading = corrected(reading_of(host, group, lexicon, ""), CONTRACTION, weight, [edit])
            yield joined(reading, [word], self._tags, self._grammar)._replace(flags=flagged(reading, CONTRACTION))

    def _without_apostrophe(self, search: Search, text: str) -> Iterator[Reading]:
        place = text.index(self._apostrophe)
        if text != search.text:
            for reading in listed_readings(text, self._grammar.lexicon, CONTRACTION):
                yield reading._replace(norm=reading.norm.replace(self._apostrophe, search.text[place]))
        for reading in listed_readings(text.replace(self._apostrophe, ""), self._grammar.lexicon, CONTRACTION):
            if place == len(text) - 1 and CORRECTED not in reading.flags:
                # It may mark a genitive, or close a quotation.
                yield reading._replace(norm=reading.norm + search.text[place], weight=reading.weight + self._stray)
            else:
                edit = Edit("apostrophe", place, search.text[place], "", self._stray)
                yield corrected(reading, CONTRACTION, self._stray, [edit])
