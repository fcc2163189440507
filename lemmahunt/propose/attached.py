"""Reads the words of `attached.tsv`: a suffix after a number, letter or name, and an abbreviated last member."""

import re
from collections.abc import Iterator
from functools import cache

from lemmahunt.automata.lexicon import Analysis
from lemmahunt.automata.paradigms import load_paradigms
from lemmahunt.automata.tables import Row, read_table
from lemmahunt.propose.listed import grouped
from lemmahunt.propose.reading import Reading, total_weight
from lemmahunt.propose.search import Grammar, Search

ATTACHED = "attached"
_SUFFIX, _SHORT = "suffix", "short"
_UNKNOWN_FRONT = 20.0
"""The weight of a word whose front is no known one: a street may be named after anyone."""


class Attached:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._rows: list[tuple[re.Pattern[str], Row]] = []
        for row in read_table(grammar.path("attached.tsv"), 5):
            kind, front, last = row.fields[:3]
            if kind not in (_SUFFIX, _SHORT):
                raise row.fault(f"expected {_SUFFIX} or {_SHORT}")
            letters = re.escape(last.rpartition(":")[2])
            try:
                pattern = f"({front})({letters}[a-z]*)" if kind == _SUFFIX else f"({front})((?i:{letters}))"
                self._rows.append((re.compile(pattern), row))
            except re.error as error:
                raise row.fault(f"not a valid pattern: {error}") from None
        self._may_fit = re.compile("|".join(f"(?:{pattern.pattern})" for pattern, _ in self._rows)).fullmatch
        self._forms = cache(self._inflected)

    def __call__(self, search: Search) -> Iterator[Reading]:
        if search.form.isalpha() or not self._may_fit(search.form):
            return
        for number, (pattern, row) in enumerate(self._rows):
            if match := pattern.fullmatch(search.form):
                if row.fields[0] == _SUFFIX:
                    yield from self._with_suffix(match[1], match[2], number)
                else:
                    yield from self._with_short_member(search.form, match[1], row)

    def _with_suffix(self, front: str, last: str, number: int) -> Iterator[Reading]:
        for group in grouped(self._forms(number).get(last, ())):
            weight = self._rows[number][1].number(4) + total_weight(analysis.weight for analysis in group)
            features = tuple(analysis.tags.features for analysis in group)
            yield Reading(front + last, front + group[0].lemma, group[0].tags.pos, features, weight, ATTACHED)

    def _inflected(self, number: int) -> dict[str, list[Analysis]]:
        row, lexicon = self._rows[number][1], self._grammar.lexicon
        (upper, _, lower), name, paradigms = row.fields[2].partition(":"), row.fields[3], load_paradigms(lexicon.lang)
        if name not in paradigms.names:
            raise row.fault(f"there is no class {name}")
        forms: dict[str, list[Analysis]] = {}
        for labels, form, weight in sorted(paradigms.spellings(upper, lower or upper, name), key=lambda cell: cell[2]):
            tags = (analysis := lexicon.parsed(labels, weight)).tags
            if not (tags.is_atom or tags.is_variant or tags.is_conversion):
                forms.setdefault(form, []).append(analysis)
        return forms

    def _with_short_member(self, form: str, front: str, row: Row) -> Iterator[Reading]:
        """Its lemma is the full word, so that a search finds the one by the other."""
        member = row.fields[3]
        word = front + (member if front.endswith("-") else member.lower())
        known, heads = (
            [r for r in self._grammar.sound_readings(w) if r.lemma == w and r.parts] for w in (word, member)
        )
        for reading in (known or heads)[:1]:
            weight = (reading.weight if known else _UNKNOWN_FRONT) + row.number(4)
            yield Reading(form, word, reading.pos, reading.features, weight, ATTACHED, ("abbreviation",))
