"""Finds a Python that can compile the grammars; as a script, it prints that Python's path.

hfst has wheels up to Python 3.12. A newer Python builds with HFST's own programs, or leaves it to an older one.
It runs before anything is installed, and on any Python 3.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

_OLDEST, _LAST_WITH_HFST, _LAST_WITH_PYNINI = (3, 11), (3, 12), (3, 14)
_NAMES = ("python3.12", "python3.11")
_MANAGED = (".pyenv/versions/3.1[12].*/bin", ".local/share/uv/python/cpython-3.1[12].*/bin")
_NONE = (
    "compiling the grammars with Python {}.{} needs {}: install Python 3.12 with its venv module beside it{}, "
    "or use a built wheel"
)


def grammar_python() -> str:
    """Exits with one line if there is none."""
    own = sys.version_info[:2]
    takes_programs = _LAST_WITH_HFST < own <= _LAST_WITH_PYNINI
    if _OLDEST <= own <= _LAST_WITH_HFST or takes_programs and shutil.which("hfst-lexc") and shutil.which("hfst-twolc"):
        return sys.executable
    folders = [*os.get_exec_path(), *(folder for pattern in _MANAGED for folder in sorted(Path.home().glob(pattern)))]
    for path in (Path(folder, name) for name in _NAMES for folder in folders):
        if os.access(path, os.X_OK) and _makes_environments(path):
            return str(path)
    what, other = ("hfst", ", or HFST's programs (Debian: apt install hfst)") if takes_programs else ("another one", "")
    sys.exit(_NONE.format(*own, what, other))


def _makes_environments(python: Path) -> bool:
    """A shim may stand for a version that is not active, and Debian ships the venv module apart."""
    return not subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode


if __name__ == "__main__":
    print(grammar_python())
