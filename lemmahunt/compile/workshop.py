"""What a build step reads from and writes to."""

import json
from functools import cached_property
from pathlib import Path

from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.tagset import Tagset
from lemmahunt.compile.lexc import read_tags


class Workshop:
    """The sources of one language, its finished files, and a scratch folder for those of the running step."""

    def __init__(self, checkout: Path, lang: str, finished: Path) -> None:
        self.checkout = checkout
        self.lang = lang
        self.lexc = checkout / "lexc" / lang
        self.twolc = checkout / "twolc" / lang / "alternations.twolc"
        self.grammars = checkout / "grammars" / lang
        self.finished = finished
        self.scratch = finished / "scratch"

    @cached_property
    def tagset(self) -> Tagset:
        return read_tags(self.lexc / "root.lexc")

    @property
    def letters(self) -> str:
        return str(json.loads(self.built("letters.json").read_bytes()))

    def built(self, name: str) -> Path:
        return self.finished / name

    def automaton(self, name: str) -> Automaton:
        return Automaton(self.built(f"{name}.flat").read_bytes())

    def target(self, name: str) -> Path:
        """Files that end in `.work` only serve later steps, and stay out of the package."""
        return self.scratch / name

    def save(self, name: str, automaton: Automaton) -> None:
        self.target(f"{name}.flat").write_bytes(automaton.data)

    def write_json(self, name: str, content: object) -> None:
        self.target(name).write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
