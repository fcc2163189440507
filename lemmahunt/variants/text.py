"""Reads the words of raw text and of type lists."""

from collections import Counter
from collections.abc import Iterable, Iterator

import regex

from lemmahunt.variants.candidates import LONGEST_WORD, spelling

# Transcriptions mark line breaks and lost letters inside words, which a tokenizer for modern text would cut at.
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}\p{Co}]*(?:[-='’…][\p{L}\p{M}\p{N}\p{Co}]+)*")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))
_WORDS_A_LINE_IN_TEXT = 1.5


def words_of(line: str) -> list[str]:
    """The words of raw text, without punctuation and numbers."""
    return [word for word in _WORD.findall(line.translate(_INVISIBLE)) if not word.isdecimal()]


def spellings_of(lines: Iterable[str]) -> Iterator[str]:
    for line in lines:
        yield from (word for word in words_of(spelling(line)) if len(word) <= LONGEST_WORD)


def count_types(lines: Iterable[str], kind: str = "auto", keep_case: bool = False) -> Counter[str]:
    """The frequency of each type in raw `text`, or in a list of `types`, each with an optional count after a tab.

    `auto` tells them apart by the words a line. A list's types stay as written; a text's are lower-cased.
    """
    rows = [line.translate(_INVISIBLE).strip() for line in lines]
    rows = [row for row in rows if row]
    if kind == "auto":
        words = sum(len(row.partition("\t")[0].split()) for row in rows)
        kind = "text" if words > _WORDS_A_LINE_IN_TEXT * len(rows) else "types"
    counts: Counter[str] = Counter()
    for row in rows:
        if kind == "text":
            counts.update(words_of(row if keep_case else row.lower()))
        else:
            form, count, *_ = [*map(str.strip, row.split("\t")), ""]
            counts[form] += int(count) if count.isdecimal() and len(count) < 19 else 1
    return counts
