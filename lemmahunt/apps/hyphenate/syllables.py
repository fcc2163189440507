"""Breaks a stem by the rules of `syllables.txt`."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import regex

from lemmahunt.apps.hyphenate.points import Point
from lemmahunt.automata.tables import Row, read_lines

ORTHOGRAPHIES = ("new", "old")
BREAKS = ("customary", "spoken", "etymological", "both")
_SOUNDS = ("vowel", "consonant")
_PLACES = ("apart", "never", "always", "origin", "learned")
_DOUBTS = ("not-in-name", "not-in-foreign")
_LOAN = "loan"
_NOTHING = "(?!)"
_SET_NAME = regex.compile(r"(?<!\\)[A-Z]")


class Syllables:
    """`breaks` chooses where the new rules allow two; the old rules know only the break by origin."""

    def __init__(self, path: Path, orthography: str, breaks: str, for_loans: bool = False) -> None:
        self.examples: list[str] = []
        self._breaks = "etymological" if orthography == "old" else breaks
        self._sets: dict[str, str] = {}
        self._patterns: dict[str, list[str]] = defaultdict(list)
        self._respellings: list[tuple[regex.Pattern[str], str]] = []
        for number, line in enumerate(read_lines(path), 1):
            fields = [] if line.startswith("#") else line.split()
            scope = fields.pop(0)[:-1] if fields and fields[0][:-1] in (*ORTHOGRAPHIES, _LOAN) else ""
            is_example = fields[:1] == ["yes"]
            if fields and (
                for_loans if scope == _LOAN else scope in ("", orthography) and not (for_loans and is_example)
            ):
                self._add(Row(fields, path, number))
        either = {kind: "|".join(self._patterns[kind]) or _NOTHING for kind in (*_SOUNDS, *_PLACES, *_DOUBTS)}
        self._sound = regex.compile(f"{either['consonant']}|(?P<vowel>{either['vowel']})|.")
        self._places = {kind: regex.compile(either[kind]) for kind in _PLACES}
        self._name, self._foreign = (regex.compile(either[kind]) for kind in _DOUBTS)

    def _add(self, row: Row) -> None:
        match row.fields:
            case ["yes", *words]:
                self.examples += words
            case ["set", name, pattern]:
                self._sets[name] = self._expanded(pattern, row)
            case [kind, *patterns] if kind in _SOUNDS:
                self._patterns[kind] += [self._expanded(pattern, row) for pattern in patterns]
            case [kind, left, "-", right] if kind in (*_PLACES, *_DOUBTS):
                self._patterns[kind].append(self._expanded(f"(?={right})(?<={left})", row, (left, right)))
            case ["respell", left, "-", right, letter]:
                self._respellings.append((regex.compile(self._expanded(f"(?={right})(?<={left})", row)), letter))
            case _:
                raise row.fault(f"expected set, yes, respell, {', '.join(_SOUNDS)}, or a rule such as: never a - b")

    def _expanded(self, pattern: str, row: Row, pieces: tuple[str, ...] = ()) -> str:
        try:
            pattern = _SET_NAME.sub(lambda name: self._sets[name[0]], pattern)
            for piece in pieces or (pattern,):
                regex.compile(piece)
        except KeyError as error:
            raise row.fault(f"there is no set {error.args[0]}") from None
        except regex.error as error:
            raise row.fault(f"bad pattern: {error}") from None
        return f"(?:{pattern})"

    def points(self, stem: str) -> list[Point]:
        """The breaks in a lower-case stem. None leaves a single letter at either end."""
        if len(stem) < 4:
            return []
        places = {kind: {found.start() for found in rule.finditer(stem)} for kind, rule in self._places.items()}
        sounds = list(self._sounds(stem, places["apart"]))
        vowels = [number for number, (_, is_vowel) in enumerate(sounds) if is_vowel]
        positions: list[int] = []
        stem_start = 0
        for before, after in pairwise(vowels):
            spoken = sounds[max(before + 1, after - 1)][0]
            chosen = self._chosen([start for start, _ in sounds[before + 1 : after + 1]], spoken, places)
            positions += [position for position in chosen if position - stem_start > 1]
            if chosen == [sounds[after][0]] != [spoken]:  # a break by origin before a vowel begins a new stem
                stem_start = chosen[0]
        kept = (place for place in positions if place < len(stem) - 1 and place not in places["never"])
        return [Point(place, False, self._ending(stem, place)) for place in kept]

    def doubtful(self, word: str, is_name: bool, is_foreign: bool) -> set[int]:
        """The places where a break depends on how a name or a foreign word is spoken."""
        rules = [self._name] * is_name + [self._foreign] * is_foreign
        return {found.start() for rule in rules for found in rule.finditer(word)}

    def is_optional(self, stem: str, position: int) -> bool:
        """Whether a boundary before a vowel is a break by origin, which the spoken break may replace."""
        sound = self._sound.match(stem, position)
        is_origin = any(self._places[kind].match(stem, position) for kind in ("origin", "learned"))
        return is_origin and sound is not None and sound["vowel"] is not None

    def _sounds(self, stem: str, apart: set[int]) -> Iterator[tuple[int, bool]]:
        """Where each sound begins, and whether it is a vowel."""
        position = 0
        while found := self._sound.match(stem, position):
            yield position, found["vowel"] is not None
            position = next((place for place in range(position + 1, found.end()) if place in apart), found.end())

    def _chosen(self, gap: list[int], spoken: int, places: dict[str, set[int]]) -> list[int]:
        if fixed := [place for place in gap if place in places["always"]]:
            return fixed[:1]
        by_origin = places["origin"] if self._breaks == "customary" else places["origin"] | places["learned"]
        origin = next((place for place in gap if place in by_origin), spoken)
        return {"spoken": [spoken], "both": sorted({spoken, origin})}.get(self._breaks, [origin])

    def _ending(self, stem: str, position: int) -> str:
        return next((letter for place, letter in self._respellings if place.match(stem, position)), "")
