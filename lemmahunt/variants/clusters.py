"""Groups variants around their most frequent spelling, which serves as an artificial standard."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lemmahunt.variants.candidates import spelling
from lemmahunt.variants.finder import Variant

_LIKELY = 0.5
_CQP_SYNTAX = {ord(sign): f"\\{sign}" for sign in '\\.?*+|()[]{}^$"'}


class Cluster(NamedTuple):
    """The spellings of one word: the standard, and the others by falling frequency."""

    standard: str
    variants: tuple[str, ...]


def cluster(
    variants: Iterable[Variant],
    counts: Mapping[str, int],
    background: Mapping[str, int] | None = None,
    threshold: float | None = None,
) -> list[Cluster]:
    """Clusters in which each member is itself a variant of the standard, so that no chain can form.

    From the most frequent type down, each joins the standard that it scores best with, or becomes one.
    `background`, such as `VariantFinder.counts`, decides between types with equal `counts`.
    Pairs below `threshold` are left out. It is 0.5 unless given, since a standard replaces every token of a variant.
    """
    scores: dict[str, dict[str, float]] = defaultdict(dict)
    for first, second, score in variants:
        if score >= (_LIKELY if threshold is None else threshold):
            scores[first][second] = scores[second][first] = score
    ranks = {form: (-counts.get(form, 0), -(background or {}).get(spelling(form), 0), form) for form in scores}
    members: dict[str, list[str]] = {}
    for form in sorted(scores, key=ranks.__getitem__):
        if standards := [(-score, ranks[other], other) for other, score in scores[form].items() if other in members]:
            members[min(standards)[-1]].append(form)
        else:
            members[form] = []
    return [Cluster(standard, tuple(forms)) for standard, forms in members.items() if forms]


def cqp_pattern(forms: Iterable[str]) -> str:
    """A regular expression for just these forms, to stand between double quotation marks in a CQP query."""
    return "|".join(form.translate(_CQP_SYNTAX) for form in dict.fromkeys(forms))
