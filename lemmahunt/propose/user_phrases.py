"""Finds the entries of several words from a user's lists in a sentence."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from lemmahunt.annotation import Annotation
from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import capitalized
from lemmahunt.propose.restoration import JOINED
from lemmahunt.propose.search import Grammar
from lemmahunt.read.tokenizer import Tokenizer

_Sentences = Sequence[Sequence[str]]
_RESPELT = frozenset((CORRECTED, RECASED, JOINED))


class PhraseMatch(NamedTuple):
    """The tokens from `start` to before `end` stand for `standard`, whose tokens are `words`."""

    start: int
    end: int
    standard: str
    words: tuple[str, ...]

    @property
    def is_word_for_word(self) -> bool:
        return self.end - self.start == len(self.words)


class _Phrase(NamedTuple):
    typed: tuple[str, ...]
    """In lower case."""
    standard: str
    has_capital: bool
    """Whether the list gives the typed side a capital, which is then none that the writer has added."""


class UserPhrases:
    """A phrase matches in any casing, within a sentence. Of two that begin together the longer wins, then the later."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._by_first: dict[str, list[_Phrase]] = {}
        self._tokenizer: Tokenizer | None = None
        self.add(grammar.corrections)

    def add(self, pairs: Iterable[tuple[str, str]]) -> None:
        """Of these typed and standard spellings, take those that are typed as several words."""
        for typed, standard in pairs:
            if " " in typed and (forms := self._forms(typed)):
                rivals = self._by_first.setdefault(forms[0].lower(), [])
                rivals.insert(0, _Phrase(tuple(map(str.lower, forms)), standard, typed[0].isupper()))
                rivals.sort(key=lambda phrase: -len(phrase.typed))

    def matches(self, forms: Sequence[str]) -> Iterator[PhraseMatch]:
        done = 0
        for start, form in enumerate(forms if self._by_first else ()):
            for typed, standard, has_capital in self._by_first.get(form.lower(), ()):
                found = forms[start : start + len(typed)]
                if start >= done and tuple(map(str.lower, found)) == typed:
                    if "".join(found).isupper():
                        standard = standard.upper()
                    elif form[0].isupper() and not (has_capital and start):
                        standard = capitalized(standard)
                    yield PhraseMatch(start, done := start + len(typed), standard, self._forms(standard))

    def annotated(
        self, sentences: _Sentences, annotate: Callable[[_Sentences], list[list[Annotation]]]
    ) -> list[list[Annotation]]:
        """What `annotate` says of the sentences with their phrases in standard spelling, for the tokens as typed."""
        if not self._by_first:
            return annotate(sentences)
        found = [list(self.matches(forms)) for forms in sentences]
        standard = [list(forms) for forms in sentences]
        for forms, matches in zip(standard, found, strict=True):
            for match in reversed(matches):
                forms[match.start : match.end] = match.words
        results = annotate(standard)
        for typed, words, matches in zip(sentences, results, found, strict=True):
            for match in matches:
                self._put_back(typed, words, match)
        return results

    def _put_back(self, typed: Sequence[str], words: list[Annotation], match: PhraseMatch) -> None:
        """All before the match is in step with `typed` already."""
        start, end = match.start, match.start + len(match.words)
        if start and not words[start].norm:  # nothing may be joined across a phrase's edges
            words[start - 1] = self._unchanged(words[start - 1])
        if end < len(words) and not words[end].norm:
            words[end] = self._unchanged(words[end])
        inside, forms = [self._unchanged(word) for word in words[start:end]], typed[match.start : match.end]
        if match.is_word_for_word:
            words[start:end] = [typed_as(word, form, word.norm) for word, form in zip(inside, forms, strict=True)]
        else:
            words[start:end] = [typed_as(inside[0], form, "" if n else match.standard) for n, form in enumerate(forms)]

    def _unchanged(self, word: Annotation) -> Annotation:
        """A word that the analyser would respell is, in the user's phrase, a name or a foreign word."""
        if word.norm == word.form:
            return word
        if word.norm.lower() == word.form.lower():
            return typed_as(word, word.form, word.form)
        upos = self._grammar.lexicon.tagset.upos
        names = [tag for tag in upos if upos[tag] == "PROPN" and word.form[0].isupper()]
        pos = [*names, *self._grammar.settings.words("foreign-tag"), word.pos][0]
        return Annotation(word.form, word.form, word.form, pos, upos.get(pos, "X"), "")

    def _forms(self, text: str) -> tuple[str, ...]:
        self._tokenizer = self._tokenizer or Tokenizer(self._grammar.lexicon.lang)
        return tuple(token.form for sentence in self._tokenizer.sentences(text) for token in sentence)


def typed_as(word: Annotation, form: str, norm: str) -> Annotation:
    """The annotation of a standard word, for a token that stands for it. An empty norm joins the token before."""
    if not norm:
        return word._replace(form=form, norm="", parts=(), flags=(JOINED,), words=())
    change = () if form == norm else (RECASED,) if form.lower() == norm.lower() else (CORRECTED,)
    return word._replace(form=form, norm=norm, flags=(*change, *(f for f in word.flags if f not in _RESPELT)))
