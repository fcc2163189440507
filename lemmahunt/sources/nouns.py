"""Gathers the nouns: Wiktionary's tables, and then the words of Morphy and Wikidata that fit in with them."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from lemmahunt.automata.paradigms import entry_key
from lemmahunt.sources.analogy import Heads, NounModels, gender_of, pattern_of
from lemmahunt.sources.dictionaries import Noun, morphy_nouns
from lemmahunt.sources.evidence import ImportEvidence
from lemmahunt.sources.noun_classes import NounClasses
from lemmahunt.sources.stems import Stem, optional
from lemmahunt.sources.verbs import lemma_of

_SHORTEST_GUESSED, _SURE_PART = 5, 4
_FREQUENT_COMPOUND = 1.2e-7
"""Rarer compounds are left to word formation, unless a part is so short that it would doubt them."""
_MANY_COMPOUNDS = 20
"""The head of so many takes at least half the tokens of its lemma, though they be a plural too: Posten."""
_SECOND_PLURAL = 3.0
"""The frequencies can tell two plurals apart, but not two genders."""


class NounImport:
    def __init__(self, evidence: ImportEvidence, others: Sequence[Stem], heads: Heads) -> None:
        """`others` are the verbs and adjectives, which make their own nouns."""
        self._evidence, self._heads = evidence, heads
        self._settings, self._witnesses = settings, witnesses = evidence.settings, evidence.witnesses
        self._classes = NounClasses(evidence.inflector, settings)
        self._genders = settings.pairs("gender")
        self._longer = settings.pairs("long-genitives")
        self._refused = re.compile("|".join(settings.words("refused-plurals")))
        self._converted = evidence.inflector.surfaces(others, lambda tags: tags.is_conversion)
        self._infinitives = {lemma_of(stem, settings) for stem in others if "Verbs" in stem.lexicon}
        morphy = morphy_nouns(evidence.folder)
        morphy = (noun if witnesses.in_wiktionary(noun.lemma) else noun.changed(evidence.respelled) for noun in morphy)
        self._morphy = {noun.lemma: noun for noun in morphy}
        self._common = [n for n in evidence.tables if self._is_common(n) and evidence.spellings.is_wanted(n.lemma)]
        own = [stem for stem in evidence.own("Nouns") if stem.upper == entry_key(stem.upper)]
        replaced = {(stem.upper, gender_of(stem.inflection)) for stem in own}
        self._trusted = [s for s in self._from_tables() if (s.upper, gender_of(s.inflection)) not in replaced]
        self._models = NounModels([*self._trusted, *own], heads, evidence.inflector, settings.words("noun-suffixes"))
        forms = evidence.inflector.surfaces([*self._trusted, *own], lambda tags: not tags.is_atom)
        self._forms = {form.lower() for form in forms}

    def stems(self, names: Collection[str]) -> list[Stem]:
        evidence, witnesses = self._evidence, self._witnesses
        stems = list(self._like_their_heads(self._trusted))
        taken = {stem.upper for stem in [*stems, *evidence.own("Nouns", "Names")]}
        adjectival = {noun.lemma for noun in self._common if noun.is_adjectival}
        weak, strong = self._settings.words("adjective-endings")
        for lemma, noun in self._morphy.items():
            if lemma in taken or lemma in adjectival or not evidence.spellings.is_wanted(lemma):
                continue
            if ("Nom", lemma.removesuffix(weak) + strong) in noun.singular - {("Nom", lemma)}:
                adjectival.update([lemma] * witnesses.is_headword(lemma))
            elif lemma not in names and self._is_lemma(lemma) or self._is_homonym(noun):
                stems += self._from_morphy(noun)
        for word in sorted(adjectival):
            if word.lower() not in self._converted and (lemma := word[: word.rfind(weak) + 1]):
                stems.append(Stem("Nouns", lemma, lemma, self._settings.text("adjectival-noun")))
        taken |= {stem.upper for stem in stems}
        for lemma in sorted(evidence.spellings.wanted(evidence.defined_as("languages") - taken)):
            if lemma.endswith(self._settings.text("language-ending")):
                stems.append(Stem("Nouns", lemma, lemma, self._settings.text("language-class"), is_optional=True))
        taken |= {*(stem.upper for stem in stems), *names}
        for lemma in sorted({*witnesses.wikidata_nouns, *witnesses.glosses, *(n.lemma for n in self._common)} - taken):
            if self._is_worth_listing(lemma) and evidence.spellings.is_wanted(lemma) and self._is_lemma(lemma):
                stems += optional(self._models.guess(lemma, witnesses) or self._without_gender(lemma))
        acronyms = {stem.upper for stem in evidence.own("Names") if stem.upper.isupper()}
        return [self._with_long_genitive(stem) for stem in self._ranked(stems) if stem.upper not in acronyms]

    def _is_common(self, noun: Noun) -> bool:
        """A page with both a name and a common noun may mark all its rows as names."""
        if noun.kinds.isdisjoint(self._settings.words("name-kinds")):
            return not noun.lemma.islower()
        is_inflected = any(
            p.casefold() in self._witnesses.wikidata_forms for p in self._marked(noun.plurals, noun.lemma)
        )
        return is_inflected and noun.lemma in self._witnesses.wikidata_nouns

    def _marked(self, plurals: Iterable[str], lemma: str) -> set[str]:
        """The plurals that are neither a singular form nor a name's."""
        return set(plurals) - {lemma, *(lemma + ending for ending in self._settings.words("name-plurals"))}

    def _from_tables(self) -> Iterator[Stem]:
        for _, group in groupby(sorted(self._common, key=lambda noun: noun.lemma), lambda noun: noun.lemma):
            senses = [noun for noun in group if not noun.is_adjectival and not self._is_conversion(noun)]
            entries = {
                (stem.lower, stem.inflection): stem
                for noun in senses
                if (confirmed := self._confirmed(noun, senses))
                for stem in self._classes.stems(confirmed)
            }
            # One sense may lack the plural that another has.
            declensions = Counter(name.rpartition("_")[0] for _, name in entries)
            no_plural = self._settings.text("no-plural")
            kept = [s for s in entries.values() if declensions[s.inflection.removesuffix(no_plural)] < 2]
            yield from sorted(
                kept, key=lambda s: [gender_of(name) for _, name in entries].index(gender_of(s.inflection))
            )

    def _is_conversion(self, noun: Noun) -> bool:
        text = noun.lemma.lower()
        is_declined = text in self._converted and any(form == noun.lemma + "n" for _, form in noun.singular)
        return noun.gender == "n" and (is_declined or text in self._infinitives and not noun.plurals)

    def _confirmed(self, noun: Noun, senses: Sequence[Noun]) -> Noun | None:
        """A later sense needs a second source for its plural: many are regional, or are family names."""
        other = self._morphy.get(noun.lemma)
        noun = noun._replace(plurals=tuple(p for p in noun.plurals if not self._refused.search(f"{noun.lemma}:{p}")))
        plurals = other.plurals if other and other.gender == noun.gender else ()
        if not any(sense.plurals for sense in senses) and other and plurals and noun.singular:
            in_use = tuple(plural for plural in plurals if self._is_in_use(plural, noun.lemma))
            return noun._replace(plurals=in_use, datives=other.datives)
        if noun.sense == senses[0].sense or plurals and plurals[0] in noun.plurals:
            return noun
        is_name_like = not self._marked(noun.plurals, noun.lemma)
        if is_name_like and noun.gender != "f" and ("Gen", noun.lemma) in noun.singular:
            return None
        if is_name_like and {"m", "f"} <= {sense.gender for sense in senses if sense.sense == noun.sense}:
            return None
        witnessed = tuple(
            p for p in noun.plurals if p.casefold() in self._witnesses.wikidata_forms or self._evidence.frequency(p)
        )
        if noun.lemma not in self._witnesses.wikidata_nouns:
            return noun
        return noun._replace(plurals=witnessed) if witnessed or not noun.plurals else None

    def _is_in_use(self, plural: str, lemma: str) -> bool:
        """Whether the lists have it, and not for the sake of another word or of the singular."""
        witnesses = self._witnesses
        if plural == lemma + "e":
            plural += "n"
        if plural == lemma or witnesses.is_headword(plural):
            return plural == lemma
        is_listed = plural in witnesses or self._evidence.frequency(plural) > 0
        return witnesses.in_wiktionary(plural) or is_listed and not witnesses.in_wiktionary(plural.lower())

    def _like_their_heads(self, stems: Iterable[Stem]) -> Iterator[Stem]:
        """A compound takes the plural of its last part if that is in use. A table unlike all its kind is a slip."""
        genders = self._settings.pairs("mended-genders")
        for (lemma, gender), group in groupby(stems, lambda stem: (stem.upper, gender_of(stem.inflection))):
            some, head = list(group), self._models.head(lemma)
            if mended := self._genders.get(genders.get(lemma, "")):
                some = self._models.guess(lemma, self._witnesses, [mended]) or some
            elif head and all(stem.inflection.endswith(self._settings.text("no-plural")) for stem in some):
                some = self._with_plural(lemma, gender) or some
            elif _SURE_PART <= len(head) <= len(lemma) - _SURE_PART:
                usual = self._models.of_head(head)
                if usual[pattern_of(some)] == 1 and usual.total() >= _MANY_COMPOUNDS / 4:
                    some = self._models.guess(lemma, self._witnesses, [gender]) or some
            yield from some

    def _with_plural(self, lemma: str, gender: str) -> list[Stem]:
        stems = self._models.guess(lemma, self._witnesses, [gender])
        forms = self._evidence.inflector.surfaces(stems, lambda tags: "Plur" in tags.names and "Nom" in tags.names)
        plurals = self._marked(forms, lemma)
        return stems if plurals and all(self._is_in_use(plural, lemma) for plural in plurals) else []

    def _is_lemma(self, word: str) -> bool:
        """It is no form of a noun, verb or adjective, and ends in none."""
        text, head = word.lower(), self._models.head(word)
        if text in self._converted or len(self._heads.find(word, self._converted)) > len(head):
            return False
        last = text if text in self._forms else self._heads.find(word, self._forms)
        return not last or last in self._models.patterns

    def _is_homonym(self, noun: Noun) -> bool:
        """Finanzen and Erneuerer only look like forms of other words."""
        is_declined = noun.lemma.lower() in self._converted and ("Gen", noun.lemma + "s") not in noun.singular
        is_infinitive = noun.gender == "n" and noun.lemma.lower() in self._infinitives
        return noun.lemma in self._witnesses.wikidata_nouns and not is_declined and not is_infinitive

    def _from_morphy(self, noun: Noun) -> list[Stem]:
        """Its tables have many faults, so a compound follows its last part, and any other word needs a witness."""
        models, lemma, gender = self._models, noun.lemma, self._genders.get(noun.gender, "")
        if not noun.singular:
            return self._classes.stems(noun)
        if (
            lemma.endswith(self._settings.text("superlative-mark"))
            and lemma not in self._witnesses
            and noun.gender != "f"
        ):
            return []
        if head := models.head(lemma, [gender]):
            own, usual = self._classes.stems(noun), models.of_head(head)
            genders = {gender_of(pattern[0].inflection) for pattern in usual}
            if pattern_of(own) in usual:
                return not noun.plurals and self._with_plural(lemma, gender) or own
            return models.guess(lemma, self._witnesses, genders & {gender} or genders)
        guessed = models.guess(lemma, self._witnesses)
        agrees = bool(guessed) and gender_of(guessed[0].inflection) == gender
        if lemma not in self._witnesses and not self._evidence.frequencies.own.get(lemma.casefold()):
            return optional(guessed) if agrees else []
        confirmed = noun._replace(
            plurals=tuple(p for p in noun.plurals if self._is_in_use(p, lemma) or p == lemma + "s")
        )
        return optional(guessed if guessed and (not agrees or confirmed != noun) else self._classes.stems(confirmed))

    def _without_gender(self, lemma: str) -> list[Stem]:
        """Wikidata's forms show how a loan inflects, but not whether it is masculine or neuter."""
        forms, text = self._witnesses.wikidata_forms, lemma.casefold()
        is_compound = any(text[cut:] in self._models.patterns for cut in range(3, len(text) - 2))
        is_foreign = self._evidence.frequencies.foreign.get(text, 0) > self._evidence.frequencies.own.get(text, 0)
        if is_compound or is_foreign:
            return []
        if lemma in self._witnesses.wikidata_nouns and re.search(self._settings.text("ungendered"), text):
            for endings, name in self._settings.pairs("ungendered-classes").items():
                last, _, wanted = endings.partition(":")
                if re.search(f"({last})$", text) and all(text + ending in forms for ending in wanted.split(",")):
                    return [Stem("Nouns", lemma, lemma, name)] if name else []
        return []

    def _with_long_genitive(self, stem: Stem) -> Stem:
        """A table may leave out -es, which may follow any stressed syllable: des Bereiches."""
        if longer := self._longer.get(stem.inflection):
            head = self._models.head(stem.upper).capitalize()
            if any(map(self._witnesses.last_syllable_stressed, (stem.upper, head))):
                return replace(stem, inflection=longer)
        return stem

    def _is_worth_listing(self, lemma: str) -> bool:
        if len(lemma) < _SHORTEST_GUESSED or not lemma.isalpha() or not lemma.istitle():
            return False
        is_plain = _SURE_PART <= len(self._models.head(lemma)) <= len(lemma) - _SURE_PART
        return not is_plain or self._evidence.frequency(lemma) >= _FREQUENT_COMPOUND

    def _ranked(self, stems: Iterable[Stem]) -> Iterator[Stem]:
        """Each lemma's entries with the usual one first. The others are as rare as they are among its compounds."""
        entries: dict[str, list[Stem]] = defaultdict(list)
        for stem in stems:
            entries[stem.upper].append(stem)
        for lemma, some in entries.items():
            by_gender, by_class = Counter[str](), Counter[str]()
            for pattern, count in self._models.compounds.get(lemma.lower(), {}).items():
                by_gender[gender_of(pattern[0].inflection)] += count
                by_class[pattern[0].inflection] += count
            by_gender[gender_of(some[0].inflection)] += 1
            if other := self._morphy.get(lemma):
                by_gender[self._genders.get(other.gender, "")] += 2
            some.sort(key=lambda stem: -by_gender[gender_of(stem.inflection)])
            first = some[0].inflection
            some[0].least_share = min(by_class[first] / _MANY_COMPOUNDS, 1) / 2
            for stem in some[1:]:
                if gender_of(stem.inflection) != gender_of(first):
                    stem.most_share = (by_gender[gender_of(stem.inflection)] + 0.2) / by_gender[gender_of(first)]
                elif self._settings.text("listed-plural") not in stem.inflection:
                    stem.most_share = _SECOND_PLURAL * (by_class[stem.inflection] + 0.3) / (by_class[first] + 1)
            yield from some
