"""Inflects a word that has no table like its last part, or like the listed words that end as it does."""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Sequence
from os.path import commonprefix
from typing import NamedTuple

from lemmahunt.sources.noun_classes import OPTIONAL
from lemmahunt.sources.stems import Inflector, Stem

_SHORTEST_PART, _SAFE_PART = 3, 4
_ENDINGS = range(7, 1, -1)
_LEAST_MODELS = 10
_SURE_OF_HEAD, _SURE_OF_ENDING, _NOT_RARE = 0.85, 0.96, 0.25


class EntryChange(NamedTuple):
    """An entry, told apart from its lemma: so many letters go, and these come."""

    cut: int
    added: str
    inflection: str


Pattern = tuple[EntryChange, ...]
"""The entries of one lemma."""


def pattern_of(stems: Iterable[Stem]) -> Pattern:
    shares = ((stem, len(commonprefix([stem.upper, stem.lower]))) for stem in stems)
    return tuple(EntryChange(len(s.upper) - shared, s.lower[shared:].lower(), s.inflection) for s, shared in shares)


def stems_like(pattern: Pattern, lexicon: str, lemma: str) -> list[Stem]:
    return [Stem(lexicon, lemma, lemma[: len(lemma) - cut] + added, name) for cut, added, name in pattern]


def gender_of(inflection: str) -> str:
    return inflection.partition("_")[0]


def _share(gender: str, models: Counter[Pattern]) -> float:
    return sum(n for pattern, n in models.items() if gender_of(pattern[0].inflection) == gender) / models.total()


class Heads:
    """Finds the last part of a compound. `fronts` are the known first parts, in lower case."""

    def __init__(self, fronts: Container[str]) -> None:
        self._fronts = fronts

    def find(self, word: str, heads: Container[str]) -> str:
        """The longest of the lower-case `heads` that follows a hyphen or known first parts; or nothing."""
        text = word.lower()
        for cut in range(2, len(text) - _SHORTEST_PART + 1):
            if text[cut:] in heads and (text[cut - 1] == "-" or self._is_front(text[:cut].rpartition("-")[2])):
                return text[cut:]
        return ""

    def _is_front(self, text: str) -> bool:
        cuts = range(_SHORTEST_PART, len(text) - _SAFE_PART + 1)
        return text in self._fronts or any(text[cut:] in self._fronts and self._is_front(text[:cut]) for cut in cuts)


class NounModels:
    """The nouns whose tables are trusted."""

    def __init__(self, stems: Sequence[Stem], heads: Heads, inflector: Inflector, suffixes: Iterable[str]) -> None:
        """The `suffixes` settle how a noun inflects."""
        self._heads, self._inflector, self._suffixes = heads, inflector, tuple(suffixes)
        words: dict[tuple[str, str], list[Stem]] = defaultdict(list)
        for stem in stems:
            words[stem.upper.lower(), gender_of(stem.inflection)].append(stem)
        self.patterns: dict[str, list[Pattern]] = defaultdict(list)
        for (lemma, _), some in words.items():
            self.patterns[lemma].append(pattern_of(some))
        self.patterns = dict(self.patterns)
        self.compounds: dict[str, Counter[Pattern]] = defaultdict(Counter)
        self._by_ending: dict[str, Counter[Pattern]] = defaultdict(Counter)
        for lemma, patterns in self.patterns.items():
            if head := self.head(lemma):
                self.compounds[head].update(patterns)
            else:
                for size in _ENDINGS:
                    self._by_ending[lemma[-size:]].update(patterns if len(lemma) > size + 1 else ())

    def head(self, lemma: str, genders: Collection[str] = ()) -> str:
        """The longest, unless only a shorter one has such a gender: the masculine Tauschwert is no Tau-schwert."""
        longest = self._heads.find(lemma, self.patterns)
        if not (longest and genders) or any(_share(gender, self.of_head(longest)) for gender in genders):
            return longest
        lasts = (longest[cut:] for cut in range(1, len(longest)) if longest[cut:] in self.patterns)
        fitting = {last for last in lasts if any(_share(gender, self.of_head(last)) for gender in genders)}
        return self._heads.find(lemma, fitting) or longest

    def of_head(self, head: str) -> Counter[Pattern]:
        """How the head and its compounds inflect."""
        return Counter(self.patterns[head] * 2) + self.compounds[head]

    def guess(self, lemma: str, attested: Container[str], genders: Collection[str] = ()) -> list[Stem]:
        """Nothing unless the models leave no doubt about the gender, or `genders` are all that it may have."""
        head, ending = self.head(lemma, genders), self._of_ending(lemma)
        models = Counter(
            {
                pattern: count
                for pattern, count in (self.of_head(head) if head else ending).items()
                if (not genders or gender_of(pattern[0].inflection) in genders)
                and all(change.cut <= (len(head) or _SHORTEST_PART) for change in pattern)
            }
        )
        forms = {pattern: self._forms(lemma, pattern) for pattern in models}
        confirmed = Counter({p: n for p, n in models.items() if forms[p] and all(f in attested for f in forms[p])})
        if confirmed and (head or confirmed.total() >= _NOT_RARE * models.total()):
            models = confirmed
            best = max(models, key=lambda pattern: min(len(forms[pattern]), 2) + models[pattern] / models.total())
        elif models and (len(head) >= _SAFE_PART or head and genders or lemma.endswith(self._suffixes)):
            alike: Counter[frozenset[str]] = Counter()
            for pattern, count in models.items():
                alike[forms[pattern]] += count
            best = max(models, key=lambda pattern: (alike[forms[pattern]], models[pattern]))
        else:
            return []
        gender = gender_of(best[0].inflection)
        if _share(gender, models) < (_SURE_OF_HEAD if head else _SURE_OF_ENDING):
            return []
        return stems_like(best, "Nouns", lemma) if genders or self._agrees(lemma, head, ending, gender) else []

    def _of_ending(self, lemma: str) -> Counter[Pattern]:
        endings = (self._by_ending.get(lemma[-size:], Counter()) for size in _ENDINGS if len(lemma) > size + 1)
        return next((models for models in endings if models.total() >= _LEAST_MODELS), Counter())

    def _agrees(self, lemma: str, head: str, ending: Counter[Pattern], gender: str) -> bool:
        """A short first part may be chance, and an unknown one may yet stand before a noun."""
        if head:
            return len(lemma) - len(head) > _SAFE_PART or not ending or _share(gender, ending) >= _NOT_RARE
        lasts = (lemma[cut:] for cut in range(_SHORTEST_PART, len(lemma) - _SAFE_PART))
        return all(_share(gender, self.of_head(last)) >= _NOT_RARE for last in lasts if last in self.patterns)

    def _forms(self, lemma: str, pattern: Pattern) -> frozenset[str]:
        """Those that a dictionary would list beside the lemma."""
        forms: set[str] = set()
        for stem in stems_like(pattern, "Nouns", lemma):
            cells = [cell for cell in self._inflector.by_tail(stem.lower, stem.inflection) if not cell.tags.is_atom]
            forms.update(cell.surface for cell in cells if cell.weight <= OPTIONAL)
        return frozenset(forms - {lemma})
