"""What the analyser says about a token once context has chosen a reading."""

from typing import NamedTuple


class Token(NamedTuple):
    """A token of raw text. `text[start:end]` is its original spelling."""

    form: str
    """The token as typed, in NFC and without invisible characters."""
    start: int
    end: int


class Word(NamedTuple):
    """One of the words that a colloquial contraction stands for."""

    norm: str
    lemma: str
    pos: str
    upos: str
    feats: str


class Annotation(NamedTuple):
    """The chosen reading of one token."""

    form: str
    norm: str
    """Standard spelling; equal to `form` when nothing is wrong."""
    lemma: str
    pos: str
    """The language's own tag: STTS-IBK for German."""
    upos: str
    feats: str
    """UD features such as `Case=Acc|Number=Plur`; empty when there are none."""
    parts: tuple[str, ...] = ()
    """Lemmas of a compound's parts, or the base of a gender form."""
    flags: tuple[str, ...] = ()
    confidence: float = 1.0
    """How sure the correction is, from 0 to 1; 1 where nothing was corrected."""
    full_lemma: str = ""
    """The lemma of a verb together with its separated particle."""
    words: tuple[Word, ...] = ()
    """The words of a colloquial contraction."""
