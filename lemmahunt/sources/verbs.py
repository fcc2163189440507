"""Sorts imported verbs and adjectives into classes."""

import re
from collections.abc import Iterator

from lemmahunt.automata.paradigms import without_boundaries
from lemmahunt.automata.tables import Settings
from lemmahunt.sources.dictionaries import Verb
from lemmahunt.sources.stems import Inflector, Slot, Stem, cover

_SHORTEST_ROOT = 4
_PRINCIPAL_PARTS = ({"3", "Sing", "Ind", "Pres"}, {"3", "Sing", "Ind", "Past"}, {"Part"})


class VerbClasses:
    def __init__(self, inflector: Inflector, facts: Settings, particles: set[str]) -> None:
        self._inflector = inflector
        self._facts = facts
        self.particles = particles
        first, any_one = (
            "|".join(some) for some in (facts.words("inseparable"), sorted({*facts.words("inseparable"), *particles}))
        )
        self._inseparable = re.compile(f"(?:{first})(?:{any_one})?|{'|'.join(facts.words('inseparable-before-roots'))}")
        prefix = facts.text("strong-class")
        names = [name for name in inflector.paradigms.names if name.startswith(prefix)]
        self._roots = {name.removeprefix(prefix): name for name in names if name[len(prefix)].islower()}

    def stems(self, verb: Verb) -> list[Stem]:
        """The entries that give the verb's principal parts; one that is both strong and weak gets two."""
        listed = [(0, verb.present), (1, verb.past), *((2, form) for form in verb.participles)]
        wanted: set[Slot] = {(place, form) for place, form in listed if form}
        options = {}
        for option in self.options(verb):
            options[option] = self._principal_parts(*option[1:])
            if options[option] == wanted:
                break

        def surplus(_: object, extra: set[Slot]) -> float:
            # The source lists all participles, but only one form for each tense.
            return sum(1.0 if place == 2 else 0.3 for place, _ in extra)

        return [Stem(lexicon, entry, entry, name) for lexicon, entry, name in cover(wanted, options, surplus)]

    def options(self, verb: Verb) -> Iterator[tuple[str, str, str]]:
        word = verb.infinitive
        guessed = [p for p in self.particles if word.startswith(p) and len(word) - len(p) >= _SHORTEST_ROOT]
        particles = dict.fromkeys([verb.particle, "", *sorted(guessed, key=lambda p: (-len(p), p))])
        cuts = [(p + "|" * bool(p), word[len(p) :]) for p in particles if word.startswith(p)]
        plain, *others = self._facts.words("weak-classes")
        for front, rest in cuts:
            if root := max((root for root in self._roots if rest.endswith(root)), key=len, default=""):
                prefix = rest.removesuffix(root)
                if not prefix or self._inseparable.fullmatch(prefix):
                    yield "StrongVerbs", front + prefix + "~" * bool(prefix), self._roots[root]
                elif not front and not rest.endswith(tuple(self._facts.words("without-ge"))):
                    yield "StrongVerbs", prefix + "|", self._roots[root]
            yield "WeakVerbs", front + rest, plain
            for prefix in self._facts.words("inseparable"):
                if rest.startswith(prefix) and len(rest) - len(prefix) >= _SHORTEST_ROOT:
                    yield "WeakVerbs", f"{front}{prefix}~{rest[len(prefix) :]}", plain
        # These come last: without ge, a prefix cannot be told from a particle.
        yield from (("WeakVerbs", front + rest, name) for front, rest in cuts for name in others)

    def _principal_parts(self, entry: str, name: str) -> set[Slot]:
        """A particle only stands in front, so each base verb is generated once."""
        particle, bar, base = entry.rpartition("|")
        return {
            (place, particle + cell.surface)
            for cell in self._inflector.whole(bar + base, name)
            for place, tags in enumerate(_PRINCIPAL_PARTS)
            if tags.issubset(cell.tags.names)
        }


def lemma_of(stem: Stem, facts: Settings) -> str:
    root = stem.inflection.removeprefix(facts.text("strong-class")) if stem.lexicon == "StrongVerbs" else ""
    return without_boundaries(stem.upper) + root


def adjective_stem(lemma: str, forms: set[str], inflector: Inflector, facts: Settings) -> Stem | None:
    for pattern, name in facts.pairs("adjective-classes").items():
        if re.search(f"(?:{pattern})$", lemma) and {lemma, *forms} & {
            cell.surface for cell in inflector.by_tail(lemma, name)
        }:
            return Stem("Adjectives", lemma, lemma, name)
    return None
