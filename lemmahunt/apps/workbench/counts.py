"""Counts the words of texts."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from lemmahunt.automata.letters import is_letters
from lemmahunt.read.tokenizer import Tokenizer


class WordCounts(NamedTuple):
    forms: Counter[str]
    inside: Counter[str]
    """Without the first word of each sentence, whose capital says nothing."""


def count_words(lines: Iterable[str], lang: str) -> WordCounts:
    tokenizer, counts = Tokenizer(lang), WordCounts(Counter(), Counter())
    for sentence in (sentence for line in lines for sentence in tokenizer.sentences(line)):
        words = [form for form, _, _ in sentence if any(map(is_letters, form))]
        counts.forms.update(words)
        counts.inside.update(words[1:])
    return counts
