"""A constraint grammar in the form that the engine runs: every set is one bit of an integer."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from lemmahunt.choose.cg.implications import Implications, bit_numbers

SELECT, REMOVE, ADD, SETPARENT = "SELECT", "REMOVE", "ADD", "SETPARENT"
EVERY_READING, WINDOW_START, WINDOW_END = "*", ">>>", "<<<"


class Test(NamedTuple):
    """A contextual test such as `(NOT -1* Verb BARRIER Comma LINK 1 Noun)`."""

    offset: int
    wanted: int
    careful: bool = False
    """`C`: every reading of the cohort must be in the set."""
    scans: int = 0
    """The number of stars: one stops at the first match, two go on if the linked test fails."""
    absent: bool = False
    """`NOT`"""
    negated: bool = False
    """`NEGATE`"""
    barrier: int = 0
    careful_barrier: int = 0
    link: "Test | None" = None


class Rule(NamedTuple):
    name: str
    place: str
    action: str
    target: int
    tests: tuple[tuple[Test, ...], ...]
    """Each entry must hold, through any one of its alternatives."""
    marks: tuple[str, ...] = ()
    parent: Test | None = None


@dataclass
class Sets:
    """Hands out a bit for each set, and finds the sets that a reading is in."""

    tag_bits: dict[str, int] = field(default_factory=dict)
    """For each tag, the sets that it alone is enough for."""
    _derived: list[tuple[int, int, int]] = field(default_factory=list)
    """Bits needed, bits forbidden and the bit earned, in the order of definition."""
    _known: dict[object, int] = field(default_factory=dict)

    def any_of(self, members: Iterable[tuple[str, ...]]) -> int:
        """The bit of a list whose members are single tags or tags that must occur together."""
        key = frozenset(members)
        if key not in self._known:
            together = [sum({self.any_of([(tag,)]) for tag in member}) for member in sorted(key) if len(member) > 1]
            bit = self._known[key] = 1 << len(self._known)
            self._derived += [(needed, 0, bit) for needed in together]
            for tag in (member[0] for member in key if len(member) == 1):
                self.tag_bits[tag] = self.tag_bits.get(tag, 0) | bit
        return self._known[key]

    def combined(self, alternatives: tuple[tuple[int, int], ...]) -> int:
        """The bit of a union of (sets needed, sets forbidden)."""
        (needed, forbidden), *others = alternatives
        if not others and not forbidden and needed.bit_count() == 1:
            return needed
        if alternatives not in self._known:
            bit = self._known[alternatives] = 1 << len(self._known)
            self._derived += [(needed, forbidden, bit) for needed, forbidden in alternatives]
        return self._known[alternatives]

    def direct(self, tags: Iterable[str]) -> int:
        """The lists that name one of the tags; `completion` makes a reading's mask of this."""
        bits = 0
        for tag in tags:
            bits |= self.tag_bits.get(tag, 0)
        return bits

    def form_patterns(self) -> list[tuple[re.Pattern[str], int]]:
        """Each tag such as `"<.*ae>"r`, with the lists that name it."""
        return [(re.compile(tag[2:-3]), bits) for tag, bits in self.tag_bits.items() if tag.endswith('>"r')]

    def completion(self) -> Implications:
        """Adds the sets that are built from others. For use once all are defined."""
        always = [(0, 0, 1 << bit) for bit in bit_numbers(self.tag_bits.get(EVERY_READING, 0))]
        return Implications(always + self._derived)

    def __len__(self) -> int:
        return len(self._known)


@dataclass
class ConstraintGrammar:
    sets: Sets = field(default_factory=Sets)
    names: dict[str, int] = field(default_factory=dict)
    """The bit of each `LIST` and `SET`."""
    section: list[Rule] = field(default_factory=list)
    """Rules that run again and again until they remove nothing more."""
    after: list[Rule] = field(default_factory=list)
    """`AFTER-SECTIONS`: rules that run once."""
