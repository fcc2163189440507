"""Tells the headwords that are misspelt, or spelt as before 1996 or without ß, from those that may be imported."""

import re
from collections.abc import Iterable

from lemmahunt.automata.tables import SettingsTable, grammar_path, read_table
from lemmahunt.sources.dictionaries import Respeller, Witnesses

_MOSTLY = 0.7


class Spellings:
    def __init__(
        self, letters: Iterable[str], respelled: Respeller, witnesses: Witnesses, settings: SettingsTable
    ) -> None:
        self._letters, self._respelled, self._witnesses = set(letters), respelled, witnesses
        self._refused = set(settings.words("not-imported"))
        self._older = [(re.compile(old), new) for old, new in settings.pairs("older-spellings").items()]
        kinds = settings.words("fault-kinds")
        forms, stems = (
            [row.fields for row in read_table(grammar_path("de", name), 3, 4) if row.fields[2] in kinds]
            for name in ("error-forms.tsv", "error-stems.tsv")
        )
        self.faults = {typed for typed, _, _, share in forms if float(share or 1) >= _MOSTLY}
        self.standard_forms = {meant for _, meant, *_ in forms}
        self._mended = {typed: meant for typed, meant, *_ in stems}
        self._faulty_stem = re.compile("|".join(map(re.escape, sorted(self._mended, key=len, reverse=True))))

    def wanted(self, lemmas: Iterable[str]) -> set[str]:
        return set(filter(self.is_wanted, lemmas))

    def is_wanted(self, lemma: str) -> bool:
        if len(lemma) < 2 or not lemma[0].isalpha() or not self._letters.issuperset(lemma) or lemma in self._refused:
            return False
        text = lemma.lower()
        if lemma in (text, text.capitalize()) and (text in self.faults or text in self._mended):
            return False
        glosses = self._witnesses.glosses
        if lemma not in glosses and lemma.replace(self._respelled.old, self._respelled.old.casefold()) in glosses:
            return False
        if self._respelled(lemma) != lemma and lemma not in glosses:
            return not self._witnesses.in_wiktionary(self._respelled(lemma)) and self._witnesses.in_wiktionary(lemma)
        return self._witnesses.in_wiktionary(lemma) or not (self._has_fault(text) or self._is_older(lemma))

    def _has_fault(self, text: str) -> bool:
        found = ((self._mended[match[0]], match) for match in self._faulty_stem.finditer(text))
        return any(not text.startswith(meant, match.start()) or len(meant) < len(match[0]) for meant, match in found)

    def _is_older(self, lemma: str) -> bool:
        """Whether Wiktionary has the word in another spelling, and not in this one."""
        others = (
            lemma[: m.start()] + m.expand(new) + lemma[m.end() :]
            for old, new in self._older
            for m in old.finditer(lemma)
        )
        return any(map(self._witnesses.in_wiktionary, others))
