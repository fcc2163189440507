"""The stage for signs that only look like the right letters: stray accents, other scripts, misread print."""

import math
import re
import unicodedata
from collections.abc import Iterator
from itertools import islice, product

from lemmahunt.automata.tables import read_table
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Edit, Reading
from lemmahunt.propose.search import NOTHING, Findings, Grammar, Search
from lemmahunt.propose.tables import corrected

STAGE = "lookalike"
_MOST_SPELLINGS = 32
_SHORTEST = 3


class Lookalikes:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._own = set(grammar.settings.text("own-letters"))
        self._rules: list[tuple[re.Pattern[str], list[str], str, float]] = []
        for row in read_table(grammar.path("lookalikes.tsv"), 4):
            try:
                self._rules.append((re.compile(row.fields[0]), row.fields[1].split(), row.fields[2], row.number(3)))
            except re.error as error:
                raise row.fault(f"not a valid pattern: {error}") from None
        self._names = set(grammar.settings.words("no-edit-to"))

    def __call__(self, search: Search) -> Findings:
        form = search.form
        is_plain = (search.is_known or self._own.issuperset(form.lower())) and (form[1:].islower() or form.isupper())
        if is_plain or len(form) < _SHORTEST or not form.isalnum():
            return NOTHING
        places = [options for place in range(len(form)) if (options := list(self._options(form, place)))]
        found = [r for edits in islice(product(*places), _MOST_SPELLINGS) for r in self._readings(form, edits)]
        # A word from another language has its accents by right, and corpora know it.
        lightest = min((reading.weight for reading in found), default=math.inf)
        has_odd_capital = form[1:] != form[1:].lower()
        is_likelier = lightest < search.own_weight + self._grammar.settings.number("odd-capitals") * has_odd_capital
        return Findings(found if is_likelier else [], is_listed=is_likelier)

    def _options(self, form: str, place: int) -> Iterator[Edit]:
        sign = form[place]
        for pattern, letters, kind, weight in self._rules:
            if pattern.match(form, place):
                yield from (Edit(kind, place, sign, letter, weight) for letter in letters)
        if sign.lower() not in self._own and (plain := unicodedata.normalize("NFD", sign)[0]) != sign:
            yield Edit("accent", place, sign, plain, self._grammar.settings.number("stray-accent"))

    def _readings(self, form: str, edits: tuple[Edit, ...]) -> Iterator[Reading]:
        if not edits or 2 * len(edits) > len(form) + 1:
            return
        letters = list(form)
        for edit in edits:
            letters[edit.position] = edit.meant
        if not "".join(letters).isalpha():
            return
        # Whatever caused one such sign causes the others too.
        cost = max(edit.weight for edit in edits) + len(edits) - 1
        for reading in self._grammar.sound_readings("".join(letters).lower()):
            is_sound = reading.stage not in ("guess", "foreign") and CORRECTED not in reading.flags
            is_accented_name = reading.pos in self._names and edits[0].rule == "accent"
            if (
                is_sound
                and not is_accented_name
                and reading.confidence >= self._grammar.settings.number("sure-compound")
            ):
                yield corrected(reading, STAGE, cost, edits)._replace(flags=(CORRECTED, *_kept(reading.flags)))


def _kept(flags: tuple[str, ...]) -> list[str]:
    """The word was looked up in lower case, which says nothing of how it was typed."""
    return [flag for flag in flags if flag != "recased"]
