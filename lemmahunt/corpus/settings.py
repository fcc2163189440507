"""Says which analyser a job needs, in a form that can be sent to another process."""

from collections.abc import Sequence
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
        object.__setattr__(self, "model", Path(self.model).absolute() if self.model else None)

    def files(self) -> list[Path]:
        """The user's own files that the analyser is made from."""
        own = (path for path in (self.model, self.profile) if isinstance(path, Path))
        return [*self.user_words, *own, *[Path(self.lang)] * is_pack(self.lang)]

    def load(self) -> Annotator:
        """Build the analyser. A job calls this once in each process."""
        if self.model:
            from lemmahunt.learn import load_model

            return _ModelAnnotator(load_model(self.model))
        from lemmahunt.pipeline import Analyzer

        return Analyzer(
            self.lang,
            threshold=self.threshold,
            capitalize_sentences=self.capitalize_sentences,
            user_words=self.user_words,
            profile=self.profile,
            orthography=self.orthography,
            lemmas=self.lemmas,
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
