"""The text in an editor's window, read as the document that it is. All places are offsets into that text."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from lemmahunt.apps.check.checker import Fault
from lemmahunt.errors import InputError
from lemmahunt.read.faults import RecordError
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import Passage, passages
from lemmahunt.read.prose import LINE_END
from lemmahunt.read.records import PRE_TOKENIZED, InputOptions
from lemmahunt.write.changes import Change, stored_changes
from lemmahunt.write.document import style_of

_BYTE_ORDER_MARK = "\ufeff"


class Finding(NamedTuple):
    """A fault, whose own offsets count within its passage."""

    start: int
    end: int
    word: str
    fault: Fault
    passage: Passage


class Buffer:
    """`name` and content decide the format, and `plain` is that for what is recognised as none.

    A text that is being written may be broken; what comes before the `problem` is read all the same.
    """

    def __init__(self, text: str, name: str, options: InputOptions, lang: str, plain: str = "text") -> None:
        self.text = text
        self.line_starts = [0, *(end.end() for end in LINE_END.finditer(text))]
        self.passages: list[Passage] = []
        self.problem: tuple[int, str] | None = None
        """The line, counted from 0, at which reading stopped, and why."""
        try:
            self._file = InputFile(text, options, name=name, plain=plain, lang=lang, needs_field=False)
            for passage in passages(self._file):
                self.passages.append(passage)
        except RecordError as error:
            self.problem = min(max(error.line, 1), len(self.line_starts)) - 1, error.problem
        except InputError as error:
            self.problem = 0, str(error)

    def line_of(self, offset: int) -> int:
        return bisect_right(self.line_starts, offset) - 1

    def span(self, passage: Passage, start: int, end: int) -> tuple[int, int]:
        """Where a stretch of a passage stands, with any markup inside it."""
        return self._offset(passage, start, False), self._offset(passage, end, True)

    def passages_between(self, first: int, last: int) -> Iterator[Passage]:
        for passage in self.passages:
            start, end = self.span(passage, 0, len(passage.text))
            if start <= last and first <= end:
                yield passage

    def findings(self, passage: Passage, check: Callable[[str], Sequence[Fault]]) -> Iterator[Finding]:
        for fault in check(passage.text):
            if not passage.is_fixed(fault.start, fault.end):
                word = passage.word(fault.start, fault.end)
                yield Finding(*self.span(passage, fault.start, fault.end), word, fault, passage)

    def replacement(self, finding: Finding, new: str) -> list[Change]:
        """The edits that put a word in the document's own notation; none where its markup forbids that."""
        if self._file.format in PRE_TOKENIZED:
            return [Change(finding.start, finding.end, new)]
        record, (_, start, end, *_) = finding.passage.record, finding.fault
        shift = finding.start - record.raw_span(start, start + 1)[0]
        steps = stored_changes(record, [Change(start, end, new)], style_of(self._file))
        return [step._replace(start=step.start + shift, end=step.end + shift) for step in steps]

    def _offset(self, passage: Passage, offset: int, is_end: bool) -> int:
        line, column, _ = passage.place(offset, is_end)
        return self.line_starts[line - 1] + column - 1 + (line == 1 and self.text.startswith(_BYTE_ORDER_MARK))
