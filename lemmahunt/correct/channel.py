"""The noisy channel: any number of edits, written or learned, each weighed given that the word is misspelt.

Faults come together, so a second one costs less than the first. A rule's weight is that of a word's only fault. Of
it, `MISSPELT` is for having a fault at all; the channel leaves that out, and a profile's `misspelling` adds it once.
"""

from collections.abc import Iterable, Sequence

from lemmahunt.automata.edits import WORD_END, WORD_START, Rewrite, edit_transducer
from lemmahunt.automata.flat import Automaton
from lemmahunt.correct.rules import EditRules, rewrites

WRITTEN, LEARNED = "edits.txt", "learned/edits.txt"
MISSPELT = 3.5
_LIGHTEST = 0.1
_LIKELY = 5.45
"""Heavier edits are so many that they slow a search for several, and so rare that they seldom come with another."""


def conditional_edits(files: Sequence[EditRules], letters: Iterable[str]) -> list[Rewrite]:
    """Of several rules for one edit, the lightest holds."""
    lightest: dict[tuple[str, str, bool], Rewrite] = {}
    for _, rewrite in sorted(rewrites(files, letters), key=lambda pair: pair[1].weight):
        weight = round(max(rewrite.weight - MISSPELT, _LIGHTEST), 2)
        lightest.setdefault((rewrite.typed, rewrite.meant, rewrite.repeats), rewrite._replace(weight=weight))
    return list(lightest.values())


def channel(files: Sequence[EditRules], letters: Iterable[str], only_likely: bool = False) -> Automaton:
    """It reads a word between its edge marks."""
    letters = sorted({*letters} - {WORD_START, WORD_END})
    edits = conditional_edits(files, letters)
    return edit_transducer((edit for edit in edits if not only_likely or edit.weight <= _LIKELY), letters)


def families(files: Sequence[EditRules]) -> list[str]:
    """The name of each rule, by the number that a path gives it."""
    return [rule.family for file in files for rule in file.rules]
