"""Annotated text, and the variant pairs that follow from it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from lemmahunt.read.columns import read_rows
from lemmahunt.variants.candidates import LONGEST_WORD, Pair, spelling

FOLDS = 8


class MorphologicalWord(NamedTuple):
    """The forms that stand for the same one are variants."""

    lemma: str
    pos: str
    morphology: str


Word = MorphologicalWord
"""Its released name."""
Token = tuple[str, MorphologicalWord]


def read_annotated(path: Path | None, encoding: str | None = None) -> list[Token]:
    """Rows of form, lemma, POS and morphology. Those without a lemma say nothing about variants and are left out."""
    tokens = []
    for row in read_rows(path, 3, encoding):
        if not any(row.fields):
            continue
        form, lemma, pos, morphology = [*row.fields, ""][:4]
        if not form:
            raise row.fault("the first column, the form, is empty")
        if lemma not in ("", "_") and len(form) <= LONGEST_WORD:
            tokens.append((spelling(form), MorphologicalWord(lemma, pos, morphology)))
    return tokens


def variant_pairs(tokens: Iterable[Token]) -> set[Pair]:
    forms = defaultdict(set)
    for form, word in tokens:
        forms[word].add(form)
    return {pair for group in forms.values() for pair in combinations(sorted(group), 2)}


def words_by_form(tokens: Iterable[Token]) -> dict[str, Counter[MorphologicalWord]]:
    words: dict[str, Counter[MorphologicalWord]] = defaultdict(Counter)
    for form, word in tokens:
        words[form][word] += 1
    return dict(words)


def folds(tokens: Sequence[Token]) -> Iterator[tuple[list[Token], list[Token]]]:
    """The rest and a held-out stretch, in turn. Being running text, it brings new words as a new text does."""
    for fold in range(FOLDS):
        start, end = len(tokens) * fold // FOLDS, len(tokens) * (fold + 1) // FOLDS
        yield [*tokens[:start], *tokens[end:]], list(tokens[start:end])
