"""Writes a file back with its faulty words replaced, and every other byte as it was."""

from collections.abc import Iterable, Iterator

from lemmahunt.read.records import Record
from lemmahunt.write.changes import Change, changed
from lemmahunt.write.style import Sentence, Style


def write_corrected(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    return changed(record, corrections(sentences), style)


def corrections(sentences: Iterable[Sentence]) -> Iterator[Change]:
    """A token with an empty norm has been joined to the one before it, so both are one change."""
    held: Change | None = None
    before = None
    for sentence in sentences:
        for token, word in zip(*sentence, strict=True):
            if not word.norm and before:
                held = (held or Change(before[0].start, 0, before[1].norm))._replace(end=token.end)
                continue
            if held:
                yield held
            held = Change(token.start, token.end, word.norm) if word.norm != word.form else None
            before = token, word
    if held:
        yield held
