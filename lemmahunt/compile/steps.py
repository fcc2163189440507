"""Runs build steps whose inputs have changed. Content decides, so a fresh checkout time rebuilds nothing."""

import fcntl
import hashlib
import json
import shutil
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lemmahunt.automata.store import FORMAT, MANIFEST, checksum, forget
from lemmahunt.compile.compilation import Compilation

_PACKAGE = Path(__file__).parents[1]
_SHARED_CODE = ("automata/assemble.py", "automata/flat.py", "automata/keyed.py", "compile/engines.py")
_LOCK = "lock.work"


class BuildStep(NamedTuple):
    name: str
    run: Callable[[Compilation], None]
    sources: Callable[[Compilation], Sequence[Path] | None]
    """None leaves the step out."""
    needs: Sequence[str] = ()
    """Patterns for the files of earlier steps."""
    code: Sequence[str] = ()
    """Patterns in the package for code that shapes the result, besides the module of `run`."""
    patch: Callable[[Compilation], bool] | None = None
    """A quicker way to the same results, where only the first of `needs` has changed. It may decline."""


def run_steps(
    steps: Sequence[BuildStep], compilation: Compilation, quick: bool = False, until: str | None = None
) -> None:
    """Unless it is `quick`, a build gives the same bytes whatever was built before."""
    compilation.finished.mkdir(parents=True, exist_ok=True)
    with compilation.built(_LOCK).open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        manifest = _read_manifest(compilation.built(MANIFEST))
        wanted = {step.name: step for step in steps if step.sources(compilation) is not None}
        manifest["steps"] = {name: last for name, last in manifest["steps"].items() if name in wanted}
        names = [step.name for step in steps]
        todo = [wanted[name] for name in names[: names.index(until) + 1 if until else None] if name in wanted]
        _tidy(compilation, manifest)
        for number, step in enumerate(todo, 1):
            _update(step, compilation, manifest, quick, f"[{number}/{len(todo)}]")
        _tidy(compilation, manifest)


def _update(step: BuildStep, compilation: Compilation, manifest: dict[str, Any], quick: bool, count: str) -> None:
    stamps, last = [_stamp(step, compilation, step.needs[skip:]) for skip in (0, 1)], manifest["steps"].get(step.name)
    is_intact = last and all(_intact(compilation, name, manifest) for name in last["files"])
    if is_intact and last["stamps"] == stamps and (quick or not last["patched"]):
        return
    start = time.monotonic()
    compilation.begin(step.name)
    compilation.scratch.mkdir()
    try:
        is_patched = bool(
            quick and step.patch and is_intact and last["stamps"][1] == stamps[1] and step.patch(compilation)
        )
        if not is_patched:
            step.run(compilation)
        files = sorted(path.name for path in compilation.scratch.iterdir())
        manifest["checksums"] |= {name: checksum(compilation.target(name)) for name in files}
        manifest["steps"][step.name] = {
            "stamps": stamps,
            "files": last["files"] if is_patched else files,
            "patched": is_patched,
        }
        for name in files:
            compilation.target(name).replace(compilation.built(name))
        _write_manifest(compilation, manifest)
    finally:
        shutil.rmtree(compilation.scratch)
    print(
        f"{compilation.name}: {step.name} {count} {'patched in ' * is_patched}{time.monotonic() - start:.0f} s",
        file=sys.stderr,
    )


def _tidy(compilation: Compilation, manifest: dict[str, Any]) -> None:
    """Remove what no step has written: the files of another format, of a source that is gone, of a killed run."""
    files = {name for last in manifest["steps"].values() for name in last["files"]}
    if manifest["checksums"].keys() - files:
        manifest["checksums"] = {name: total for name, total in manifest["checksums"].items() if name in files}
        _write_manifest(compilation, manifest)
    for path in compilation.finished.iterdir():
        if path.suffix == ".scratch":
            shutil.rmtree(path)
        elif path.suffix in (".fst", ".sqlite", ".flat", ".keyed", ".work") and path.name not in (*files, _LOCK):
            path.unlink()


def _read_manifest(path: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] == FORMAT and all("stamps" in last for last in manifest["steps"].values()):
            return {key: manifest[key] for key in ("format", "checksums", "steps")}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        pass
    return {"format": FORMAT, "checksums": {}, "steps": {}}


def _write_manifest(compilation: Compilation, manifest: dict[str, Any]) -> None:
    (unfinished := compilation.built("manifest.work")).write_text(
        json.dumps(manifest, sort_keys=True), encoding="utf-8"
    )
    unfinished.replace(compilation.built(MANIFEST))
    forget()


def _intact(compilation: Compilation, name: str, manifest: dict[str, Any]) -> bool:
    return compilation.built(name).is_file() and checksum(compilation.built(name)) == manifest["checksums"].get(name)


def _stamp(step: BuildStep, compilation: Compilation, needs: Sequence[str]) -> str:
    paths = [Path(step.run.__code__.co_filename), *(step.sources(compilation) or ())]
    for folder, patterns in (compilation.finished, needs), (_PACKAGE, [*_SHARED_CODE, *step.code]):
        paths += [path for pattern in patterns for path in sorted(folder.glob(pattern)) if path.name != MANIFEST]
    return hashlib.sha256(repr([(path.name, checksum(path)) for path in paths]).encode()).hexdigest()
