"""Broken records, and the limits beyond which a record counts as broken."""

from collections.abc import Callable

from lemmahunt.errors import InputError

MAX_RECORD = 32_000_000
"""Characters in one line, table field, pre-tokenized sentence or run of XML text."""
MAX_DEPTH = 200
"""Levels of nested XML elements."""
MAX_DOCUMENT = 256_000_000
"""Characters in a document that is read whole, and bytes in a PDF or Office file."""


class RecordError(InputError):
    """One record cannot be used; those after it can."""

    def __init__(self, source: str, line: int, problem: str, text: str = "") -> None:
        super().__init__(source, line, problem, text)
        self.source, self.line, self.problem, self.text = source, line, problem, text

    def __str__(self) -> str:
        return f"{self.source}:{self.line}: {self.problem}"


OnFault = Callable[[RecordError], None]
"""Raises to stop the run, or returns to go on without the record."""


def stop(fault: RecordError) -> None:
    raise fault
