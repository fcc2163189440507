"""Normalizers learned from pairs of spellings: `train_model` makes one, `load_model` reads one."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lemmahunt.learn.normalizer import Normalizer

__all__ = ["METHODS", "load_model", "train_model"]

METHODS = ("transducer", "neural", "memory")


def load_model(path: Path | str) -> "Normalizer":
    """The normalizer in a model file. Raises `ModelError` if the file is damaged, foreign or of a newer format."""
    from lemmahunt.learn.normalizer import Normalizer

    return Normalizer.load(Path(path))


def train_model(
    sentences: Sequence[Sequence[tuple[str, str]]],
    lang: str | None = None,
    *,
    method: str = "transducer",
    words: Sequence[str] = (),
) -> "Normalizer":
    """Learn from sentences of (form, norm). The lexicon of `lang` and the standard `words` serve as evidence."""
    from lemmahunt.learn.evidence import Evidence
    from lemmahunt.learn.training import train

    return train(sentences, Evidence.of(lang, dict.fromkeys(words, 1.0)), method)
