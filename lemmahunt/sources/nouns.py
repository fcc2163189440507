"""Sorts imported nouns and names into classes, and finds the links that listed compounds show."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from os.path import commonprefix

from lemmahunt.automata.tables import Settings
from lemmahunt.sources.dictionaries import Noun
from lemmahunt.sources.stems import Inflector, Slot, Stem, cover

_OPTIONAL = 3.2
"""A singular form that is rarer than this weight may be absent from a dictionary."""
_ARCHAIC = 5.0
_SHORTEST_HEAD, _SHORTEST_MODIFIER = 4, 3
_LEAST_COUNT = {2: 12, 3: 7, 4: 3}
"""Short first parts fit by chance, and so do those that have lost a letter."""
_NOUN_SHARE = 0.2
_OTHER_NOUN = 4.0
_COMMON = 12.0
"""A rarer noun leaves its letters to a verb stem, adjective or prefix that has them too."""


class NounClasses:
    def __init__(self, inflector: Inflector, facts: Settings) -> None:
        self._inflector = inflector
        self._facts = facts
        self._prefixes = {"": facts.text("no-gender"), **facts.pairs("gender")}
        self._fits: dict[Noun, list[tuple[str, str]]] = {}

    def stems(self, noun: Noun) -> list[Stem]:
        """Nouns that end and inflect alike are matched once."""
        shared = len(commonprefix([noun.lemma, *noun.singular, *noun.plural]))
        cut = max(0, shared - 3)
        short = noun.changed(lambda form: form[cut:])
        if short not in self._fits:
            self._fits[short] = self._fit(short)
        return [Stem("Nouns", noun.lemma, noun.lemma[:cut] + lower, name) for lower, name in self._fits[short]]

    def _fit(self, noun: Noun) -> list[tuple[str, str]]:
        listed = self._facts.text("listed-plural")
        prefix = self._prefixes.get(noun.gender if noun.singular or not noun.plural else "")
        names = [name for name in self._inflector.paradigms.names if prefix and name.startswith(prefix)]
        wanted: set[Slot] = {(False, form) for form in noun.singular} | {(True, form) for form in noun.plural}
        wanted |= {("head", form) for form in noun.plural_heads}
        wanted.add((not noun.singular and bool(noun.plural), noun.lemma))
        chosen = self._cover(wanted, [(noun.lemma, name) for name in names if listed not in name])
        covered = {form for option in chosen for form in self._forms(*option)}
        for plural in sorted(noun.plural_heads):
            if chosen and ("head", plural) not in covered and plural[0].lower() in noun.lemma[0].lower() + "äöü":
                chosen += self._cover(wanted - covered, [(plural, name) for name in names if listed in name])[:1]
        return chosen

    def _cover(self, wanted: set[Slot], options: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
        forms: dict[tuple[str, str], dict[Slot, float]] = {}
        for option in options:
            forms[option] = cells = self._forms(*option)
            if wanted <= cells.keys() and all(form in wanted or weight > _ARCHAIC for form, weight in cells.items()):
                break

        def surplus(option: tuple[str, str], extra: set[Slot]) -> float:
            return sum(0.1 if forms[option][form] > _OPTIONAL else 1.5 for form in extra)

        return cover(wanted, {option: set(cells) for option, cells in forms.items()}, surplus)

    def _forms(self, lower: str, name: str) -> dict[Slot, float]:
        cells = sorted(self._inflector.whole(lower, name), key=lambda cell: -cell.weight)
        words = [cell for cell in cells if not cell.tags.is_atom]
        heads: dict[Slot, float] = {
            ("head", cell.surface): cell.weight for cell in words if {"Nom", "Plur"} <= set(cell.tags.names)
        }
        return {**heads, **{("Plur" in cell.tags.names, cell.surface): cell.weight for cell in words}}


def merged(nouns: Iterable[Noun]) -> list[Noun]:
    """One noun for each lemma and gender, with the forms of all its entries. Morphy only fills in a plural."""
    found: dict[tuple[str, str], Noun] = {}
    for noun in nouns:
        if old := found.get(noun[:2]):
            if old.plural and not noun.kinds:
                continue
            forms = (ours | theirs for ours, theirs in zip(old[3:5], noun[3:5], strict=True))
            noun = old._replace(singular=old.singular or noun.singular, plural=next(forms), plural_heads=next(forms))
        found[noun[:2]] = noun
    return list(found.values())


def attested_links(nouns: Sequence[Stem], words: Collection[str], facts: Settings) -> Iterator[Stem]:
    """First parts that stand before at least two different nouns, weighted by how many. `words` are other stems."""
    weights: dict[str, float] = {}
    genders: dict[str, set[str]] = defaultdict(set)
    for stem in nouns:
        weights[stem.upper] = min(stem.weight, weights.get(stem.upper, math.inf))
        genders[stem.upper.lower()].add(stem.inflection.partition("_")[0])
    shapes: dict[str, tuple[float, str]] = {}
    for lemma, weight in weights.items():
        for shape, cost in _shapes(lemma, facts):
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
            yield Stem("Links", lemma, shape, facts.text("link-class"), weight)


def _shapes(lemma: str, facts: Settings) -> Iterator[tuple[str, float]]:
    yield lemma, 0
    bases = [(lemma, 1.0)] + [
        (lemma.removesuffix(end), 3.0) for end in facts.words("cut-endings") if lemma.endswith(end)
    ]
    for plain, changed in facts.pairs("umlauts").items():
        before, found, after = lemma.rpartition(plain)
        bases += [(before + changed + after, 3.0)] if found and len(after) < 5 else []
    for base, cost in bases:
        yield from ((base + link, cost) for link in ["", *facts.words("links")])
