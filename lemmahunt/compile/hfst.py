"""Runs HFST: its Python package in a process of its own or, without that, its programs."""

import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import pynini

from lemmahunt.errors import AutomataError

_WORKER = Path(__file__).with_name("hfst_worker.py")
_PROGRAMS = {
    "lexc": ["hfst-lexc", "--quiet", "--format=openfst-tropical"],
    "twolc": ["hfst-twolc"],
    "resolved-twolc": ["hfst-twolc", "--resolve"],
    "binary": ["hfst-fst2fst", "--openfst-tropical"],
}


class HfstError(Exception):
    """HFST has refused its input; the argument is all that it printed."""


def run_hfst(kind: str, source: bytes) -> tuple[list[pynini.Fst], str]:
    """The transducers of a source, with HFST's symbol tables, and its messages."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "source").write_bytes(source)
        if find_spec("hfst"):
            messages = _run([sys.executable, "-P", str(_WORKER), kind], folder)
        elif shutil.which(_PROGRAMS[kind][0]):
            messages = _run([*_PROGRAMS[kind], "-o", "all", "source"], folder)
            _run(["hfst-split", "--extension=.hfst", "all"], folder)
            for path in folder.glob("*.hfst"):
                _run(["hfst-fst2fst", "-b", "-t", "-o", f"{path.stem}.fst", path.name], folder)
        else:
            raise AutomataError("this needs HFST: its programs, or up to Python 3.12 the package hfst")
        if not (paths := sorted(folder.glob("*.fst"), key=lambda path: int(path.stem))):
            raise HfstError(messages)
        return [pynini.Fst.read(str(path)) for path in paths], messages


def _run(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise HfstError(done.stdout + done.stderr)
    return done.stdout + done.stderr
