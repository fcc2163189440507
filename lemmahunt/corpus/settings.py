"""Says which analyser a job needs, in a form that can be sent to another process."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from lemmahunt.annotation import Annotation
from lemmahunt.automata.tables import is_pack, language_name
from lemmahunt.correct.profile import is_named
from lemmahunt.errors import InputError


class Annotator(Protocol):
    def annotate_sentences(
        self, sentences: Sequence[Sequence[str]], documents: Sequence[int] | None = None
    ) -> list[list[Annotation]]: ...


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The arguments of `Analyzer`, or a trained `model` that normalizes in its place."""

    lang: str = "de"
    threshold: float | None = None
    capitalize_sentences: bool = False
    user_words: Sequence[Path] = ()
    model: Path | None = None
    profile: Path | str | None = None
    orthography: str | None = None
    lemmas: str | None = None
    context_model: Path | None = None
    tags_norms: bool | None = None
    """Whether the analyser gives lemmas and tags to the norms of `model`."""

    def __post_init__(self) -> None:
        if self.model and (self.threshold is not None or self.capitalize_sentences or self.user_words):
            raise InputError(
                "--model replaces the analyser, so --threshold, --words and --capitalize-sentences do not apply"
            )
        if self.model and (self.profile or self.orthography):
            raise InputError("--model replaces the analyser, so --profile and --orthography do not apply")
        if self.profile and not is_named(self.lang, self.profile) and Path(self.profile).is_file():
            object.__setattr__(self, "profile", Path(self.profile).absolute())
        # Absolute, since a worker may run in another folder; a tuple, since workers keep their engine by its settings.
        words = [self.user_words] if isinstance(self.user_words, str | Path) else self.user_words or ()
        object.__setattr__(self, "lang", language_name(self.lang))
        object.__setattr__(self, "user_words", tuple(Path(path).absolute() for path in words))
        for name, path in ("model", self.model), ("context_model", self.context_model):
            object.__setattr__(self, name, Path(path).absolute() if path else None)

    def files(self) -> list[Path]:
        """The user's own files that the analyser is made from."""
        own = (path for path in (self.model, self.context_model, self.profile) if isinstance(path, Path))
        return [*self.user_words, *own, *[Path(self.lang)] * is_pack(self.lang)]

    def load(self) -> Annotator:
        """Build the analyser. A job calls this once in each process."""
        if not self.model:
            return self._analyzer(self.threshold)
        from lemmahunt.learn import load_model

        normalizer = _ModelAnnotator(load_model(self.model))
        return _NormsTagged(normalizer, self._analyzer(1.0)) if self.tags_norms else normalizer

    def _analyzer(self, threshold: float | None) -> Annotator:
        from lemmahunt.pipeline import Analyzer

        return Analyzer(
            self.lang,
            threshold=threshold,
            capitalize_sentences=self.capitalize_sentences,
            user_words=self.user_words,
            profile=self.profile,
            orthography=self.orthography,
            lemmas=self.lemmas,
            context_model=self.context_model,
        )


class _ModelAnnotator:
    def __init__(self, model: Any) -> None:
        self._model = model

    def annotate_sentences(
        self, sentences: Sequence[Sequence[str]], documents: Sequence[int] | None = None
    ) -> list[list[Annotation]]:
        return [
            [
                Annotation(form, norm, "", "", "", "")
                for form, norm in zip(forms, self._model.normalize_sentence(list(forms)), strict=True)
            ]
            for forms in sentences
        ]


class _NormsTagged:
    """One annotator spells, and the other reads the sentences in that spelling."""

    def __init__(self, normalizer: Annotator, analyzer: Annotator) -> None:
        self._normalizer, self._analyzer = normalizer, analyzer

    def annotate_sentences(
        self, sentences: Sequence[Sequence[str]], documents: Sequence[int] | None = None
    ) -> list[list[Annotation]]:
        spelt = self._normalizer.annotate_sentences(sentences, documents)
        standard = [[form for place, word in enumerate(words) for form in _read_as(word, place)] for words in spelt]
        tagged = self._analyzer.annotate_sentences(standard, documents)
        return [list(_with_tags(*pair)) for pair in zip(spelt, tagged, strict=True)]


def _read_as(word: Annotation, place: int) -> list[str]:
    """An empty norm belongs to the token before, if there is one."""
    return word.norm.split() or [word.form] * (not place)


def _with_tags(spelt: list[Annotation], tagged: list[Annotation]) -> Iterator[Annotation]:
    from lemmahunt.propose.user_phrases import typed_as

    done = first = 0
    for place, word in enumerate(spelt):
        if forms := _read_as(word, place):
            first, done = done, done + len(forms)
        yield typed_as(tagged[first], word.form, word.norm)
