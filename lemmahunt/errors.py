"""The errors that users can cause and mend. The command line prints them as one line, with exit status 2."""

import sys
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

_CHECKOUT = Path(__file__).parents[1]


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


def exit_status(work: Callable[[], object]) -> int:
    """Runs a program of the Makefile, and gives 0, or 2 after a line that names the cause."""
    try:
        work()
    except (LemmahuntError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    return 0


def require_extra(extra: str, purpose: str, *modules: str, error: type[BaseException] = InputError) -> None:
    """Unless all these modules are there, raise an error with the command that installs the extra."""
    if missing := [name for name in modules if not find_spec(name)]:
        needed = " and ".join(missing)
        raise error(f"{purpose} needs {needed}, from the extra '{extra}': {_install_command(extra)}")


def _install_command(extra: str) -> str:
    """It names this very Python, since the `pip` on the PATH may be another's."""
    import shlex
    import shutil

    if find_spec("pip"):
        installer = [sys.executable, "-m", "pip", "install"]
    elif shutil.which("uv"):
        installer = ["uv", "pip", "install", "--python", sys.executable]
    else:
        installer = ["pip", "--python", sys.executable, "install"]
    # An installed wheel meets the requirement itself, so only the extra's packages are fetched.
    is_checkout = (_CHECKOUT / "pyproject.toml").is_file() and (_CHECKOUT / "lexc").is_dir()
    words = [*installer, *(["-e", f"{_CHECKOUT}[{extra}]"] if is_checkout else [f"lemmahunt[{extra}]"])]
    if sys.platform == "win32":
        return " ".join(f'"{word}"' if " " in word or "[" in word else word for word in words)
    return shlex.join(words)
