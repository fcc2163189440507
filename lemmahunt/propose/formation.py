"""Takes words apart with the word-formation automaton."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.formation_rules import Rule, load_formation_rules
from lemmahunt.automata.lexicon import Analysis, Lexicon, cased
from lemmahunt.automata.search import Path, find_paths
from lemmahunt.automata.tables import Settings, grammar_path, read_table
from lemmahunt.automata.tagset import FIRST_LABEL
from lemmahunt.propose.listed import CORRECTED, grouped
from lemmahunt.propose.reading import Part, Reading, capitalized, total_weight

COMPOUND, GENDER = "compound", "gender"
_STEP = re.compile(f"([^{chr(FIRST_LABEL)}-{chr(0x10FFFF)}]+)(.)")
_LABEL = re.compile(f"[{chr(FIRST_LABEL)}-{chr(0x10FFFF)}]")
_MOST_PATHS, _BEAM = 8, 6.0
_SHORT_STEM = 5
_CACHED_LEMMAS = 16384


class Atom(NamedTuple):
    text: str
    rule: Rule
    analyses: Sequence[Analysis]
    """Those in the rule's class, best first."""


class Decomposition(NamedTuple):
    """One path through the automaton."""

    atoms: Sequence[Atom]
    weight: float
    confidence: float

    @property
    def text(self) -> str:
        return "".join(atom.text for atom in self.atoms)


class Formation:
    def __init__(self, lexicon: Lexicon, facts: Settings) -> None:
        self.lexicon = lexicon
        self.rules = load_formation_rules(lexicon.lang)
        self.sure = facts.number("sure-compound")
        self._sure_listed = facts.number("sure-listed-compound")
        self._slack = facts.number("listed-compound-slack")
        self._shortest = int(facts.number("shortest-listed-compound"))
        self._kinds = facts.pairs("listed-compounds")
        self._agreeing = set(facts.words("head-features"))
        rows = read_table(grammar_path(lexicon.lang, "simplex.tsv"))
        stems = sorted((word for row in rows for word in row.fields[0].lower().split()), key=len, reverse=True)
        simplex = re.compile("|".join(map(re.escape, stems)) or "$^")
        self._simplex_spans = lru_cache(_MOST_PATHS)(lambda text: [match.span() for match in simplex.finditer(text)])
        self._fitting = lru_cache(_CACHED_LEMMAS)(self._analyses_in_class)
        self._inner = lru_cache(_CACHED_LEMMAS)(self._stored_or_new)
        self.stored: Callable[[str], tuple[Part, ...] | None] = lambda key: None
        """The parts of listed words that the build has worked out; it collects them through `on_new`."""
        self.on_new: Callable[[str, tuple[Part, ...]], object] = lambda key, parts: None

    def decompositions(self, text: str, most: int = _MOST_PATHS, beam: float | None = _BEAM) -> list[Decomposition]:
        """The ways to build a lower-case word from two atoms or more, best first; doubt counts against one."""
        if not self.lexicon.can_spell(text):
            return []
        found = (decomposition for decomposition, _ in self.paths(text, most, beam))
        return sorted(found, key=lambda decomposition: decomposition.weight - 2 * math.log(decomposition.confidence))

    def paths(
        self,
        word: str,
        most: int,
        beam: float | None,
        edits: Automaton | None = None,
        rules: str = "formation",
        bound: float | None = None,
        work: int | None = None,
    ) -> Iterator[tuple[Decomposition, Path]]:
        """The best decompositions of a word, or of what edits make of it."""
        automata = self.lexicon.automaton("atoms"), self.lexicon.automaton(rules)
        for path in find_paths(word, automata, edits, most, beam, bound, work):
            if self._cuts_a_simplex(path.output):
                continue
            decomposition = self._decomposition(path.output)
            pairs = ((one.rule.atoms.name, two.analyses[0].lemma) for one, two in pairwise(decomposition.atoms))
            if self.rules.never.isdisjoint(pairs):
                yield decomposition, path

    def _cuts_a_simplex(self, path: str) -> bool:
        """Whether a member would begin inside one; an ending may."""
        if not (spans := self._simplex_spans(_LABEL.sub("", path))):
            return False
        steps = _STEP.findall(path)
        starts = accumulate((len(text) for text, _ in steps), initial=0)
        roles = (self.rules.rules[ord(label) - FIRST_LABEL].atoms.role for _, label in steps)
        cuts = [start for start, role in zip(starts, roles, strict=False) if role == "stem"]
        return any(start < cut < end - 1 for cut in cuts for start, end in spans)

    def _analyses_in_class(self, text: str, name: str) -> list[Analysis]:
        return [analysis for analysis in self.lexicon.analyses(text) if name in self.rules.classes_of(analysis.tags)]

    def _decomposition(self, path: str) -> Decomposition:
        atoms, weight, confidence = [], 0.0, 1.0
        for text, label in _STEP.findall(path):
            rule = self.rules.rules[ord(label) - FIRST_LABEL]
            fitting = self._fitting(text, rule.atoms.name)
            atoms.append(Atom(text, rule, fitting))
            weight += (own := fitting[0].weight + rule.weight)
            if rule.atoms.role == "stem" and (terms := self.rules.length(len(text))):
                weight += terms.penalty
                confidence /= 1 + math.exp(own - terms.limit)
        return Decomposition(atoms, weight, confidence)

    def readings(self, decompositions: Sequence[Decomposition], stage: str) -> list[Reading]:
        """One reading for each lemma and tag, with the parts of its best decomposition."""
        found: dict[tuple[str, str, str], Reading] = {}
        for decomposition in decompositions:
            for reading in self.readings_of(decomposition, stage):
                found.setdefault(reading[:3], reading)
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
        parts = tuple(self._inflected(self._opened(part)) for part in reading.parts)
        if len(parts) == 1 and not parts[0].inner:
            return reading
        is_compound = len(members(parts)) > 1 and COMPOUND not in reading.flags
        return reading._replace(parts=parts, flags=(*reading.flags, COMPOUND) if is_compound else reading.flags)

    def member_lemmas(self, reading: Reading) -> tuple[str, ...]:
        """`part_lemmas` of the reading with its inner parts, at less cost."""
        return part_lemmas(reading._replace(parts=tuple(map(self._opened, reading.parts))))

    def _opened(self, part: Part) -> Part:
        if len(part.lemma) < self._shortest or " " in part.lemma or part.role != "stem":
            return part
        tags = part.analysis.split("+")[1:]
        if not (kind := next((self._kinds[tag] for tag in tags if tag in self._kinds), "")):
            return part
        inner = self._inner(" ".join([part.lemma, kind, *sorted(self._agreeing.intersection(tags))]))
        front = "".join(atom.text for atom in inner[:-1])
        if not inner or not part.text.startswith(front) or part.text == front:
            return part
        head = inner[-1]._replace(text=part.text[len(front) :])
        return part._replace(inner=tuple(map(self._opened, (*inner[:-1], head))))

    def _inflected(self, whole: Part) -> Part:
        """It is the lemma that was taken apart, so its last atom still lacks the tags of this form."""
        if not whole.inner:
            return whole
        *front, head = whole.inner
        analyses, tags = self.lexicon.analyses(head.text), whole.analysis[whole.analysis.find("+") :]
        options = [self.lexicon.tagset.show(a.labels) for a in analyses if a.lemma.lower() == head.lemma.lower()]
        analysis = next((option for option in options if option.endswith(tags)), next(iter(options), head.analysis))
        return whole._replace(inner=tuple(map(self._inflected, (*front, head._replace(analysis=analysis)))))

    def _stored_or_new(self, key: str) -> tuple[Part, ...]:
        if (parts := self.stored(key)) is None:
            lemma, kind, *features = key.split(" ")
            parts = self._listed_parts(lemma, kind, set(features))
            self.on_new(key, parts)
        return parts

    def _listed_parts(self, lemma: str, kind: str, features: set[str]) -> tuple[Part, ...]:
        """The best decomposition that arrives at the listed lemma, word class and gender."""
        if not self.lexicon.can_spell(lemma.lower()):
            return ()
        for decomposition, _ in self.paths(lemma.lower(), _MOST_PATHS, _BEAM):
            for reading in self.readings_of(decomposition, ""):
                agrees = not features or any(features.intersection(bundle) for bundle in reading.features)
                if reading.lemma.lower() == lemma.lower() and self._kinds.get(reading.pos) == kind and agrees:
                    if decomposition.confidence >= self._sure_listed and self._is_likelier_in_parts(
                        lemma, decomposition
                    ):
                        return reading.parts
                    break
        return ()

    def _is_likelier_in_parts(self, lemma: str, decomposition: Decomposition) -> bool:
        """A true compound is seldom much more frequent than one of its stems, least of all than a short one."""
        whole = self.lexicon.form_weight(lemma) or math.inf
        for text, rule, (best, *_) in decomposition.atoms:
            if rule.atoms.role == "stem" and (terms := self.rules.length(len(text))):
                own = max(best.weight, self.lexicon.form_weight(best.lemma) or 0) if best.tags.pos else best.weight
                if own + rule.weight + terms.penalty > whole + self._slack + max(0, len(text) - _SHORT_STEM):
                    return False
        return True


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
