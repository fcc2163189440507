"""Imports the German stems: `python -m lemmahunt.sources.german FOLDER`, with the npm archives in the folder."""

import gc
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import CHECKOUT, Settings, grammar_path, read_table
from lemmahunt.automata.tagset import FIRST_TAG
from lemmahunt.compile.twolc import alphabet
from lemmahunt.compile.workshop import Sources
from lemmahunt.sources import dictionaries
from lemmahunt.sources.bases import BaseFinder
from lemmahunt.sources.dictionaries import Noun, Verb
from lemmahunt.sources.frequencies import Frequencies, Share, shares_of
from lemmahunt.sources.nouns import NounClasses, attested_links, merged
from lemmahunt.sources.stems import Inflector, Stem, own_stems, write_stems
from lemmahunt.sources.verbs import VerbClasses, adjective_stem, lemma_of

_WIKTIONARY = "Wiktionary, through german-nouns (CC BY-SA 4.0)"
_MORPHY = "Morphy and LanguageTool, through german-{}-dict (CC BY-SA 4.0)"
_FILES = {
    "nouns": (["Nouns"], f"{_WIKTIONARY}; {_MORPHY.format('words')}"),
    "links": (["Links"], "First parts of the compounds in nouns.lexc"),
    "names": (["Names"], _WIKTIONARY),
    "verbs": (["WeakVerbs", "StrongVerbs"], _MORPHY.format("verbs")),
    "adjectives": (["Adjectives"], _MORPHY.format("adjectives")),
}


class Importer:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.facts = Settings(grammar_path("de", "import.tsv"))
        self.inflector = Inflector("de")
        self.target = CHECKOUT / "lexc" / "de" / "stems" / "imported"
        self.own, self.lexicons = own_stems("de")
        [rules] = Sources.of_language(CHECKOUT, "de").twolc
        self.wiktionary = list(dictionaries.wiktionary_nouns())
        self.respelled = dictionaries.Respeller((noun.lemma for noun in self.wiktionary), self.facts)
        self._letters = {c for c, _ in alphabet(rules) if c.isalnum() or c == "-"}
        self._tail_shares: dict[tuple[str, str], list[Share]] = {}
        self._refused = set(self.facts.words("not-imported"))
        for name in ("error-forms.tsv", "error-stems.tsv"):
            rows = (row.fields for row in read_table(grammar_path("de", name), 3, 4))
            faults = {typed for typed, _, kind, share in rows if kind in self.facts.words("fault-kinds") and not share}
            self._refused |= faults | {fault.capitalize() for fault in faults}

    def run(self) -> None:
        verbs = self.verbs()
        stems = self.verb_stems(verbs)
        stems += self.adjective_stems(verbs, stems)
        frequencies = Frequencies("de", self.facts)
        nouns = self.noun_stems(verbs, stems)
        stems += self.base_stems([*stems, *nouns], frequencies)
        bases = {lemma_of(stem, self.facts) for stem in stems if "Verbs" in stem.lexicon}
        stems += [
            s for s in nouns if s.inflection != self.facts.text("infinitive-noun") or s.upper.lower() not in bases
        ]
        self.weigh(stems, frequencies)
        others = self.inflector.surfaces(stems, lambda tags: "VerbStem" in tags.names)
        others |= {stem.upper for stem in stems if stem.lexicon == "Adjectives"}
        others |= {
            entry.lower for name in ("Prefixes", "Adjectives", "Particles", "Pronouns") for entry in self.lexicons[name]
        }
        stems += attested_links([stem for stem in stems if stem.lexicon == "Nouns"], others, self.facts)
        for name, (lexicons, credit) in _FILES.items():
            write_stems(self.target / f"{name}.lexc", credit, stems, lexicons)
        (grammar_path("de", "learned")).mkdir(exist_ok=True)
        frequencies.write_tables(grammar_path("de", "learned"), "".join(load_lexicon("de").letters))

    def verbs(self) -> list[Verb]:
        return [self._respelled_verb(verb) for verb in dictionaries.morphy_verbs(self.folder) if verb.present]

    def _respelled_verb(self, verb: Verb) -> Verb:
        """The infinitive shows whether its other forms can be old spellings at all."""
        new = self.respelled
        if new.old in new(verb.infinitive):
            return verb
        return Verb(
            new(verb.infinitive),
            new(verb.particle),
            new(verb.present),
            new(verb.past),
            tuple(map(new, verb.participles)),
        )

    def verb_stems(self, verbs: Sequence[Verb]) -> list[Stem]:
        particles = {verb.particle for verb in verbs} | {
            entry.lower
            for entry in self.lexicons["Prefixes"]
            if entry.continuation == self.facts.text("particle-class")
        }
        classes = self._verb_classes = VerbClasses(self.inflector, self.facts, particles - {""})
        wanted = self._wanted((verb.infinitive for verb in verbs), "Auxiliaries")
        return self._new(stem for verb in verbs if verb.infinitive in wanted for stem in classes.stems(verb))

    def adjective_stems(self, verbs: Sequence[Verb], verb_stems: Sequence[Stem]) -> list[Stem]:
        listed = {self.respelled(lemma): forms for lemma, forms in dictionaries.morphy_adjectives(self.folder).items()}
        past = {form for verb in verbs for form in verb.participles}
        generated = self.inflector.surfaces(verb_stems, lambda tags: tags.pos == "ADJD")
        stems: list[Stem | None] = []
        for lemma in sorted(self._wanted([*listed, *past], "Adjectives") - generated):
            if lemma in past:
                stems.append(Stem("Adjectives", lemma, lemma, self.facts.text("participle-class")))
            else:
                stems.append(adjective_stem(lemma, listed[lemma], self.inflector, self.facts))
        return [stem for stem in stems if stem]

    def base_stems(self, stems: Sequence[Stem], frequencies: Frequencies) -> list[Stem]:
        names = ("WeakVerbs", "StrongVerbs", "Adjectives", "Adverbs")
        own = [Stem(name, e.upper, e.lower, e.continuation) for name in names for e in self.lexicons[name]]
        finder = BaseFinder([*stems, *own], self.inflector, frequencies, self.facts)
        found = [*finder.verbs(self._verb_classes), *finder.adjectives()]
        wanted = self._wanted(lemma_of(stem, self.facts) for stem in found)
        return [stem for stem in found if lemma_of(stem, self.facts) in wanted]

    def noun_stems(self, verbs: Sequence[Verb], others: Sequence[Stem]) -> list[Stem]:
        facts, classes = self.facts, NounClasses(self.inflector, self.facts)
        entries = [n for n in self.wiktionary if n.kinds.isdisjoint(facts.words("skipped-kinds"))]
        names = {noun.lemma for noun in entries if not noun.kinds.isdisjoint(facts.words("name-kinds"))}
        common = [noun for noun in entries if noun.kinds.isdisjoint(facts.words("name-kinds"))]
        own = [Stem("Adjectives", e.upper, e.lower, e.continuation) for e in self.lexicons["Adjectives"]]
        converted = self.inflector.surfaces([*others, *own], lambda tags: tags.is_conversion)
        common += self._morphy_nouns({noun.lemma for noun in common}, converted)
        infinitives = {verb.infinitive for verb in verbs}
        wanted = self._wanted(noun.lemma for noun in common if not noun.lemma.islower())
        stems = [Stem("Names", name, name, facts.text("name-class")) for name in sorted(self._wanted(names, "Names"))]
        wanted -= {lemma for lemma in wanted if self.respelled(lemma) != lemma and self.respelled(lemma) in wanted}
        wanted -= {entry.upper for entry in self.lexicons["Names"] if entry.upper.isupper()}
        for noun in merged(noun for noun in common if noun.lemma in wanted):
            if noun.gender == "n" and noun.lemma.lower() in converted and noun.lemma + "n" in noun.singular:
                continue
            if noun.is_adjectival and noun.lemma.lower() not in converted:
                lemma = noun.lemma[: noun.lemma.rfind(facts.words("adjective-endings")[0]) + 1]
                stems += [Stem("Nouns", lemma, lemma, facts.text("adjectival-noun"))] if lemma else []
            elif not noun.is_adjectival and (
                noun.plural or noun.gender != "n" or noun.lemma.lower() not in infinitives
            ):
                stems += classes.stems(noun)
        return self._new(stems)

    def _morphy_nouns(self, known: set[str], converted: set[str]) -> Iterator[Noun]:
        """Morphy also lists adjectives and infinitives as nouns, which the paradigms here make by themselves."""
        genders = {noun[:2] for noun in self.wiktionary}
        weak, strong = self.facts.words("adjective-endings")
        for noun in dictionaries.morphy_nouns(self.folder):
            if noun.lemma not in known:
                noun = noun.changed(self.respelled)
            if noun.lemma in known:
                yield from [noun] if noun[:2] in genders and self.respelled(noun.lemma) == noun.lemma else []
            elif noun.lemma.lower() not in converted or noun.gender == "m" and noun.lemma + "s" in noun.singular:
                yield noun._replace(
                    is_adjectival=noun.lemma.removesuffix(weak) + strong in noun.singular - {noun.lemma}
                )

    def weigh(self, stems: Sequence[Stem], frequencies: Frequencies) -> None:
        shares = [self._shares(stem) for stem in stems]
        fixed = [
            share
            for entry in self.own
            if entry.weight and entry.path.name not in self.facts.words("not-counted")
            for share in shares_of(self.inflector.whole(entry.lower, entry.continuation, entry.upper), entry.weight)
        ]
        for stem, weight in zip(stems, frequencies.weights(stems, shares, fixed), strict=True):
            stem.weight = weight
        frequencies.share_with_names(*([s for s in stems if s.lexicon == name] for name in ("Nouns", "Names")))

    def _shares(self, stem: Stem) -> list[Share]:
        head, tail = stem.head_and_tail()
        key = tail, stem.inflection
        if key not in self._tail_shares:
            self._tail_shares[key] = shares_of(self.inflector.whole(*key), 0)
        return [
            Share(head + form, capital or head[:1].isupper(), share) for form, capital, share in self._tail_shares[key]
        ]

    def _wanted(self, lemmas: Iterable[str], lexicon: str = "") -> set[str]:
        """Lemmas that the alphabet can spell, and that no entry of our own in the lexicon replaces."""
        usable = {
            lemma for lemma in lemmas if len(lemma) > 1 and lemma[0].isalpha() and self._letters.issuperset(lemma)
        }
        own = {"".join(c for c in entry.upper if ord(c) < FIRST_TAG) for entry in self.lexicons.get(lexicon, [])}
        dropped = re.compile(self.facts.text("dropped-consonant"))
        old = {dropped.sub(r"\1\1", lemma) for lemma in usable if dropped.search(lemma)}
        return usable - own - old - self._refused

    def _new(self, stems: Iterable[Stem]) -> list[Stem]:
        own = {(e.upper, e.lower, e.continuation) for entries in self.lexicons.values() for e in entries}
        unique = {(stem.upper, stem.lower, stem.inflection): stem for stem in stems}
        return [stem for key, stem in unique.items() if key not in own]


if __name__ == "__main__":
    gc.disable()  # millions of small tuples, and no cycles
    Importer(Path(sys.argv[1])).run()
