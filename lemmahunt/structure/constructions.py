"""The ways in which a word may be built, one level deep, each with the events that its weight is the sum of."""

from collections.abc import Iterator
from typing import NamedTuple

from lemmahunt.automata.lexicon import cased
from lemmahunt.automata.tables import Row, grammar_path, read_table
from lemmahunt.structure.inventory import ADJECTIVE, FOREIGN, NAME, NOUN, VERB, First, Inventory, Lexeme
from lemmahunt.structure.tree import PREFIX, STEM, SUFFIX
from lemmahunt.structure.weights import Bias, Event, Outcome, SlotFiller, SpelledRoot

ROOT, COMPOUND, PARTICIPLE = "root", "compound", "participle"
UNLISTED, DERIVED = "unlisted", "derived"
_OPTIONS = {"umlaut", "linked", "prefixed", "sure"}
"""`sure` has no effect beside learned weights; packs may have it."""
_SHORTEST_PART, _SHORTEST_ROOT, _SHORTEST_ANCHOR, _LONG_ANCHOR = 2, 3, 4, 6
"""An anchor is the listed part beside an unlisted one. One that begins with a vowel must be long: Orch-idee."""
_SHORTEST_CLEAR = 10
_LONGEST_CELL = 8
_COMMONEST, _RAREST = 8, 19


class Constituent(NamedTuple):
    text: str
    role: str
    lexeme: Lexeme | None = None
    """None for an affix."""


class Construction(NamedTuple):
    name: str
    parts: tuple[Constituent, ...]
    events: tuple[Event, ...]


class DerivationRule(NamedTuple):
    kind: str
    ending: str
    base_kinds: list[str]
    base_endings: list[str]
    options: list[str]


class Constructions:
    def __init__(self, inventory: Inventory) -> None:
        self._inventory, settings = inventory, inventory.settings
        self._umlauts = settings.pairs("umlauts")
        self._derivations: dict[tuple[str, str], list[DerivationRule]] = {}
        for rule in map(_derivation, settings.rows("derive")):
            self._derivations.setdefault((rule.kind, rule.ending), []).append(rule)
        rows = [row.fields[1].split() for row in settings.rows("suffixes")]
        self._suffixes = {(kind, suffix) for kind, *suffixes in rows for suffix in suffixes}
        self._bound_prefixes = frozenset(settings.words("before-bound-roots"))
        self._foreign_particles = frozenset(settings.words("foreign-particles"))
        self._foreign_suffixes = frozenset(settings.words("foreign-suffixes"))
        self._known_endings = {ending for _, ending in [*self._derivations, *self._suffixes]} | self._foreign_suffixes
        self._longest_ending = max(map(len, self._known_endings), default=0)
        self._head_kinds = {kind: heads.split(",") for kind, heads in settings.pairs("heads").items()}
        self._new_root, self._unprefixed = settings.number("new-root"), settings.number("unprefixed-root")
        self._participles = settings.words("participles")
        self._no_first, self._short = frozenset(settings.words("no-first")), frozenset(settings.words("short-members"))
        self._no_head = frozenset(settings.words("no-head"))
        self._no_small_head = self._no_head.union(settings.words("no-head-of-others"))
        path = grammar_path(inventory.lexicon.lang, "simplex.tsv")
        self._simplex = {w for row in read_table(path) for w in row.fields[0].lower().split()} if path.exists() else ()

    def of(self, word: Lexeme) -> list[Construction]:
        """For a lemma; a word without a kind may be any form of any word. The first is that of a plain root."""
        text, inventory = word.lemma.lower(), self._inventory
        found = [*self._derived(word, text), *self._bound(word, text)]
        found += self._composed(word, text) if text not in self._simplex else []
        bias = 0.0 if word.kind == FOREIGN or inventory.lexeme(text, word.kind) else self._new_root
        # Vorschlag has its prefix from vorschlagen, and is no kind of Schlag.
        bases = (option.parts[0].lexeme for option in found if option.name in (SUFFIX, PARTICIPLE))
        verbs = (inventory.verb_pieces(base.lemma) for base in bases if base and base.kind == VERB)
        taken = {pieces[0][:-1] for pieces in verbs if len(pieces) > 1}
        found = [option for option in found if option.name != PREFIX or option.parts[0].text not in taken]
        if taken or any(self._has_known_head(option, word) for option in found):
            # The root before a suffix is not taken apart, so it must not hide what is known: hoch=rangig.
            found = [option for option in found if option.name != SUFFIX or self._has_listed_base(option)]
        bias += self._unprefixed * (bool(taken) or any(option.name == PREFIX for option in found))
        return [self._built(word, ROOT, "", (), (SpelledRoot(text), Bias(bias))), *found]

    def _has_known_head(self, option: Construction, word: Lexeme) -> bool:
        """Whether it ends in a long part that is derived from a listed word, though it is not listed itself."""
        text, _, head = option.parts[-1]
        is_derived = head and head.kind == word.kind and not self._inventory.lexeme(text, word.kind)
        return bool(is_derived) and option.name in (PREFIX, COMPOUND) and len(text) > _SHORTEST_ANCHOR

    def _has_listed_base(self, option: Construction) -> bool:
        return any(part.lexeme and part.lexeme.kind for part in option.parts)

    def _built(
        self, word: Lexeme, name: str, detail: str, parts: tuple[Constituent, ...], events: tuple[Event, ...]
    ) -> Construction:
        """Adds how usual the pattern is, and how well the word's frequency and gender fit it."""
        listed = [part.lexeme for part in parts if part.lexeme and part.lexeme.kind]
        head = parts[-1].lexeme if parts else None
        kind = word.kind or (head.kind if head and head.kind in self._head_kinds else NOUN)
        kind = NOUN if kind == FOREIGN else kind
        events += (Outcome(f"pattern {kind}", f"{name} {detail}".rstrip()),)
        if word.kind not in ("", FOREIGN):
            rarest = _band(max(lexeme.weight for lexeme in listed)) // 2 * 2 if listed else ""
            events += (Outcome(f"rarity {kind} {name if listed else ROOT} {rarest}", str(_band(word.weight))),)
        if word.kind == NOUN:
            cause = ROOT if not parts else f"head {head.gender or head.kind}" if head else parts[-1].text
            events += (Outcome(f"gender {cause}", word.gender or "none"),)
        return Construction(name, parts, events)

    def _derived(self, word: Lexeme, text: str) -> Iterator[Construction]:
        inventory = self._inventory
        for parts, detail, event in self._from_bases(word.kind, text):
            yield self._built(word, SUFFIX, detail, parts, (event,))
        for stem, ending in self._endings(text):
            suffix = Constituent(ending, SUFFIX)
            is_foreign = ending in self._foreign_suffixes and word.kind in ("", NOUN, FOREIGN)
            if is_foreign and inventory.is_abroad(text) and (base := inventory.foreign(stem)):
                parts = Constituent(stem, STEM, base), suffix
                yield self._built(word, SUFFIX, f"{FOREIGN} {ending}", parts, (member("base foreign", "", base),))
            if (word.kind, ending) in self._suffixes and inventory.has_vowel(stem):
                parts = Constituent(stem, STEM, inventory.unlisted(stem)), suffix
                yield self._built(word, SUFFIX, f"{UNLISTED} {ending}", parts, (SpelledRoot(stem, is_bound=True),))
        for analysis in inventory.lexicon.words(text) if word.kind == ADJECTIVE else ():
            if analysis.tags.pos in self._participles and analysis.lemma != text:
                verb = inventory.lexeme_of(text, analysis)
                parts = (Constituent(text, STEM, verb),)
                yield self._built(word, PARTICIPLE, "", parts, (member("base verb", "", verb),))
                break

    def _endings(self, text: str) -> Iterator[tuple[str, str]]:
        """Each stem with an ending that some rule has, the longest ending first."""
        for cut in range(max(len(text) - self._longest_ending, _SHORTEST_ROOT), len(text) + 1):
            if text[cut:] in self._known_endings:
                yield text[:cut], text[cut:]

    def _from_bases(self, kind: str, text: str) -> Iterator[tuple[tuple[Constituent, ...], str, Event]]:
        """The derivations from listed words; of several from one base, that with the longest suffix."""
        seen = {(text, kind)}
        for stem, ending in self._endings(text):
            suffix = (Constituent(ending, SUFFIX),) if ending else ()
            for rule in self._derivations.get((kind, ending), ()):
                for spelling, change in self._bases(stem, rule):
                    for base in self._inventory.lexemes(spelling):
                        key = spelling, base.kind
                        if base.kind in rule.base_kinds and key not in seen and self._may_be(base, rule):
                            seen.add(key)
                            detail = f"{base.kind} {change} {ending or 0}"
                            yield (
                                (Constituent(stem, STEM, base), *suffix),
                                detail,
                                member(f"base {base.kind}", "", base),
                            )

    def _unlisted_heads(self, word: Lexeme, text: str) -> Iterator[tuple[Lexeme, str, tuple[Event, ...]]]:
        """A last part that is no word may still be derived from one: blau=äugig, un-belehrbar."""
        lemma, inventory = cased(text, word.lemma[:1], False), self._inventory
        if not inventory.lexeme(text, word.kind):
            for parts, detail, event in self._from_bases(word.kind, text):
                if len(parts) > 1:
                    head = Lexeme(lemma, word.kind, inventory.unlisted_weight, word.gender)
                    yield head, DERIVED, (event, Outcome(f"pattern {word.kind}", f"{SUFFIX} {detail}"))
        if self._may_be_root(text):
            yield inventory.unlisted(lemma), UNLISTED, (SpelledRoot(text),)

    def _may_be(self, base: Lexeme, rule: DerivationRule) -> bool:
        is_plain = "prefixed" in rule.options and len(self._inventory.verb_pieces(base.lemma)) < 2
        return not is_plain and not base.lemma.isupper()

    def _bases(self, stem: str, rule: DerivationRule) -> Iterator[tuple[str, str]]:
        """Each spelling that a base may have, and a name for how it differs from the stem."""
        stems = {stem: ""}
        for umlaut, plain in self._umlauts.items() if "umlaut" in rule.options else ():
            stems.setdefault(plain.join(stem.rsplit(umlaut, 1)), '"')
        for link in self._inventory.settings.words("links") if "linked" in rule.options else ():
            if stem.endswith(link) and len(stem) - len(link) >= _SHORTEST_ROOT:
                stems |= {text.removesuffix(link): f"{mark}+{link}" for text, mark in stems.items() if "+" not in mark}
        return ((stem + ending, mark + (ending or "0")) for stem, mark in stems.items() for ending in rule.base_endings)

    def _bound(self, word: Lexeme, text: str) -> Iterator[Construction]:
        """A prefix before a root that is no word: Ge-schäft. A verb's entry would mark it."""
        for cut in range(_SHORTEST_PART, len(text) - _SHORTEST_ROOT + 1) if word.kind in ("", NOUN, ADJECTIVE) else ():
            front, rest = text[:cut], text[cut:]
            for head, shape, events in self._unlisted_heads(word, rest) if front in self._bound_prefixes else ():
                parts = Constituent(front, PREFIX), Constituent(rest, STEM, head)
                yield self._built(word, PREFIX, shape, parts, (Outcome(f"prefix {shape}", front), *events))

    def _may_be_root(self, text: str) -> bool:
        """It begins with consonants that a word can begin with, and more than an ending follows them."""
        vowel = self._inventory.has_vowel(text)
        onsets, endings = map(self._inventory.settings.words, ("onsets", "endings"))
        return vowel is not None and text[: vowel.start()] in onsets and text[vowel.start() :] not in endings

    def _composed(self, word: Lexeme, text: str) -> list[Construction]:
        """Compounds, and prefixes before listed words."""
        inventory = self._inventory
        if not inventory.rules:
            return []
        found = list(self._borrowed(word, text)) if word.kind != VERB and inventory.is_abroad(text) else []
        if word.kind == FOREIGN or word.kind in ("", NOUN, ADJECTIVE) and inventory.is_loan(text):
            return found
        lone: list[tuple[str, First | None, str]] = []
        for front, rest in self._cuts(word, text):
            first = inventory.first(front) if self._is_long_enough(front, word) else None
            if inventory.is_prefix(front, word.kind):
                found += self._prefixed(word, front, rest, self._heads(word, rest) or self._verb_stems(word, rest))
            elif front in self._no_first:
                continue
            elif first and (heads := self._heads(word, rest) or self._loan(word, rest, _SHORTEST_ANCHOR)):
                found += [self._compound(word, front, first, rest, head) for head in heads]
            else:
                lone.append((front, first, rest))
        is_clear = any(map(_is_clear, found))
        for cut in lone if word.kind != VERB and not is_clear else ():
            found += self._half_listed(word, *cut)
        return found

    def _cuts(self, word: Lexeme, text: str) -> Iterator[tuple[str, str]]:
        """Both sides have a vowel, and the second is no suffix."""
        has_vowel, is_small = self._inventory.has_vowel, word.kind not in ("", *self._head_kinds)
        refused = self._no_small_head if is_small else self._no_head
        start = vowel.end() if (vowel := has_vowel(text)) else len(text)
        for cut in range(max(start, _SHORTEST_PART), len(text) - _SHORTEST_PART + 1):
            rest = text[cut:]
            is_suffix = rest in refused or word.kind != NOUN and (word.kind, rest) in self._suffixes
            if not is_suffix and has_vowel(rest) and self._is_long_enough(rest, word):
                yield text[:cut], rest

    def _half_listed(self, word: Lexeme, front: str, first: First | None, rest: str) -> Iterator[Construction]:
        """Compounds of which the lexicon has only one member."""
        if first:
            if len(front) >= _SHORTEST_ANCHOR < len(rest) and not self._inventory.is_prefix(front):
                yield from self._before_unlisted(word, front, first, rest)
            return
        for head in self._heads(word, rest):
            for loan in self._loan(word, front, _SHORTEST_ROOT):
                yield self._compound(word, front, First(loan, FOREIGN), rest, head)
            if head.kind != NAME and self._may_be_unlisted_first(front, rest):
                yield self._compound(word, front, None, rest, head)

    def _prefixed(self, word: Lexeme, front: str, rest: str, heads: list[Lexeme]) -> Iterator[Construction]:
        for head in heads if len(rest) >= _SHORTEST_ROOT else ():
            parts = Constituent(front, PREFIX), Constituent(rest, STEM, head)
            events = Outcome(f"prefix {head.kind}", front), member(f"prefixed {head.kind}", rest, head)
            yield self._built(word, PREFIX, self._shape(head, rest), parts, events)

    def _loan(self, word: Lexeme, text: str, shortest: int) -> list[Lexeme]:
        """A noun may have a foreign word as a member."""
        if word.kind not in ("", NOUN, NAME) or len(text) < shortest or text in self._foreign_suffixes:
            return []
        return [loan] if (loan := self._inventory.foreign(text)) else []

    def _borrowed(self, word: Lexeme, text: str) -> Iterator[Construction]:
        """A word that was borrowed whole has the parts that it has abroad: Teenager holds no Tee."""
        inventory = self._inventory
        for cut in range(_SHORTEST_PART, len(text) - _SHORTEST_PART + 1):
            front, rest = text[:cut], text[cut:]
            is_long = all(len(part) >= _SHORTEST_ROOT or part in self._foreign_particles for part in (front, rest))
            is_head = rest in self._foreign_particles or not inventory.has_vowel(rest[0])
            first = inventory.foreign(front) if is_long and is_head and rest not in self._foreign_suffixes else None
            if first and (head := inventory.foreign(rest)):
                yield self._compound(word, front, First(first, FOREIGN), rest, head)

    def _may_be_unlisted_first(self, text: str, head: str) -> bool:
        """Two prefixes are no member: unbe-zähmbar."""
        shortest = _LONG_ANCHOR if self._inventory.has_vowel(head[0]) else _SHORTEST_ANCHOR
        if len(head) < shortest or len(text) < _SHORTEST_ROOT:
            return False
        return not any({text[:cut], text[cut:]} <= self._bound_prefixes for cut in range(_SHORTEST_PART, len(text)))

    def _is_long_enough(self, part: str, word: Lexeme) -> bool:
        """Adverbs and other small words are made of small words: so=weit."""
        return len(part) >= _SHORTEST_ROOT or part in self._short or word.kind not in ("", *self._head_kinds)

    def _verb_stems(self, word: Lexeme, text: str) -> list[Lexeme]:
        """What follows a prefix in a noun may be a verb without its ending: An-trag."""
        first = self._inventory.first(text) if word.kind == NOUN else None
        return [first.lexeme] if first and first.lexeme.kind == VERB and first.lexeme.lemma.startswith(text) else []

    def _heads(self, word: Lexeme, text: str) -> list[Lexeme]:
        """The words that may be the last part; a plural or a participle counts where no lemma does."""
        inventory = self._inventory
        kinds = self._head_kinds.get(word.kind, inventory.settings.words("heads-of-others") if word.kind else None)
        heads = [h for h in inventory.lexemes(text) if (not kinds or h.kind in kinds) and not h.lemma.isupper()]
        if heads and word.kind or word.kind == VERB or len(text) < _SHORTEST_ANCHOR and word.kind in (NOUN, ADJECTIVE):
            return heads[:2]
        for analysis in inventory.lexicon.words(text):
            kind, is_participle = inventory.kind(analysis.tags), analysis.tags.pos in self._participles
            is_nominal = analysis.tags.is_conversion and word.kind == NOUN
            fits = not kinds or kind in kinds or is_nominal or is_participle and word.kind == ADJECTIVE
            if fits and not analysis.lemma.isupper() and all(kind != head.kind for head in heads):
                heads.append(inventory.lexeme_of(text, analysis))
        if not heads and not word.kind and (first := inventory.first(text)) and first.lexeme.kind == NOUN:
            return [first.lexeme] if len(text) > _SHORTEST_ANCHOR else []  # the end of an unlisted first part
        return heads[:2]

    def _shape(self, head: Lexeme, text: str) -> str:
        return head.kind if head.lemma.lower() == text else f"{head.kind} form"

    def _compound(self, word: Lexeme, front: str, first: First | None, rest: str, head: Lexeme) -> Construction:
        """The first part may be unlisted: Him=beere. Only in a name does that count towards how usual the head is."""
        parts = (
            Constituent(front, STEM, first.lexeme if first else self._inventory.unlisted(front)),
            Constituent(rest, STEM, head),
        )
        slot = f"name-head {head.kind}" if word.kind == NAME else f"head {head.kind}"
        events = (
            member(f"first {first.atom_class}", front, first.lexeme) if first else SpelledRoot(front),
            member(slot, head.lemma.lower(), head, first is not None or word.kind == NAME),
        )
        shape = self._shape(head, rest) if word.kind else head.kind
        return self._built(word, COMPOUND, f"{first.atom_class if first else UNLISTED} {shape}", parts, events)

    def _before_unlisted(self, word: Lexeme, front: str, first: First, rest: str) -> Iterator[Construction]:
        for head, shape, events in self._unlisted_heads(word, rest):
            parts = Constituent(front, STEM, first.lexeme), Constituent(rest, STEM, head)
            events += (member(f"first {first.atom_class}", front, first.lexeme, shape == DERIVED),)
            yield self._built(word, COMPOUND, f"{first.atom_class} {shape}", parts, events)


def _is_clear(option: Construction) -> bool:
    """Two long words do not meet by chance."""
    sizes = [len(part.text) for part in option.parts]
    return option.name == COMPOUND and min(sizes) >= _SHORTEST_ANCHOR and sum(sizes) >= _SHORTEST_CLEAR


def member(slot: str, key: str, lexeme: Lexeme, is_evidence: bool = True) -> SlotFiller:
    return SlotFiller(slot, key, cell_of(lexeme), is_evidence)


def cell_of(lexeme: Lexeme) -> str:
    """Words of one kind, length and frequency are about equally often parts of others."""
    return f"{lexeme.kind} {min(len(lexeme.lemma), _LONGEST_CELL)} {_band(lexeme.weight)}"


def _band(weight: float) -> int:
    return min(max(int(weight), _COMMONEST), _RAREST)


def _derivation(row: Row) -> DerivationRule:
    words = row.fields[1].split()
    if len(words) < 4 or not _OPTIONS.issuperset(words[4:]):
        raise row.fault("expected KIND ENDING BASE-KINDS BASE-ENDINGS [umlaut] [linked] [prefixed]")
    ending, *base_endings = (ending.strip("0") for ending in (words[1], *words[3].split(",")))
    return DerivationRule(words[0], ending, words[2].split(","), base_endings, words[4:])
