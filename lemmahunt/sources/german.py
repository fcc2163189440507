"""Imports the German stems: `python -m lemmahunt.sources.german FOLDER`, with the npm archives in the folder."""

import gc
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import CHECKOUT, grammar_path
from lemmahunt.errors import exit_status
from lemmahunt.sources.adjectives import AdjectiveImport
from lemmahunt.sources.analogy import Heads
from lemmahunt.sources.bases import base_adjectives
from lemmahunt.sources.dictionaries import morphy_adjectives
from lemmahunt.sources.evidence import ImportEvidence
from lemmahunt.sources.links import attested_links, shapes_of
from lemmahunt.sources.names import NameImport
from lemmahunt.sources.nouns import NounImport
from lemmahunt.sources.stems import Stem, optional, write_stems
from lemmahunt.sources.verbs import VerbImport
from lemmahunt.sources.weights import Weigher

_DICTIONARIES = "Wiktionary, Morphy and LanguageTool (CC BY-SA 4.0); Wikidata (CC0). See docs/credits.md."
_FILES = {
    "nouns": (["Nouns"], _DICTIONARIES),
    "links": (["Links"], "First parts of the compounds in nouns.lexc"),
    "names": (["Names"], "Wiktionary (CC BY-SA 4.0); GeoNames (CC BY 4.0)"),
    "verbs": (["WeakVerbs", "StrongVerbs"], _DICTIONARIES),
    "adjectives": (["Adjectives"], _DICTIONARIES),
    "adverbs": (["Adverbs"], "Wiktionary (CC BY-SA 4.0)"),
}
_SHORTEST_FRONT = 3


def imported_stems(evidence: ImportEvidence) -> list[Stem]:
    weigher = Weigher(evidence)
    verb_import, name_import = VerbImport(evidence), NameImport(evidence)
    stems = verb_import.stems()
    verbs = [*stems, *optional(evidence.own("WeakVerbs", "StrongVerbs"))]
    listed = evidence.spellings.wanted(map(evidence.respelled, morphy_adjectives(evidence.folder)))
    heads = Heads(_fronts(evidence, verbs, listed))
    adjective_import = AdjectiveImport(evidence, heads)
    stems += adjective_import.stems(listed, verbs, verb_import.tables)
    stems += adjective_import.adverbs(stems)
    own = evidence.own("WeakVerbs", "StrongVerbs", "Adjectives", "Adverbs")
    nouns = NounImport(evidence, [*stems, *own], heads).stems(name_import.names)
    stems += nouns
    taken = weigher.forms(stems)
    stems += base_adjectives(nouns, taken, adjective_import, evidence)
    stems += name_import.stems(taken)
    unique: dict[tuple[str, str, str], Stem] = {}
    for stem in stems:
        unique.setdefault((stem.upper, stem.lower, stem.inflection), stem)
    for stem in evidence.own():
        unique.pop((stem.upper, stem.lower, stem.inflection), None)
    stems = weigher.weighed(list(unique.values()))
    return [*stems, *_links(evidence, stems)]


def _fronts(evidence: ImportEvidence, verbs: Sequence[Stem], adjectives: Iterable[str]) -> set[str]:
    """What may begin a compound."""
    nouns = {noun.lemma for noun in evidence.tables} | {stem.upper for stem in evidence.own("Nouns", "Names")}
    fronts = {shape.lower() for lemma in nouns for shape, _ in shapes_of(lemma, evidence.settings)}
    fronts |= evidence.inflector.surfaces(verbs, lambda tags: "VerbStem" in tags.names)
    fronts |= {*adjectives, *evidence.lower_headwords, *evidence.own_words}
    return {front for front in fronts if len(front) >= _SHORTEST_FRONT} | {s.lower for s in evidence.own("Prefixes")}


def _links(evidence: ImportEvidence, stems: Sequence[Stem]) -> Iterable[Stem]:
    others = evidence.inflector.surfaces((s for s in stems if not s.is_optional), lambda tags: "VerbStem" in tags.names)
    others |= {stem.upper for stem in stems if stem.lexicon == "Adjectives" and not stem.is_optional}
    others |= {stem.lower for stem in evidence.own("Prefixes", "Adjectives", "Particles", "Pronouns")}
    return attested_links([stem for stem in stems if stem.lexicon == "Nouns"], others, evidence.settings)


def main(folder: Path) -> None:
    evidence = ImportEvidence(folder)
    stems = imported_stems(evidence)
    for name, (lexicons, credit) in _FILES.items():
        write_stems(CHECKOUT / "lexc" / "de" / "stems" / "imported" / f"{name}.lexc", credit, stems, lexicons)
    grammar_path("de", "learned").mkdir(exist_ok=True)
    evidence.frequencies.write_tables(grammar_path("de", "learned"), "".join(load_lexicon("de").letters))


if __name__ == "__main__":
    gc.disable()  # millions of small tuples, and no cycles
    sys.exit(exit_status(lambda: main(Path(sys.argv[1]))))
