"""A word as a dictionary would show it: derivation, its letters beside the standard ones, paradigm and hyphens."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple

from lemmahunt.annotation import Annotation
from lemmahunt.apps.explain import Derivation, Explainer
from lemmahunt.apps.hyphenate import Hyphenator
from lemmahunt.apps.morphology import Morphology, WordForm
from lemmahunt.automata.tables import grammar_path
from lemmahunt.automata.tagset import load_tagset, tag_names
from lemmahunt.errors import InputError
from lemmahunt.pickling import WordFiles
from lemmahunt.propose.reading import Edit


class Column(NamedTuple):
    """A typed letter above the one that it stands for. Either may be missing."""

    typed: str
    meant: str
    edit: int | None = None
    """The index of the edit that covers this column."""


class LexicalEntry(NamedTuple):
    """A derivation with what else is known about its word."""

    derivation: Derivation
    letters: tuple[Column, ...]
    paradigm: tuple[WordForm, ...]
    hyphenation: str
    """The norm with `=` at major and `-` at minor points; empty for a sign, and without syllable rules."""


class LexicalEntries:
    """Completes the derivations that its `explainer` gives."""

    def __init__(self, lang: str = "de", *, threshold: float | None = None, user_words: WordFiles = None) -> None:
        self.explainer = Explainer(lang, threshold=threshold, user_words=user_words)
        self._morphology = Morphology(lang, user_words=user_words)
        self._upos = load_tagset(lang).upos
        has_syllables = grammar_path(lang, "syllables.txt").exists()
        self._hyphenator = Hyphenator(lang, user_words=user_words) if has_syllables else None

    def entry(self, derivation: Derivation) -> LexicalEntry:
        word = derivation.annotation
        letters = aligned_letters(word.form, word.norm, derivation.reading.edits)
        is_word = any(map(str.isalpha, word.norm))
        hyphenation = self._hyphenator.word(word.norm) if self._hyphenator and is_word else ""
        return LexicalEntry(derivation, letters, self._paradigm(word), hyphenation)

    def _paradigm(self, word: Annotation) -> tuple[WordForm, ...]:
        """The forms in the word's own universal class, since other classes may share its lemma."""
        try:
            forms = self._morphology.generate(word.full_lemma or word.lemma)
        except InputError:  # a name, a number or a guess
            return ()
        return tuple(form for form in forms if word.upos in map(self._upos.get, tag_names(form.tags)))


def aligned_letters(form: str, norm: str, edits: Sequence[Edit]) -> tuple[Column, ...]:
    """Both spellings letter by letter, cut where the recorded edits lie if those lead from the one to the other."""
    columns: list[Column] = []
    read = written = 0
    for number, edit in enumerate(edits):
        start = written + edit.position - read
        typed, meant = form[edit.position :][: len(edit.typed)], norm[start:][: len(edit.meant)]
        if edit.position < read or (typed.lower(), meant.lower()) != (edit.typed.lower(), edit.meant.lower()):
            return tuple(_compared(form, norm))
        columns += [*_compared(form[read : edit.position], norm[written:start]), *_compared(typed, meant, number)]
        read, written = edit.position + len(typed), start + len(meant)
    return (*columns, *_compared(form[read:], norm[written:]))


def _compared(typed: str, meant: str, edit: int | None = None) -> Iterator[Column]:
    matcher = SequenceMatcher(None, list(map(str.lower, typed)), list(map(str.lower, meant)), autojunk=False)
    blocks = [("", 0, len(typed), 0, len(meant))] if len(typed) == len(meant) else matcher.get_opcodes()
    for _, start, end, first, last in blocks:
        for above, below in zip_longest(typed[start:end], meant[first:last], fillvalue=""):
            yield Column(above, below, edit)
