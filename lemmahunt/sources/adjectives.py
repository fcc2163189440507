"""Gathers the adjectives and adverbs, and sorts them into classes."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence

from lemmahunt.automata.paradigms import entry_key
from lemmahunt.sources.analogy import Heads, pattern_of, stems_like
from lemmahunt.sources.dictionaries import Verb
from lemmahunt.sources.evidence import ImportEvidence
from lemmahunt.sources.stems import Stem, optional
from lemmahunt.sources.verbs import lemma_of

_SHORTEST_HEAD, _SHORTEST_BARE = 4, 7


class AdjectiveImport:
    def __init__(self, evidence: ImportEvidence, heads: Heads) -> None:
        self._evidence, self._heads = evidence, heads
        self._settings = settings = evidence.settings
        self._patterns = [
            (re.compile(f"(?:{end})$"), name) for end, name in settings.pairs("adjective-classes").items()
        ]
        self._irregular: dict[str, list[Stem]] = defaultdict(list)
        for stem in evidence.own("Adjectives"):
            if stem.upper == entry_key(stem.upper) and stem.inflection in settings.words("inherited-classes"):
                self._irregular[stem.upper].append(stem)

    def stems(self, listed: set[str], verbs: Sequence[Stem], tables: Iterable[Verb]) -> list[Stem]:
        """`listed` are Morphy's adjectives, and `tables` its verbs."""
        evidence, settings, surfaces = self._evidence, self._settings, self._evidence.inflector.surfaces
        own = {entry_key(stem.upper) for stem in evidence.own("Adjectives")}
        listed = listed - own - surfaces((s for s in verbs if not s.is_optional), lambda tags: tags.pos == "ADJD")
        participles = surfaces(verbs, lambda tags: tags.pos == "VVPP")
        in_tables = evidence.spellings.wanted(form for verb in tables for form in verb.participles)
        unproven = {form for form in in_tables - participles if not evidence.witnesses.in_wiktionary(form)}
        # Word formation declines the rare participles.
        ending = settings.text("participle-ending")
        declined = {p for p in participles if p in evidence.lower_headwords or evidence.frequency(p + ending)}
        declined = (declined - listed | in_tables - unproven) - own
        others = {lemma_of(stem, settings) for stem in verbs} | surfaces(verbs, lambda tags: tags.pos == "ADJD")
        further = evidence.lower_headwords - listed - evidence.own_words - participles - others
        further = {word for word in further if self._is_adjective(word, listed)}
        # beleidig is an imperative.
        bare = evidence.bare_words(tuple(settings.words("adjective-suffixes"))) - listed - evidence.own_words
        bare -= surfaces(verbs, lambda tags: tags.pos == "VVFIN")
        bare = {word for word in bare if word + settings.words("infinitive-endings")[0] not in others}
        further |= {word for word in bare if len(word) >= _SHORTEST_BARE and not self._is_numeral(word)}
        stems = optional(Stem("Adjectives", form, form, settings.text("participle-class")) for form in sorted(declined))
        for lemma in sorted((listed - unproven | further) - declined):
            is_certain = lemma in listed and evidence.witnesses.in_wiktionary(lemma)
            stems += self.entries(lemma) if is_certain else optional(self.entries(lemma))
        return stems

    def adverbs(self, others: Iterable[Stem]) -> list[Stem]:
        words = (
            self._evidence.lower_headwords - self._evidence.own_words - {lemma_of(s, self._settings) for s in others}
        )
        endings, name = tuple(self._settings.words("adverb-endings")), self._settings.text("adverb-class")
        return optional(Stem("Adverbs", w, w, name) for w in sorted(words) if w.endswith(endings) and w not in endings)

    def entries(self, lemma: str) -> list[Stem]:
        """A compound with an irregular last part is compared only in a way that is in use."""
        regular = [Stem("Adjectives", lemma, lemma, next(name for end, name in self._patterns if end.search(lemma)))]
        if not (head := self._heads.find(lemma, self._irregular)):
            return regular
        inherited = stems_like(pattern_of(self._irregular[head]), "Adjectives", lemma)
        if not any(map(self._declined, inherited)):
            return []  # haushoch needs single forms, and is left to word formation
        for stems in (inherited, regular):
            forms = (f for s in stems for f in self._evidence.inflector.forms(s.lower, s.inflection, "ADJA", "Sup"))
            if any(form in self._evidence.witnesses or self._evidence.frequency(form) for form in forms):
                return stems
        return [Stem("Adjectives", lemma, lemma, self._settings.text("uncompared-class"))]

    def _is_adjective(self, word: str, adjectives: Container[str]) -> bool:
        """For a headword of an unknown word class."""
        if self._is_numeral(word):
            return False
        if any(form in self._evidence.witnesses for stem in self.entries(word) for form in self._declined(stem)):
            return True
        is_compound = len(self._heads.find(word, adjectives)) >= _SHORTEST_HEAD
        is_adverb = word.endswith(tuple(self._settings.words("adverb-endings")))
        return not is_adverb and (is_compound or word.endswith(tuple(self._settings.words("adjective-suffixes"))))

    def _is_numeral(self, word: str) -> bool:
        return bool(re.search(self._settings.text("never-adjectives"), word))

    def _declined(self, stem: Stem) -> list[str]:
        """The forms in -em, which no other word class has."""
        cells = self._evidence.inflector.forms(stem.lower, stem.inflection, "ADJA", "Pos", "Dat", "Neut")
        return [form for form in cells if form.endswith(self._settings.text("adjective-mark"))]
