"""Puts changes to the text of a record back into its stored form, and leaves all else as it was."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

from lemmahunt.read.formats import OFFICE
from lemmahunt.read.prose import SOFT_HYPHEN
from lemmahunt.read.records import OBJECT, Anchor, Gap, Record, overlaps
from lemmahunt.write.escaping import stored, with_kept_spaces
from lemmahunt.write.style import Style

_NO_PART_OF_A_WORD = re.compile(rf"[\r\n{OBJECT}]")


class Change(NamedTuple):
    """`text[start:end]` is to become `new`. What is inserted belongs to the character before it."""

    start: int
    end: int
    new: str
    is_markup: bool = False
    """Whether `new` is written in the document's own notation already, as `&shy;` is."""


Changer = Callable[[Record], Iterable[Change]]
"""Gives the changes for a record with text, in order."""


def changed(record: Record, changes: Iterable[Change], style: Style) -> Iterator[str]:
    """The new stored form, in pieces."""
    copied = 0
    for start, end, new, _ in stored_changes(record, changes, style):
        yield record.raw[copied:start] + new
        copied = end
    yield record.raw[copied:]


def splices(records: Iterable[tuple[Record, Iterable[Change]]], style: Style) -> list[tuple[Anchor, str]]:
    """The new stored forms of those records of an Office file that their changes do change."""
    raws = ((record, "".join(changed(record, changes, style))) for record, changes in records)
    return [(record.anchor, with_kept_spaces(raw)) for record, raw in raws if record.anchor and raw != record.raw]


def stored_changes(record: Record, changes: Iterable[Change], style: Style) -> Iterator[Change]:
    """The same changes as changes to `record.raw`. One that the file cannot take is left out whole."""
    done = 0
    for change in changes:
        start, end = change[:2]
        if overlaps(record.fixed, start, max(end, start + 1)) or _crosses_structure(record, start, end):
            continue
        if start == end and style.input_format == "markdown" and _markup_within(record, start - 1, end + 1):
            continue  # a sign beside a star would undo the emphasis
        steps = [_stored_step(record, step, change, style) for step in _steps(record, change)]
        if None not in steps:
            for first, last, new, _ in filter(None, steps):
                yield Change(max(first, done), done := max(last, done), new, True)


def _steps(record: Record, change: Change) -> Iterator[Change]:
    """The whole change, or single letters where escapes and markup inside the word must stay."""
    start, end, new, is_markup = change
    old = (record.text or "")[start:end]
    if any(map(unicodedata.combining, old)) and unicodedata.is_normalized("NFD", old):
        new = unicodedata.normalize("NFD", new)
    if is_markup or not any(gap.end > start for gap in _gaps(record, start, end)):
        yield Change(start, end, new, is_markup)
        return
    from difflib import SequenceMatcher

    places = [place for place, letter in enumerate(old, start) if letter != SOFT_HYPHEN]
    letters = old.replace(SOFT_HYPHEN, "")
    for kind, first, last, i, j in SequenceMatcher(None, letters, new, autojunk=False).get_opcodes():
        if kind == "insert":
            place = places[first - 1] + 1 if first else start
            yield Change(place, place, new[i:j])
        for count, place in enumerate(places[first:last] if kind != "equal" else ()):
            rest = j if first + count + 1 == last else min(i + count + 1, j)
            yield Change(place, place + 1, new[i + count : rest])


def _stored_step(record: Record, step: Change, whole: Change, style: Style) -> Change | None:
    start, end, new, is_markup = step
    if start < end:
        first, last = record.raw_span(start, end)
    elif start == 0 or start == whole.start < whole.end:
        first = last = record.raw_span(start, start + 1)[0]
    else:
        first = last = record.raw_span(start - 1, start)[1]
    is_element = first < last and record.raw.startswith("<", first)
    is_beside_one = style.input_format == "docx" and record.raw.endswith("/>", 0, first)
    if style.input_format in OFFICE and (is_element or is_beside_one):
        return None  # a letter that is an element, such as a non-breaking hyphen, stands outside the text
    text = stored(new, is_markup, record, first, style)
    return None if text is None else Change(first, last, text + _markup_within(record, start, end))


def _gaps(record: Record, start: int, end: int) -> Iterable[Gap]:
    key = attrgetter("start")
    return record.gaps[bisect_left(record.gaps, start, key=key) : bisect_left(record.gaps, end, key=key)]


def _markup_within(record: Record, start: int, end: int) -> str:
    inside = _gaps(record, start + 1, end)
    return "".join(record.raw[gap.raw_start : gap.raw_end] for gap in inside if gap.start == gap.end)


def _crosses_structure(record: Record, start: int, end: int) -> bool:
    """Two words are joined only over plain spaces, and not over a line end, a tag or a formula."""
    text = record.text or ""
    spelled = (text[gap.start : gap.end] for gap in _gaps(record, start, end))
    return bool(_NO_PART_OF_A_WORD.search(text, start, end)) or any(map(str.isspace, spelled))
