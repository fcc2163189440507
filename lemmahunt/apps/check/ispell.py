"""The pipe protocol of `ispell -a`, through which editors use a spell checker."""

from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from lemmahunt.apps.check.checker import Checker, Fault
from lemmahunt.read.columns import read_rows
from lemmahunt.read.decoding import read_lines
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import passages
from lemmahunt.read.records import InputOptions
from lemmahunt.write.files import open_output

_ASPELL_HEADER = "personal_ws-"


def banner() -> str:
    """Editors read the protocol's version from this line."""
    return f"@(#) International Ispell Version 3.2.06 (but really Lemmahunt {version('lemmahunt')})"


def read_personal(path: Path) -> list[str]:
    """The forms in a personal dictionary, one a line. A file that is not there yet holds none."""
    rows = [row for row in read_rows(path) if row.fields] if path.exists() else []
    rows = [row for row in rows if not row.fields[0].startswith(("#", _ASPELL_HEADER))]
    for row in rows:
        if len(" ".join(row.fields).split()) > 1:
            raise row.fault("expected one word a line; stems with a class or a model belong in a file for --words")
    return [row.fields[0] for row in rows]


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
        for start, end, fault in self._words(line):
            if not fault:
                yield from () if self._is_terse else ("*",)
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
        """The file is read again first, since another editor may have added to it."""
        if self._personal and self._added:
            known = set(read_personal(self._personal))
            lines = list(read_lines(self._personal)) if self._personal.exists() else []
            lines += [word for word in dict.fromkeys(self._added) if word not in known]
            with open_output(self._personal, updating=True) as output:
                output.writelines(f"{line}\n" for line in lines)
            self._added.clear()
