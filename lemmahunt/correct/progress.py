"""How training reports its stages."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

_Item = TypeVar("_Item")


class Progress(Protocol):
    """Passes items through, and may show how far the named stage has come."""

    def __call__(self, items: Sequence[_Item], stage: str, /) -> Iterable[_Item]: ...


def silently(items: Sequence[_Item], stage: str) -> Iterable[_Item]:
    return items
