"""What rules, model and agreement need to know of a word type, worked out once and kept in its cohort's `memo`."""

import struct
from collections.abc import Mapping, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

from lemmahunt.choose.bundles import Cells, Inflection
from lemmahunt.choose.cg.engine import Engine, State
from lemmahunt.propose.reading import Cohort, Reading

REAL_WORD = "real-word"
"""The flag of a correction of a correct word. Only a rule can choose one."""
PLAIN_TAGS = ("best", "sure", "rare", "changed", "lower", "capital", "upper", "initial")
"""The tags that a grammar may use besides those of the lexicon."""
_SURE_LEAD, _RARE_GAP = 3.0, 4.0
_OUT_OF_REACH = 1000.0
_MOST_PROFILES = 50_000

WORD = ("size", "suffix2", "suffix3", "cluster", "casing", "share", "length")
"""What the model sees of a token, in 32 bits each; `size` counts its readings."""
OPTION = (
    "tag",
    "coarse",
    "kind",
    "fine",
    "phrase",
    "subject",
    "roles",
    "lemma",
    "word",
    "spelling",
    "change",
    "weight",
)
"""What the model sees of a reading. Strings are checksums, and only the weight is a float."""
_pack_word, _pack_profile, _pack_reading = (struct.Struct(layout).pack for layout in ("=7I", "=7I", "=4If"))
NO_WORD, LOWER, CAPITAL, UPPER, MIXED = range(5)
INITIAL = 8
UNCHANGED, CAPITALIZED, LOWERED, RESPELT = range(4)


class Role(IntEnum):
    """A word's part in agreement. The grammar defines each as a set of this name, such as `Preposition`."""

    Other = 0
    Preposition = 1
    Modifier = 2
    Noun = 3
    Pronoun = 4
    InsidePhrase = 5
    Coordinator = 6
    Boundary = 7
    Copula = 8
    Finite = 9


CUES = ("Landmark", "Finite", "Subordinator", "Boundary", "Foreign", "Noun", "NonFinite")
"""The grammar's sets by which the model finds its way in the clause; each is a bit of the field `roles`."""


class Profile(NamedTuple):
    """What the readings with the same tags share."""

    bits: int
    role: int
    inflection: Inflection
    packed: bytes


class Entry(NamedTuple):
    owner: "Describer"
    state: State
    word: bytes
    options: bytes
    readings: tuple[tuple[Reading, Profile, int], ...]
    """With each reading, all its tags as the engine's bits."""


def checksum(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


BETWEEN_SENTENCES = (
    _pack_word(1, 0, 0, 0, 0, 0, 0),
    _pack_profile(1, 1, 1, 1, 0, 0, 0b1111) + _pack_reading(1, 1, 1, 0, 0),
)
"""The word and the option that pad sentences. It ends every search for a landmark, verb, subordinator or boundary."""


class Describer:
    """Makes the entries for one grammar."""

    def __init__(self, engine: Engine, upos: Mapping[str, str], features: Mapping[str, tuple[str, str]]) -> None:
        self.engine = engine
        self.cells = Cells(features)
        self._upos = upos
        self._tag_bits = tag_bits = engine.grammar.sets.tag_bits
        self._lemma_bits = {tag[1:-1]: bits for tag, bits in tag_bits.items() if tag[0] == '"' == tag[-1]}
        self._named_forms = {tag[2 : tag.rindex(">")].lower() for tag in tag_bits if tag.endswith(('>"', '>"i'))}
        self._norm_bits = {tag[5:]: bits for tag, bits in tag_bits.items() if tag.startswith("norm=")}
        self._best, self._sure, self._rare, self._changed, lower, capital, upper, self._initial = (
            tag_bits.get(tag, 0) for tag in PLAIN_TAGS
        )
        self._sure |= self._best
        self._casing_bits = (0, lower, capital, upper, capital)
        names = engine.grammar.names
        self._roles = [(names[role.name], role.value) for role in Role if role.name in names]
        self._cues = [(names[name], 1 << number) for number, name in enumerate(CUES) if name in names]
        self._inflection = lru_cache(_MOST_PROFILES)(lambda bundles: Inflection(self.cells, bundles))
        self._profile = lru_cache(_MOST_PROFILES)(self._new_profile)
        self.alone = lru_cache(_MOST_PROFILES)(lambda bits: engine.state((bits,)))
        """The state of a token that has only one reading, from its bits."""

    def entries(self, sentence: Sequence[Cohort]) -> list[Entry]:
        return [memo if (memo := cohort.memo) and memo[0] is self else self._describe(cohort) for cohort in sentence]

    def _describe(self, cohort: Cohort) -> Entry:
        form, readings = cohort.form, cohort.readings
        folded = form.lower()
        casing = _casing(form, folded)
        shared = self._casing_bits[casing] | (self._initial if cohort.initial else 0)
        if folded in self._named_forms:
            shared |= self._tag_bits.get(f'"<{form}>"', 0) | self._tag_bits.get(f'"<{folded}>"i', 0)
        weights = sorted([reading[4] for reading in readings if REAL_WORD not in reading[6]]) or [0.0]
        lightest = weights[0]
        best = self._sure if len(weights) == 1 or weights[1] - lightest >= _SURE_LEAD else self._best
        lemma_bits, norm_bits, find_profile = self._lemma_bits.get, self._norm_bits.get, self._profile
        folded_sum, folded_bits = checksum(folded), norm_bits(folded, 0)
        all_bits, described = [], []
        options: list[bytes] = []
        for reading in readings:
            norm, lemma, pos, features, weight, _, flags = reading[:7]
            bits, word_sum, spelling, change, lexical = shared, folded_sum, 0, UNCHANGED, folded_bits
            if norm != form:
                bits, spelling = bits | self._changed, checksum(norm)
                if (word := norm.lower()) != folded:
                    word_sum, change, lexical = checksum(word), RESPELT, norm_bits(word, 0)
                else:
                    change = CAPITALIZED if casing == LOWER else LOWERED
            profile = find_profile(pos, features, flags, lemma_bits(lemma, 0) | lexical)
            bits |= profile[0]
            if REAL_WORD in flags:
                weight += _OUT_OF_REACH
            elif weight == lightest:
                bits, best = bits | best, 0
            elif weight - lightest >= _RARE_GAP:
                bits |= self._rare
            lemma_sum = folded_sum if lemma == folded else spelling if change and lemma == norm else checksum(lemma)
            all_bits.append(bits)
            options += profile[3], _pack_reading(lemma_sum, word_sum, spelling, change, weight)
            described.append((reading, profile, bits))
        word_row = _pack_word(
            len(readings),
            checksum(folded[-2:]),
            checksum(folded[-3:]),
            cohort.cluster & 0xFFFFFFFF,
            casing | INITIAL * cohort.initial,
            int(cohort.capital_share * 8 + 9),
            len(form),
        )
        state = self.engine.state(tuple(all_bits))
        entry = cohort.memo = Entry(self, state, word_row, b"".join(options), tuple(described))
        return entry

    def _new_profile(
        self, pos: str, features: tuple[tuple[str, ...], ...], flags: tuple[str, ...], lexical: int
    ) -> Profile:
        bits = lexical | self.engine.grammar.sets.direct(_tags(pos, features, flags))
        sets = self.engine.mask(bits)
        inflection = self._inflection(features)
        packed = _pack_profile(
            checksum(pos),
            checksum(self._upos.get(pos, pos)),
            checksum(" ".join(sorted(set(flags) - {"recased"}))),
            checksum(pos + inflection.default),
            *inflection.signatures,
            sum(cue for bit, cue in self._cues if sets & bit),
        )
        role = next((role for bit, role in self._roles if sets & bit), 0)
        return Profile(bits, role, inflection, packed)


def _tags(pos: str, features: tuple[tuple[str, ...], ...], flags: tuple[str, ...]) -> list[str]:
    return [pos, *(tag for bundle in features for tag in bundle), *(f"flag={flag}" for flag in flags)]


def _casing(form: str, folded: str) -> int:
    if not form[:1].isalpha():
        return NO_WORD
    if form == folded:
        return LOWER
    if form[1:] == folded[1:]:
        return CAPITAL
    return UPPER if form.isupper() else MIXED
