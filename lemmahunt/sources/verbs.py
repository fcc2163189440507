"""Gathers the verbs: Morphy's, held to the attested forms, and the further ones of Wiktionary and Wikidata."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from lemmahunt.automata.paradigms import entry_key, without_boundaries
from lemmahunt.automata.tables import SettingsTable
from lemmahunt.sources.dictionaries import Verb, morphy_verbs
from lemmahunt.sources.evidence import ImportEvidence
from lemmahunt.sources.stems import Stem, optional
from lemmahunt.sources.verb_classes import PARTICIPLE, PAST, VerbClasses

_SHORTEST_BASE = 4
_RARE_READING = 0.004
"""A separable reading that is rarer than this beside the inseparable one would mostly hide faults: untergestützt."""
_Kind = tuple[str, bool]
"""The lexicon, weak or strong, and whether the verb is separable."""


class VerbImport:
    def __init__(self, evidence: ImportEvidence) -> None:
        self._evidence = evidence
        self._settings, self._witnesses = settings, _ = evidence.settings, evidence.witnesses
        self.tables = [self._respelled(verb) for verb in morphy_verbs(evidence.folder) if verb.present]
        particles = {s.lower for s in evidence.own("Prefixes") if s.inflection == settings.text("particle-class")}
        particles |= {verb.particle for verb in self.tables} - {""}
        self._infinitives = {verb.infinitive for verb in self.tables} | evidence.lower_headwords
        self.classes = VerbClasses(evidence.inflector, settings, particles, self._infinitives)
        self._without_ge = tuple(settings.words("without-ge"))
        self._either, self._inseparable = set(settings.words("separable-or-not")), set(settings.words("inseparable"))

    def _respelled(self, verb: Verb) -> Verb:
        """The infinitive shows whether its other forms can be old spellings at all."""
        new = self._evidence.respelled
        if new.old in new(verb.infinitive):
            return verb
        infinitive, particle, present, past = map(new, verb[:4])
        return Verb(infinitive, particle, present, past, tuple(map(new, verb.participles)))

    def stems(self) -> list[Stem]:
        evidence, settings, witnesses = self._evidence, self._settings, self._witnesses
        known: dict[str, list[Stem]] = defaultdict(list)
        for stem in evidence.own("WeakVerbs", "StrongVerbs"):
            known[lemma_of(stem, settings)].append(stem)
        auxiliaries = {entry_key(stem.upper) for stem in evidence.own("Auxiliaries")}
        stems = []
        for verb in self.tables:
            if verb.infinitive not in auxiliaries and evidence.spellings.is_wanted(verb.infinitive):
                known[verb.infinitive] = self._checked(verb)
                stems += known[verb.infinitive]
        for word in sorted(
            set(self._further()) - known.keys() - evidence.own_words, key=lambda word: (len(word), word)
        ):
            if word.removeprefix(self._particle(word)) in settings.words("modals"):
                continue
            attested = self._attested(word)
            is_strong = any(lexicon == "StrongVerbs" for lexicon, _ in attested)
            found = [s for s in attested.values() if s.lexicon == "StrongVerbs" or not is_strong or self._has_ge(s)]
            # zerschlagen may be a verb, but not mokkafarben.
            is_lemma = word in evidence.lower_headwords or word.endswith(self._without_ge)
            if not found and is_lemma and word + settings.text("adjective-mark") not in witnesses:
                found = self._inherited(word, known)
            known[word] = found
            stems += optional(found)
        return stems

    def _further(self) -> Iterator[str]:
        evidence, witnesses = self._evidence, self._witnesses
        endings, marks = tuple(self._settings.words("infinitive-endings")), self._settings.words("regular-marks")
        yield from (word for word in evidence.lower_headwords if word.endswith(endings))
        for word in evidence.bare_words(endings):
            stem = word[:-1].removesuffix("e")
            has_forms = all(stem + mark in witnesses for mark in marks)
            has_front = word.startswith((*self.classes.particles, *self._inseparable))
            is_loan = word.endswith(self._without_ge) and (has_forms or self._is_bare_loan(word))
            if is_loan or has_forms and (has_front or evidence.frequency(stem + marks[0])):
                yield word

    def _is_bare_loan(self, word: str) -> bool:
        """Whether it is neither an infinitive with zu nor the plural of a noun, as abzukassieren and Haustieren are."""
        is_plural = word[:-1] in self._witnesses or word[:-2] in self._witnesses
        return not is_plural and self._settings.text("infinitive-mark") not in word

    def _checked(self, verb: Verb) -> list[Stem]:
        """The lists may strike a reading of Morphy's or mend it, but a past form alone cannot make a verb weak."""
        listed = {_kind(stem): stem for stem in self.classes.stems(verb)}
        attested = self._attested(verb.infinitive)
        if not attested:
            return list(listed.values())
        kept = {kind: stem for kind, stem in listed.items() if self._stands(stem, attested)}
        for kind, stem in attested.items():
            is_second_reading = any(lexicon == kind[0] for lexicon, _ in kept)
            if kind in listed or is_second_reading and (kind[1] or self._is_declined(stem)):
                kept.setdefault(kind, stem)
        lexicons = {lexicon for lexicon, _ in listed}
        return list(kept.values()) or [s for s in attested.values() if s.lexicon in lexicons] or list(attested.values())

    def _stands(self, stem: Stem, attested: Mapping[_Kind, Stem]) -> bool:
        """Morphy takes some particles for prefixes, and some weak verbs for strong ones or the other way round."""
        word = lemma_of(stem, self._settings)
        if not any(form in self._witnesses for form in self._forms(stem, PAST)):
            return False
        if "|" in stem.lower:
            return stem.lower.partition("|")[0] == self._particle(word) or _kind(stem) not in attested
        if self._has_ge(stem) or not (particle := self._particle(word)):
            return self._is_attested(stem)
        stress = self._witnesses.first_syllable_stressed(word)
        return particle in self._either and (False in stress or not stress and (stem.lexicon, True) not in attested)

    def _attested(self, word: str) -> dict[_Kind, Stem]:
        """The entries whose past and participle the word lists have."""
        particle, stress = self._particle(word), self._witnesses.first_syllable_stressed(word)
        chosen: dict[_Kind, Stem] = {}
        for lexicon, entry, name in self.classes.options(Verb(word, particle, "", "", ())):
            stem, front = Stem(lexicon, entry, entry, name), entry.rpartition("|")[0]
            if name == self._settings.words("weak-classes")[1] and not word.endswith(self._without_ge):
                continue
            # A participle without ge is also a finite form or the infinitive, and so proves nothing.
            if front:
                fits = front == particle or not particle and self._has_ge(stem)
            else:
                fits = not particle or particle in self._either and False in stress and "~" in entry
            if fits and self._is_attested(stem):
                chosen.setdefault(_kind(stem), stem)
        if not particle and stress != {False}:
            proven = {lexicon for lexicon, is_separable in chosen if is_separable}
            return {kind: stem for kind, stem in chosen.items() if kind[1] or kind[0] not in proven}
        joined = max((self._frequency(stem) for (_, separable), stem in chosen.items() if not separable), default=0)
        return {k: stem for k, stem in chosen.items() if not k[1] or self._frequency(stem) >= _RARE_READING * joined}

    def _particle(self, word: str) -> str:
        """By the infinitive with zu, or else as a sure particle before a known verb."""
        zu, cuts = self._settings.text("infinitive-mark"), range(len(word) - 3, 1, -1)
        if attested := next((word[:cut] for cut in cuts if word[:cut] + zu + word[cut:] in self._witnesses), ""):
            return attested
        shortest = _SHORTEST_BASE + max((len(end) - 1 for end in self._without_ge if word.endswith(end)), default=1)
        fronts = (word[:cut] for cut in cuts if word[cut:] in self._infinitives and len(word) - cut >= shortest)
        return next((f for f in fronts if f in self.classes.particles and f not in self._inseparable), "")

    def _forms(self, stem: Stem, place: int) -> list[str]:
        return [form for at, form in self.classes.principal_parts(stem.lower, stem.inflection) if at == place]

    def _is_attested(self, stem: Stem) -> bool:
        return all(any(form in self._witnesses for form in self._forms(stem, place)) for place in (PAST, PARTICIPLE))

    def _is_declined(self, stem: Stem) -> bool:
        ending = self._settings.words("adjective-endings")[1]
        return any(self._evidence.frequency(form + ending) for form in self._forms(stem, PARTICIPLE))

    def _has_ge(self, stem: Stem) -> bool:
        ge = stem.lower.rpartition("|")[0] + self._settings.text("participle-mark")
        has_own = lemma_of(stem, self._settings).startswith(ge)
        return not has_own and any(form.startswith(ge) for form in self._forms(stem, PARTICIPLE))

    def _frequency(self, stem: Stem) -> float:
        return max(map(self._evidence.frequency, self._forms(stem, PARTICIPLE)))

    def _inherited(self, word: str, known: Mapping[str, Sequence[Stem]]) -> list[Stem]:
        """For a verb whose forms no list has: those of its base, or the regular ones of its suffix."""
        stress = self._witnesses.first_syllable_stressed(word)
        for cut in range(2, len(word) - _SHORTEST_BASE + 1):
            front, bases = word[:cut], [stem for stem in known.get(word[cut:], ()) if "|" not in stem.upper]
            if front in self._either:
                marks = ["|" if is_first else "~" for is_first in sorted(stress)]
            else:
                marks = ["~"] if front in self._inseparable else ["|"] * (front in self.classes.particles)
            if len(bases) == 1 and marks:
                entries = [front + mark + bases[0].upper for mark in marks]
                return [Stem(bases[0].lexicon, entry, entry, bases[0].inflection) for entry in entries]
        is_plain = not word.startswith(tuple(self.classes.particles))
        if word.endswith(self._without_ge) and (stress == {False} or is_plain and not stress):
            return [Stem("WeakVerbs", word, word, self._settings.words("weak-classes")[1])]
        return []


def _kind(stem: Stem) -> _Kind:
    return stem.lexicon, "|" in stem.lower


def lemma_of(stem: Stem, settings: SettingsTable) -> str:
    root = stem.inflection.removeprefix(settings.text("strong-class")) if stem.lexicon == "StrongVerbs" else ""
    return without_boundaries(stem.upper) + root
