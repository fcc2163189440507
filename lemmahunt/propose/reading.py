"""What a stage of the cascade proposes for a token, before context has chosen."""

from collections.abc import Iterable
from math import exp, inf, log
from typing import Any, NamedTuple

from lemmahunt.annotation import Word

_new: Any = tuple.__new__


class Edit(NamedTuple):
    """One change that leads from the typed word to a standard one."""

    rule: str
    position: int
    typed: str
    meant: str
    weight: float


class Evidence(NamedTuple):
    """Something besides its words and edits that speaks against a reading, or with a negative weight for it."""

    name: str
    weight: float


class Part(NamedTuple):
    """One atom of a word: a stem, prefix or suffix, with its link or ending."""

    text: str
    """The atom's letters in lower case, after any correction; an old spelling stays."""
    lemma: str
    analysis: str
    """The lexicon's upper side: lemma and tags."""
    weight: float
    atom_class: str = ""
    state: str = ""
    """The state of the word-formation automaton that the atom leads to."""
    role: str = "stem"
    inner: tuple["Part", ...] = ()
    """The atoms of a stem that is listed whole, but is built like a new word."""


class Reading(NamedTuple):
    """One way to read a token, together with how it arose."""

    norm: str
    """The standard spelling of this reading at the token's place in the sentence."""
    lemma: str
    pos: str
    features: tuple[tuple[str, ...], ...]
    """Possible bundles of tags, likeliest first, such as `("Masc", "Nom", "Acc", "Sing")`."""
    weight: float
    """The negative log probability that a token is this reading, typed in this way."""
    stage: str
    flags: tuple[str, ...] = ()
    parts: tuple[Part, ...] = ()
    edits: tuple[Edit, ...] = ()
    words: tuple[Word, ...] = ()
    """The words of a colloquial contraction."""
    confidence: float = 1.0
    """How sure a correction or a compound is, from 0 to 1."""
    members: tuple[str, ...] | None = None
    """The lemmas of a compound's members, in a stored reading that has them in place of its parts."""
    evidence: tuple[Evidence, ...] = ()


class Cohort:
    """The readings of one word type, best first. One object serves all tokens of the type."""

    __slots__ = ("capital_share", "cluster", "form", "initial", "readings")

    def __init__(
        self, form: str, initial: bool, readings: tuple[Reading, ...], cluster: int = 0, capital_share: float = -1.0
    ) -> None:
        self.form = form
        self.initial = initial
        """Whether the token is the first word of its sentence, where a capital says nothing."""
        self.readings = readings
        self.cluster = cluster
        """The Brown cluster, its path read from the low bits; 0 if unknown."""
        self.capital_share = capital_share
        """How often corpora capitalize the word; -1 if unknown."""


def changed(reading: Reading, norm: str, weight: float, flags: tuple[str, ...]) -> Reading:
    """`_replace` for the fields that change most often, in a quarter of its time."""
    fields: list[Any] = list(reading)
    fields[0], fields[4], fields[6] = norm, weight, flags
    return _new(Reading, fields)


def plain_reading(
    norm: str,
    lemma: str,
    pos: str,
    features: tuple[tuple[str, ...], ...],
    weight: float,
    stage: str,
    flags: tuple[str, ...],
    parts: tuple[Part, ...],
) -> Reading:
    """`Reading(...)` in half its time."""
    return _new(Reading, (norm, lemma, pos, features, weight, stage, flags, parts, (), (), 1.0, None, ()))


def as_sure_as(reading: Reading, confidence: float) -> Reading:
    fields: list[Any] = list(reading)
    fields[10] = confidence
    return _new(Reading, fields)


def revised(reading: Reading, weight: float, stage: str, flags: tuple[str, ...], edits: tuple[Edit, ...]) -> Reading:
    fields: list[Any] = list(reading)
    fields[4], fields[5], fields[6], fields[8] = weight, stage, flags, edits
    return _new(Reading, fields)


def total_weight(weights: Iterable[float]) -> float:
    """The weight of any one of several alternatives."""
    mass = 0.0
    for weight in weights:
        mass += exp(-weight)
    return -log(mass) if mass else inf


def capitalized(text: str) -> str:
    """A first letter such as ß, whose capital is two letters, stays."""
    return text[0].upper() + text[1:] if len(text[:1].upper()) == 1 else text
