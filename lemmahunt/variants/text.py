"""Reads the words of raw text and of type lists."""

from collections import Counter
from collections.abc import Iterable, Iterator

import regex

from lemmahunt.errors import InputError
from lemmahunt.variants.candidates import LONGEST_WORD, spelling

# Transcriptions mark line breaks and lost letters inside words, which a tokenizer for modern text would cut at.
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}\p{Co}]*(?:[-='’…][\p{L}\p{M}\p{N}\p{Co}]+)*")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))
_QUOTED = regex.compile(r'^"([^"]+)"$')
_THOUSANDS = regex.compile(r"[1-9]\d{0,2}(?:[.,'\s]\d{3})+")
_COUNT_WITHOUT_TAB = regex.compile(r'"?\p{L}[\p{L}\p{M}]*"?([;,])"?\d+"?')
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
    if kind == "types" and rows and (found := _COUNT_WITHOUT_TAB.fullmatch(rows[-1])):
        raise InputError(f"'{found[1]}' separates type and count in '{rows[-1]}'; save the list with tabs")
    counts: Counter[str] = Counter()
    for row in rows:
        if kind == "text":
            counts.update(words_of(row if keep_case else row.lower()))
        else:
            form, count, *_ = [*(_QUOTED.sub(r"\1", field.strip()) for field in row.split("\t")), ""]
            counts[form] += _count(count)
    return counts


def _count(field: str) -> int:
    """Any other second column, such as a lemma, makes the row one token."""
    if _THOUSANDS.fullmatch(field):
        field = regex.sub(r"\D", "", field)
    try:
        return max(1, round(float(field.replace(",", "."))))
    except (ValueError, OverflowError):
        return 1
