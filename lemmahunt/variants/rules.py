"""The rules that give variants one key: a user's file, or those that come with a language."""

from collections.abc import Iterable
from pathlib import Path

from lemmahunt.automata.tables import GRAMMARS, grammar_path, shown
from lemmahunt.correct.rewriting import RewriteRules
from lemmahunt.errors import InputError
from lemmahunt.read.decoding import read_lines
from lemmahunt.variants.candidates import spelling

_FILE_NAME = "variants.rules"
_MOST_REMEMBERED = 500_000


class Rules(RewriteRules):
    def __init__(self, text: str = "", source: str = "<rules>") -> None:
        super().__init__(text, source, spelling)
        self.text = text
        self._remembered: dict[str, str] = {}

    @classmethod
    def load(cls, name: str | Path = "gml") -> "Rules":
        """The rules in a file, those that come with a language code, or no rules for `none`."""
        if name == "none":
            return cls()
        bundled = sorted(path.parent.name for path in GRAMMARS.glob(f"*/{_FILE_NAME}"))
        path = grammar_path(str(name), _FILE_NAME) if name in bundled else Path(name)
        if not path.exists():
            raise InputError(f"no rules '{name}': name a file, or one of {', '.join([*bundled, 'none'])}")
        return cls("\n".join(read_lines(path)), shown(path))

    def key(self, word: str) -> str:
        """What the rules make of the word, in lower case."""
        if (key := self._remembered.get(word)) is None:
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered.clear()
            key = self._remembered[word] = self.applied(spelling(word))
        return key

    def remember(self, keys: Iterable[tuple[str, str]]) -> None:
        """Take over words and their keys from an earlier run of the same rules."""
        self._remembered.update(keys)
