"""The tagger's training sentences: corpora with their partial labels, and copies without capitals or punctuation."""

import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lemmahunt.automata.tables import grammar_path, read_table
from lemmahunt.propose.reading import Reading
from lemmahunt.read.decoding import read_lines
from lemmahunt.read.gold import GoldSentence, GoldToken, parse_columns, read_gold
from lemmahunt.read.tokenizer import Tokenizer

_SLOPPY_COPIES, _SLIP_RATE = 0.15, 0.3
"""The share of copies that lose only some of their capitals, and how many."""
_UNPUNCTUATED_COPIES = 0.4
_LEAST_CAPITALS = 0.15
"""A sentence with a smaller share of capitalized words may be from a writer who leaves them out."""
FOLLOWED = "followed"
"""The group of corpora whose conventions the model takes over."""


class Corpus(NamedTuple):
    """A row of `learned/corpora.tsv`, with its rows of `learned/tag-conventions.tsv`."""

    number: int
    file: str
    group: str
    columns: str
    labels: frozenset[str]
    weight: float
    copies: float
    tolerated: frozenset[str]
    conventions: list[tuple[frozenset[str], frozenset[str]]]


class Target(NamedTuple):
    """What is known of a token's right reading; `None` allows any."""

    form: str
    tags: frozenset[str] | None
    lemma: str | None
    norm: str | None
    is_capital: bool | None

    def fit(self, reading: Reading, tolerated: frozenset[str]) -> int:
        """The higher, the more of the labels the reading has."""
        is_tolerated = self.norm == self.form.lower() and not tolerated.isdisjoint((self.norm, *reading.flags))
        return (
            3 * (self.tags is not None and reading.pos in self.tags)
            + 3 * (self.lemma == reading.lemma.lower())
            + 2 * (self.norm == reading.norm.lower() or is_tolerated)
            + 2 * (self.is_capital == reading.norm[:1].isupper())
        )


class Example(NamedTuple):
    targets: list[Target]
    corpus: Corpus
    document: int
    is_copy: bool = False


def read_corpora(lang: str) -> list[Corpus]:
    conventions = [row.fields for row in read_table(grammar_path(lang, "learned/tag-conventions.tsv"), 3)]
    corpora = []
    for number, row in enumerate(read_table(grammar_path(lang, "learned/corpora.tsv"), 6, 7)):
        file, group, columns, labels, _, _, tolerated = row.fields
        own = [(_words(given), _words(tags)) for name, given, tags in conventions if name == file]
        weight, copies = row.number(4), row.number(5)
        corpora.append(Corpus(number, file, group, columns, _words(labels), weight, copies, _words(tolerated), own))
    return corpora


def read_corpus(corpus: Corpus, folder: Path, lang: str) -> list[GoldSentence]:
    path = folder / corpus.file
    if corpus.columns != "text":
        return list(read_gold(path, None if corpus.columns == "auto" else parse_columns(corpus.columns)))
    tokenizer = Tokenizer(lang)
    return [
        GoldSentence([GoldToken(token.form) for token in sentence], number)
        for number, line in enumerate(read_lines(path))
        for sentence in tokenizer.sentences(line)
    ]


def make_examples(corpus: Corpus, sentences: Sequence[GoldSentence]) -> Iterator[Example]:
    dice = random.Random(corpus.file)
    for tokens, document in sentences:
        first_word = next((token for token in tokens if token.form[0].isalpha()), None)
        targets = [_target(corpus, token, token is first_word) for token in tokens]
        if corpus.labels != {"casing"}:
            yield Example(targets, corpus, document)
        capitals = sum(bool(target.is_capital) and target.form[0].isupper() for target in targets)
        if dice.random() < corpus.copies and capitals >= _LEAST_CAPITALS * len(targets):
            yield Example(_careless(targets, dice), corpus, document, is_copy=True)


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _target(corpus: Corpus, token: GoldToken, is_first: bool) -> Target:
    tags = lemma = norm = is_capital = None
    if "pos" in corpus.labels:
        given = {token.pos, *(token.feats or "").split(";")}
        plain = frozenset([token.pos]) if token.pos else None
        tags = next((tags for needed, tags in corpus.conventions if needed <= given), plain)
    if "lemma" in corpus.labels and token.lemma:
        lemma = token.lemma.lower()
    if "norm" in corpus.labels and token.norm:
        norm = token.norm.lower()
    spelling = token.norm or token.form
    if "casing" in corpus.labels and not is_first and not spelling.isupper():
        is_capital = spelling[0].isupper()
    return Target(token.form, tags, lemma, norm, is_capital)


def _careless(targets: list[Target], dice: random.Random) -> list[Target]:
    """The sentence as a hurried writer would type it."""
    is_sloppy = dice.random() < _SLOPPY_COPIES
    if dice.random() < _UNPUNCTUATED_COPIES:
        targets = [target for target in targets if target.form not in (",", ".")] or targets
    return [
        target._replace(form=target.form.lower())
        if target.form[1:].islower() and (not is_sloppy or dice.random() < _SLIP_RATE)
        else target
        for target in targets
    ]
