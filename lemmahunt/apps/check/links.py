"""Finds wrong linking elements. The word-formation automaton allows every link of a class; a word takes few."""

from functools import lru_cache
from itertools import pairwise

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.propose.orthography import standard_parts, with_capitals
from lemmahunt.propose.reading import Part, Reading
from lemmahunt.propose.search import Grammar

_CACHED_LEMMAS = 8192
_SHORTEST_NOUN = 3


class Links:
    def __init__(self, grammar: Grammar, settings: SettingsTable) -> None:
        self._grammar, self._settings = grammar, settings
        self._attested = lru_cache(_CACHED_LEMMAS)(lambda lemma: grammar.formation.parser.links(lemma))

    def relinked(self, reading: Reading) -> Reading | None:
        """The reading with the usual links; None if its own are sound."""
        parts = standard_parts(reading, self._grammar.lexicon)
        texts = [part.text for part in parts]
        own = self._grammar.usage["".join(texts)].weight
        for place, (part, following) in enumerate(pairwise(tuple(parts))):
            if part.atom_class in self._settings.words("link-classes") and following.role != "suffix":
                before, after = "".join(part.text for part in parts[:place]), "".join(texts[place + 1 :])
                if own is None or self._has_commoner_rival(part, before, after, own):
                    parts[place] = part._replace(text=self._right_link(part, before, after))
        if (text := "".join(part.text for part in parts)) == "".join(texts):
            return None
        return reading._replace(norm=with_capitals(text, reading.norm), parts=tuple(parts))

    def with_usual_link(self, text: str) -> str | None:
        """The known word that two nouns make with another link. No path has a link that no class allows: Hausestür."""
        lexicon, tags = self._grammar.lexicon, self._settings.words("link-tags")
        for cut in range(_SHORTEST_NOUN, len(text) - _SHORTEST_NOUN + 1) if tags and lexicon.can_spell(text) else ():
            lemmas = [a.lemma for a in lexicon.words(text[:cut]) if a.tags.pos in tags]
            if lemmas and any(a.tags.pos in tags for a in lexicon.words(text[cut:])):
                options = (link + text[cut:] for link in self._attested(lemmas[0]) if link != text[:cut])
                if known := next(filter(self._is_known, options), None):
                    return known
        return None

    def _has_commoner_rival(self, part: Part, before: str, after: str, own: float) -> bool:
        """Corpora hold mistakes too."""
        rivals = (self._grammar.usage[before + link + after].weight for link in self._attested(part.lemma))
        return any(weight and weight < own - self._settings.number("commoner-rival") for weight in rivals)

    def _right_link(self, part: Part, before: str, after: str) -> str:
        links = self._attested(part.lemma)
        others = [link for link in links if link != part.text]
        if known := next((link for link in others if self._is_known(before + link + after)), None):
            return known
        if part.text in links or not others:
            return part.text
        is_rare = part.atom_class in self._settings.words("rare-link-classes")
        return others[0] if is_rare or links[others[0]] >= self._settings.number("link-evidence") else part.text

    def _is_known(self, text: str) -> bool:
        return self._grammar.lexicon.form_weight(text) is not None or self._grammar.usage[text].weight is not None
