"""Finds words that must stay because they are another language's: set phrases, and runs of foreign words."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from lemmahunt.automata.tables import read_table
from lemmahunt.propose.search import Grammar

_REACH = 3
_CACHED_WORDS = 16_384


class Phrases:
    """Those that `phrases.txt` lists."""

    def __init__(self, grammar: Grammar) -> None:
        self.by_rarest: dict[str, list[tuple[list[str], int]]] = {}
        """Each phrase under its rarest word, with that word's place in it."""
        path = grammar.path("phrases.txt")
        for row in read_table(path) if path.exists() else ():
            for words in (phrase.lower().split() for phrase in row.fields[0].split(",") if phrase.strip()):
                rarest = max(words, key=lambda word: grammar.usage[word].weight or 99)
                self.by_rarest.setdefault(rarest, []).append((words, words.index(rarest)))

    def around(self, forms: Sequence[str], place: int) -> Iterator[int]:
        """The places of a phrase whose rarest word stands here."""
        for words, offset in self.by_rarest.get(forms[place].lower(), ()):
            start = place - offset
            if start >= 0 and [form.lower() for form in forms[start : start + len(words)]] == words:
                yield from range(start, start + len(words))

    def places(self, forms: Sequence[str]) -> set[int]:
        """Those of all words that belong to a phrase."""
        return {inside for place in range(len(forms)) for inside in self.around(forms, place)}


class ForeignRuns:
    def __init__(self, grammar: Grammar) -> None:
        self._usage = grammar.usage
        self._end, self._gap = grammar.settings.number("end-of-list"), grammar.settings.number("foreign-gap")
        self._pair_is_run = bool(grammar.settings.number("foreign-pairs"))
        self._lead = lru_cache(_CACHED_WORDS)(self._lead_abroad)

    def _lead_abroad(self, form: str) -> int:
        """1 for a word that is far commoner abroad, -1 for one that is so at home, and 0 for any other."""
        usage = self._usage[form]
        lead = (usage.weight or self._end) - (usage.foreign_weight or self._end)
        return (lead > self._gap) - (lead < -self._gap) if form.isalpha() else 0

    def may_be_foreign(self, form: str) -> bool:
        return self._usage[form].foreign_weight is not None or not form.isalpha() and form[:1].isalpha()

    def is_foreign(self, form: str) -> bool:
        """Whether it is about as common abroad as here, or commoner."""
        form = form.replace("’", "'").partition("'")[0]
        return self._usage[form].foreign_weight is not None and self._lead(form) >= 0

    def _is_in_pair(self, forms: Sequence[str], place: int) -> bool:
        beside = [*forms[max(place - 1, 0) : place], *forms[place + 1 : place + 2]]
        return self._lead(forms[place]) > 0 and 1 in map(self._lead, beside)

    def is_inside(self, forms: Sequence[str], place: int) -> bool:
        """Whether foreign words prevail around a token."""
        if self._pair_is_run and self._is_in_pair(forms, place):
            return True
        abroad = at_home = 0
        for form in [*forms[max(place - _REACH, 0) : place], *forms[place + 1 : place + 1 + _REACH]]:
            lead = self._lead(form)
            abroad += lead > 0
            if (at_home := at_home + (lead < 0)) > 1:
                return False
        return abroad > max(2 * at_home, self._lead(forms[place]) < 1)
