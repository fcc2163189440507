"""Puts the compiled automata and the grammar tables into a wheel, compiling first what has changed."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_COMPILED_ALREADY = ("words.tsv", "foreign-words.tsv", "word-pairs.tsv")


class AutomataHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        if subprocess.run([sys.executable, "-m", "lemmahunt.build"], cwd=root).returncode:
            sys.exit("the grammars did not compile; the line above says why")
        files = build_data["force_include"]
        for path in (root / "lemmahunt/automata/compiled").glob("*/*"):
            if path.is_file() and path.suffix != ".work":
                files[str(path)] = str(path.relative_to(root))
        for path in root.glob("lexc/*/NOTICE"):
            files[str(path)] = f"lemmahunt/automata/compiled/{path.parent.name}/NOTICE"
        for path in (root / "grammars").rglob("*"):
            if path.is_file() and path.name not in _COMPILED_ALREADY:
                files[str(path)] = f"lemmahunt/automata/{path.relative_to(root)}"
