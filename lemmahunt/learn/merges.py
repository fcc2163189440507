"""Runs of tokens that are written as one word. Within the model such a run is one form with spaces in it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from lemmahunt.correct.alignment import Pair

_SPACED_DISCOUNT = 0.7


def joined(sentence: Sequence[Pair]) -> list[Pair]:
    """The pairs, with each form that has an empty norm added to the form before it."""
    pairs: list[Pair] = []
    for form, norm in sentence:
        if norm:
            pairs.append((form, norm))
        elif pairs:
            pairs[-1] = (f"{pairs[-1][0]} {form}", pairs[-1][1])
    return pairs


class Merges:
    """The lower-case runs that training showed more often merged than apart."""

    def __init__(self, runs: Iterable[str]) -> None:
        self.runs = frozenset(runs)
        self._longest: dict[str, int] = {}
        for run in self.runs:
            first, *rest = run.split(" ")
            self._longest[first] = max(self._longest.get(first, 0), len(rest) + 1)

    @classmethod
    def learn(cls, sentences: Sequence[Sequence[Pair]]) -> "Merges":
        """A form given with a space in it counts too, since running text has it as two tokens, but for less."""
        whole = [joined(sentence) for sentence in sentences]
        merged, spaced = _fused(whole), _fused(sentences)
        ever = cls(merged)
        apart = Counter(" ".join(run).lower() for s in whole for run in ever.grouped([f for f, _ in s]) if len(run) > 1)
        return cls(run for run, count in merged.items() if count - _SPACED_DISCOUNT * spaced[run] > apart[run] + 0.5)

    def grouped(self, forms: Sequence[str]) -> Iterator[Sequence[str]]:
        """The forms in runs, the longest first; most runs have one form."""
        start = 0
        while start < len(forms):
            end = min(len(forms), start + self._longest.get(forms[start].lower(), 1))
            while end > start + 1 and " ".join(forms[start:end]).lower() not in self.runs:
                end -= 1
            yield forms[start:end]
            start = end


def _fused(sentences: Iterable[Sequence[Pair]]) -> Counter[str]:
    return Counter(form.lower() for s in sentences for form, norm in s if form.count(" ") > norm.count(" "))
