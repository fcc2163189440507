"""Spells a reading in one of the orthographies of `orthographies.tsv`."""

import re
from collections import defaultdict
from itertools import product

from lemmahunt.automata.lexicon import Lexicon
from lemmahunt.automata.tables import read_table
from lemmahunt.errors import InputError
from lemmahunt.propose.formation import atoms_of
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Cohort, Part, Reading
from lemmahunt.propose.search import Grammar

STANDARD = "new"
_MOST_PLACES = 3


class Orthography:
    def __init__(self, grammar: Grammar, name: str) -> None:
        self._grammar = grammar
        self.is_standard = name == STANDARD
        self.own_words: set[str] = set()
        self._rules: dict[str, list[tuple[re.Pattern[str], str]]] = defaultdict(list)
        self._variants: list[tuple[str, str, str]] = []
        path = grammar.path("orthographies.tsv")
        rows = list(read_table(path, 3, 4)) if path.is_file() else []
        if name not in (names := [STANDARD, *sorted({row.fields[0] for row in rows})]):
            lang = grammar.lexicon.lang
            raise InputError(f"the language '{lang}' has no orthography '{name}'; there are: {', '.join(names)}")
        for row in (row for row in rows if row.fields[0] == name):
            _, scope, pattern, replacement = row.fields
            if scope == "also":
                self.own_words.update(pattern.split())
            elif scope == "variant":
                self._variants.append((pattern.partition("=")[0], pattern.partition("=")[2], replacement))
            elif scope not in ("word", "atom"):
                raise row.fault("the scope must be word, atom, variant or also")
            else:
                try:
                    self._rules[scope].append((re.compile(pattern), replacement))
                except re.error as error:
                    raise row.fault(f"not a valid pattern: {error}") from None

    def spelled(self, reading: Reading) -> str:
        """The norm of a reading in this orthography, with its capitals."""
        if self.is_standard:
            return reading.norm
        text, done = reading.norm.lower(), ""
        if reading.pos in self._grammar.settings.words("no-edit-to") and self._variants:
            return reading.norm  # the reform left names alone
        for atom, standard in self._atoms(reading):
            before, found, rest = text.partition(standard)
            if found:
                done, text = done + before + self._changed("atom", self._variant(standard, atom)), rest
        return with_capitals(self._changed("word", done + text), reading.norm)

    def respelled(self, cohort: Cohort) -> Cohort:
        """A cohort whose norms are in this orthography. Names and unknown words stay."""
        readings, names = [], self._grammar.settings.words("no-edit-to")
        for reading in cohort.readings:
            is_kept = reading.norm == cohort.form and (reading.pos in names or reading.stage in ("guess", "foreign"))
            if not is_kept and (norm := self.spelled(reading)) != reading.norm:
                others = [flag for flag in reading.flags if flag != CORRECTED and not flag.endswith("-spelling")]
                flags = others if norm.lower() == cohort.form.lower() else [CORRECTED, *others]
                reading = reading._replace(norm=norm, flags=tuple(flags))
            readings.append(reading)
        return Cohort(cohort.form, cohort.initial, tuple(readings), cohort.cluster, cohort.capital_share)

    @property
    def needs_parts(self) -> bool:
        return bool(self._variants or self._rules["atom"])

    def _atoms(self, reading: Reading) -> list[tuple[Part, str]]:
        """Each atom with its letters in today's spelling."""
        if not self.needs_parts:
            return []
        parts = [part._replace(inner=()) for part in standard_parts(reading, self._grammar.lexicon)]
        opened = self._grammar.formation.with_inner_parts(reading._replace(parts=tuple(parts))).parts if parts else ()
        return [(atom, atom.text) for atom in atoms_of(opened)]

    def _variant(self, text: str, atom: Part) -> str:
        """The listed variant with the most changes."""
        for today, then, flag in self._variants:
            first, *others = text.split(today, _MOST_PLACES)
            for joints in product((then, today), repeat=len(others)):
                option = first + "".join(joint + piece for joint, piece in zip(joints, others, strict=True))
                analyses = self._grammar.lexicon.analyses(option) if option != text else ()
                if any(flag in a.tags.flags and a.lemma.lower() == atom.lemma.lower() for a in analyses):
                    text = option
                    break
        return text

    def _changed(self, scope: str, text: str) -> str:
        for pattern, replacement in self._rules[scope]:
            text = pattern.sub(replacement, text)
        return text


def standard_parts(reading: Reading, lexicon: Lexicon) -> list[Part]:
    """The parts of a reading in today's spelling."""
    parts = []
    for part in reading.parts:
        own = next((a for a in lexicon.analyses(part.text) if a.lemma == part.lemma), None)
        parts.append(part._replace(text=lexicon.standard_text(part.text, own)) if own else part)
    return parts


def with_capitals(text: str, model: str) -> str:
    """A lower-case word with the capitals of a model, as far as the two agree from either end."""
    if text == model.lower():
        return model
    if model.isupper():
        return text.upper()
    pairs = list(zip(text, model, strict=False))
    start = next((place for place, (own, other) in enumerate(pairs) if own != other.lower()), len(pairs))
    pairs = list(zip(text[start:][::-1], model[start:][::-1], strict=False))
    end = next((place for place, (own, other) in enumerate(pairs) if own != other.lower()), len(pairs))
    cased = model[:start] + text[start : len(text) - end] + model[len(model) - end :]
    return cased[:1].upper() + cased[1:] if model[:1].isupper() else cased
