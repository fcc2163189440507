"""The trees of a lemma and of its forms. A listed word is built from other words, and so on down to the roots."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice, product

from lemmahunt.automata.lexicon import Analysis
from lemmahunt.structure.constructions import PARTICIPLE, Constituent, Construction, Constructions
from lemmahunt.structure.inventory import OPEN_KINDS, SEPARABLE, VERB, Inventory, Lexeme
from lemmahunt.structure.tree import ENDING, LINK, PREFIX, STEM, SUFFIX, Structure
from lemmahunt.structure.weights import Weights

_CACHED_LEMMAS = 512
_MOST_TREES, _MOST_COMBINATIONS = 4, 8
_LONGEST_STEP_BACK = 2
_Above = tuple[tuple[str, str], ...]
"""The words that led here, which keeps two from being each other's base."""


class Lemmas:
    def __init__(self, inventory: Inventory, weights: Weights) -> None:
        self._inventory, self._weights, settings = inventory, weights, inventory.settings
        self.constructions = Constructions(inventory)
        self.beam = settings.number("tree-beam")
        self.is_simplex: Callable[[Lexeme], bool] = lambda word: False
        """A caller that wants only members may know which parts have none, and so save their analysis."""
        self._infixes = settings.pairs("infixes")
        self._infinitive_endings = settings.words("infinitive-endings")
        self.ranked = lru_cache(_CACHED_LEMMAS)(self._rank)
        self._trees = lru_cache(_CACHED_LEMMAS)(self._build)

    def trees(self, word: Lexeme, above: _Above = ()) -> Sequence[Structure]:
        """The plausible trees of a citation form in lower case, best first."""
        text = word.lemma.lower()
        if (text, word.kind) in above or above and self.is_simplex(word):
            return [Structure(text, word.lemma, word.kind)]
        # Any circle has a shortest word, so far longer ones need not be remembered, and parents can share the result.
        return self._trees(word, tuple(key for key in above if len(key[0]) <= len(text) + _LONGEST_STEP_BACK))

    def forms(self, text: str, analysis: Analysis, rest: str = ENDING, above: _Above = ()) -> list[Structure]:
        """The same for a listed form or atom. `rest` is the role of the letters that follow its stem."""
        word = self._inventory.lexeme_of(text, analysis)
        standard = self._inventory.lexicon.standard_text(text, analysis)
        lemma = word.lemma.lower()
        if word.kind != VERB and not self._is_like(lemma, standard):
            return [Structure(text, word.lemma, word.kind)]
        trees = self.trees(word, above)
        if word.kind == VERB and (infix := self._infix(standard, lemma, analysis)):
            place, letters = infix
            bare = standard[:place] + standard[place + len(letters) :]
            return [self._shaped(tree, bare, rest).with_infix(place, letters).spelled(text) for tree in trees]
        return [self._shaped(tree, standard, rest).spelled(text) for tree in trees]

    def _is_like(self, lemma: str, form: str) -> bool:
        """Not so `gut` and `besser`, or an abbreviation and what it stands for."""
        plain = self._inventory.plain
        return lemma[:1].translate(plain) == form[:1].translate(plain) and len(lemma) <= len(form) + 3

    def _shaped(self, tree: Structure, text: str, rest: str) -> Structure:
        if tree.text == text and (rest == ENDING or not tree.parts):
            return tree
        stem, letters = tree.shaped(text, self._inventory.plain)
        return stem.followed_by(letters, rest)

    def _infix(self, form: str, lemma: str, analysis: Analysis) -> tuple[int, str] | None:
        """It stands after the last separable particle."""
        if not (infix := next((self._infixes[tag] for tag in analysis.tags.names if tag in self._infixes), "")):
            return None
        marked = "".join(self._inventory.verb_pieces(lemma))
        place = sum(map(str.isalpha, marked[: marked.rfind(SEPARABLE) + 1]))
        root, rest = lemma[place:], form[place:]
        is_own = root.startswith(infix) and not rest.startswith(root[:1], len(infix))
        return (place, infix) if rest.startswith(infix) and not is_own and len(rest) > len(infix) else None

    def _rank(self, word: Lexeme) -> list[tuple[float, Construction]]:
        options = [(self._weights.total(option.events), option) for option in self.constructions.of(word)]
        return sorted(options, key=lambda option: option[0])

    def _build(self, word: Lexeme, above: _Above) -> Sequence[Structure]:
        text = word.lemma.lower()
        above += ((text, word.kind),)
        if word.kind == VERB and len(pieces := self._inventory.verb_pieces(text)) > 1:
            return self._prefixed_verb(word, pieces, above)
        options = [
            (weight, option)
            for weight, option in self.ranked(word)
            if not any(p.lexeme and (p.lexeme.lemma.lower(), p.lexeme.kind) in above for p in option.parts)
        ]
        near = [(weight, option) for weight, option in options if weight <= options[0][0] + self.beam]
        return self.plausible(tree for weight, option in near for tree in self.built(word, option, weight, above))

    def built(self, word: Lexeme, option: Construction, weight: float, above: _Above = ()) -> Iterator[Structure]:
        """The trees of one construction."""
        text = word.lemma.lower()
        if not option.parts:
            root = Structure(text, word.lemma, word.kind, weight=weight)
            yield self._with_infinitive_ending(root) if word.kind == VERB else root
            return
        last = len(option.parts) - 1
        choices = [self._part(part, option, place == last, above) for place, part in enumerate(option.parts)]
        for tree in joined(Structure(text, word.lemma, word.kind, weight=weight), choices):
            yield self._with_infinitive_ending(tree) if word.kind == VERB and tree.parts[-1].role == SUFFIX else tree

    def _with_infinitive_ending(self, verb: Structure) -> Structure:
        last = verb.parts[-1] if verb.parts else verb._replace(weight=0.0)
        ending = next(filter(last.text.endswith, self._infinitive_endings), "")
        if not ending or not verb.parts and not self._inventory.has_vowel(last.text[: -len(ending)]):
            return verb
        parts = *verb.parts[:-1], last._replace(text=last.text[: -len(ending)]), Structure(ending, role=ENDING)
        return verb._replace(parts=tuple(part for part in parts if part.text))

    def _part(self, part: Constituent, option: Construction, is_last: bool, above: _Above) -> Sequence[Structure]:
        text, role, word = part
        if word is None:
            return self.prefix(text) if role == PREFIX else [Structure(text, text, role=role)]
        if not word.kind:
            trees = [Structure(text, word.lemma)] if option.name == SUFFIX else self.trees(word, above)
            return trees if is_last else [self._shaped(tree, text, LINK) for tree in trees]
        if option.name == SUFFIX:
            return [self._shaped(tree, text, LINK) for tree in self.trees(word, above)]
        if not is_last:
            first = self._inventory.first(text)
            if first and first.analysis and first.lexeme == word:
                return self.forms(text, first.analysis, LINK, above)
        if word.lemma.lower() == text and option.name != PARTICIPLE:
            return self.trees(word, above)
        return self.forms(text, self.analysis_of(text, word), above=above)

    def analysis_of(self, form: str, word: Lexeme) -> Analysis:
        """A participle is preferred, since the third person may have the same letters and no infix."""
        own = [a for a in self._inventory.lexicon.analyses(form) if self._inventory.lexeme_of(form, a) == word]
        return min(own, key=lambda a: (a.tags.is_atom, self._infixes.keys().isdisjoint(a.tags.names)))

    def prefix(self, text: str) -> Sequence[Structure]:
        """A prefix has parts only if it is a word that has: `zu-rück`."""
        words = [word for word in self._inventory.lexemes(text) if word.kind not in OPEN_KINDS]
        parts = self.trees(words[0])[0].parts if words else ()
        return [Structure(text, text, role=PREFIX, parts=tuple(_as_prefix(part) for part in parts))]

    def before_verb(self, text: str, above: _Above = ()) -> Sequence[Structure]:
        """A particle is a member of a compound if it is a word with a meaning of its own: teil=nehmen."""
        first = self._inventory.first(text)
        is_stem = first and first.lexeme.kind in OPEN_KINDS and not self._inventory.is_prefix(text, VERB)
        if is_stem and first and first.analysis:
            return self.forms(text, first.analysis, LINK, above)
        return self.prefix(text)

    def _prefixed_verb(self, word: Lexeme, pieces: Sequence[str], above: _Above) -> Sequence[Structure]:
        text = word.lemma.lower()
        front, rest = pieces[0][:-1], text[len(pieces[0]) - 1 :]
        base = self._inventory.lexeme(rest, VERB) or word._replace(lemma=rest)
        is_marked_alike = len(pieces) == 2 or len(self._inventory.verb_pieces(rest)) > 1
        bases = self.trees(base, above) if is_marked_alike else self._prefixed_verb(base, pieces[1:], above)
        return self.plausible(joined(Structure(text, word.lemma, VERB), [self.before_verb(front, above), bases]))

    def plausible(self, trees: Iterable[Structure]) -> list[Structure]:
        """Trees with the same members and prefixes pool their probability, and the best stands for them."""
        ranked = sorted(trees, key=lambda tree: tree.weight)
        if len(ranked) < 2:
            return [tree._replace(weight=0.0) for tree in ranked]
        best: dict[object, Structure] = {}
        mass: dict[object, float] = {}
        for tree in ranked:
            key = tuple(boundary for boundary in tree.boundaries() if boundary.kind != SUFFIX)
            best.setdefault(key, tree)
            mass[key] = mass.get(key, 0.0) + math.exp(ranked[0].weight - tree.weight)
        total, keys = sum(mass.values()), sorted(mass, key=lambda key: -mass[key])[:_MOST_TREES]
        least = mass[keys[0]] * math.exp(-self.beam)
        return [best[key]._replace(weight=math.log(total / mass[key])) for key in keys if mass[key] >= least]


def joined(whole: Structure, choices: Sequence[Sequence[Structure]]) -> Iterator[Structure]:
    """The whole with one tree for each of its parts; it pays for those that are not their part's best."""
    least = sum(trees[0].weight for trees in choices)
    for trees in islice(product(*choices), _MOST_COMBINATIONS):
        parts = tuple(part for tree in trees for part in _beside_its_link(tree))
        yield whole._replace(parts=parts, weight=whole.weight + sum(tree.weight for tree in trees) - least)


def _beside_its_link(tree: Structure) -> tuple[Structure, ...]:
    """A link belongs to the compound rather than to its first part."""
    if not tree.parts or (link := tree.parts[-1]).role != LINK:
        return (tree,)
    parts = tree.parts[:-1]
    is_leaf = len(parts) == 1 and parts[0].lemma == tree.lemma and parts[0].kind == tree.kind
    return tree._replace(text=tree.text[: -len(link.text)], parts=() if is_leaf else parts), link


def _as_prefix(part: Structure) -> Structure:
    return Structure(part.text, part.text, role=PREFIX if part.role in (STEM, PREFIX) else part.role)
