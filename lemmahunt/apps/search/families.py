"""Leads a lemma to its meaningful atoms: the roots of its word families, each with the prefixes that bind to it."""

from collections.abc import Iterator
from functools import lru_cache

from lemmahunt.automata.tables import SettingsTable, read_table
from lemmahunt.propose.search import Grammar
from lemmahunt.structure import Parser, Structure
from lemmahunt.structure.inventory import FOREIGN, NAME, NOUN, OPEN_KINDS, VERB, Lexeme
from lemmahunt.structure.tree import PREFIX, STEM, lowered

Atoms = tuple[str, ...]
"""Such as `("Text", "ver+Arbeit")`."""
BOND = "+"
_CACHED_LEMMAS = 50_000


class Families:
    """Reads the trees of words, with the exceptions of `word-families.tsv`."""

    def __init__(self, grammar: Grammar, settings: SettingsTable) -> None:
        self.parser = Parser(grammar.lexicon)
        self._inventory = self.parser.inventory
        self._binding = frozenset(settings.words("binding"))
        self._same_prefix = settings.pairs("same-prefix")
        self.listed = read_families(grammar)
        """The root or roots of each listed word."""
        self._as_last_part = {word.lower(): roots for word, roots in self.listed.items() if roots != (word,)}
        self.atoms = lru_cache(_CACHED_LEMMAS)(self._atoms)

    def lexeme(self, lemma: str) -> Lexeme | None:
        """The listed word with this lemma. An adverb or a name is built like the noun or adjective that it is too."""
        words = [word for word in self._inventory.lexemes(lemma.lower()) if word.lemma == lemma]
        return min(words, key=lambda word: word.kind not in OPEN_KINDS, default=None)

    def _tree(self, lemma: str) -> Structure:
        word = self.lexeme(lemma)
        return (self.parser.lemmas.trees(word) if word else self.parser.structures(lowered(lemma)))[0]

    def _atoms(self, lemma: str, above: Atoms = ()) -> Atoms:
        """`above` holds the words that led here, which keeps two words from being each other's base."""
        if lemma in above:
            return (lemma,)
        above += (lemma,)
        if roots := self.listed.get(lemma):
            return tuple(atom for root in roots for atom in self.atoms(root, above))
        if verb := self._listed_after_prefix(lemma):
            return self.atoms(verb, above)
        tree = self._tree(lemma)
        if tree.kind and tree.lemma.lower() != lemma.lower():
            return self.atoms(tree.lemma, above)
        return self._of_parts(tree._replace(lemma=lemma), above)

    def _of_parts(self, tree: Structure, above: Atoms) -> Atoms:
        """Suffixes mean nothing here. Nor do the members of a name, or a root that is no word beside its affixes."""
        stems = [part for part in tree.parts if part.role == STEM]
        if not any(stem.kind or stem.parts for stem in stems) or len(stems) > 1 and tree.kind not in ("", *OPEN_KINDS):
            return (tree.lemma,)
        atoms = tuple(atom for stem in stems for atom in self._of_stem(stem, above))
        is_verbal = VERB in (tree.kind, stems[-1].kind)
        for prefix in reversed([part.text for part in tree.parts if part.role == PREFIX]):
            if prefix in self._binding and (is_verbal or not self._inventory.lexemes(prefix)):
                atoms = (self._same_prefix.get(prefix, prefix) + BOND + atoms[0], *atoms[1:])
            else:
                atoms = (prefix, *atoms)
        return atoms

    def _of_stem(self, stem: Structure, above: Atoms) -> Atoms:
        lemma = self._lemma_of(stem)
        return self.atoms(lemma, above) if lemma in self.listed or self.lexeme(lemma) else self._of_parts(stem, above)

    def _lemma_of(self, stem: Structure) -> str:
        """A member of a loan is the noun with its letters, if that is a loan too: Livestream, but not Hangover."""
        noun = self._inventory.lexeme(stem.lemma, NOUN) if stem.kind == FOREIGN else None
        return noun.lemma if noun and self._inventory.is_loan(stem.lemma) else stem.lemma

    def members(self, lemma: str) -> tuple[str, ...]:
        """The lemmas that a word is compounded of, at any depth, but no look-alike such as Zeit in Hochzeit."""
        atoms = set(self.atoms(lemma))
        return tuple(member for member in self._members(self._tree(lemma)) if atoms.issuperset(self.atoms(member)))

    def _members(self, tree: Structure) -> Iterator[str]:
        stems = [part for part in tree.parts if part.role == STEM]
        if len(stems) > 1 or stems and tree.parts[0].role == PREFIX and tree.kind != VERB:
            for stem in stems:
                yield self._lemma_of(stem)
                yield from self._members(stem)
        elif len(members := tree.members()) > 1:
            yield from (lemma for _, lemma in members)

    def of_unlisted(self, lemma: str, pos: str) -> Atoms:
        """The atoms of a guessed lemma, which may still be derived from a listed one."""
        kind = self._inventory.settings.pairs("kinds").get(pos, NAME)
        if not self._inventory.lexicon.can_spell(lemma.lower()):
            return (lemma,)
        tree = self.parser.lemmas.trees(Lexeme(lemma, kind, self._inventory.unlisted_weight))[0]
        is_derived = tree.parts and tree.parts[0].role == STEM and len(tree.members()) == 1
        return self._of_parts(tree, (lemma,)) if is_derived else (lemma,)

    def _listed_after_prefix(self, lemma: str) -> str | None:
        """Ausgang is to ausgehen as Gang is to gehen."""
        text = lemma.lower()
        for cut in range(2, len(text) - 2):
            roots = self._as_last_part.get(text[cut:])
            if roots and (verb := text[:cut] + roots[0]) != lemma and self._inventory.lexeme(verb, VERB):
                prefixes = self._inventory.verb_pieces(verb)[:-1]
                if "".join(marked[:-1] for marked in prefixes) == text[:cut]:
                    return verb
        return None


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
