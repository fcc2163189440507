"""What the two methods of character translation have in common."""

from collections.abc import Sequence
from typing import Protocol

from lemmahunt.errors import ModelError, require_extra

Spellings = dict[str, float]
"""Norms with their costs, as negative log probabilities."""


class Translator(Protocol):
    """Proposes norms for lower-case words from their letters alone."""

    def translate(self, words: Sequence[str]) -> list[Spellings]:
        """The best norms of each word."""

    def steps(self, word: str, norm: str) -> list[tuple[str, str, float]]:
        """Letters read, letters written and cost of each step to a norm that `translate` gave; the last ends it."""

    def parts(self) -> dict[str, bytes]:
        """The members that a model file stores."""


def require_torch() -> None:
    require_extra("neural", "the neural method", "torch", error=ModelError)
