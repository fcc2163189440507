"""Finds the linking elements that listed compounds show."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.sources.stems import Stem

_SHORTEST_HEAD, _SHORTEST_MODIFIER = 4, 3
_LEAST_COUNT = {2: 12, 3: 7, 4: 3}
"""Short first parts fit by chance, and so do those that have lost a letter."""
_NOUN_SHARE = 0.2
_OTHER_NOUN = 4.0
_COMMON = 12.0
"""A rarer noun leaves its letters to a verb stem, adjective or prefix that has them too."""


def attested_links(nouns: Sequence[Stem], words: Collection[str], settings: SettingsTable) -> Iterator[Stem]:
    """First parts that stand before at least two different nouns, weighted by how many. `words` are other stems."""
    weights: dict[str, float] = {}
    genders: dict[str, set[str]] = defaultdict(set)
    for stem in nouns:
        weights[stem.upper] = min(stem.weight, weights.get(stem.upper, math.inf))
        genders[stem.upper.lower()].add(stem.inflection.partition("_")[0])
    shapes: dict[str, tuple[float, str]] = {}
    for lemma, weight in weights.items():
        for shape, cost in shapes_of(lemma, settings):
            if shape.lower() not in words or cost == 0 and weight < _COMMON:
                cost += _OTHER_NOUN * (shape != lemma and shape in weights)
                shapes[shape] = min((weight + cost, lemma), shapes.get(shape, (math.inf, "")))
    counts: Counter[str] = Counter()
    for lemma in weights:
        cuts = [
            (shapes[lemma[:cut]][0] + weights.get(lemma[cut:].capitalize(), math.inf), lemma[:cut])
            for cut in range(_SHORTEST_MODIFIER, len(lemma) - _SHORTEST_HEAD + 1)
            if lemma[:cut] in shapes and genders.get(lemma[cut:], set()) & genders[lemma.lower()]
        ]
        # A true compound is seldom more frequent than its first part.
        counts.update(shape for _, shape in sorted(cuts)[:1] if weights[lemma] > shapes[shape][0])
    for shape, count in counts.items():
        lemma = shapes[shape][1]
        if count >= _LEAST_COUNT.get(len(shape) - (not shape.startswith(lemma)), 2):
            weight = min(weights[lemma] + 0.7, -math.log(_NOUN_SHARE * count / counts.total()))
            yield Stem("Links", lemma, shape, settings.text("link-class"), weight)


def shapes_of(lemma: str, settings: SettingsTable) -> Iterator[tuple[str, float]]:
    yield lemma, 0
    bases = [(lemma, 1.0)] + [
        (lemma.removesuffix(end), 3.0) for end in settings.words("cut-endings") if lemma.endswith(end)
    ]
    for plain, changed in settings.pairs("umlauts").items():
        before, found, after = lemma.rpartition(plain)
        bases += [(before + changed + after, 3.0)] if found and len(after) < 5 else []
    for base, cost in bases:
        yield from ((base + link, cost) for link in ["", *settings.words("links")])
