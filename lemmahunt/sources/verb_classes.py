"""Sorts imported verbs into classes."""

import re
from collections.abc import Container, Iterator

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.sources.dictionaries import Verb
from lemmahunt.sources.stems import Inflector, Slot, Stem, cover

_SHORTEST_ROOT = 4
_PRINCIPAL_PARTS = (("3", "Sing", "Ind", "Pres"), ("3", "Sing", "Ind", "Past"), ("VVPP",))
PAST, PARTICIPLE = 1, 2


class VerbClasses:
    def __init__(
        self, inflector: Inflector, settings: SettingsTable, particles: set[str], verbs: Container[str]
    ) -> None:
        """`verbs` are all known infinitives."""
        self._verbs = verbs
        self._inflector = inflector
        self._settings = settings
        self.particles = particles
        first, any_one = (
            "|".join(some)
            for some in (settings.words("inseparable"), sorted({*settings.words("inseparable"), *particles}))
        )
        self._inseparable = re.compile(
            f"(?:{first})(?:{any_one})?|{'|'.join(settings.words('inseparable-before-roots'))}"
        )
        prefix = settings.text("strong-class")
        names = [name for name in inflector.paradigms.names if name.startswith(prefix)]
        self._roots = {name.removeprefix(prefix): name for name in names if name[len(prefix)].islower()}

    def stems(self, verb: Verb) -> list[Stem]:
        """The entries that give the verb's principal parts; one that is both strong and weak gets two."""
        listed = [(0, verb.present), (1, verb.past), *((2, form) for form in verb.participles)]
        wanted: set[Slot] = {(place, form) for place, form in listed if form}
        options = {}
        for option in self.options(verb):
            options[option] = self.principal_parts(*option[1:])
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
        plain, *others = self._settings.words("weak-classes")
        for front, rest in cuts:
            if root := max((root for root in self._roots if rest.endswith(root)), key=len, default=""):
                prefix = rest.removesuffix(root)
                if not prefix or self._inseparable.fullmatch(prefix):
                    yield "StrongVerbs", front + prefix + "~" * bool(prefix), self._roots[root]
                elif not front and not rest.endswith(tuple(self._settings.words("without-ge"))):
                    yield "StrongVerbs", prefix + "|", self._roots[root]
            yield "WeakVerbs", front + rest, plain
            for prefix in self._settings.words("inseparable"):
                base = rest.removeprefix(prefix)
                # missionieren has no prefix.
                is_loan = base.endswith(tuple(self._settings.words("without-ge")))
                is_chance = is_loan and base not in self._verbs and prefix not in self._settings.words("sure-prefixes")
                if base != rest and len(base) >= _SHORTEST_ROOT and not is_chance:
                    yield "WeakVerbs", f"{front}{prefix}~{base}", plain
        # These come last: without ge, a prefix cannot be told from a particle.
        yield from (("WeakVerbs", front + rest, name) for front, rest in cuts for name in others)

    def principal_parts(self, entry: str, name: str) -> set[Slot]:
        particle, bar, base = entry.rpartition("|")
        return {
            (place, particle + form)
            for place, tags in enumerate(_PRINCIPAL_PARTS)
            for form in self._inflector.forms(bar + base, name, *tags)
        }
