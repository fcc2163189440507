"""What the training pairs say about whole words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby, pairwise

from lemmahunt.correct.alignment import Pair
from lemmahunt.correct.ngrams import END, START, NgramModel

EDGE = ""
"""The neighbour of a sentence's first and last word."""
_LETTER_ORDER, _ENDINGS = 5, 8
_LONGEST_KEY = 40
_NOTHING: Counter[str] = Counter()


class Memory:
    """Counts of pairs as written, and of neighbouring lower-case norms. All lookups are by lower-case words."""

    def __init__(self, pairs: Counter[Pair], neighbours: Counter[Pair]) -> None:
        self.pairs, self.neighbours = pairs, neighbours
        self._norms: dict[str, Counter[str]] = {}
        self._casings: dict[str, Counter[str]] = {}
        self.vocabulary: Counter[str] = Counter()
        for (form, norm), count in pairs.items():
            self._norms.setdefault(form.lower(), Counter())[norm.lower()] += count
            self._casings.setdefault(norm.lower(), Counter())[norm] += count
            for word in norm.lower().split():
                self.vocabulary[word] += count
        self.size = self.vocabulary.total()

    @classmethod
    def of(cls, sentences: Iterable[Sequence[Pair]]) -> "Memory":
        pairs: Counter[Pair] = Counter()
        neighbours: Counter[Pair] = Counter()
        for sentence in sentences:
            pairs.update(sentence)
            neighbours.update(pairwise([EDGE, *" ".join(norm for _, norm in sentence).lower().split(), EDGE]))
        return cls(pairs, neighbours)

    def norms(self, form: str) -> Counter[str]:
        return self._norms.get(form, _NOTHING)

    def casings(self, norm: str) -> Counter[str]:
        return self._casings.get(norm, _NOTHING)

    def spellings(self) -> list[Pair]:
        """Each lower-case pair once."""
        return sorted((form, norm) for form, norms in self._norms.items() for norm in norms)

    def changed_forms_like(self, form: str) -> list[str]:
        """Forms that mostly get changed and, doubling aside, differ in one letter at most; frequent ones first."""
        similar = {other for key in _keys(form) for other in self._changed_forms.get(key, ())} - {form}
        return sorted(similar, key=lambda other: (-self._norms[other].total(), other))

    @cached_property
    def _changed_forms(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for form, norms in self._norms.items():
            if 2 * norms[form] < norms.total():
                for key in _keys(form):
                    index.setdefault(key, []).append(form)
        return index

    @cached_property
    def letter_model(self) -> NgramModel:
        """What standard words look like."""
        return NgramModel(filter(str.isalpha, self.vocabulary), _LETTER_ORDER)

    @cached_property
    def endings(self) -> list[str]:
        """The empty ending, and those that most often make one norm of another."""
        words = self.vocabulary
        found = Counter(w[-size:] for w in words for size in (1, 2) if len(w) > size + 3 and w[:-size] in words)
        return ["", *(ending for ending, _ in found.most_common(_ENDINGS))]

    @cached_property
    def letters_between(self) -> dict[str, str]:
        """For two letters, those that stand between them in some norm."""
        between: dict[str, set[str]] = {}
        for word in self.vocabulary:
            padded = START + word + END
            for before, letter, after in zip(padded, padded[1:], padded[2:], strict=False):
                if letter.isalpha() or word[0].isalpha() and letter in "'’-":
                    between.setdefault(before + after, set()).add(letter)
        return {sides: "".join(sorted(letters)) for sides, letters in between.items()}


def undoubled(word: str) -> str:
    return "".join(letter for letter, _ in groupby(word))


def _keys(form: str) -> set[str]:
    """Two forms share a key if dropping at most one letter from each makes them equal."""
    short = undoubled(form)[:_LONGEST_KEY]
    return {short, *(short[:place] + short[place + 1 :] for place in range(1, len(short)) if len(short) > 3)}
