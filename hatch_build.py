"""Puts the compiled automata, the grammar tables and the C extensions into a wheel, compiling first what has changed.

With `LEMMAHUNT_UNCOMPILED` set, or without a C compiler, the wheel is one for any platform.
"""

import json
import os
import runpy
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_COMPILED_ALREADY = ("words.tsv", "foreign-words.tsv", "word-pairs.tsv")


class AutomataHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        python = runpy.run_path(str(root / "toolchain.py"))["grammar_python"]()
        _run([sys.executable, "-m", "lemmahunt.compile.extensions"], root)
        _compile_grammars(python, root)
        extensions = list(_extensions(root))
        if extensions:
            build_data.update(pure_python=False, infer_tag=True)
        files = build_data["force_include"]
        files |= {str(path): str(path.relative_to(root)) for path in (*_automata(root), *extensions)}
        for path in root.glob("lexc/*/NOTICE"):
            files[str(path)] = f"lemmahunt/automata/compiled/{path.parent.name}/NOTICE"
        for path in (root / "grammars").rglob("*"):
            if path.is_file() and path.name not in _COMPILED_ALREADY:
                files[str(path)] = f"lemmahunt/automata/{path.relative_to(root)}"


def _compile_grammars(python: str, root: Path) -> None:
    if python == sys.executable:
        _run([python, "-m", "lemmahunt.build"], root)
        return
    requirements = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["build-system"]["requires"]
    # pip lends the build its packages through the environment, and they are for this Python alone.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    with tempfile.TemporaryDirectory() as folder:
        older = str(Path(folder, "bin", "python"))
        _run([python, "-m", "venv", folder], root, environment)
        _run([older, "-m", "pip", "install", "--quiet", *requirements], root, environment)
        for module in ("lemmahunt.compile.extensions", "lemmahunt.build"):
            _run([older, "-m", module], root, environment)


def _run(command: list[str], root: Path, environment: dict[str, str] | None = None) -> None:
    if subprocess.run(command, cwd=root, env=environment).returncode:
        sys.exit("the build has failed; the line above says why")


def _automata(root: Path) -> Iterator[Path]:
    for manifest in root.glob("lemmahunt/automata/compiled/*/manifest.json"):
        names = json.loads(manifest.read_bytes())["checksums"]
        yield from (manifest, *(manifest.with_name(name) for name in names if not name.endswith(".work")))


def _extensions(root: Path) -> Iterator[Path]:
    if runpy.run_path(str(root / "lemmahunt/native.py"))["MODULES"]:
        suffix = sysconfig.get_config_var("EXT_SUFFIX")
        yield from (path for end in ("", ".json") for path in root.glob(f"lemmahunt/extensions/*{suffix}{end}"))
