"""From the tokens of a sentence to their annotations: propose readings, then choose in context."""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from pathlib import Path

from lemmahunt.annotation import Annotation
from lemmahunt.automata.lexicon import Lexicon, load_lexicon
from lemmahunt.choose import Choice, Chooser
from lemmahunt.propose.cascade import Cascade
from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.formation import members
from lemmahunt.propose.gender import GENDER
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.neighbours import NEIGHBOURS, Neighbours
from lemmahunt.propose.reading import Cohort, Reading, capitalized
from lemmahunt.propose.search import Grammar
from lemmahunt.propose.tables import REAL_WORD

_CACHED_TYPES = 40_000
WordFiles = Path | str | Iterable[Path | str] | None


class Analyzer:
    """Normalizes, lemmatizes and tags tokenized sentences.

    `threshold` is the least confidence at which a correction is made, `user_words` are files with a user's own
    stems and corrections, and `without` names stages of the cascade to leave out.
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
        self._cohort = lru_cache(_CACHED_TYPES)(self.cascade.cohort)

    def cohorts(self, forms: Sequence[str]) -> list[Cohort]:
        """The readings of each token of a sentence."""
        cohorts, initial, openers = [], True, self.grammar.facts.words("sentence-openers")
        for form in forms:
            cohorts.append(self._cohort(form, initial and form[:1].isupper()))
            initial = form in openers or initial and not form[:1].isalnum()
        return self._neighbours.weighed(cohorts) if self._neighbours else cohorts

    def annotate_sentences(self, sentences: Sequence[Sequence[str]]) -> list[list[Annotation]]:
        """One annotation for each token. Many sentences at once are faster than each alone."""
        cohorts = [self.cohorts(forms) for forms in sentences]
        return [self.annotations(*pair) for pair in zip(cohorts, self.chooser.choose(cohorts), strict=True)]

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
        return Annotation(
            cohort.form,
            reading.norm,
            reading.lemma,
            reading.pos,
            self._upos[reading.pos],
            feats,
            part_lemmas(reading),
            reading.flags + choice.marks,
            confidence,
            choice.full_lemma,
            reading.words,
        )

    def _add_capital(self, annotations: list[Annotation]) -> None:
        for place, first in enumerate(annotations):
            if first.form[:1].isalnum() and first.pos not in self.grammar.facts.words("before-sentence"):
                if first.norm[:1].islower():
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


def part_lemmas(reading: Reading) -> tuple[str, ...]:
    """The lemmas of a compound's members, or the base of a gender form."""
    parts = reading.parts
    if len(parts) < 2 and GENDER not in reading.flags and not (parts and parts[0].inner):
        return ()
    lemmas = tuple(lemma for _, lemma in members(parts))
    return lemmas if len(lemmas) > 1 or GENDER in reading.flags else ()
