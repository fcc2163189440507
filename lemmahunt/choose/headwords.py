"""Gives a word the headword of a dictionary or a UD treebank, in place of the lemma of the training corpus."""

import re
from functools import lru_cache
from typing import NamedTuple

from lemmahunt.annotation import Annotation
from lemmahunt.automata.tables import Row, grammar_path, read_table

HEADWORDS_FILE = "headwords.tsv"
_CACHED_WORDS = 50_000


class _Rule(NamedTuple):
    pattern: re.Pattern[str]
    feats: frozenset[str]
    headword: str


class Headwords:
    """Without a table, a language's lemmas are its headwords."""

    def __init__(self, lang: str) -> None:
        self._rules: dict[str, list[_Rule]] = {}
        path = grammar_path(lang, HEADWORDS_FILE)
        for row in read_table(path, 4, 5) if path.exists() else ():
            for tag in row.fields[0].split():
                self._rules.setdefault(tag, []).append(_read_rule(row))
        self.headword = lru_cache(_CACHED_WORDS)(self._headword)

    def apply(self, word: Annotation) -> Annotation:
        """The annotation with headwords, also for the words of a contraction."""
        if word.words:
            words = tuple(one._replace(lemma=self.headword(*one[:3], one.feats)) for one in word.words)
            return word._replace(lemma=words[0].lemma, words=words)
        if word.pos not in self._rules:
            return word
        lemma = self.headword(word.norm, word.lemma, word.pos, word.feats)
        return word if lemma == word.lemma else word._replace(lemma=lemma)

    def _headword(self, norm: str, lemma: str, pos: str, feats: str = "") -> str:
        for rule in self._rules.get(pos, ()):
            if (match := rule.pattern.fullmatch(f"{lemma}\t{norm}")) and rule.feats <= set(feats.split("|")):
                return match.expand(rule.headword)
        return lemma


def _read_rule(row: Row) -> _Rule:
    _, lemma, norm, headword, feats = row.fields
    try:
        pattern = re.compile(f"(?:{lemma})\t(?:{norm})")
        pattern.sub(headword, "")
    except (re.error, IndexError) as error:
        raise row.fault(f"a pattern or its headword is faulty: {error}") from None
    return _Rule(pattern, frozenset(feats.split()), headword)
