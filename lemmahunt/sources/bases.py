"""Finds the adjectives that listed nouns are derived from, where the dictionaries lack them.

The noun is the evidence that the base exists. The frequency list only confirms the guess about its shape.
"""

from collections.abc import Container, Iterable, Iterator

from lemmahunt.sources.adjectives import AdjectiveImport
from lemmahunt.sources.evidence import ImportEvidence
from lemmahunt.sources.stems import Stem, optional

_SHORTEST_BASE, _SAFE_LENGTH = 6, 9


def base_adjectives(
    nouns: Iterable[Stem], taken: Container[str], adjectives: AdjectiveImport, evidence: ImportEvidence
) -> Iterator[Stem]:
    """Some forms must occur that are not `taken` by other words; a short word needs more of them."""
    endings = [pattern.partition("=")[::2] for pattern in evidence.settings.words("adjective-bases")]
    lemmas = {stem.upper.lower() for stem in nouns if stem.upper.isalpha()}
    words = {noun.removesuffix(end) + base for noun in lemmas for end, base in endings if noun.endswith(end)}
    for word in sorted(
        evidence.spellings.wanted(w for w in words if len(w) >= _SHORTEST_BASE and w.casefold() not in taken)
    ):
        stems = adjectives.entries(word)
        forms = evidence.inflector.surfaces(stems, lambda tags: tags.pos in ("ADJA", "ADJD"))
        occurring = [form for form in forms if form.casefold() not in taken and evidence.frequency(form)]
        if len(occurring) >= (2 if len(word) >= _SAFE_LENGTH else 4):
            yield from optional(stems)
