"""From the tokens of a sentence to their annotations: propose readings, then choose in context."""

import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence, Sized
from functools import cached_property, partial
from itertools import chain, count, starmap
from pathlib import Path
from typing import TYPE_CHECKING

from lemmahunt.annotation import Annotation, Token
from lemmahunt.automata.lexicon import Lexicon, load_lexicon
from lemmahunt.choose import Choice, Chooser
from lemmahunt.choose.headwords import Headwords
from lemmahunt.choose.model import Model
from lemmahunt.choose.spelling.corrector import Corrector
from lemmahunt.choose.spelling.document import DocumentEvidence
from lemmahunt.correct.profile import DEFAULT
from lemmahunt.errors import InputError
from lemmahunt.pickling import MadeAgain, WordFiles
from lemmahunt.propose.cascade import Cascade
from lemmahunt.propose.casing import RECASED
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.frequent import load_frequent
from lemmahunt.propose.orthography import STANDARD, Orthography
from lemmahunt.propose.reading import Cohort, Reading, capitalized
from lemmahunt.propose.restoration import Restorer
from lemmahunt.propose.search import Grammar
from lemmahunt.propose.user_phrases import UserPhrases
from lemmahunt.read.tokenizer import Tokenizer
from lemmahunt.results import AnalyzedText, data_frame
from lemmahunt.texts import as_text, is_missing, mapped, refuse_single_text
from lemmahunt.word_types import WordTypes

if TYPE_CHECKING:
    from pandas import DataFrame

LEMMAS = ("corpus", "dictionary")
NEIGHBOURS = "neighbours"
"""Left out like a stage, it makes the corrector take each token by itself."""
_WITHOUT_PARTS = ("pattern", "guess", "foreign")
_LINE = re.compile(r"[^\r\n]+")


class Analyzer(MadeAgain):
    """Normalizes, lemmatizes and tags tokenized sentences.

    `threshold` is the least confidence at which a correction is made, `user_words` are files with a user's own
    stems and corrections, and `without` names stages of the cascade to leave out. With `traced`, readings name
    their edits and parts. `profile` says who the writer is, by name or as a file, and `orthography` how norms are
    spelt. `lemmas` are those of the `corpus` guidelines, or a `dictionary`'s headwords. `context_model` is the
    file of a model that chooses among readings in place of the language's own.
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
        profile: Path | str | None = None,
        orthography: str | None = None,
        lemmas: str | None = None,
        context_model: Path | str | None = None,
    ) -> None:
        if lemmas not in (None, *LEMMAS):
            raise InputError(f"there are no lemmas '{lemmas}'; there are: {', '.join(LEMMAS)}")
        self.lang = lang
        user_words = self._remember(
            lang,
            user_words,
            capitalize_sentences=capitalize_sentences,
            without=tuple(without),
            traced=traced,
            profile=profile,
            orthography=orthography,
            lemmas=lemmas,
            context_model=Path(context_model) if context_model else None,
        )
        self._headwords = Headwords(lang) if lemmas == "dictionary" else None
        self.grammar = Grammar(*_lexicon_and_corrections(lang, user_words), traced=traced, profile=profile)
        self.cascade = Cascade(self.grammar, set(without) - {NEIGHBOURS})
        self._sees_neighbours = NEIGHBOURS not in without
        self.chooser = Chooser(lang, model=Model.load(Path(context_model)) if context_model else None)
        threshold = self.grammar.settings.number("threshold") if threshold is None else threshold
        self._capitalize = capitalize_sentences
        self._restorer, self._phrases = Restorer(self.grammar), UserPhrases(self.grammar)
        self.corrector = Corrector(self.grammar, lambda form, initial: self._proposed([(form, initial)])[0], threshold)
        self._orthography = Orthography(self.grammar, orthography) if orthography and orthography != STANDARD else None
        is_plain = profile in (None, DEFAULT) and not (self._orthography and self._orthography.needs_parts)
        self._frequent = load_frequent(self.grammar) if is_plain and not (without or traced) else None
        if self._frequent and COMPOUND in self.grammar.settings.pairs("stages"):
            self.grammar.formation.stored = self._frequent.parts
        openers, upos = self.grammar.settings.words("sentence-openers"), self.grammar.lexicon.tagset.upos
        self._types = WordTypes(self._new_cohorts, self._members, openers, upos)

    @property
    def threshold(self) -> float:
        return self.corrector.threshold

    @threshold.setter
    def threshold(self, threshold: float) -> None:
        self.corrector.threshold = threshold

    def _told(self) -> float:
        return self.threshold

    def _tell(self, told: float) -> None:
        self.threshold = told

    def _new_cohorts(self, types: list[tuple[str, bool]]) -> list[Cohort]:
        return list(map(self.corrector.prepared, self._proposed(types)))

    def _proposed(self, types: list[tuple[str, bool]]) -> list[Cohort]:
        """For each form, and whether it begins its sentence."""
        stored = list(starmap(self._frequent.cohort, types)) if self._frequent else [None] * len(types)
        forms = dict.fromkeys([form for (form, _), cohort in zip(types, stored, strict=True) if cohort is None])
        searches = dict(zip(forms, self.cascade.searches(forms), strict=True))
        cohorts = [
            cohort or self.cascade.cohort_of(searches[form], initial)
            for (form, initial), cohort in zip(types, stored, strict=True)
        ]
        return list(map(self._orthography.respelled, cohorts)) if self._orthography else cohorts

    def undecided(self, forms: Sequence[str]) -> list[Cohort]:
        """The cohorts of a sentence's types, before the corrector has seen the sentence."""
        return self._types.cohorts([forms])[0]

    def cohorts(self, forms: Sequence[str]) -> list[Cohort]:
        """The readings of each token of a sentence."""
        return self._decided(self.undecided(forms), None)

    def _decided(self, cohorts: list[Cohort], document: DocumentEvidence | None) -> list[Cohort]:
        if self._sees_neighbours:
            return self.corrector.decided(cohorts, document)
        return [self.corrector.decided([cohort], document)[0] for cohort in cohorts]

    def annotate_sentences(
        self, sentences: Sequence[Sequence[str]], documents: Sequence[Hashable] | None = None
    ) -> list[list[Annotation]]:
        """One annotation for each token. Many sentences at once are faster than each alone.

        `documents` has a name or number for each sentence. An unknown word rather stays if it recurs in its
        document, or if that has few faults.
        """
        sentences = list(sentences)
        if any(isinstance(forms, str) for forms in sentences):
            raise InputError("a sentence is a list of tokens here; for raw text, use analyze or analyze_many")
        if others := [kind for kind in {*map(type, chain.from_iterable(sentences))} if not issubclass(kind, str)]:
            raise InputError(f"a token must be a string, and one is a {others[0].__name__}")
        annotate = partial(self._phrases.annotated, annotate=partial(self._annotated, documents=documents))
        return self._restorer.annotated(sentences, annotate)

    def _annotated(
        self, sentences: Sequence[Sequence[str]], documents: Sequence[Hashable] | None
    ) -> list[list[Annotation]]:
        cohorts = self._types.cohorts(sentences)
        if documents is None:
            cohorts = [self._decided(sentence, None) for sentence in cohorts]
        else:
            grouped: dict[Hashable, list[list[Cohort]]] = {}
            for sentence, name in zip(cohorts, documents, strict=True):
                grouped.setdefault(name, []).append(sentence)
            whole = {name: DocumentEvidence(some) for name, some in grouped.items()}
            cohorts = [self._decided(sentence, whole[name]) for sentence, name in zip(cohorts, documents, strict=True)]
        return [self.annotations(*pair) for pair in zip(cohorts, self.chooser.choose(cohorts), strict=True)]

    def analyze(self, text: str) -> AnalyzedText:
        """The sentences of raw text, each token with its place in the text. No sentence runs across lines.

        An empty cell of a table, such as None or NaN, has none.
        """
        return self._analyze_batch([as_text(text)])[0]

    def analyze_many(self, texts: Iterable[object], jobs: int = 1, progress: bool = False) -> Iterator[AnalyzedText]:
        """`analyze` for each text, in order and as the results are asked for, in `jobs` processes."""
        refuse_single_text(texts, "texts")
        if jobs < 1:
            raise InputError("jobs must be 1 or more")
        results = mapped(self._analyze_batch, texts, jobs)
        if not progress:
            return results
        from tqdm.auto import tqdm

        return iter(tqdm(results, total=len(texts) if isinstance(texts, Sized) else None, unit=" texts"))

    def _analyze_batch(self, texts: list[str]) -> list[AnalyzedText]:
        sentences, owners = [], []
        for number, text in enumerate(texts):
            for line in _LINE.finditer(text):
                for sentence in self._tokenizer.sentences(line[0]):
                    sentences.append(
                        [Token(form, start + line.start(), end + line.start()) for form, start, end in sentence]
                    )
                    owners.append(number)
        annotated = self.annotate_sentences([[token.form for token in sentence] for sentence in sentences], owners)
        results = [AnalyzedText() for _ in texts]
        for number, tokens, words in zip(owners, sentences, annotated, strict=True):
            results[number].append(list(zip(tokens, words, strict=True)))
        return results

    def lemmas(self, text: str) -> list[str]:
        """The lemma of each token of raw text."""
        return self.analyze(text).lemmas()

    def frame(self, texts: Iterable[object], jobs: int = 1, progress: bool = False) -> "DataFrame":
        """A pandas DataFrame with a row for each token. Its column `text` has the index of a Series, or else counts."""
        texts = [texts] if isinstance(texts, str) else texts
        labels = texts.keys() if hasattr(texts, "keys") else count()
        values = texts.values() if isinstance(texts, Mapping) else texts
        return data_frame(
            (label, text) for text, label in zip(self.analyze_many(values, jobs, progress), labels, strict=False)
        )

    def normalize(self, text: str) -> str:
        """The text with only its faulty words changed. An empty cell comes back as it is."""
        if is_missing(text):
            return text
        text = as_text(text)
        pieces, done = [], 0
        for token, annotation in chain.from_iterable(self.analyze(text)):
            if annotation.norm != annotation.form:
                pieces += [text[done : token.start], annotation.norm] if annotation.norm else []
                done = token.end
        return "".join(pieces) + text[done:]

    @cached_property
    def _tokenizer(self) -> Tokenizer:
        return Tokenizer(self.lang)

    def annotations(self, cohorts: Sequence[Cohort], choices: Sequence[Choice]) -> list[Annotation]:
        annotations = self._types.annotations(cohorts, choices, self.threshold)
        if self._capitalize:
            self._add_capital(annotations)
        return list(map(self._headwords.apply, annotations)) if self._headwords else annotations

    def annotation(self, cohort: Cohort, choice: Choice) -> Annotation:
        [annotation] = self._types.annotations([cohort], [choice], self.threshold)
        return self._headwords.apply(annotation) if self._headwords else annotation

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
        settings = self.grammar.settings
        for place, first in enumerate(annotations):
            if first.form not in settings.words("before-sentence"):
                if first.norm[:1].islower() and {first.pos, *first.flags}.isdisjoint(
                    settings.words("never-capitalized")
                ):
                    flags = first.flags if RECASED in first.flags else (RECASED, *first.flags)
                    annotations[place] = first._replace(norm=capitalized(first.norm), flags=flags)
                return


def _lexicon_and_corrections(lang: str, files: Sequence[Path]) -> tuple[Lexicon, list[tuple[str, str]]]:
    if not files:
        return load_lexicon(lang), []
    from lemmahunt.propose.user_words import read_user_words

    return read_user_words(lang, files)
