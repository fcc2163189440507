"""What an editor asks for over a long time: faults, derivations, and words to add."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from lemmahunt.apps.check.buffer import Buffer
from lemmahunt.apps.check.checker import Checker
from lemmahunt.apps.check.personal import add_personal, read_personal
from lemmahunt.apps.explain import Derivation, Explainer
from lemmahunt.corpus.journal import stamp
from lemmahunt.errors import InputError
from lemmahunt.read.records import OBJECT
from lemmahunt.read.tokenizer import MAX_TOKEN, Tokenizer, clean_form

_CACHED_PASSAGES = 50_000


class Proofreader:
    """The arguments are those of `Checker`, and the file of the personal dictionary."""

    def __init__(
        self,
        lang: str,
        *,
        orthography: str,
        tolerance: str,
        user_words: Sequence[Path],
        profile: str | None,
        personal: Path,
    ) -> None:
        self.lang, self._orthography, self._tolerance = lang, orthography, tolerance
        self._user_words, self._profile, self._personal = user_words, profile, personal
        self._stamps: list[list[int]] = []
        self.refresh()

    def refresh(self) -> bool:
        """Read the user's lists again if one has changed, and say so. A faulty list raises once, and the old holds."""
        stamps = [stamp(path) for path in (self._personal, *self._user_words)]
        if stamps == self._stamps:
            return False
        self._stamps = stamps
        checker = Checker(
            self.lang,
            orthography=self._orthography,
            tolerance=self._tolerance,
            user_words=self._user_words,
            profile=self._profile,
        )
        checker.accept(read_personal(self._personal))
        self.check = lru_cache(_CACHED_PASSAGES)(checker.check)  # so a keystroke costs one paragraph
        vars(self).pop("_explainer", None)
        return True

    def add_word(self, word: str) -> None:
        """Save a word to the personal dictionary. It passes after the next `refresh`."""
        if (entry := clean_form(word)).split() != [entry] or entry.startswith("#"):
            raise InputError(f"{word!r} is not one word")
        add_personal(self._personal, [entry])

    def derivation_at(self, buffer: Buffer, offset: int) -> tuple[Derivation, int, int] | None:
        """That of the word of prose at this place, in its sentence, with the word's start and end."""
        for passage in buffer.passages_between(offset, offset):
            for sentence in self._tokenizer.sentences(passage.text):
                tokens = [token for token in sentence if len(token.form) <= MAX_TOKEN]
                for place, token in enumerate(tokens):
                    start, end = buffer.span(passage, token.start, token.end)
                    if start <= offset < end and OBJECT not in token.form:
                        forms = [token.form for token in tokens]
                        return self._explainer.explain_whole_word(forms, place), start, end
        return None

    @cached_property
    def _explainer(self) -> Explainer:
        return Explainer(self.lang, user_words=self._user_words, profile=self._profile)

    @cached_property
    def _tokenizer(self) -> Tokenizer:
        return Tokenizer(self.lang)
