"""Finds the verbs and adjectives that listed nouns are derived from, where the dictionaries lack them.

The noun is the evidence that the base exists. The frequency list only confirms the guess about its shape.
"""

from collections.abc import Iterable, Iterator, Sequence

from lemmahunt.automata.tables import Settings
from lemmahunt.sources.dictionaries import Verb
from lemmahunt.sources.frequencies import Frequencies
from lemmahunt.sources.stems import Inflector, Stem
from lemmahunt.sources.verbs import VerbClasses, adjective_stem, lemma_of

_SHORTEST_BASE, _SAFE_LENGTH = 6, 9
_SHORTEST_MODIFIER, _SHORTEST_HEAD = 3, 5


class BaseFinder:
    def __init__(self, listed: Sequence[Stem], inflector: Inflector, frequencies: Frequencies, facts: Settings) -> None:
        self._inflector = inflector
        self._frequencies = frequencies
        self._facts = facts
        self._nouns = [stem for stem in listed if stem.lexicon == "Nouns" and stem.upper.isalpha()]
        self._lemmas = {lemma_of(stem, facts) for stem in listed}
        self._verbs = {lemma_of(stem, facts) for stem in listed if "Verbs" in stem.lexicon}
        self._taken = {form.lower() for form in inflector.surfaces(listed, lambda tags: not tags.is_atom)}

    def verbs(self, classes: VerbClasses) -> Iterator[Stem]:
        facts = self._facts
        infinitives = [stem.upper.lower() for stem in self._nouns if stem.inflection == facts.text("infinitive-noun")]
        firsts = {stem.upper.lower() for stem in self._nouns} - classes.particles - set(facts.words("inseparable"))
        for word in self._candidates("verb-bases", infinitives):
            # Stromerzeugung is a compound, and no evidence of a verb.
            cuts = range(_SHORTEST_MODIFIER, len(word) - _SHORTEST_HEAD + 1)
            if not any(word[cut:] in self._verbs and {word[:cut], word[: cut - 1]} & firsts for cut in cuts):
                options = [
                    Stem(lexicon, e, e, name) for lexicon, e, name in classes.options(Verb(word, "", "", "", ()))
                ]
                yield from self._attested(word, sorted(options, key=self._plausibility))

    def adjectives(self) -> Iterator[Stem]:
        for word in self._candidates("adjective-bases", []):
            if stem := adjective_stem(word, set(), self._inflector, self._facts):
                yield from self._attested(word, [stem])

    def _plausibility(self, stem: Stem) -> tuple[bool, bool, int]:
        """Where the attested forms fit several classes, the first one wins."""
        lacks_ge = stem.upper.endswith(tuple(self._facts.words("without-ge")))
        is_plain = stem.inflection == self._facts.words("weak-classes")[0]
        return stem.lexicon != "StrongVerbs", lacks_ge == is_plain, -len(stem.upper)

    def _candidates(self, patterns: str, more: Iterable[str]) -> list[str]:
        endings = [pattern.partition("=")[::2] for pattern in self._facts.words(patterns)]
        nouns = {stem.upper.lower() for stem in self._nouns}
        words = {noun.removesuffix(end) + base for noun in nouns for end, base in endings if noun.endswith(end)}
        return sorted(
            word for word in words.union(more) - self._lemmas if len(word) >= _SHORTEST_BASE and self._occurs(word)
        )

    def _occurs(self, word: str) -> bool:
        """A quick test before the paradigms are generated."""
        fronts = word, word[:-1], word[:-2]
        return any(self._is_new(front + end) for front in fronts for end in self._facts.words("common-endings"))

    def _is_new(self, form: str) -> bool:
        own, foreign = self._frequencies.own, self._frequencies.foreign
        return form not in self._taken and own.get(form.casefold(), 0) > foreign.get(form, 0)

    def _attested(self, word: str, options: Sequence[Stem]) -> Iterator[Stem]:
        """The option with the most forms that occur and that no listed word has; a short word needs more of them."""
        forms = [
            self._inflector.surfaces([s], lambda tags: not tags.is_atom and not tags.is_conversion) for s in options
        ]
        counts = [sum(map(self._is_new, some)) for some in forms]
        if max(counts) >= (2 if len(word) >= _SAFE_LENGTH else 4):
            self._taken |= forms[best := counts.index(max(counts))]
            yield options[best]
