"""Imported entries, and how they are matched to the designed classes: by generating their forms."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from lemmahunt.automata.paradigms import load_paradigms, without_boundaries
from lemmahunt.automata.tables import CHECKOUT
from lemmahunt.automata.tagset import FIRST_TAG, Tags, load_tagset
from lemmahunt.compile.compilation import Sources
from lemmahunt.compile.faults import Faults
from lemmahunt.compile.lexc import Lexc, LexcEntry, escaped
from lemmahunt.compile.stems import split_stems

_TAGS = re.compile(f"[{chr(FIRST_TAG)}-{chr(0x10FFFF)}]")
_TAIL = re.compile(r"(?:[^aeiouyäöü|~]?[aeiouyäöü]+[^aeiouyäöü|~]*){1,2}$|[^|~]{0,4}$")
"""Endings and alternations never reach beyond the last two syllables."""
Slot = tuple[object, str]
"""A place in a paradigm, and a form that fills it."""
Option = TypeVar("Option")


class Cell(NamedTuple):
    surface: str
    tags: Tags
    weight: float


@dataclass
class Stem:
    """An entry on its way into a stem file."""

    lexicon: str
    upper: str
    lower: str
    inflection: str
    weight: float = 0.0
    most_share: float = math.inf
    """It is at most so many times as frequent as the first entry of its lemma."""
    ceiling: float = math.inf
    """Its frequency is at most this."""
    least_share: float = 0.0
    """It has at least this share of the tokens that are spelt like its lemma."""
    is_optional: bool = False
    """It is left out if it would mostly hide typos."""

    def head_and_tail(self) -> tuple[str, str]:
        """The part that no form changes, and the rest. A particle only stands in front of its verb's forms."""
        if "Verbs" not in self.lexicon:
            return head_and_tail(self.lower)
        particle, bar, base = self.lower.rpartition("|")
        return particle, bar + base

    def line(self) -> str:
        form = escaped(self.upper) + ("" if self.lower == self.upper else f":{escaped(self.lower)}")
        return f'{form} {self.inflection} "weight: {self.weight:.1f}" ;\n'


def optional(stems: Iterable[Stem]) -> list[Stem]:
    return [replace(stem, is_optional=True) for stem in stems]


class Inflector:
    """Generates paradigms, once for all stems that end alike."""

    def __init__(self, lang: str) -> None:
        self.paradigms = load_paradigms(lang)
        self.tagset = load_tagset(lang)
        self.whole = cache(self._whole)
        self._endings = cache(self._endings_with)
        self._tags = cache(lambda analysis: self.tagset.sort("".join(_TAGS.findall(analysis))))

    def _whole(self, lower: str, inflection: str, leading_tags: str = "") -> tuple[Cell, ...]:
        """The standard forms of an underlying stem."""
        cells = (
            Cell(surface, self._tags(leading_tags + analysis), weight)
            for analysis, surface, weight in self.paradigms.spellings("", lower, inflection)
        )
        return tuple(cell for cell in cells if not cell.tags.is_variant or "Coll" in cell.tags.names)

    def forms(self, lower: str, inflection: str, *tags: str) -> list[str]:
        """Only the standard forms with these tags, which is far quicker."""
        return [form for end in self._endings(inflection, tags) for form in self.paradigms.surfaces(lower + end)]

    def _endings_with(self, inflection: str, names: tuple[str, ...]) -> list[str]:
        return [
            ending
            for ending, cells in self.paradigms.endings(inflection).items()
            for tags in (self._tags(analysis) for analysis, _ in cells)
            if set(names) <= set(tags.names) and not tags.is_variant
        ]

    def surfaces(self, stems: Iterable[Stem], wanted: Callable[[Tags], bool]) -> set[str]:
        cuts = ((*stem.head_and_tail(), stem.inflection) for stem in stems)
        forms = cache(lambda tail, name: {cell.surface for cell in self.whole(tail, name) if wanted(cell.tags)})
        return {head + form for head, tail, name in cuts for form in forms(tail, name)}

    def by_tail(self, lower: str, inflection: str) -> list[Cell]:
        """The same for classes that change nothing at the front of the word."""
        head, tail = head_and_tail(lower)
        return [Cell(head + surface, tags, weight) for surface, tags, weight in self.whole(tail, inflection)]


def own_stems(lang: str) -> tuple[list[LexcEntry], dict[str, list[LexcEntry]]]:
    """The stems that are not imported: all of them, and those of each kind of lexicon, as Nouns with Nouns_more."""
    paths = [path for path in Sources.of_language(CHECKOUT, lang).lexc if path.parent.name != "imported"]
    lexc = Lexc(paths, Faults(strict=True))
    kinds: dict[str, list[LexcEntry]] = defaultdict(list)
    for name, entries in lexc.lexicons.items():
        kinds[name.partition("_")[0]] += entries
    return split_stems(lexc)[0], kinds


def head_and_tail(lower: str) -> tuple[str, str]:
    cut = _TAIL.search(lower).start()  # type: ignore[union-attr]
    return without_boundaries(lower[:cut]), lower[cut:]


def cover(
    wanted: set[Slot], options: Mapping[Option, set[Slot]], surplus: Callable[[Option, set[Slot]], float]
) -> list[Option]:
    """The option that fits best, and then those that add wanted forms and little else."""
    chosen: list[Option] = []
    missing = set(wanted)
    costs = {option: surplus(option, forms - wanted) for option, forms in options.items()}
    while missing and options:
        best = max(options, key=lambda option: len(options[option] & missing) - costs[option])
        if not options[best] & missing or chosen and costs[best] >= 1:
            break
        chosen.append(best)
        missing -= options[best]
    return chosen


def write_stems(path: Path, credit: str, stems: Iterable[Stem], lexicons: Sequence[str]) -> None:
    ordered = sorted(stems, key=lambda stem: (without_boundaries(stem.upper).casefold(), stem.line()))
    with path.open("w", encoding="utf-8") as file:
        file.write(f"! Written by `make import`, which overwrites any change.\n! {credit}\n")
        for lexicon in lexicons:
            file.write(f"\nLEXICON {lexicon}_imported\n")
            file.writelines(stem.line() for stem in ordered if stem.lexicon == lexicon)
