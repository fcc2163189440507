"""Many texts of a Python program: what counts as a text, and how batches of them go to other processes."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from numbers import Real
from typing import Any, TypeVar

from lemmahunt.errors import InputError
from lemmahunt.processes import BATCHES_A_WORKER, worker_pool

_Result = TypeVar("_Result")
_CHARACTERS, _MOST_TEXTS = 30_000, 2000
_MISSING_TYPES = ("NoneType", "NAType", "NaTType")


def is_missing(value: object) -> bool:
    """An empty cell of a table: None, NaN, or pandas's NA and NaT."""
    return type(value).__name__ in _MISSING_TYPES or isinstance(value, Real) and math.isnan(value)


def as_text(value: object) -> str:
    """A cell that a spreadsheet took for a number is text too."""
    if isinstance(value, str):
        return value
    if is_missing(value):
        return ""
    if isinstance(value, Real):
        return str(value)
    hint = "decode it first" if isinstance(value, bytes) else "for many texts, use analyze_many or a loop"
    raise InputError(f"expected a text, and got {type(value).__name__}; {hint}")


def refuse_single_text(values: object, what: str) -> None:
    """A string would be read letter by letter, and a DataFrame as the names of its columns."""
    if isinstance(values, str | bytes) or hasattr(values, "columns"):
        raise InputError(f"expected a list or a column of {what}, and got a {type(values).__name__}")


def batches(texts: Iterable[object]) -> Iterator[list[str]]:
    batch, size = [], 0
    for text in map(as_text, texts):
        batch.append(text)
        if (size := size + len(text)) >= _CHARACTERS or len(batch) >= _MOST_TEXTS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def mapped(work: Callable[[list[str]], list[_Result]], texts: Iterable[object], jobs: int) -> Iterator[_Result]:
    """The results in order. Only a few batches are read ahead."""
    if jobs == 1:
        yield from (result for batch in batches(texts) for result in work(batch))
        return
    running: deque[Any] = deque()
    with worker_pool(jobs, lambda: None) as pool:
        for batch in batches(texts):
            running.append(pool.submit(work, batch))
            if len(running) >= BATCHES_A_WORKER * jobs:
                yield from running.popleft().result()
        while running:
            yield from running.popleft().result()
