"""Turns the structures of words into readings."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from lemmahunt.automata.formation_rules import END, START, load_formation_rules
from lemmahunt.automata.lexicon import Analysis, Lexicon, cased
from lemmahunt.automata.tables import SettingsTable
from lemmahunt.propose.listed import CORRECTED, grouped
from lemmahunt.propose.reading import Part, Reading, capitalized, total_weight
from lemmahunt.structure import Parser
from lemmahunt.structure.decompositions import Atom, Decomposer, Decomposition
from lemmahunt.structure.inventory import VERB

COMPOUND, GENDER = "compound", "gender"
_MOST_PATHS, _BEAM = 8, 6.0
_SHORTEST_COMPOUND = 5
_CACHED_LEMMAS = 16384


class Formation:
    def __init__(self, lexicon: Lexicon, settings: SettingsTable) -> None:
        self.lexicon = lexicon
        self.rules = load_formation_rules(lexicon.lang)
        self.parser = Parser(lexicon)
        self.paths = Decomposer(lexicon, self.rules).paths
        self.sure = settings.number("sure-compound")
        self._kinds = settings.pairs("listed-compounds")
        self._inner = lru_cache(_CACHED_LEMMAS)(self._stored_or_new)
        self.stored: Callable[[str], tuple[Part, ...] | None] = lambda key: None
        """The members of listed words that the build has worked out; it collects them through `on_new`."""
        self.on_new: Callable[[str, tuple[Part, ...]], object] = lambda key, parts: None
        self.parser.lemmas.is_simplex = lambda word: self.stored(f"{word.lemma} {word.kind}") == ()

    def decompositions(self, text: str, most: int = _MOST_PATHS, beam: float | None = _BEAM) -> list[Decomposition]:
        """The ways to build a lower-case word from two atoms or more, best first; doubt counts against one."""
        if not self.lexicon.can_spell(text):
            return []
        found = (decomposition for decomposition, _ in self.paths(text, most, beam))
        return sorted(found, key=lambda decomposition: decomposition.weight - 2 * math.log(decomposition.confidence))

    def readings(self, decompositions: Sequence[Decomposition], stage: str) -> list[Reading]:
        """One reading for each lemma and tag, with the weight of its first decomposition and the likeliest cuts."""
        found: dict[tuple[str, str, str], Reading] = {}
        chosen: dict[tuple[str, str, str], Decomposition] = {}
        for new in decompositions:
            for reading in self.readings_of(new, stage):
                first, old = found.setdefault(key := reading[:3], reading), chosen.setdefault(key, new)
                if new.texts != old.texts and self.parser.weight(new) < self.parser.weight(old):
                    found[key], chosen[key] = first._replace(parts=reading.parts), new
        return list(found.values())

    def readings_of(self, decomposition: Decomposition, stage: str) -> Iterator[Reading]:
        *front, head = decomposition.atoms
        texts = [self.lexicon.standard_text(atom.text, atom.analyses[0]) for atom in front]
        stem = "".join(text for text, atom in zip(texts, front, strict=True) if atom.rule.atoms.role != "infix")
        parts = tuple(self._part(atom, atom.analyses[0]) for atom in front)
        flags = [flag for atom in front if atom.analyses[0].tags.is_variant for flag in atom.analyses[0].tags.flags]
        for group in grouped(head.analyses):
            best = group[0]
            tags = self.lexicon.tagset.sort(head.rule.retag) if head.rule.retag else best.tags
            is_capital = tags.is_capital or best.lemma[:1].isupper()
            lemma = cased(
                stem + (head.text if head.rule.is_own_lemma else best.lemma.lower()),
                "",
                is_capital and not tags.is_conversion,
            )
            standard = "".join(texts) + self.lexicon.standard_text(head.text, best)
            changed = [CORRECTED] if standard != decomposition.text else []
            yield Reading(
                cased(standard, "", is_capital),
                lemma,
                tags.pos,
                (tags.features,) if head.rule.retag else tuple(analysis.tags.features for analysis in group),
                decomposition.weight - head.analyses[0].weight + total_weight(analysis.weight for analysis in group),
                stage,
                tuple(dict.fromkeys([*changed, *flags, *best.tags.flags])),
                (*parts, self._part(head, best)),
                confidence=decomposition.confidence,
            )

    def _part(self, atom: Atom, analysis: Analysis) -> Part:
        atoms, shown = atom.rule.atoms, self.lexicon.shown(analysis)
        is_noun = atoms.role == "suffix" and analysis.tags.is_capital and analysis.lemma
        lemma = capitalized(analysis.lemma) if is_noun else analysis.lemma
        return Part(atom.text, lemma, shown, analysis.weight, atoms.name, atom.rule.target, atoms.role)

    def with_inner_parts(self, reading: Reading) -> Reading:
        """Take apart the listed compounds in a reading, and flag it if it has several members."""
        parts = tuple(map(self._inflected, self._opened_parts(reading.parts)))
        if len(parts) == 1 and not parts[0].inner:
            return reading
        is_compound = len(members(parts)) > 1 and COMPOUND not in reading.flags
        return reading._replace(parts=parts, flags=(*reading.flags, COMPOUND) if is_compound else reading.flags)

    def member_lemmas(self, reading: Reading) -> tuple[str, ...]:
        """`part_lemmas` of the reading with its inner parts, at less cost."""
        return part_lemmas(reading._replace(parts=self._opened_parts(reading.parts)))

    def _opened_parts(self, parts: Sequence[Part]) -> tuple[Part, ...]:
        if len(parts) == 1:
            return (self._opened(parts[0]),)
        fronts = [self._as_first(part) if after.role != "suffix" else part for part, after in pairwise(parts)]
        return tuple(map(self._opened, (*fronts, *parts[-1:])))

    def _as_first(self, part: Part) -> Part:
        """The automaton takes any word that has these letters; the structure has the likeliest."""
        is_shared = part.state and any(a.lemma != part.lemma for a in self.lexicon.analyses(part.text))
        first = self.parser.inventory.first(part.text) if is_shared and part.role == "stem" else None
        if first and first.analysis and first.analysis.lemma != part.lemma and first.analysis.tags.is_atom:
            return part._replace(lemma=first.analysis.lemma, analysis=self.lexicon.shown(first.analysis))
        return part

    def _opened(self, part: Part) -> Part:
        if len(part.lemma) < _SHORTEST_COMPOUND or not part.lemma.isalpha() or part.role != "stem":
            return part
        tags = part.analysis.split("+")[1:]
        if not (kind := next((self._kinds[tag] for tag in tags if tag in self._kinds), "")):
            return part
        inner = self._inner(f"{part.lemma} {kind}")
        front = "".join(atom.text for atom in inner[:-1])
        if not inner or not part.text.startswith(front) or part.text == front:
            return part
        return part._replace(inner=(*inner[:-1], inner[-1]._replace(text=part.text[len(front) :])))

    def _inflected(self, whole: Part) -> Part:
        """It is the lemma that was taken apart, so its last atom still lacks the tags of this form."""
        if not whole.inner:
            return whole
        *front, head = whole.inner
        analyses, tags = self.lexicon.analyses(head.text), whole.analysis[whole.analysis.find("+") :]
        options = [self.lexicon.tagset.show(a.labels) for a in analyses if a.lemma.lower() == head.lemma.lower()]
        analysis = next((option for option in options if option.endswith(tags)), next(iter(options), head.analysis))
        return whole._replace(inner=(*front, head._replace(analysis=analysis)))

    def _stored_or_new(self, key: str) -> tuple[Part, ...]:
        if (parts := self.stored(key)) is None:
            parts = self._listed_members(*key.split(" "))
            self.on_new(key, parts)
        return parts

    def _listed_members(self, lemma: str, kind: str) -> tuple[Part, ...]:
        """Those of a compound's best tree, as a path through the word-formation automaton where it has the rules."""
        text = lemma.lower()
        own = (a for a in self.lexicon.words(text) if a.lemma == lemma and self._kinds.get(a.tags.pos) == kind)
        if (whole := next(own, None)) is None or self.parser.inventory.kind(whole.tags) == VERB:
            return ()
        found = self.parser.lemmas.forms(text, whole)[0].members()
        parts, state = [], START
        for place, (letters, member) in enumerate(found if len(found) > 1 else (), 1):
            fitting = [analysis for analysis in self.lexicon.analyses(letters) if analysis.lemma == member]
            steps = (
                (analysis, rule.atoms.name, rule.target)
                for rule in self.rules.rules
                if rule.source == state and rule.atoms.role == "stem" and (rule.target == END) == (place == len(found))
                for analysis in fitting
                if rule.atoms.name in self.rules.classes_of(analysis.tags)
            )
            analysis, name, state = next(steps, (fitting[0] if fitting else None, "", ""))
            shown, weight = (self.lexicon.shown(analysis), analysis.weight) if analysis else ("", 0.0)
            parts.append(Part(letters, member, shown, weight, name, state))
        return tuple(parts) if state else tuple(part._replace(atom_class="", state="") for part in parts)


def atoms_of(parts: Sequence[Part]) -> list[Part]:
    """The smallest parts."""
    return [atom for part in parts for atom in (atoms_of(part.inner) if part.inner else [part])]


def members(parts: Sequence[Part]) -> list[tuple[str, str]]:
    """Letters and lemma of each member of a compound: a stem with its prefixes and suffixes."""
    groups: list[list[tuple[str, str]]] = []
    found: list[tuple[str, str]] = []
    is_open = False
    for part in parts:
        inner = members(part.inner) if part.inner else []
        for number, piece in enumerate(inner if len(inner) > 1 else [(part.text, part.lemma)]):
            if number or not groups or not (is_open or part.role in ("suffix", "infix")):
                groups.append([])
            groups[-1].append(piece)
        is_open = part.role in ("prefix", "infix")
    for *front, (text, lemma) in groups:
        letters = "".join(text for text, _ in front)
        found.append((letters + text, cased(letters + lemma.lower(), lemma[:1], False) if front else lemma))
    return found


def part_lemmas(reading: Reading) -> tuple[str, ...]:
    """The lemmas of a compound's members, or the base of a gender form."""
    parts = reading.parts
    if len(parts) < 2 and GENDER not in reading.flags and not (parts and parts[0].inner):
        return ()
    lemmas = tuple(lemma for _, lemma in members(parts))
    return lemmas if len(lemmas) > 1 or GENDER in reading.flags else ()
