"""From the tokens of a sentence to their annotations: propose readings, then choose in context."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from pathlib import Path

from lemmahunt.annotation import Annotation, Token
from lemmahunt.automata.lexicon import Lexicon, load_lexicon
from lemmahunt.choose import Choice, Chooser
from lemmahunt.propose.cascade import Cascade
from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.frequent import load_frequent
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.neighbours import NEIGHBOURS, Neighbours
from lemmahunt.propose.reading import Cohort, Reading, capitalized
from lemmahunt.propose.search import Grammar
from lemmahunt.propose.tables import REAL_WORD
from lemmahunt.read.tokenizer import Tokenizer

_WITHOUT_PARTS = ("pattern", "guess", "foreign")
_LINE = re.compile(r"[^\r\n]+")
_CACHED_TYPES = 40_000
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
        self._upos = self.grammar.lexicon.tagset.upos
        self._frequent = None if without or traced else load_frequent(self.grammar)
        if self._frequent and COMPOUND in self.grammar.facts.pairs("stages"):
            self.grammar.formation.stored = self._frequent.parts
        self._cohort = lru_cache(_CACHED_TYPES)(self._new_cohort)
        self._openers = frozenset(self.grammar.facts.words("sentence-openers"))

    def _new_cohort(self, form: str, initial: bool) -> Cohort:
        stored = self._frequent.cohort(form, initial) if self._frequent else None
        return stored or self.cascade.cohort_of(self.cascade.search(form), initial)

    def cohorts(self, forms: Sequence[str]) -> list[Cohort]:
        """The readings of each token of a sentence."""
        cohorts, initial, cohort, openers = [], True, self._cohort, self._openers
        for form in forms:
            cohorts.append(cohort(form, initial and form[:1].isupper()))
            initial = form in openers or initial and not form[:1].isalnum()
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
        annotations = [self.annotation(cohort, choice) for cohort, choice in zip(cohorts, choices, strict=True)]
        if self._capitalize:
            self._add_capital(annotations)
        return annotations

    def annotation(self, cohort: Cohort, choice: Choice) -> Annotation:
        reading, feats, confidence = choice.reading, choice.feats, 1.0
        if CORRECTED in reading.flags:
            confidence = choice.probability if choice.probability < 1 else reading.confidence
            if confidence < self.threshold and REAL_WORD not in reading.flags:
                reading, feats, confidence = _as_typed(cohort, reading), "", 1.0
        members, flags = reading.members, reading.flags
        if members is None and (members := cohort.members.get(reading[:3])) is None:
            members = cohort.members[reading[:3]] = self._members(cohort, reading)
        if len(members) > 1 and COMPOUND not in flags:
            flags += (COMPOUND,)
        norm, lemma, pos = reading[:3]
        fields = cohort.form, norm, lemma, pos, self._upos[pos], feats, members, flags + choice.marks, confidence
        return tuple.__new__(Annotation, (*fields, choice.full_lemma, reading.words))  # faster than Annotation(...)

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


def _as_typed(cohort: Cohort, refused: Reading) -> Reading:
    """The best reading that changes no letter; for an old spelling, the refused one with its letters back."""
    kept = (reading for reading in cohort.readings if CORRECTED not in reading.flags)
    flags = tuple(flag for flag in refused.flags if flag not in (CORRECTED, RECASED))
    return next(kept, refused._replace(norm=cohort.form, flags=flags, words=()))
