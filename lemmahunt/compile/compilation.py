"""What a build step reads from and writes to."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.paradigms import Paradigms
from lemmahunt.automata.tables import DEFAULTS, table_in
from lemmahunt.automata.tagset import Tag, Tagset
from lemmahunt.compile.faults import Faults


class Sources(NamedTuple):
    """The files of one grammar."""

    tables: Path
    """The folder of all that is neither lexc nor twolc."""
    lexc: Sequence[Path] = ()
    twolc: Sequence[Path] = ()
    analyser: Path | None = None
    """A finished one, in place of lexc and twolc."""
    resolves_conflicts: bool = False

    @classmethod
    def of_language(cls, checkout: Path, lang: str) -> "Sources":
        lexc, twolc = (checkout / kind / lang for kind in ("lexc", "twolc"))
        return cls(checkout / "grammars" / lang, in_order(lexc.rglob("*.lexc")), sorted(twolc.glob("*.twolc")))


def in_order(paths: Iterable[Path]) -> list[Path]:
    return sorted(paths, key=lambda path: (path.name != "root.lexc", path))


class Compilation:
    """The sources of one grammar, its finished files, and a scratch folder for those of the running step."""

    def __init__(self, name: str, sources: Sources, finished: Path, strict: bool = True) -> None:
        self.name, self.sources, self.finished = name, sources, finished
        self.faults = Faults(strict)
        self.begin("scratch")

    def begin(self, step: str) -> None:
        self.scratch = self.finished / f"{step}.scratch"
        self._tagset: Tagset | None = None
        self._paradigms: Paradigms | None = None

    @property
    def tagset(self) -> Tagset:
        """The symbols of the lexc sources, or those of a finished analyser."""
        if self._tagset is None:
            tags = self.read_json("tags.json") if self.sources.analyser else self.read_json("class-symbols.work")[0]
            self._tagset = Tagset([Tag(*fields) for fields in tags])
        return self._tagset

    @property
    def paradigms(self) -> Paradigms:
        if self._paradigms is None:
            self._paradigms = Paradigms(self.read_json("classes.json"), *map(self.automaton, ("classes", "rules")))
        return self._paradigms

    @property
    def letters(self) -> str:
        return str(self.read_json("letters.json"))

    def table(self, name: str) -> Path:
        return table_in(self.sources.tables, name)

    def tables(self, name: str) -> list[Path]:
        """The default table and the grammar's own, as far as they exist."""
        return [path for folder in (DEFAULTS, self.sources.tables) if (path := folder / name).exists()]

    def built(self, name: str) -> Path:
        return self.finished / name

    def read_json(self, name: str) -> Any:
        return json.loads(self.built(name).read_bytes())

    def automaton(self, name: str) -> Automaton:
        return Automaton(self.built(f"{name}.flat").read_bytes())

    def target(self, name: str) -> Path:
        """Files that end in `.work` only serve later steps, and stay out of packages and packs."""
        return self.scratch / name

    def save(self, name: str, automaton: Automaton) -> None:
        self.target(f"{name}.flat").write_bytes(automaton.data)

    def write_json(self, name: str, content: object) -> None:
        self.target(name).write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
