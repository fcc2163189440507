"""Reads gender-inclusive spellings with the transducer of `gender.tsv`."""

import re
from collections.abc import Iterator

from lemmahunt.automata.paths import acceptor, compose, outputs
from lemmahunt.automata.tables import Settings
from lemmahunt.automata.tagset import tag_names
from lemmahunt.propose.formation import COMPOUND, GENDER
from lemmahunt.propose.listed import flagged, grouped, reading_of
from lemmahunt.propose.reading import Part, Reading, capitalized
from lemmahunt.propose.search import Grammar, Search

_SHORTEST_BASE = 3


class Gender:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._facts = facts = Settings(grammar.path("gender.tsv"))
        self._star = facts.words("separators")[0]
        self._separators = frozenset(separator[0] for separator in facts.words("separators"))
        suffixes = list(facts.pairs("suffixes"))
        self._capital = re.compile(rf"(?<=[^\W\d_])(?={'|'.join(map(capitalized, suffixes))})")
        self._bases = [(set(tag_names(tags)), float(weight)) for tags, weight in facts.pairs("base-tags").items()]

    def __call__(self, search: Search) -> Iterator[Reading]:
        form = search.form
        if form.isalpha() and (form[1:].islower() or form.isupper()):
            return
        text = (form if self._separators.intersection(form) else self._capital.sub(self._star, form, 1)).lower()
        if self._separators.isdisjoint(text) or not self._grammar.lexicon.can_spell(re.sub(r"[\W_]", "", text)):
            return
        nouns = []
        for path, weight in outputs(compose(acceptor(text), self._grammar.lexicon.automaton("gender"))):
            if "\t" not in path:
                yield from self._two_endings(search, path)
            elif len(path.partition("\t")[0]) >= _SHORTEST_BASE:
                nouns += self._nouns(search, text, weight + self._facts.number("weight"), *path.split("\t"))
        yield from nouns

    def _two_endings(self, search: Search, plain: str) -> Iterator[Reading]:
        lexicon, allowed = self._grammar.lexicon, set(self._facts.words("ending-tags"))
        for group in grouped(a for a in lexicon.words(plain) if allowed.intersection(a.tags.names)):
            reading = reading_of(plain, group, lexicon, GENDER)
            norm = capitalized(search.text) if reading.norm[0].isupper() else search.text
            yield reading._replace(norm=norm, weight=reading.weight + self._facts.number("weight"), flags=(GENDER,))

    def _nouns(
        self, search: Search, text: str, weight: float, base: str, cut: str, labels: str, rest: str
    ) -> Iterator[Reading]:
        tags = self._grammar.lexicon.tagset.sort(labels)
        end = next(place for place, letter in enumerate(text) if letter in self._separators)
        form = search.form if search.form[1:].lower() != search.form[1:] and not search.form.isupper() else search.text
        form = capitalized(form)
        stem = form[: end - len(cut)] + self._star
        if not (found := self._base(form[: form.rfind("-", 0, end) + 1], base)):
            if cut or base != text[:end]:
                return
            found = (self._facts.number("unknown-base"), (Part(base, form[:end], "", 0),))
        weight, parts = weight + found[0], found[1]
        if not rest:
            lemma = stem + self._facts.text("lemma-suffix")
            yield Reading(form, lemma, tags.pos, (tags.features,), weight, GENDER, (GENDER,), parts)
            return
        front = stem + re.sub(r"^\W+|^_", "", text[end : -len(rest)]) + "-" * rest.startswith("-")
        head = form[-len(rest) :].lstrip("-")
        for reading in self._grammar.sound_readings(capitalized(head)) if len(head) >= _SHORTEST_BASE else ():
            if reading.parts:
                lemma = front + (reading.lemma if rest.startswith("-") else reading.lemma.lower())
                flags = flagged(reading, GENDER, COMPOUND)
                yield Reading(
                    form,
                    lemma,
                    reading.pos,
                    reading.features,
                    weight + reading.weight,
                    GENDER,
                    flags,
                    parts + reading.parts,
                )
        if not head:
            yield Reading(
                form,
                stem + self._facts.text("lemma-suffix"),
                self._grammar.facts.text("suspended"),
                ((),),
                weight,
                GENDER,
                (GENDER,),
                parts,
            )

    def _base(self, hyphenated: str, base: str) -> tuple[float, tuple[Part, ...]] | None:
        """The weight and parts of the best reading that may take a suffix."""
        word = base[len(hyphenated) :]
        fitting = [
            (reading.weight + extra, reading.parts)
            for spelling in (capitalized(word), word)
            for reading in (self._grammar.sound_readings(spelling) if word else ())
            for tags, extra in self._bases
            if reading.parts
            and reading.norm == spelling
            and any(
                tags - {reading.pos} <= set(b) | set(reading.parts[-1].analysis.split("+")) for b in reading.features
            )
            and reading.pos in tags
        ]
        return min(fitting, default=None)
