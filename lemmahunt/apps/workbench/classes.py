"""Learns from a lexicon's entries what the stems of each class look like, and how their forms lead back to them."""

import math
import re
from bisect import bisect
from collections import Counter, defaultdict
from difflib import SequenceMatcher
from functools import cache
from os.path import commonprefix
from typing import NamedTuple

from lemmahunt.automata.lexicon import Entry, Lexicon
from lemmahunt.automata.paradigms import BOUNDARIES, Paradigms, without_boundaries
from lemmahunt.propose.reading import capitalized, total_weight

_ENDING = 7
_LETTER = 2.6
"""The weight of a stem's letter that its class says nothing about."""
_SAMPLES = 40
_FRONT = re.compile(f".*[{re.escape(BOUNDARIES)}]")


class ProposedStem(NamedTuple):
    text: str
    inflection: str


class _Affixes(NamedTuple):
    """A form is `front` + the stem without `cut` + its ending."""

    front: str
    cut: str
    inflection: str


class InflectionModel:
    def __init__(self, lexicon: Lexicon, paradigms: Paradigms) -> None:
        self._lexicon, self._paradigms = lexicon, paradigms
        self._entries: dict[str, list[Entry]] = defaultdict(list)
        for entry in lexicon.all_entries():
            if entry.upper == entry.lower and without_boundaries(entry.upper).isalpha() and entry.inflection != "#":
                self._entries[entry.inflection].append(entry)
        self._total = sum(map(len, self._entries.values()))
        self.forms = cache(self._forms)
        self._endings = cache(self._count_endings)
        self._fronts = cache(self._usual_fronts)
        self._capitals = cache(self._share)
        self._affixes: dict[str, dict[_Affixes, float]] = defaultdict(dict)
        for entries in self._entries.values():
            entries.sort(key=_backwards)
            for entry in entries[:: len(entries) // _SAMPLES + 1]:
                self._learn_affixes(entry)

    def _forms(self, stem: ProposedStem) -> dict[str, float]:
        """The standard forms in lower case, with weights whose probabilities sum to one."""
        weights = defaultdict(list)
        for labels, surface, weight in self._paradigms.spellings(stem.text, stem.text, stem.inflection):
            tags = self._lexicon.parsed(labels, 0).tags
            if not (tags.is_atom or tags.is_variant):
                weights[surface.lower()].append(weight)
        whole = total_weight(weight for some in weights.values() for weight in some)
        return {form: total_weight(some) - whole for form, some in weights.items()}

    def _learn_affixes(self, entry: Entry) -> None:
        letters = without_boundaries(entry.lower).lower()
        for form, weight in self._forms(ProposedStem(entry.lower, entry.inflection)).items():
            start, at, size = SequenceMatcher(None, letters, form).find_longest_match()
            if size and not start and len(letters) - size <= size:
                known = self._affixes[form[at + size :]]
                affixes = _Affixes(form[:at], letters[size:], entry.inflection)
                known[affixes] = min(weight, known.get(affixes, weight))

    def stems(self, form: str) -> dict[ProposedStem, float]:
        """The stems that a lower-case form may have, with its likely weight among their forms."""
        found: dict[ProposedStem, float] = {}
        for end in range(1, len(form) + 1):
            for (front, cut, inflection), weight in self._affixes.get(form[end:], {}).items():
                if form.startswith(front) and end > len(front):
                    stem = ProposedStem(self._written(form[len(front) : end] + cut, inflection), inflection)
                    found[stem] = min(weight, found.get(stem, weight))
        return found

    def _written(self, letters: str, inflection: str) -> str:
        fronts = self._fronts(inflection)
        size = next((size for size in range(len(letters), 0, -1) if letters[:size] in fronts), 0)
        text = fronts[letters[:size]] + letters[size:] if size else letters
        return capitalized(text) if self._capitals(inflection) > 0.5 else text

    def _usual_fronts(self, inflection: str) -> dict[str, str]:
        """The beginnings after which most stems of the class have a boundary mark."""
        stems = [entry.lower.lower() for entry in self._entries[inflection]]
        marked = Counter(match[0] for stem in stems if (match := _FRONT.match(stem)))
        starts = Counter(stem[:n] for stem in map(without_boundaries, stems) for n in range(1, len(stem) + 1) if marked)
        return {key: front for front, count in marked.items() if 2 * count > starts[key := without_boundaries(front)]}

    def _share(self, inflection: str) -> float:
        entries = self._entries[inflection]
        return sum(entry.lower[0].isupper() for entry in entries) / len(entries)

    def _count_endings(self, inflection: str) -> tuple[Counter[str], Counter[str]]:
        """How often each ending occurs, and how many different letters stand before it."""
        stems = (f" {without_boundaries(entry.lower).lower()}" for entry in self._entries[inflection])
        counts = Counter(stem[len(stem) - n :] for stem in stems for n in range(min(len(stem), _ENDING) + 1))
        return counts, Counter(ending[1:] for ending in counts if ending)

    def weight(self, stem: ProposedStem) -> float:
        """Of a new entry being this one. Its letters are read from the end, smoothed by Witten and Bell's method."""
        counts, kinds = self._endings(stem.inflection)
        text = f" {without_boundaries(stem.text).lower()}"
        weight = math.log(self._total / counts[""])
        for size in range(len(text)):
            after = text[len(text) - size :]
            if not (spread := 3 * kinds[after]):
                return weight + _LETTER * (len(text) - size)
            seen = counts[text[-size - 1] + after]
            weight -= math.log((seen + spread * math.exp(-_LETTER)) / (counts[after] + spread))
        return weight

    def likest(self, stem: ProposedStem) -> Entry:
        """The entry of the class that ends most alike."""
        entries, backwards = self._entries[stem.inflection], stem.text.lower()[::-1]
        place = bisect(entries, backwards, key=_backwards)
        near = entries[max(place - _SAMPLES, 0) : place + _SAMPLES]
        return max(near, key=lambda entry: (len(commonprefix([_backwards(entry), backwards])), -entry.weight))


def _backwards(entry: Entry) -> str:
    return entry.lower.lower()[::-1]
