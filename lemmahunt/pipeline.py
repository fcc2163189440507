"""From the tokens of a sentence to their annotations: propose readings, then choose in context."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import chain
from pathlib import Path

from lemmahunt.annotation import Annotation, Token
from lemmahunt.automata.lexicon import Lexicon, load_lexicon
from lemmahunt.choose import Choice, Chooser
from lemmahunt.propose.cascade import Cascade
from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.frequent import load_frequent
from lemmahunt.propose.neighbours import NEIGHBOURS, Neighbours
from lemmahunt.propose.reading import Cohort, Reading, capitalized
from lemmahunt.propose.search import Grammar
from lemmahunt.read.tokenizer import Tokenizer
from lemmahunt.word_types import WordTypes

_WITHOUT_PARTS = ("pattern", "guess", "foreign")
_LINE = re.compile(r"[^\r\n]+")
WordFiles = Path | str | Iterable[Path | str] | None


class Analyzer:
    """Normalizes, lemmatizes and tags tokenized sentences.

    `threshold` is the least confidence at which a correction is made, `user_words` are files with a user's own
    stems and corrections, and `without` names stages of the cascade to leave out. With `traced`, readings name
    their edits and parts.
    """

    def __init__(
        self,
        lang: str = "de",
        *,
        threshold: float | None = None,
        capitalize_sentences: bool = False,
        user_words: WordFiles = None,
        without: Collection[str] = (),
        traced: bool = False,
    ) -> None:
        self.lang = lang
        self.grammar = Grammar(*_lexicon_and_corrections(lang, user_words), traced=traced)
        self.cascade = Cascade(self.grammar, set(without) - {NEIGHBOURS})
        has_neighbours = self.grammar.facts.rows(NEIGHBOURS) and NEIGHBOURS not in without
        self._neighbours = Neighbours(self.grammar) if has_neighbours else None
        self.chooser = Chooser(lang)
        self.threshold = self.grammar.facts.number("threshold") if threshold is None else threshold
        self._capitalize = capitalize_sentences
        self._frequent = None if without or traced else load_frequent(self.grammar)
        if self._frequent and COMPOUND in self.grammar.facts.pairs("stages"):
            self.grammar.formation.stored = self._frequent.parts
        openers, upos = self.grammar.facts.words("sentence-openers"), self.grammar.lexicon.tagset.upos
        self._types = WordTypes(self._new_cohort, self._members, openers, upos)

    def _new_cohort(self, form: str, initial: bool) -> Cohort:
        stored = self._frequent.cohort(form, initial) if self._frequent else None
        return stored or self.cascade.cohort_of(self.cascade.search(form), initial)

    def cohorts(self, forms: Sequence[str]) -> list[Cohort]:
        """The readings of each token of a sentence."""
        cohorts = self._types.cohorts(forms)
        return self._neighbours.weighed(cohorts) if self._neighbours else cohorts

    def annotate_sentences(self, sentences: Sequence[Sequence[str]]) -> list[list[Annotation]]:
        """One annotation for each token. Many sentences at once are faster than each alone."""
        cohorts = [self.cohorts(forms) for forms in sentences]
        return [self.annotations(*pair) for pair in zip(cohorts, self.chooser.choose(cohorts), strict=True)]

    def analyze(self, text: str) -> list[list[tuple[Token, Annotation]]]:
        """The sentences of raw text, each token with its place in the text. No sentence runs across lines."""
        sentences = [
            [Token(form, start + line.start(), end + line.start()) for form, start, end in sentence]
            for line in _LINE.finditer(text)
            for sentence in self._tokenizer.sentences(line[0])
        ]
        annotated = self.annotate_sentences([[token.form for token in sentence] for sentence in sentences])
        return [list(zip(*pair, strict=True)) for pair in zip(sentences, annotated, strict=True)]

    def normalize(self, text: str) -> str:
        """The text with only its faulty words changed."""
        pieces, done = [], 0
        for token, annotation in chain.from_iterable(self.analyze(text)):
            if annotation.norm != annotation.form:
                pieces += [text[done : token.start], annotation.norm]
                done = token.end
        return "".join(pieces) + text[done:]

    @cached_property
    def _tokenizer(self) -> Tokenizer:
        return Tokenizer(self.lang)

    def annotations(self, cohorts: Sequence[Cohort], choices: Sequence[Choice]) -> list[Annotation]:
        annotations = self._types.annotations(cohorts, choices, self.threshold)
        if self._capitalize:
            self._add_capital(annotations)
        return annotations

    def annotation(self, cohort: Cohort, choice: Choice) -> Annotation:
        return self._types.annotations([cohort], [choice], self.threshold)[0]

    def _members(self, cohort: Cohort, reading: Reading) -> tuple[str, ...]:
        if (
            not reading.parts
            and reading.stage not in _WITHOUT_PARTS
            and self._frequent
            and self._frequent.cohort(cohort.form, False)
        ):
            whole = self.cascade.cohort_of(self.cascade.search(cohort.form), cohort.initial)
            reading = next((other for other in whole.readings if other[:3] == reading[:3]), reading)
        return self.cascade.member_lemmas(reading)

    def _add_capital(self, annotations: list[Annotation]) -> None:
        facts = self.grammar.facts
        for place, first in enumerate(annotations):
            if first.form not in facts.words("before-sentence"):
                if first.norm[:1].islower() and {first.pos, *first.flags}.isdisjoint(facts.words("never-capitalized")):
                    flags = first.flags if RECASED in first.flags else (RECASED, *first.flags)
                    annotations[place] = first._replace(norm=capitalized(first.norm), flags=flags)
                return


def _lexicon_and_corrections(lang: str, files: WordFiles) -> tuple[Lexicon, list[tuple[str, str]]]:
    if not files:
        return load_lexicon(lang), []
    from lemmahunt.propose.user_words import read_user_words

    return read_user_words(lang, map(Path, [files] if isinstance(files, str | Path) else files))
