"""Automata cannot be sent to another process, so an object that holds them is made again there."""

import os
from collections.abc import Hashable, Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

from lemmahunt.automata.tables import language_name
from lemmahunt.correct.profile import is_named

WordFiles = Path | str | Iterable[Path | str] | None
_KEPT = 6


class MadeAgain:
    """Is pickled as the arguments of its constructor, and what it has been told since."""

    def _remember(self, lang: str, user_words: WordFiles, **more: Any) -> tuple[Path, ...]:
        """Notes the arguments so that they hold in any folder, and returns the paths of the word lists."""
        paths = tuple(map(Path, [user_words] if isinstance(user_words, str | Path) else user_words or ()))
        if (profile := more.get("profile")) is not None and not is_named(lang, profile):
            more["profile"] = Path(profile)
        self._arguments: dict[str, Any] = {
            "lang": language_name(lang),
            "user_words": tuple(path.absolute() for path in paths),
        }
        self._arguments |= {name: one.absolute() if isinstance(one, Path) else one for name, one in more.items()}
        self._serial = os.urandom(8)
        return paths

    def _told(self) -> Hashable:
        return None

    def _tell(self, told: Any) -> None:
        """Takes what `_told` of the original has given."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (os.getpid(), type(self), self._serial, tuple(self._arguments.items()), self._told())


def _unpickled(process: int, *recipe: Any) -> MadeAgain:
    """A pool sends the object with every task, and a worker keeps it with its caches. A copy at home is a new one."""
    return (_made.__wrapped__ if process == os.getpid() else _made)(*recipe)


@lru_cache(_KEPT)
def _made(kind: type[MadeAgain], serial: bytes, arguments: tuple[tuple[str, Any], ...], told: Hashable) -> MadeAgain:
    made = kind(**dict(arguments))
    made._tell(told)
    return made
