"""Counts which words and which word classes follow each other."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise

from lemmahunt.automata.tables import grammar_path, read_table
from lemmahunt.choose.spelling.surroundings import class_names
from lemmahunt.correct.alignment import Pair
from lemmahunt.correct.word_classes import EDGE, FILE, ClassModel, read_trigrams
from lemmahunt.correct.word_pairs import WordPairs
from lemmahunt.propose.cascade import Cascade
from lemmahunt.propose.frequent import load_frequent
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.search import Grammar

PAIRS = "learned/word-pairs.tsv"
_OWN_CLASSES, _FEWEST_IN_CLASS = 350, 100
_FEWEST_TRIGRAMS, _FEWEST_PAIRS = 2, 2
_ROUNDING = 0.06
"""The share by which a count that is worked out from its weight may be off."""
Words = Sequence[str]


def class_reader(grammar: Grammar) -> Callable[[str, bool], tuple[str, str, str]]:
    """The names of a word's classes, narrowest first."""
    frequent, cascade = load_frequent(grammar), Cascade(grammar)

    @cache
    def names(word: str, initial: bool) -> tuple[str, str, str]:
        stored = frequent.cohort(word, initial) if frequent else None
        readings = stored.readings if stored else cascade.read_soundly(word, initial)
        return class_names(next((r for r in readings if CORRECTED not in r.flags), readings[0]))

    return names


def _classes(words: Words, names: Callable[[str, bool], tuple[str, str, str]]) -> list[tuple[str, str, str]]:
    return [names(word, not place and word[0].isupper()) for place, word in enumerate(words)]


def _trigrams(classes: Sequence[tuple[str, str, str]], known: set[str]) -> Iterator[tuple[str, ...]]:
    line = [EDGE, EDGE, *(a if a in known else b if b in known else c for a, b, c in classes), EDGE, EDGE]
    return zip(line, line[1:], line[2:], strict=False)


def _pairs(words: Words) -> Iterator[Pair]:
    return (pair for pair in pairwise(map(str.lower, words)) if pair[0].isalpha() and pair[1].isalpha())


def tables(grammar: Grammar, sentences: Sequence[Words]) -> dict[str, str]:
    """The text of both files, by name."""
    names = class_reader(grammar)
    # A phrase by itself tells which words go together, but not how sentences are built.
    classes = [_classes(words, names) for words in sentences if words and not words[-1].isalnum()]
    counts = Counter(name for line in classes for word in line for name in word[:2])
    words = [name for name, _ in counts.most_common() if name.islower() and name.isalpha() or len(name) == 1]
    known = {*(word for word in words[:_OWN_CLASSES] if word not in "#=" and not word.isdigit() and word.strip())}
    known |= {name for name, count in counts.items() if name[0] == "+" != name and count >= _FEWEST_IN_CLASS}
    trigrams = Counter(trigram for line in classes for trigram in _trigrams(line, known))
    pairs = Counter(pair for words in sentences for pair in _pairs(words))
    total, is_used = pairs.total(), cache(lambda word: grammar.usage[word].weight is not None)
    return {
        FILE: "# Two classes, and how often each class follows them. A class is a word, or a tag with features.\n"
        + _rows((f"{a} {b}", c, n) for (a, b, c), n in trigrams.items() if n >= _FEWEST_TRIGRAMS),
        PAIRS: "# Word, and the words that follow it, each with the weight of the pair.\n"
        + _rows(
            (a, b, round(math.log(total / n), 1))
            for (a, b), n in pairs.items()
            if n >= _FEWEST_PAIRS and is_used(a) and is_used(b)
        ),
    }


def _rows(items: Iterable[tuple[str, str, float]]) -> str:
    rows = defaultdict(list)
    for head, name, number in sorted(items):
        rows[head].append(f"{name}={number}")
    return "".join(f"{head}\t{' '.join(row)}\n" for head, row in rows.items())


class Counts:
    """The stored counts, from which those of some sentences can be taken again."""

    def __init__(self, grammar: Grammar) -> None:
        self._usage, self._names = grammar.usage, class_reader(grammar)
        self._trigrams = Counter(read_trigrams(path) if (path := grammar.path(FILE)).exists() else {})
        self._pairs = {
            (row.fields[0], second): float(weight)
            for row in read_table(grammar_path(grammar.lexicon.lang, PAIRS), 2)
            for second, weight in (item.split("=") for item in row.fields[1].split())
        }

    def without(self, sentences: Sequence[Words]) -> tuple[ClassModel | None, WordPairs]:
        known = {name for trigram in self._trigrams for name in trigram}
        whole = (words for words in sentences if words and not words[-1].isalnum())
        left = self._trigrams - Counter(t for words in whole for t in _trigrams(_classes(words, self._names), known))
        rarest, pairs = max(self._pairs.values()), dict(self._pairs)
        total = _FEWEST_PAIRS * math.exp(rarest)
        for pair, count in Counter(pair for words in sentences for pair in _pairs(words)).items():
            before = total * math.exp(-pairs.pop(pair, math.inf))
            if before - count > max(_FEWEST_PAIRS - 0.5, _ROUNDING * before):
                pairs[pair] = math.log(total / (before - count))
        kept = {trigram: count for trigram, count in left.items() if count >= _FEWEST_TRIGRAMS}
        classes = ClassModel.of(kept) if kept else None
        return classes, WordPairs(lambda first, second: pairs.get((first, second)), rarest, self._usage)
