"""Reads gender-inclusive spellings with the transducer of `gender.tsv`."""

import re
from collections.abc import Iterator

from lemmahunt.automata.lexicon import Analysis
from lemmahunt.automata.search import find_paths
from lemmahunt.automata.tables import SettingsTable
from lemmahunt.automata.tagset import tag_names
from lemmahunt.propose.formation import COMPOUND, GENDER
from lemmahunt.propose.listed import grouped, reading_of
from lemmahunt.propose.reading import Part, Reading, capitalized
from lemmahunt.propose.search import Grammar, Search

_SHORTEST_BASE = 3


class Gender:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._settings = settings = SettingsTable(grammar.path("gender.tsv"))
        self._star = settings.words("separators")[0]
        self._separators = frozenset(separator[0] for separator in settings.words("separators"))
        self._closer = settings.text("closer")
        suffixes = list(settings.pairs("suffixes"))
        self._capital = re.compile(rf"(?<=[^\W\d_])(?={'|'.join(map(capitalized, suffixes))})")
        self._bases = [(set(tag_names(tags)), float(weight)) for tags, weight in settings.pairs("base-tags").items()]

    def __call__(self, search: Search) -> Iterator[Reading]:
        form = search.form
        if form.isalpha() and (form[1:].islower() or form.isupper()):
            return
        marked = form if self._separators.intersection(form) else self._capital.sub(self._star, form, 1)
        text = marked.lower().replace(self._closer, "")
        if self._separators.isdisjoint(text) or not self._grammar.lexicon.can_spell(re.sub(r"[\W_]", "", text)):
            return
        for path, weight, *_ in find_paths(text, self._grammar.lexicon.automaton("gender")):
            if "\t" not in path:
                yield from self._two_endings(search, path)
            elif len(path.partition("\t")[0]) >= _SHORTEST_BASE:
                yield from self._nouns(search, text, weight + self._settings.number("weight"), *path.split("\t"))

    def paradigm(self, reading: Reading) -> list[tuple[str, Analysis]]:
        """The lower-case forms of a noun that is read in the singular, with its writer's separator."""
        lexicon, singular = self._grammar.lexicon, self._settings.text("lemma-suffix")
        text = reading.norm.lower().removesuffix(self._closer)
        if not (text.endswith(singular) and reading.lemma.endswith(self._star + singular)):
            return []
        front, closer = text.removesuffix(singular), reading.norm[len(text) :]
        return [
            (
                front + suffix + closer,
                lexicon.parsed(reading.lemma + lexicon.tagset.encode(tag_names(tags)), reading.weight),
            )
            for suffix, tags in self._settings.pairs("suffixes").items()
        ]

    def _two_endings(self, search: Search, plain: str) -> Iterator[Reading]:
        lexicon, allowed = self._grammar.lexicon, set(self._settings.words("ending-tags"))
        for group in grouped(a for a in lexicon.words(plain) if allowed.intersection(a.tags.names)):
            reading = reading_of(plain, group, lexicon, GENDER)
            norm = capitalized(search.text) if reading.norm[0].isupper() else search.text
            yield reading._replace(norm=norm, weight=reading.weight + self._settings.number("weight"), flags=(GENDER,))

    def _nouns(
        self, search: Search, text: str, weight: float, base: str, cut: str, labels: str, rest: str
    ) -> Iterator[Reading]:
        tags = self._grammar.lexicon.tagset.sort(labels)
        end = next(place for place, letter in enumerate(text) if letter in self._separators)
        norm = capitalized(search.text if search.form.isupper() else search.form)
        found = self._base(base.rpartition("-")[2])
        if not found and not cut and not rest and base == text[:end]:
            found = self._settings.number("unknown-base"), (Part(base, norm[:end], "", 0),)
        if not found:
            return
        stem, parts = norm[: end - len(cut)] + self._star, found[1]
        lemma = stem + self._settings.text("lemma-suffix")
        whole = Reading(norm, lemma, tags.pos, (tags.features,), weight + found[0], GENDER, (GENDER,), parts)
        if not rest:
            yield whole
        elif rest == "-":
            yield whole._replace(pos=self._grammar.settings.text("suspended"), features=((),))
        elif (suffix := re.sub(r"^[\W_]+", "", text[end : -len(rest)])) in self._settings.words("in-compounds"):
            yield from self._compounds(whole, stem + suffix, norm[-len(rest) :])

    def _compounds(self, first: Reading, front: str, rest: str) -> Iterator[Reading]:
        head, tagset = rest.removeprefix("-"), self._grammar.lexicon.tagset
        for last in self._grammar.sound_readings(capitalized(head)) if len(head) >= _SHORTEST_BASE else ():
            if last.parts:
                # nutzer*innenfreundlich is an adjective.
                is_lower = head == rest and last.lemma.islower() and "capital" not in tagset[last.pos].values
                yield last._replace(
                    norm=first.norm[0].lower() + first.norm[1:] if is_lower else first.norm,
                    lemma=(front.lower() if is_lower else front)
                    + (last.lemma.lower() if head == rest else f"-{last.lemma}"),
                    weight=first.weight + last.weight,
                    stage=GENDER,
                    flags=(GENDER, COMPOUND),
                    parts=first.parts + last.parts,
                )

    def _base(self, word: str) -> tuple[float, tuple[Part, ...]] | None:
        """The weight and parts of the best reading that may take a suffix."""
        fitting = []
        for spelling in (capitalized(word), word) if word else ():
            for reading in self._grammar.sound_readings(spelling):
                if reading.parts and reading.norm == spelling:
                    known = {reading.pos, *reading.parts[-1].analysis.split("+")}
                    extras = [w for tags, w in self._bases if any(tags <= known.union(b) for b in reading.features)]
                    fitting += [(reading.weight + min(extras), reading.parts)] if extras else []
        return min(fitting, default=None)
