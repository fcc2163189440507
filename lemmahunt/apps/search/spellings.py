"""Lets a name match across the ways to write its accents: `Müller`, `Mueller` and `Muller`."""

import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.structure.inventory import NAME, Inventory


class AccentSpellings(NamedTuple):
    """Two words match if one's `plain` meets the other's `free`. So `schon` does not find `schön`."""

    plain: tuple[str, ...] = ()
    """How its strings with accents are written without."""
    free: tuple[str, ...] = ()
    """All spellings of those strings that are names or are not listed."""

    def meet(self, other: "AccentSpellings") -> bool:
        return any(text in other.free for text in self.plain) or any(text in other.plain for text in self.free)


class AccentRespeller:
    def __init__(self, inventory: Inventory, settings: SettingsTable) -> None:
        self._inventory = inventory
        self._tables = [str.maketrans(settings.pairs(name)) for name in ("spelled-out", "bare")]

    def spellings(self, texts: Iterable[str]) -> AccentSpellings:
        plain, free = set(), set()
        for text in {text.lower() for text in texts}:
            others = (
                set() if text.isascii() else {_bare(text.translate(t).translate(self._tables[1])) for t in self._tables}
            )
            plain |= others - {text, ""}
            analyses = self._inventory.lexicon.words(text)
            if all(self._inventory.kind(analysis.tags) == NAME for analysis in analyses):
                free |= {text, *others}
        return AccentSpellings(tuple(sorted(plain)), tuple(sorted(free)))


def _bare(text: str) -> str:
    """Only Latin letters lose their marks; in other scripts they tell words apart."""
    bare = "".join(letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))
    return bare if bare.isascii() else text
