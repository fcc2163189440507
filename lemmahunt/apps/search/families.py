"""Leads a lemma to its meaningful atoms: the roots of its word families, each with the prefixes that bind to it."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from lemmahunt.automata.paradigms import without_boundaries
from lemmahunt.automata.tables import Row, Settings, read_table
from lemmahunt.propose.listed import listed_readings
from lemmahunt.propose.reading import Part, capitalized
from lemmahunt.propose.search import Grammar

Atoms = tuple[str, ...]
"""Such as `("Text", "ver+Arbeit")`."""
BOND = "+"
_VERB, _ADJECTIVE = "verb", "adjective"
_PREFIX_MARK = re.compile("[|~]")
_OPTIONS = {"umlaut", "prefixed", "sure"}
_CACHED_LEMMAS = 50_000
_DEEPEST = 10
_SHORTEST_BOUND = 4


class Derivation(NamedTuple):
    kind: str
    ending: str
    base_kinds: list[str]
    base_endings: list[str]
    options: list[str]


class Families:
    """Reads `word-families.tsv` and the derivations of `search.tsv`."""

    def __init__(self, grammar: Grammar, facts: Settings) -> None:
        self._grammar, self._lexicon, self._facts = grammar, grammar.lexicon, facts
        self._kind_of = facts.pairs("kinds")
        self._binding = frozenset(facts.words("binding"))
        self._same_prefix = facts.pairs("same-prefix")
        self._umlauts = facts.pairs("umlauts")
        self._derivations = [_derivation(row) for row in facts.rows("derive")]
        self._has_formation = grammar.path("word-formation.txt").is_file()
        self.listed = read_families(grammar)
        """The root or roots of each listed word."""
        self._as_last_part = {word.lower(): roots for word, roots in self.listed.items() if roots != (word,)}
        self.kinds = lru_cache(_CACHED_LEMMAS)(self._kinds)
        self.atoms = lru_cache(_CACHED_LEMMAS)(self._atoms)

    def _kinds(self, lemma: str) -> dict[str, float]:
        """The word classes in which a lemma is listed, each with its weight."""
        found: dict[str, float] = {}
        for analysis in self._lexicon.analyses(lemma.lower()):
            tags = analysis.tags
            if analysis.lemma == lemma and not tags.is_variant and not (tags.is_atom and tags.pos):
                names = [] if tags.is_conversion else tags.names
                if kind := next((self._kind_of[name] for name in names if name in self._kind_of), ""):
                    found.setdefault(kind, analysis.weight)
        return found

    def _atoms(self, lemma: str, above: Atoms = ()) -> Atoms:
        """`above` holds the words that led here, which keeps two words from being each other's base."""
        if lemma in above or len(above) > _DEEPEST:
            return (lemma,)
        above += (lemma,)
        if roots := self.listed.get(lemma):
            return tuple(atom for root in roots for atom in self.atoms(root, above))
        if _VERB in self.kinds(lemma) and len(pieces := self._verb_pieces(lemma)) > 1:
            return self._prefixed(pieces[:-1], self._base_verb(pieces[-1], above), above)
        if base := self._participle_of(lemma) or self._listed_after_prefix(lemma):
            return self.atoms(base, above)
        inner = self._inner_parts(lemma)
        is_simple = sum(part.role == "stem" for part in inner) < 2
        if is_simple and (base := self._base(lemma, self.kinds(lemma), above)):
            return self.atoms(base, above)
        # Suffixes of listed words are left to the derivations, which know when a base is too rare to be meant.
        is_suffixed = len(inner) == 2 and inner[1].role == "suffix"
        return self.of_parts(inner, above) if inner and not is_suffixed else (lemma,)

    def of_parts(self, parts: Sequence[Part], above: Atoms = ()) -> Atoms:
        """The atoms of a word that the word-formation automaton has taken apart. Suffixes mean nothing here."""
        atoms: list[str] = []
        prefixes: list[str] = []
        for part in parts:
            if part.role == "prefix":
                prefixes.append(part.lemma)
            elif part.role == "stem":
                stem = self.atoms(part.lemma, above)
                is_verb = _VERB in self.kinds(part.lemma)
                atoms += self._prefixed(prefixes, stem, above) if is_verb else (*prefixes, *stem)
                prefixes = []
        return tuple(atoms)

    def of_unlisted(self, lemma: str, pos: str) -> Atoms:
        """The atoms of a guessed lemma, which may still be derived from a listed one."""
        base = self._base(lemma, {self._kind_of.get(pos, ""): self._facts.number("unlisted")}, (lemma,))
        return self.atoms(base or lemma)

    def _prefixed(self, prefixes: Sequence[str], atoms: Atoms, above: Atoms) -> Atoms:
        for prefix in reversed(prefixes):
            if prefix in self._binding:
                atoms = (self._same_prefix.get(prefix, prefix) + BOND + atoms[0], *atoms[1:])
            else:
                word = self._commonest([prefix, capitalized(prefix)], list(self._kind_of.values()))
                atoms = (*self.atoms(word or prefix, above), *atoms)
        return atoms

    def _verb_pieces(self, verb: str) -> list[str]:
        """Prefixes and base, as the verb's entry marks them. The entry of a strong verb ends before its root."""
        options = []
        for entry in self._lexicon.entries(verb):
            root = verb[len(without_boundaries(entry.upper)) :]
            if _PREFIX_MARK.search(entry.upper) and entry.inflection.endswith(root):
                options.append((entry.weight, _PREFIX_MARK.split(entry.upper + root)))
        *prefixes, base = min(options)[1] if options else [verb]
        # A verb inside stays whole, since it may be a root: an|ge~hören.
        for cut in range(1, len(prefixes)):
            if (inner := "".join([*prefixes[cut:], base])) in self.listed or _VERB in self.kinds(inner):
                return [*prefixes[:cut], inner]
        is_bound = bool(prefixes) and prefixes[-1] in self._binding and len(base) > _SHORTEST_BOUND
        return [*prefixes, base] if is_bound or _VERB in self.kinds(base) else [verb]

    def _base_verb(self, verb: str, above: Atoms) -> Atoms:
        """What follows a prefix need not be a verb by itself: be~ruhigen."""
        if self.kinds(verb) or verb in self.listed:
            return self.atoms(verb, above)
        return self.atoms(self._base(verb, {_VERB: self._facts.number("unlisted")}, above) or verb, above)

    def _participle_of(self, lemma: str) -> str | None:
        if _ADJECTIVE not in self.kinds(lemma):
            return None
        tags = self._facts.words("participles")
        return next((a.lemma for a in self._lexicon.words(lemma) if a.tags.pos in tags and a.lemma != lemma), None)

    def _listed_after_prefix(self, lemma: str) -> str | None:
        """Ausgang is to ausgehen as Gang is to gehen."""
        text = lemma.lower()
        for cut in range(2, len(text) - 2):
            if roots := self._as_last_part.get(text[cut:]):
                verb = text[:cut] + roots[0]
                if _VERB in self.kinds(verb) and verb != lemma and "".join(self._verb_pieces(verb)[:-1]) == text[:cut]:
                    return verb
        return None

    def _inner_parts(self, lemma: str) -> tuple[Part, ...]:
        if self._has_formation:
            for reading in listed_readings(lemma.lower(), self._lexicon, "", variants=False):
                if reading.lemma == lemma:
                    inner = self._grammar.formation.with_inner_parts(reading).parts[0].inner
                    stems = (part.lemma for part in inner if part.role == "stem")
                    return inner if all(self._is_likely(stem, len(stem), reading.weight) for stem in stems) else ()
        return ()

    def _base(self, lemma: str, kinds: dict[str, float], above: Atoms) -> str | None:
        text, shortest = lemma.lower(), self._facts.number("shortest-stem")
        for rule in self._derivations:
            if rule.kind in kinds and text.endswith(rule.ending) and len(text) - len(rule.ending) >= shortest:
                bases = [base for base in self._spellings(text.removesuffix(rule.ending), rule) if base not in above]
                base = self._commonest(bases, rule.base_kinds)
                if not base or "prefixed" in rule.options and len(self._verb_pieces(base)) < 2:
                    continue
                stem = len(text) - len(rule.ending)
                if "sure" in rule.options or self._is_likely(base, stem, kinds[rule.kind]):
                    return base
        return None

    def _is_likely(self, base: str, letters: int, whole: float) -> bool:
        """A rare word, and a short one above all, is found inside another by chance."""
        weight = min(self.kinds(base).values(), default=0)
        is_short = letters <= self._facts.number("shortest-stem")
        return weight < whole + self._facts.number("rarer-base") and (
            not is_short or weight < self._facts.number("common")
        )

    def _spellings(self, stem: str, rule: Derivation) -> Iterator[str]:
        stems = [stem]
        if "umlaut" in rule.options:
            stems += [plain.join(stem.rsplit(umlaut, 1)) for umlaut, plain in self._umlauts.items() if umlaut in stem]
        for base in (stem + ending for stem in stems for ending in rule.base_endings):
            yield from (base, capitalized(base))

    def _commonest(self, lemmas: Sequence[str], kinds: Sequence[str]) -> str | None:
        found = [(weight, lemma) for lemma in lemmas for kind, weight in self.kinds(lemma).items() if kind in kinds]
        return min(found)[1] if found else None


def read_families(grammar: Grammar) -> dict[str, Atoms]:
    """A row is a root and its members, or `=` and words that are each their own root."""
    roots_of: dict[str, Atoms] = {}
    for row in read_table(grammar.path("word-families.tsv"), 2):
        root, members = row.fields
        for member in members.split():
            if member in roots_of:
                raise row.fault(f"'{member}' is already in the family of {' '.join(roots_of[member])}")
            roots_of[member] = (member,) if root == "=" else tuple(root.split())
    return {root: (root,) for roots in roots_of.values() for root in roots} | roots_of


def root_of(atom: str) -> str:
    """An atom without its prefixes."""
    return atom.rpartition(BOND)[2] or atom


def _derivation(row: Row) -> Derivation:
    words = row.fields[1].split()
    if len(words) < 4 or not _OPTIONS.issuperset(words[4:]):
        raise row.fault("expected KIND ENDING BASE-KINDS BASE-ENDINGS [umlaut] [prefixed] [sure]")
    ending, *base_endings = (ending.strip("0") for ending in (words[1], *words[3].split(",")))
    return Derivation(words[0], ending, words[2].split(","), base_endings, words[4:])
