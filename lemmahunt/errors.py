"""The errors that users can cause and mend. The command line prints them as one line, with exit status 2."""

from pathlib import Path


class LemmahuntError(Exception):
    """Base of all errors that name a cause outside the program."""


class InputError(LemmahuntError):
    """An input file or argument cannot be used."""


class AutomataError(LemmahuntError):
    """The compiled automata are missing, damaged or of another version."""


class ModelError(LemmahuntError):
    """A stored model or index is damaged, foreign or of a newer format."""


class GrammarError(LemmahuntError):
    """A fault in a grammar file or in a user's word list."""

    @classmethod
    def at(cls, path: Path | str, line: int, problem: str) -> "GrammarError":
        return cls(f"{path}:{line}: {problem}")
