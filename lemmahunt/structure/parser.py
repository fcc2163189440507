"""Gives a word its trees."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from lemmahunt.automata.lexicon import Lexicon, cased
from lemmahunt.structure.constructions import COMPOUND, member
from lemmahunt.structure.decompositions import Atom, Decomposer, Decomposition
from lemmahunt.structure.inventory import FOREIGN, NAME, NOUN, OPEN_KINDS, VERB, Inventory
from lemmahunt.structure.lemmas import Lemmas, joined
from lemmahunt.structure.tree import ENDING, INFIX, LINK, PREFIX, STEM, SUFFIX, Structure
from lemmahunt.structure.weights import TOTAL, Outcome, load_weights

_ALIKE = 5.0
_CACHED_WORDS = 4096
_MOST_PATHS, _SEARCH_BEAM = 12, 9.0


class Parser:
    """Takes words apart, listed ones and new ones alike. All texts are in lower case."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.inventory = inventory = Inventory(lexicon)
        self.weights = load_weights(lexicon.lang)
        self.lemmas = Lemmas(inventory, self.weights)
        self.decomposer = Decomposer(lexicon, inventory.rules) if inventory.rules else None
        self._lexicon = lexicon
        self._further = inventory.settings.number("further-member")
        self.structures = lru_cache(_CACHED_WORDS)(self._structures)
        """The plausible trees of a word, best first. There is always one, if only a bare root."""

    def _structures(self, text: str) -> Sequence[Structure]:
        if not self._lexicon.can_spell(text):
            return [Structure(text, text)]
        trees = list(self._listed(text)) or list(self._unlisted(text))
        least = min(tree.weight for tree in trees)
        return self.lemmas.plausible(tree for tree in trees if tree.weight <= least + 2 * self.lemmas.beam)

    def unusualness(self, text: str) -> float:
        """Compares two spellings: 0 for a standard word, 1 for a listed variant, or else its best tree's weight."""
        if analyses := self._lexicon.words(text):
            return float(analyses[0].tags.is_variant)
        return min(tree.weight for tree in self._unlisted(text))

    def _listed(self, text: str) -> Iterator[Structure]:
        """Each lemma counts once. A name or a bare adverb is built like the noun or adjective of its letters."""
        analyses, inventory = self._lexicon.words(text), self.inventory
        near = (a for a in analyses if a.weight <= analyses[0].weight + self.lemmas.beam)
        for lemma in dict.fromkeys(analysis.lemma.lower() for analysis in near):
            same = [analysis for analysis in analyses if analysis.lemma.lower() == lemma]
            trees = self.lemmas.forms(text, same[0])
            stems = [a for a in same if inventory.kind(a.tags) in OPEN_KINDS and a.weight < same[0].weight + _ALIKE]
            if stems and (not trees[0].parts or inventory.kind(same[0].tags) == NAME):
                trees = self.lemmas.forms(text, stems[0])
            yield from (tree._replace(weight=tree.weight - trees[0].weight + same[0].weight) for tree in trees)

    def _unlisted(self, text: str) -> Iterator[Structure]:
        """Paths through the word-formation automaton compete with a plain root, and with cuts that no rule allows."""
        paths = self.decomposer.paths(text, _MOST_PATHS, _SEARCH_BEAM) if self.decomposer else ()
        weighed = sorted(((self.weight(path), path) for path, _ in paths), key=lambda pair: pair[0])
        cuts: set[tuple[str, ...]] = set()
        for weight, path in weighed:
            if path.texts not in cuts:
                cuts.add(path.texts)
                yield from self.trees_of(path, weight) if weight <= weighed[0][0] + 2 * self.lemmas.beam else ()
        word, best = self.inventory.unlisted(text), weighed[0][0] if weighed else math.inf
        for weight, option in self.lemmas.ranked(word):
            if weight > best + self.lemmas.beam or tuple(part.text for part in option.parts) in cuts:
                continue
            last, _, head = option.parts[-1] if option.parts else ("", "", None)
            if head and head.kind not in ("", FOREIGN):
                weight += self._rarity(head.kind) + max(self.lemmas.analysis_of(last, head).weight - head.weight, 0)
            yield from self.lemmas.built(word, option, weight)

    def first_count(self, text: str) -> float:
        """In how many listed compounds these letters are the first part; 0 if in one at most."""
        first = self.inventory.first(text)
        return self.weights.count(f"first {first.atom_class}", text) if first else 0.0

    def links(self, lemma: str) -> dict[str, float]:
        """The shapes of a word as a first part, each with the number of listed compounds that have it, most first."""
        rules, names = self.inventory.rules, self.inventory.settings.words("link-classes")
        cells = self._lexicon.paradigm(lemma) if rules else ()
        shapes = {form for form, a in cells if rules and not a.tags.is_variant and rules.classes_of(a.tags) & {*names}}
        counts = {shape: self.first_count(shape) for shape in sorted(shapes)}
        return {shape: counts[shape] for shape in sorted(counts, key=lambda shape: -counts[shape]) if counts[shape]}

    def _rarity(self, kind: str) -> float:
        """How much fewer words of this kind there are than nouns."""
        nouns, others = (self.weights.count(f"pattern {name}", TOTAL) + 1 for name in (NOUN, kind))
        return math.log(nouns / others)

    def weight(self, path: Decomposition) -> float:
        """How unusual a word of these atoms is among words; the path's own weight says how rare in running text."""
        atoms, inventory, total = path.atoms, self.inventory, -self._further
        kind = inventory.kind(atoms[-1].analyses[0].tags)
        for atom, following in zip(atoms, (*atoms[1:], None), strict=True):
            text, analysis = atom.text, atom.analyses[0]
            total += self._further * (following is not None)
            if atom.rule.atoms.role != STEM:
                total += analysis.weight + atom.rule.weight
            elif following and following.rule.atoms.role != SUFFIX and (first := inventory.first(text)):
                total += self.weights.of(member(f"first {first.atom_class}", text, first.lexeme))
                total += self.weights.of(Outcome(f"pattern {kind}", f"{COMPOUND} {first.atom_class} {kind}"))
            else:
                word = inventory.lexeme_of(text, analysis)
                slot, key = ("base", "") if following else ("head", word.lemma.lower())
                total += self.weights.of(member(f"{slot} {word.kind}", key, word))
                total += 0 if analysis.tags.is_variant else max(analysis.weight - word.weight, 0)
        return total + self._rarity(kind)

    def trees_of(self, path: Decomposition, weight: float = 0.0) -> list[Structure]:
        """The trees that have the atoms of one path."""
        members: list[list[Atom]] = []
        for before, atom in zip((None, *path.atoms), path.atoms, strict=False):
            if not before or atom.rule.atoms.role in (STEM, PREFIX) and before.rule.atoms.role in (STEM, SUFFIX):
                members.append([])
            members[-1].append(atom)
        trees = self._bracketed([self._member(atoms, atoms is members[-1]) for atoms in members])
        return [tree._replace(weight=weight + tree.weight - trees[0].weight) for tree in trees]

    def _member(self, atoms: Sequence[Atom], is_last: bool) -> Sequence[Structure]:
        """A stem with its affixes. The prefixes of a verb bind before any suffix, and others after all."""
        place = next(number for number, atom in enumerate(atoms) if atom.rule.atoms.role == STEM)
        fronts, (text, _, (analysis, *_)), suffixes = list(atoms[:place]), atoms[place], atoms[place + 1 :]
        if not is_last and not suffixes and (first := self.inventory.first(text)):
            analysis = first.analysis or analysis
        trees: Sequence[Structure] = self.lemmas.forms(text, analysis, ENDING if is_last and not suffixes else LINK)
        while fronts and trees[0].kind == VERB and not self._is_nominal(fronts[-1]):
            trees = self._prefixed(fronts.pop(), trees)
        for suffix in suffixes:
            trees = self._suffixed(trees, suffix, ENDING if is_last else LINK)
        while fronts:
            trees = self._prefixed(fronts.pop(), trees)
        return trees

    def _is_nominal(self, prefix: Atom) -> bool:
        return self.inventory.is_prefix(prefix.text) and not self.inventory.is_prefix(prefix.text, VERB)

    def _prefixed(self, atom: Atom, trees: Sequence[Structure]) -> Sequence[Structure]:
        if atom.rule.atoms.role == INFIX:
            return [tree.with_infix(0, atom.text) for tree in trees]
        first = self.inventory.first(atom.text)
        if trees[0].kind == VERB:
            return self._compounded(self.lemmas.before_verb(atom.text), trees)
        if first and first.analysis and not self.inventory.is_prefix(atom.text, trees[0].kind):
            return self._compounded(self.lemmas.forms(atom.text, first.analysis, LINK), trees)
        return self._compounded(self.lemmas.prefix(atom.text), trees)

    def _suffixed(self, trees: Sequence[Structure], atom: Atom, rest: str) -> Sequence[Structure]:
        lemma, tags, *_ = atom.analyses[0]
        size = len(lemma) if atom.text.startswith(lemma) else len(atom.text)
        suffix, text = Structure(atom.text[:size], lemma, role=SUFFIX), trees[0].text
        whole = Structure(text + suffix.text, cased(text + lemma, "", tags.is_capital), self.inventory.kind(tags))
        built = joined(whole, [trees, [suffix]]) if size else trees
        return [tree.followed_by(atom.text[size:], rest) for tree in built]

    def _compounded(self, fronts: Sequence[Structure], heads: Sequence[Structure]) -> list[Structure]:
        front, head = fronts[0], heads[0]
        whole = Structure(
            front.text + head.text, cased(front.text + head.lemma.lower(), head.lemma[:1], False), head.kind
        )
        return sorted(joined(whole, [fronts, heads]), key=lambda tree: tree.weight)

    def _bracketed(self, members: Sequence[Sequence[Structure]]) -> Sequence[Structure]:
        """The main cut leaves words that corpora know; failing that it follows a link, or else it is the last."""
        if len(members) == 1:
            return members[0]
        texts = [trees[0].text for trees in members]

        def support(cut: int) -> tuple[int, bool, int]:
            last = members[cut - 1][0].parts[-1:]
            link = last[0].text if last and last[0].role == LINK else ""
            sides = ["".join(texts[:cut]).removesuffix(link)] * (cut > 1) + ["".join(texts[cut:])] * (
                len(texts) - cut > 1
            )
            return sum(self.inventory.usage[side].weight is not None for side in sides), bool(link), cut

        cut = max(range(1, len(members)), key=support)
        return self._compounded(self._bracketed(members[:cut]), self._bracketed(members[cut:]))
