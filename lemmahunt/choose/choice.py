"""What context decides about a token, and the record of how it did."""

from typing import NamedTuple

from lemmahunt.propose.reading import Reading


class Choice(NamedTuple):
    """The reading of a token that context has chosen."""

    reading: Reading
    feats: str
    """UD features, sorted, with one value each."""
    marks: tuple[str, ...]
    """Flags that rules have added, such as `split-compound`."""
    full_lemma: str
    """A verb's lemma with its separated particle; empty for all other tokens."""
    probability: float = 1.0
    """The model's probability for this spelling, summed over the readings that share it."""


class RuleUse(NamedTuple):
    """A rule that has acted on a token."""

    name: str
    place: str
    """File and line, as in `grammars/de/context.cg3:12`."""


class Verdict(NamedTuple):
    """What became of one reading."""

    reading: Reading
    chosen: bool
    removed_by: RuleUse | None
    probability: float | None
    """What the model gave it; None if the model never saw it."""


class TokenTrace(NamedTuple):
    """How a token came by its choice."""

    choice: Choice
    verdicts: tuple[Verdict, ...]
    """One for each reading of the cohort, in the cohort's order."""
    marked_by: tuple[RuleUse, ...]
    """The rules that added a mark or linked a particle."""
