"""Learns the weights of edits from real errors.

An edit's weight is -ln of how often its letters are typed in this way, among the words that were misspelt. As in
Brill and Moore (2000), an edit is also counted together with the letters beside it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

import numpy as np

from lemmahunt.automata.assemble import Arcs, acceptor, packed
from lemmahunt.automata.edits import WORD_END, WORD_START
from lemmahunt.automata.flat import COPIED, END
from lemmahunt.automata.lexicon import Lexicon
from lemmahunt.automata.search import find_paths
from lemmahunt.correct.alignment import Pair, aligned, fewest_edits
from lemmahunt.correct.channel import MISSPELT

Errors = Mapping[Pair, float]
"""How often each word was typed for another."""
_WINDOW = 3
"""The most aligned letters that one edit spans."""
_DISCOUNT = 0.7
_UNSEEN_CHANCES = 12.0
"""Letters count as meant this much more often than they were, so that rare ones get no light edits by chance."""
_SINGLE_PRIOR = 60.0
_SHORTEST, _MOST_EDITS = 3, 4
_MOST_VARIANT_EDITS = 3  # variants that are further apart are mostly suppletive forms
_ANY, _OTHER = "{Letter}", "{Letter2}"
_INSERTION, _DELETION, _SUBSTITUTION = ("", _ANY), (_ANY, ""), (_ANY, _OTHER)
_PLAIN_SHAPES = {(0, 1): _INSERTION, (1, 0): _DELETION, (1, 1): _SUBSTITUTION, (2, 2): (_ANY + _OTHER, _OTHER + _ANY)}


def misspellings(pairs: Iterable[Pair], lexicon: Lexicon) -> Counter[Pair]:
    """The pairs in which a non-word stands for a similar listed word, in lower case."""
    counts = Counter((typed.lower(), meant.lower()) for typed, meant in pairs)
    return Counter({pair: count for pair, count in counts.items() if _is_misspelling(*pair, lexicon)})


def _is_misspelling(typed: str, meant: str, lexicon: Lexicon) -> bool:
    if typed == meant or len(typed) < _SHORTEST or not lexicon.can_spell(typed) or not _is_plain(typed + meant):
        return False
    if lexicon.form_weight(typed) is not None or lexicon.form_weight(meant) is None:
        return False
    return sum(one != other for one, other in aligned(typed, meant)) <= min(_MOST_EDITS, len(meant) // 2)


def _is_plain(text: str) -> bool:
    """Digits and signs have their own meaning in rules."""
    return all(letter.isalpha() or letter in "'-." for letter in text)


def learn_edits(errors: Errors, prior: Mapping[Pair, float] | None = None, fewest: float = 0) -> dict[Pair, float]:
    """Weights by letters typed and meant. `prior` has written ones; an edit with context needs `fewest` examples."""
    made: dict[Pair, float] = defaultdict(float)
    chances: dict[str, float] = defaultdict(float)
    for (typed, meant), count in errors.items():
        # A misspelling that comes again says less about edits than a new one does.
        count = min(count, math.sqrt(count))
        for edit in _edits(typed, meant):
            made[edit] += count
        word = WORD_START + meant + WORD_END
        for length in range(2 * _WINDOW + 1):
            for start in range(len(word) - length + 1):
                chances[word[start : start + length]] += count
    return _weights({e: n for e, n in made.items() if n >= fewest or _plain_kind(*e)}, chances, prior or {})


def _edits(typed: str, meant: str) -> Iterator[Pair]:
    columns = [(WORD_START, WORD_START), *aligned(typed, meant), (WORD_END, WORD_END)]
    for length in range(1, _WINDOW + 1):
        for start in range(len(columns) - length + 1):
            read, written = map("".join, zip(*columns[start : start + length], strict=True))
            if read != written:
                yield read, written


def _weights(
    made: Mapping[Pair, float], chances: Mapping[str, float], prior: Mapping[Pair, float]
) -> dict[Pair, float]:
    """An edit is smoothed towards its written weight, or the mean of its kind; one with context is discounted."""
    letters = sum(len(group) == 1 for group in chances)
    kinds = {edit: kind for edit in made if (kind := _plain_kind(*edit))}
    means = {}
    for kind in _PLAIN_SHAPES.values():
        choices = letters if kind in (_DELETION, _SUBSTITUTION) else 1
        means[kind] = (1 + sum(made[edit] for edit in kinds if kinds[edit] == kind)) / chances[""] / choices
    shares = {kind: mean / 8 for kind, mean in means.items()}
    for edit, count in made.items():
        if edit in kinds or edit in prior:
            expected = _SINGLE_PRIOR * (math.exp(-prior[edit]) if edit in prior else means[kinds[edit]])
            shares[edit] = (count - _DISCOUNT * min(count, 1) + expected) / (chances[edit[1]] + _SINGLE_PRIOR)
        elif count > _DISCOUNT:
            shares[edit] = (count - _DISCOUNT) / (chances[edit[1]] + _UNSEEN_CHANCES)
    return {edit: max(round(-math.log(share), 1), 0.1) for edit, share in shares.items()}


def _plain_kind(typed: str, meant: str) -> Pair | None:
    return None if len(typed) == 2 and typed != meant[::-1] else _PLAIN_SHAPES.get((len(typed), len(meant)))


def as_rules(weights: Mapping[Pair, float]) -> str:
    """In the notation and on the scale of `edits.txt`."""
    rules = (
        f"{typed or 0} → {meant or 0} {weight + MISSPELT:.1f}\n" for (typed, meant), weight in sorted(weights.items())
    )
    return "family learned unsafe\n" + "".join(rules)


class UndirectedEdits:
    """Where neither spelling is the right one, an edit weighs the same in both directions."""

    def __init__(self, variants: Collection[Pair]) -> None:
        letters = sorted({letter for pair in variants for word in pair for letter in word})
        self._codes = {"": 0} | {letter: code for code, letter in enumerate(letters, 2)}  # 1 is any other letter
        counts = np.zeros((len(letters) + 2,) * 2)
        for columns in (fewest_edits(*pair) for pair in variants):
            if sum(a != b for a, b in columns) <= _MOST_VARIANT_EDITS:
                for a, b in columns:
                    counts[self._codes[a], self._codes[b]] += 1
        counts += counts.T
        totals = counts.sum(axis=1) + 20
        chances = np.minimum.outer(totals, totals)
        chances[0, :] = chances[:, 0] = totals
        weights = -np.log((counts + 0.1) / chances)
        np.fill_diagonal(weights, 0)
        reads, writes = np.indices(weights.shape).reshape(2, -1)
        reads[0] = writes[0] = END  # the final weight takes the place of the edit from nothing to nothing
        self._weights, notes = weights.ravel(), np.where(reads == writes, COPIED, np.arange(weights.size) + 1)
        self._edits = packed(1, Arcs(0 * reads, 0 * reads, reads, writes, self._weights, notes))

    def weight(self, first: str, second: str) -> float:
        """That of the lightest edits between two spellings."""
        one, other = ("".join([chr(self._codes.get(letter, 1)) for letter in word]) for word in (first, second))
        [path] = find_paths(one, acceptor(other), self._edits, most=1)
        # The path's own weight is rounded, and stored variant models know the exact one.
        return sum([self._weights.item(change.rule) for change in path.changes])
