"""Compares how two builds of a grammar read words."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from lemmahunt.automata.lexicon import Lexicon, load_lexicon
from lemmahunt.automata.listing import words_of
from lemmahunt.automata.paradigms import load_paradigms
from lemmahunt.automata.usage import load_usage
from lemmahunt.pipeline import Analyzer

_SHORTEST_WORDS = 50_000


class ChangedWord(NamedTuple):
    frequency: float
    form: str
    lost: list[str]
    gained: list[str]

    @property
    def kind(self) -> str:
        return "changed" if self.lost and self.gained else "lost" if self.lost else "gained"


def changes_in_text(old: str, new: str, forms: Counter[str]) -> list[ChangedWord]:
    """The readings that the whole cascade leaves for context to choose from. Frequencies are counts."""
    return _changes(forms.__getitem__, set(forms), _proposed(old), _proposed(new))


def changes_in_lexicon(old: str, new: str) -> list[ChangedWord]:
    """For the words of the frequency lists, the forms of changed entries and the shortest words of both builds.

    Frequencies are per million tokens.
    """
    before, after = load_lexicon(old), load_lexicon(new)
    forms = {*_words(before, after), *_words(after, before)}

    def frequency(form: str) -> float:
        weight = load_usage(new)[form].weight or after.form_weight(form) or before.form_weight(form)
        return 1e6 * math.exp(-weight) if weight else 0.0

    return _changes(frequency, forms, _listed(before), _listed(after))


def _words(lexicon: Lexicon, other: Lexicon) -> Iterator[str]:
    yield from load_usage(lexicon.lang).words()
    yield from words_of(lexicon.automaton("forms"), _SHORTEST_WORDS)
    shared = {_shown_entry(other, *entry[:3]) for entry in other.all_entries()}
    for upper, lower, name, *_ in lexicon.all_entries():
        if _shown_entry(lexicon, upper, lower, name) not in shared:
            yield from (form.lower() for _, form, _ in load_paradigms(lexicon.lang).spellings(upper, lower, name))


def _shown_entry(lexicon: Lexicon, upper: str, lower: str, name: str) -> tuple[str, str, str]:
    """Two builds may number their tags differently."""
    return lexicon.tagset.show(upper), lexicon.tagset.show(lower), name


def _listed(lexicon: Lexicon) -> Callable[[str], set[str]]:
    return lambda form: set(map(lexicon.shown, lexicon.words(form)))


def _proposed(lang: str) -> Callable[[str], set[str]]:
    cascade = Analyzer(lang).cascade
    return lambda form: {
        f"{r.norm}={r.lemma}{'+'.join(('', r.pos, *features))}"
        for r in cascade.cohort_of(cascade.search(form), False).readings
        for features in r.features or [()]
    }


def _changes(
    frequency: Callable[[str], float], forms: set[str], old: Callable[[str], set[str]], new: Callable[[str], set[str]]
) -> list[ChangedWord]:
    changes = [
        ChangedWord(frequency(form), form, sorted(before - after), sorted(after - before))
        for form in forms
        if (before := old(form)) != (after := new(form))
    ]
    return sorted(changes, key=lambda change: (-change.frequency, change.form))
