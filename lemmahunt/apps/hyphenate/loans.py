"""Tells which stems of a word are spoken as in the language that they were borrowed from."""

import math
from collections.abc import Sequence

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.structure import Parser
from lemmahunt.structure.inventory import NAME, NOUN, VERB

_ALSO_LIKELY = 3.0


class Loans:
    def __init__(self, parser: Parser, settings: SettingsTable) -> None:
        self._parser, self._inventory, self._settings = parser, parser.inventory, settings

    def among(self, stems: Sequence[str]) -> list[bool]:
        """A stem that both languages have is foreign before a foreign stem, or in a word that is borrowed whole."""
        inventory, found, word = self._inventory, [self._is_foreign(stem) for stem in stems], "".join(stems)
        is_borrowed = len(stems) > 1 and self._is_common_abroad(word) and all(map(inventory.foreign, stems))
        for place, stem in enumerate(stems):
            if found[place] or not inventory.foreign(stem):
                continue
            is_usual = self._parser.first_count(stem) >= self._settings.number("usual-first-part")
            is_native = any(self._has_form(own.lemma, "native-endings") for own in inventory.lexemes(stem)[:1])
            is_led = any(found[place + 1 : place + 2]) and inventory.is_loan(stem) and not is_usual
            is_overruled = self._is_foreign(word) or place == 0 and inventory.is_loan(word)
            found[place] = is_led or is_borrowed and (not is_native or is_overruled)
        return found

    def _is_common_abroad(self, text: str) -> bool:
        here, _, _, abroad = self._inventory.usage[text]
        return abroad is not None and (here is None or abroad < here + self._settings.number("rarer-abroad"))

    def _is_foreign(self, stem: str) -> bool:
        """A listed word is foreign if it is common abroad and does not inflect like a native one: Codes, but Rosen."""
        inventory = self._inventory
        if not self._is_common_abroad(stem):
            return False
        if not (analyses := inventory.lexicon.words(stem)):
            return inventory.is_loan(stem) and not inventory.first(stem)
        lemma, tags, weight, _ = analyses[0]
        others = (a.lemma.lower() for a in analyses if a.weight < weight + _ALSO_LIKELY)
        if lemma.lower() in self._settings.words("spoken-as-written") or any(len(o) < len(lemma) for o in others):
            return False
        if inventory.kind(tags) == NAME:
            return False
        if inventory.kind(tags) == VERB:  # Trade is no form of traden
            here, _, _, abroad = inventory.usage[stem]
            return (here or math.inf) > (abroad or math.inf) + self._settings.number("far-commoner-abroad")
        if inventory.kind(tags) != NOUN:
            return stem == lemma.lower() and inventory.is_loan(stem) and not self._has_form(lemma, "native-endings")
        is_own = stem.startswith(lemma.lower()) and stem[len(lemma) :] in ("", *self._settings.words("foreign-endings"))
        is_likely = inventory.is_loan(stem) or self._has_form(lemma, "foreign-endings")
        return is_own and is_likely and not self._has_form(lemma, "native-endings")

    def _has_form(self, lemma: str, endings: str) -> bool:
        forms = (lemma.lower() + ending for ending in self._settings.words(endings))
        return any(a.lemma == lemma for form in forms for a in self._inventory.lexicon.words(form))
