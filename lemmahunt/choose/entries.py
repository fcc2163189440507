"""What rules, model and agreement need to know of a word type, worked out once."""

import math
import struct
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from zlib import crc32

from lemmahunt.choose.bundles import Cells, Inflection
from lemmahunt.choose.case_rules import CaseRules
from lemmahunt.choose.cg.engine import Engine, State
from lemmahunt.choose.recent import Recent
from lemmahunt.choose.roles import Role
from lemmahunt.propose.reading import Cohort, Reading

REAL_WORD = "real-word"
"""The flag of a correction of a correct word. Only a rule can choose one."""
PLAIN_TAGS = ("best", "sure", "rare", "changed", "lower", "capital", "upper", "initial", "unseen")
"""The tags that a grammar may use besides those of the lexicon."""
_SURE_LEAD, _RARE_GAP = 3.0, 4.0
_OUT_OF_REACH = 1000.0
_MOST_PROFILES = 50_000
WORD_TYPES = 17_000
"""A generation of the tables that remember word types."""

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


CUES = ("Landmark", "Finite", "Subordinator", "Boundary", "Foreign", "Noun", "NonFinite")
"""The grammar's sets by which the model finds its way in the clause; each is a bit of the field `roles`."""


class Profile:
    """What the readings with the same tags share."""

    __slots__ = ("bits", "cells", "feats", "inflection", "packed", "role")

    def __init__(self, bits: int, role: Role, inflection: Inflection, packed: bytes) -> None:
        self.bits, self.role, self.inflection, self.packed = bits, role, inflection, packed
        self.cells, self.feats = inflection.cells, inflection.default


class DescribedType:
    __slots__ = ("_alone", "options", "profiles", "readings", "state", "word")

    def __init__(
        self,
        state: State,
        rows: tuple[bytes, bytes],
        readings: tuple[Reading, ...],
        profiles: tuple[Profile, ...],
    ) -> None:
        self.state, self.readings, self.profiles = state, readings, profiles
        self.word, self.options = rows
        self._alone: list[State | None] = [None] * len(readings)


def checksum(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


PADDING = 2
"""The tokens that stand before each sentence and after the last."""
BETWEEN_SENTENCES = (
    _pack_word(1, 0, 0, 0, 0, 0, 0),
    _pack_profile(1, 1, 1, 1, 0, 0, 0b1111) + _pack_reading(1, 1, 1, 0, 0),
)
"""The word and the option that pad sentences. It ends every search for a landmark, verb, subordinator or boundary."""


def rows_of(sentences: Iterable[tuple[Sequence[DescribedType], Sequence[State]]]) -> tuple[bytes, bytes, bytes]:
    """The rows of all words, those of all readings, and for each reading whether the rules have left it."""
    word_padding, option_padding = BETWEEN_SENTENCES[0] * PADDING, BETWEEN_SENTENCES[1] * PADDING
    words, options, alive = [word_padding], [option_padding], [b"\1" * PADDING]
    for entries, states in sentences:
        for entry in entries:
            words.append(entry.word)
            options.append(entry.options)
        for state in states:
            alive.append(state.is_alive)
        words.append(word_padding)
        options.append(option_padding)
        alive.append(alive[0])
    return b"".join(words), b"".join(options), b"".join(alive)


class Describer:
    """Makes the entries for one grammar."""

    def __init__(
        self, engine: Engine, case_rules: CaseRules, upos: Mapping[str, str], features: Mapping[str, tuple[str, str]]
    ) -> None:
        self.engine = engine
        self.cells = Cells(features)
        self._upos = upos
        self._tag_bits = tag_bits = engine.grammar.sets.tag_bits
        self._lemma_bits = {tag[1:-1]: bits for tag, bits in tag_bits.items() if tag[0] == '"' == tag[-1]}
        self._named_forms = {tag[2 : tag.rindex(">")].lower() for tag in tag_bits if tag.endswith(('>"', '>"i'))}
        self._norm_bits = {tag[5:]: bits for tag, bits in tag_bits.items() if tag.startswith("norm=")}
        self._best, self._sure, self._rare, self._changed, lower, capital, upper, self._initial, self._unseen = (
            tag_bits.get(tag, 0) for tag in PLAIN_TAGS
        )
        self._patterns = engine.grammar.sets.form_patterns()
        self._sure |= self._best
        self._casing_bits = (0, lower, capital, upper, capital)
        names = engine.grammar.names
        self._role = case_rules.role
        self._cues = [(names[name], 1 << number) for number, name in enumerate(CUES) if name in names]
        self._inflection = lru_cache(_MOST_PROFILES)(lambda bundles: Inflection(self.cells, bundles))
        self._profiles: dict[object, Profile] = {}
        self._entries = Recent(WORD_TYPES)

    def entries(self, sentence: Sequence[Cohort]) -> list[DescribedType]:
        entries = []
        for cohort in sentence:
            entry = self._entries.get(cohort)
            entries.append(self._entries.put(cohort, self._describe(cohort)) if entry is None else entry)
        return entries

    def alone(self, entry: DescribedType, index: int) -> State:
        """The state of a token that has only this reading left."""
        if (state := entry._alone[index]) is None:
            state = entry._alone[index] = self.engine.state(entry.state.bits[index : index + 1])
        return state

    def _describe(self, cohort: Cohort) -> DescribedType:
        form, readings = cohort.form, cohort.readings
        folded = form.lower()
        casing = _casing(form, folded)
        shared = self._casing_bits[casing] | (self._initial if cohort.initial else 0)
        if folded in self._named_forms:
            shared |= self._tag_bits.get(f'"<{form}>"', 0) | self._tag_bits.get(f'"<{folded}>"i', 0)
        for pattern, bits in self._patterns:
            if pattern.fullmatch(form):
                shared |= bits
        if cohort.capital_share < 0:
            shared |= self._unseen
        lightest = second = math.inf
        for reading in readings:
            weight, flags = reading[4], reading[6]
            if weight < second and REAL_WORD not in flags:
                lightest, second = min(lightest, weight), max(lightest, weight)
        best = self._best if second - lightest < _SURE_LEAD else self._sure
        folded_sum, folded_bits = checksum(folded), self._norm_bits.get(folded, 0)
        all_bits, profiles = [], []
        options: list[bytes] = []
        for reading in readings:
            norm, lemma, pos, features, weight, _, flags = reading[:7]
            bits, word_sum, spelling, change, lexical = shared, folded_sum, 0, UNCHANGED, folded_bits
            if norm != form:
                bits, spelling = bits | self._changed, checksum(norm)
                if (word := norm.lower()) != folded:
                    word_sum, change, lexical = checksum(word), RESPELT, self._norm_bits.get(word, 0)
                else:
                    change = CAPITALIZED if casing == LOWER else LOWERED
            key = pos, features, flags, self._lemma_bits.get(lemma, 0) | lexical
            profile = self._profiles.get(key) or self._new_profile(key)
            bits |= profile.bits
            if REAL_WORD in flags:
                weight += _OUT_OF_REACH
            elif weight == lightest:
                bits, best = bits | best, 0
            elif weight - lightest >= _RARE_GAP:
                bits |= self._rare
            lemma_sum = folded_sum if lemma == folded else spelling if change and lemma == norm else checksum(lemma)
            all_bits.append(bits)
            options.append(profile.packed + _pack_reading(lemma_sum, word_sum, spelling, change, weight))
            profiles.append(profile)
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
        return DescribedType(state, (word_row, b"".join(options)), tuple(readings), tuple(profiles))

    def _new_profile(self, key: tuple[str, tuple[tuple[str, ...], ...], tuple[str, ...], int]) -> Profile:
        pos, features, flags, lexical = key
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
        if len(self._profiles) >= _MOST_PROFILES:
            self._profiles.clear()
        profile = self._profiles[key] = Profile(bits, self._role(sets), inflection, packed)
        return profile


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
