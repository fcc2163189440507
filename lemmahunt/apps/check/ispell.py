"""The pipe protocol of `ispell -a`, through which editors use a spell checker."""

import re
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from lemmahunt.apps.check.checker import Checker, Fault
from lemmahunt.apps.check.personal import add_personal
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import passages
from lemmahunt.read.records import InputOptions

HUNSPELL_NOTE = "Editors may set it up as they would this: (but really Hunspell 1.7.0)"
"""Emacs knows four checkers by name. With any but Hunspell it needs a second program, or ends words at umlauts."""
_MOST = 5
_ONE_WORD = re.compile(r" [^\W\d_]+(?:[-.'’*:_][^\W\d_]+)+")
"""What Emacs takes for one word, by the dictionaries' WORDCHARS. It fails on more than one answer to that."""


def banner() -> str:
    """Editors read the protocol's version from this line."""
    return f"@(#) International Ispell Version 3.2.06 (but really Lemmahunt {version('lemmahunt')})"


class Session:
    """One conversation with an editor. `personal` is the file that added words are saved to."""

    def __init__(self, checker: Checker, personal: Path | None = None, tex: bool = False) -> None:
        self._checker, self._personal = checker, personal
        self._added: list[str] = []
        self._is_terse, self._is_tex = False, tex

    def answer(self, line: str) -> Iterator[str]:
        """The lines that answer one line. A command has none; the answer to text ends in an empty one."""
        command, rest = line[:1], line[1:].strip()
        if command in ("*", "&", "@"):
            words = (rest.lower() if command == "&" else rest).split()
            self._checker.accept(words)
            self._added += words * (command != "@")
        elif command == "#":
            self._save()
        elif command in ("!", "%"):
            self._is_terse = command == "!"
        elif command in ("+", "-"):
            self._is_tex = command == "+" and rest in ("", "tex")
        elif command not in ("~", "`") and not line.startswith("$$"):
            yield from self._results(" " + line[1:] if command == "^" else line)
            yield ""

    def _results(self, line: str) -> Iterator[str]:
        words = list(self._words(line))
        if words[1:] and _ONE_WORD.fullmatch(line):
            words = [_as_one(words, line)]
        for start, end, fault in words:
            if not fault:
                yield from () if self._is_terse else ("*",)
            elif len(pieces := line[start:end].split()) > 1:  # the protocol's words have no spaces
                yield f"# {(piece := max(pieces, key=len))} {line.index(piece, start)}"
            elif fault.suggestions:
                yield f"& {line[start:end]} {len(fault.suggestions)} {start}: {', '.join(fault.suggestions)}"
            else:
                yield f"# {line[start:end]} {start}"

    def _words(self, line: str) -> Iterator[tuple[int, int, Fault | None]]:
        if not self._is_tex:
            yield from self._checker.words(line)
            return
        for passage in passages(InputFile(line, InputOptions(format="latex", any_language=True))):
            for start, end, fault in self._checker.words(passage.text):
                yield passage.place(start).column - 1, passage.place(end, is_end=True).column - 1, fault

    def _save(self) -> None:
        if self._personal and self._added:
            add_personal(self._personal, self._added)
            self._added.clear()


def _as_one(words: list[tuple[int, int, Fault | None]], line: str) -> tuple[int, int, Fault | None]:
    """The whole, with each of its faults mended in the suggestions."""
    faults = [(start, end, fault) for start, end, fault in words if fault]
    spellings = [line]
    for start, end, fault in reversed(faults):
        spellings = [text[:start] + word + text[end:] for text in spellings for word in fault.suggestions][:_MOST]
    suggestions = tuple(text.strip() for text in spellings)
    return 1, len(line), faults[0][2]._replace(suggestions=suggestions) if faults else None
