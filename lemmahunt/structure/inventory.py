"""Asks the lexicon which strings can be parts of words. `structure.tsv` says what its tags mean for that."""

import re
from functools import lru_cache
from typing import NamedTuple

from lemmahunt.automata.formation_rules import FILE as FORMATION
from lemmahunt.automata.formation_rules import START, load_formation_rules
from lemmahunt.automata.lexicon import Analysis, Lexicon
from lemmahunt.automata.paradigms import without_boundaries
from lemmahunt.automata.store import has_file
from lemmahunt.automata.tables import DEFAULTS, SettingsTable, grammar_path
from lemmahunt.automata.tagset import Tags
from lemmahunt.automata.usage import load_usage

SETTINGS = "structure.tsv"
NOUN, ADJECTIVE, VERB, NAME, FOREIGN, OTHER = "noun", "adjective", "verb", "name", "foreign", "other"
OPEN_KINDS = (NOUN, ADJECTIVE, VERB)
ANY_FORM = "Form"
"""The class of a first part that word formation has no class for: any form of any word."""
SEPARABLE = "|"
_MARK = re.compile(r"(?<=[|~])")
_CACHED = 4096


class Lexeme(NamedTuple):
    lemma: str
    kind: str
    """Empty for letters that no list has."""
    weight: float
    """That of its citation form in running text."""
    gender: str = ""


class First(NamedTuple):
    """A string as the first part of a compound."""

    lexeme: Lexeme
    atom_class: str
    analysis: Analysis | None = None


class Inventory:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon, self.usage = lexicon, load_usage(lang := lexicon.lang)
        # A pack may have its word classes and derivations in search.tsv.
        fallback = SettingsTable(grammar_path(lang, "search.tsv"), SettingsTable(DEFAULTS / SETTINGS))
        self.settings = settings = SettingsTable(grammar_path(lang, SETTINGS), fallback)
        self.rules = load_formation_rules(lang) if has_file(lang, FORMATION) else None
        self.unlisted_weight = settings.number("rarest")
        self.plain = {ord(a): b for a, b in settings.pairs("umlauts").items() if len(a) == len(b) == 1}
        self.has_vowel = re.compile(f"[{''.join(settings.words('vowels'))}]" if settings.rows("vowels") else ".").search
        self._kinds, self._genders = settings.pairs("kinds"), settings.words("genders")
        self._conversions = settings.pairs("conversions")
        self._doubts = {name: float(doubt) for name, doubt in settings.pairs("first-parts").items()}
        if self.rules and not self._doubts:
            self._doubts = {r.atoms.name: r.weight for r in self.rules.rules if r.source == START}
        self._prefixes: dict[str, set[str]] = {}
        for kinds, *prefixes in (row.fields[1].split() for row in settings.rows("prefixes")):
            for prefix in prefixes:
                self._prefixes.setdefault(prefix, set()).update(kinds.split(","))
        self._traits = lru_cache(None)(self._find_traits)
        self.lexemes = lru_cache(_CACHED)(self._lexemes)
        self.first = lru_cache(_CACHED)(self._first)
        self.verb_pieces = lru_cache(_CACHED)(self._verb_pieces)

    def kind(self, tags: Tags) -> str:
        return self._traits(tags.names)[0]

    def _find_traits(self, names: tuple[str, ...]) -> tuple[str, str]:
        kinds = [table[name] for table in (self._conversions, self._kinds) for name in names if name in table]
        return next(iter(kinds), OTHER), next((name for name in names if name in self._genders), "")

    def _lexemes(self, text: str) -> tuple[Lexeme, ...]:
        """The words with this citation form, commonest first, one of each kind."""
        found: dict[str, Lexeme] = {}
        for lemma, tags, weight, _labels in self.lexicon.analyses(text):
            if not (tags.is_atom or tags.is_variant or tags.is_conversion) and lemma.lower() == text:
                kind, gender = self._traits(tags.names)
                if (known := found.get(kind)) is None:
                    found[kind] = Lexeme(lemma, kind, weight, gender if kind == NOUN else "")
                elif kind == NOUN and gender not in known.gender:
                    found[kind] = known._replace(gender=",".join(sorted({*known.gender.split(","), gender} - {""})))
        return tuple(found.values())

    def lexeme(self, lemma: str, kind: str) -> Lexeme | None:
        return next((lexeme for lexeme in self.lexemes(lemma.lower()) if lexeme.kind == kind), None)

    def lexeme_of(self, text: str, analysis: Analysis) -> Lexeme:
        """The word that a form or an atom belongs to; for an adjective that is used as a noun, the adjective."""
        kind = self.kind(analysis.tags)
        if analysis.tags.is_conversion:
            plain = (a for a in self.lexicon.words(text) if not a.tags.is_conversion and self.kind(a.tags) == kind)
            analysis = next(plain, analysis) if not self.lexeme(analysis.lemma, kind) else analysis
        lexeme = self.lexeme(analysis.lemma, kind)
        return lexeme._replace(lemma=analysis.lemma) if lexeme else Lexeme(analysis.lemma, kind, analysis.weight)

    def unlisted(self, text: str) -> Lexeme:
        return Lexeme(text, "", self.unlisted_weight)

    def foreign(self, text: str) -> Lexeme | None:
        """A word of the language that loans come from, if it is common there."""
        weight = self.usage[text].foreign_weight
        return Lexeme(text, FOREIGN, weight) if weight and weight < self.settings.number("common-abroad") else None

    def is_abroad(self, text: str) -> bool:
        return self.usage[text].foreign_weight is not None

    def is_loan(self, text: str) -> bool:
        """Whether it is at least about as common in the language that loans come from as it is here."""
        here, _, _, abroad = self.usage[text]
        return abroad is not None and (here is None or abroad < here + self.settings.number("rarer-abroad"))

    def is_prefix(self, text: str, kind: str = "") -> bool:
        """Whether it is a prefix of words of this kind, or of any."""
        if (kinds := self._prefixes.get(text)) is not None:
            return not kind or kind in kinds
        first = self.first(text)
        return first is not None and first.atom_class in self.settings.words("particle-classes")

    def is_particle(self, text: str) -> bool:
        names, rules = self.settings.words("particle-classes"), self.rules
        return any(rules and not rules.classes_of(a.tags).isdisjoint(names) for a in self.lexicon.analyses(text))

    def _first(self, text: str) -> First | None:
        """Of several words with this shape the commonest is taken: Erd- is Erde, and Back- is backen."""
        best, least = None, float("inf")
        for analysis in self.lexicon.analyses(text) if self.rules else ():
            tags = analysis.tags
            classes = self._doubts.keys() & self.rules.classes_of(tags) if self.rules else ()
            if analysis.labels[0].isalpha() and (classes or not tags.is_atom):
                name = min(classes, key=self._doubts.__getitem__) if classes and not analysis.lemma.isupper() else ""
                lexeme = self.lexeme_of(text, analysis)
                weight = (lexeme.weight if name else analysis.weight) + self._doubts.get(name or ANY_FORM, least)
                if not name and self.is_particle(text):
                    continue
                if weight < least:
                    best, least = First(lexeme, name or f"{ANY_FORM}-{lexeme.kind}", analysis), weight
        return best

    def _verb_pieces(self, verb: str) -> tuple[str, ...]:
        """A verb cut after the marks of its entry: `an|`, `ge~`, `hören`. A strong verb's class names its root."""
        options: list[tuple[float, str]] = []
        for entry in self.lexicon.entries(verb):
            if not entry.upper or options and not entry.upper[-1].isalpha():
                break
            root = verb[len(without_boundaries(entry.upper)) :]
            is_whole = root in entry.inflection.split("_") if root else entry.upper[-1].isalpha()
            if is_whole and _MARK.search(entry.upper):
                options.append((entry.weight, entry.upper + root))
        *front, root = _MARK.split(min(options)[1]) if options else [verb]
        while front and (front[-1][:-1] in self.settings.words("fused") or not self.has_vowel(front[-1])):
            root = front.pop()[:-1] + root
        return *front, root
