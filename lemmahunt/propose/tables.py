"""The stages that look a word up: in the lexicon, and in the lists of abbreviations and errors."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from lemmahunt.annotation import Word
from lemmahunt.automata.tables import Row, SettingsTable, read_table
from lemmahunt.propose.listed import CORRECTED, flagged, listed_readings
from lemmahunt.propose.reading import Edit, Reading, revised, total_weight
from lemmahunt.propose.search import Grammar, Search

CONTRACTION, ABBREVIATION, REAL_WORD = "contraction", "abbreviation", "real-word"
_FLAGGED_KINDS = ("old-spelling", "colloquial", "dialect", CONTRACTION)
_LONGEST_ABBREVIATION, _STUCK_STOP = 4, 7.0
_VARIANT_LEAD = 1.0
_MEANING_BEAM = 6.0
_SPACE = "_"
_UNSEEN_TOKENS, _DISCOUNT = 10, 0.7


class Lookup:
    def __init__(self, grammar: Grammar) -> None:
        self._lexicon = grammar.lexicon
        self._left_out = set(grammar.settings.words("not-looked-up"))

    def __call__(self, search: Search) -> list[Reading]:
        readings = listed_readings(search.text, self._lexicon, "lookup")
        if not readings and search.text.endswith(".") and len(search.text) > _LONGEST_ABBREVIATION:
            # Other tokenizers sometimes leave the full stop on its word.
            bare = listed_readings(search.text[:-1], self._lexicon, "lookup", variants=False)
            return [r._replace(norm=r.norm + ".", weight=r.weight + _STUCK_STOP) for r in bare]
        return [
            r
            for r in readings
            if not r.flags or self._left_out.isdisjoint(r.flags) and not _yields(r, readings, search.text)
        ]


def _yields(variant: Reading, readings: Sequence[Reading], text: str) -> bool:
    """A variant that differs only as case folding does gives way to a likelier standard word of its class."""
    if CORRECTED not in variant.flags or variant.norm.casefold() != text.casefold():
        return False
    rivals = (r.weight for r in readings if r.pos == variant.pos and CORRECTED not in r.flags)
    return min(rivals, default=math.inf) < variant.weight - _VARIANT_LEAD


class Abbreviations:
    """Neither dots nor case can be trusted, so both are ignored; only the weight shows a difference."""

    def __init__(self, grammar: Grammar) -> None:
        self._respelled = grammar.settings.number("abbreviation-respelled")
        self._rows: dict[str, list[Row]] = defaultdict(list)
        for row in read_table(grammar.path("abbreviations.tsv"), 4, 5):
            if row.fields[2] not in grammar.lexicon.tagset.upos:
                raise row.fault(f"{row.fields[2]} is no word class of root.lexc")
            norm, variants = row.fields[0], row.fields[4].split()
            is_spelt_out = variants and "." not in norm and len(norm) > max(map(len, variants))
            for key in {spelling.lower().replace(".", "") for spelling in variants + [norm] * (not is_spelt_out)}:
                self._rows[key].append(row)

    def __call__(self, search: Search) -> Iterator[Reading]:
        letters = search.text.replace(".", "")
        if not (rows := self._rows.get(letters)):
            return
        spelt_so = {row.fields[1] for row in rows if row.fields[0].lower() == search.text}
        spelt_so.update(reading.lemma for reading in search.found)
        for row in rows:
            norm, lemma, pos = row.fields[:3]
            same_letters = norm.lower().replace(".", "") == letters
            if search.text in (norm.lower(), norm.lower().removesuffix(".")):
                # The missing dot may be the next token, or the full stop.
                weight = row.number(3) + self._respelled * (len(norm) > len(search.text))
                yield Reading(norm[: len(search.text)], lemma, pos, ((),), weight, ABBREVIATION, (ABBREVIATION,))
            elif lemma not in spelt_so and not (same_letters and _is_another_word(search.form, norm)):
                edit = Edit(ABBREVIATION, 0, search.text, norm, self._respelled * same_letters)
                weight = row.number(3) + edit.weight
                yield Reading(norm, lemma, pos, ((),), weight, ABBREVIATION, (CORRECTED, ABBREVIATION), edits=(edit,))


def _is_another_word(form: str, norm: str) -> bool:
    """Dots are left out and misplaced, but seldom added; and a capitalized word is rather a name than initials."""
    return "." not in norm if "." in form else form[0].isupper() and norm[0].isupper() or form.istitle()


class ErrorForms:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        contractions = grammar.path("contractions.tsv")
        settings = SettingsTable(contractions) if contractions.exists() else grammar.settings
        self._tags = settings.pairs("tags")
        self._one_apostrophe = {ord(sign): settings.words("apostrophes")[0] for sign in settings.words("apostrophes")}
        self._forms: dict[str, list[tuple[str, str, float]]] = defaultdict(list)
        for row in read_table(grammar.path("error-forms.tsv"), 3, 4):
            if not 0 < (share := row.number(3) if row.fields[3] else 1) <= 1:
                raise row.fault("a share lies above 0, and at most at 1")
            self._forms[row.fields[0]].append((row.fields[1], row.fields[2], share))
        self._own = {typed.lower(): standard for typed, standard in grammar.corrections}

    def __call__(self, search: Search) -> Iterator[Reading]:
        if search.text in self._own:
            yield from self._readings(search, self._own[search.text], "own-correction", 0.0)
            return
        text = (
            search.text
            if search.text.isalpha() and search.text.isascii()
            else search.text.translate(self._one_apostrophe)
        )
        for standard, kind, share in self._forms.get(text, ()):
            known = search.usage.weight
            yield from self._readings(search, standard, kind, None if known is None else known - math.log(share))

    def _readings(self, search: Search, standard: str, kind: str, weight: float | None) -> Iterator[Reading]:
        first, *others = (meanings(word, self._grammar) for word in standard.split() or [standard])
        total = total_weight(reading.weight for reading in first)
        cost = self._grammar.settings.number("listed-error") if weight is None else weight - total
        for reading in first:
            flags = flagged(reading, CORRECTED, *[kind] * (kind in _FLAGGED_KINDS))
            reading = reading._replace(weight=reading.weight + cost, stage="error-form", flags=flags)
            if others:
                reading = joined(
                    reading, [rest[0] for rest in others], self._tags if kind == CONTRACTION else {}, self._grammar
                )
            yield reading._replace(norm=standard, edits=(Edit(kind, 0, search.text, standard, cost),))


class Habitual:
    """What the profile's writers have meant by this spelling before."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar

    def __call__(self, search: Search) -> Iterator[Reading]:
        habits = self._grammar.habits
        for meant, count in habits.meanings.get(search.text, {}).items():
            if meant != search.text:
                cost = math.log((habits.meant[meant] + _UNSEEN_TOKENS) / (count - _DISCOUNT))
                first, *others = (
                    sorted(listed_readings(word, self._grammar.lexicon, "", False), key=lambda r: r.weight)
                    or self._grammar.sound_readings(word)
                    for word in meant.split()
                )
                for reading in first:
                    if reading.weight < first[0].weight + _MEANING_BEAM:
                        reading = corrected(reading, "habit", cost, [Edit("habit", 0, search.text, meant, cost)])
                        yield joined(reading, [rest[0] for rest in others], {}, self._grammar) if others else reading


class RealWordErrors:
    """Readings that only a context rule may choose."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._rows: dict[str, list[Row]] = defaultdict(list)
        for row in read_table(grammar.path("real-word-errors.tsv"), 3):
            self._rows[row.fields[0]].append(row)

    def __call__(self, search: Search) -> Iterator[Reading]:
        for row in self._rows.get(search.text, ()):
            edit = Edit(REAL_WORD, 0, search.text, row.fields[1], row.number(2))
            for reading in meanings(edit.meant, self._grammar):
                yield corrected(reading, REAL_WORD, edit.weight, (edit,))._replace(flags=(CORRECTED, REAL_WORD))


class ErrorStems:
    """Replaces a listed faulty stem wherever it stands, so that one row covers a paradigm and its compounds."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._weight = grammar.settings.number("error-stem")
        rows = [row.fields for row in read_table(grammar.path("error-stems.tsv"), 3)]
        self._key = min((len(typed) for typed, *_ in rows), default=1)
        self._stems: dict[str, list[list[str]]] = defaultdict(list)
        for fields in rows:
            self._stems[fields[0][: self._key]].append(fields)

    def __call__(self, search: Search) -> Iterator[Reading]:
        text = search.text
        for start in range(len(text) - self._key + 1):
            for typed, meant, kind in self._stems.get(text[start : start + self._key], ()):
                if not text.startswith(typed, start) or text.startswith(meant, start) and len(meant) > len(typed):
                    continue
                mended = text[:start] + meant + text[start + len(typed) :]
                for reading in self._readings(mended.split(_SPACE)):
                    reading = corrected(
                        reading, "error-stem", self._weight, (Edit(kind, start, typed, meant, self._weight),)
                    )
                    yield reading._replace(flags=flagged(reading, *[kind] * (kind in _FLAGGED_KINDS)))

    def _readings(self, words: Sequence[str]) -> list[Reading]:
        grammar, formation = self._grammar, self._grammar.formation
        first, *others = (listed_readings(word, grammar.lexicon, "") for word in words)
        if others:
            return [joined(r, [rest[0] for rest in others], {}, grammar) for r in first[:1] if all(others)]
        paths = [] if first else formation.decompositions(words[0])
        return first or formation.readings([path for path in paths if path.confidence >= formation.sure], "")


def corrected(reading: Reading, stage: str, cost: float, edits: Iterable[Edit] = ()) -> Reading:
    flags = reading.flags if CORRECTED in reading.flags else (CORRECTED, *reading.flags)
    return revised(reading, reading.weight + cost, stage, flags, tuple(edits))


def meanings(word: str, grammar: Grammar) -> list[Reading]:
    """The likely readings of a word that is known to be right, in just this casing if possible; best first."""
    readings = listed_readings(word.lower(), grammar.lexicon, "", variants=False)
    readings = [reading for reading in readings if reading.norm == word] or list(grammar.sound_readings(word))
    readings.sort(key=lambda reading: reading.weight)
    return [reading for reading in readings if reading.weight < readings[0].weight + _MEANING_BEAM]


def joined(first: Reading, others: Sequence[Reading], tags: dict[str, str], grammar: Grammar) -> Reading:
    """One token that stands for several words. It takes the lemma of the first."""
    upos = grammar.lexicon.tagset.upos
    words = tuple(Word(r.norm, r.lemma, r.pos, upos[r.pos], "") for r in (first, *others))
    return first._replace(norm=" ".join(word.norm for word in words), pos=tags.get(first.pos, first.pos), words=words)
