"""Runs build steps whose inputs have changed. Content decides, so a fresh checkout time rebuilds nothing."""

import fcntl
import hashlib
import json
import multiprocessing
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from lemmahunt.automata.store import FORMAT, MANIFEST, checksum, forget
from lemmahunt.compile.workshop import Workshop

_PACKAGE = Path(__file__).parents[1]
_SHARED_CODE = ("automata/assemble.py", "automata/flat.py", "automata/keyed.py", "compile/engines.py")
_WORKERS = 2
"""More would pass 4 GB."""


class Step(NamedTuple):
    """A step is left out for a language that lacks its first source or, if it has none, the first file it needs."""

    name: str
    run: Callable[[Workshop], None]
    sources: Sequence[str]
    """Patterns from the checkout, with `{lang}`."""
    needs: Sequence[str] = ()
    """Patterns for the files of earlier steps."""
    code: Sequence[str] = ()
    """Patterns in the package for code that shapes the result, besides the module of `run`."""
    beside: bool = False
    """Whether it may run at the same time as the step before."""


def run_steps(steps: Sequence[Step], shop: Workshop) -> None:
    shop.finished.mkdir(parents=True, exist_ok=True)
    with (shop.finished / "lock.work").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        manifest = _read_manifest(shop.built(MANIFEST))
        for wave in _waves(steps):
            stale = [(step, stamp) for step in wave if (stamp := _stamp_if_stale(step, shop, manifest))]
            for (step, stamp), (scratch, seconds) in zip(
                stale, _run_all([step for step, _ in stale], shop), strict=True
            ):
                files = sorted(path.name for path in scratch.iterdir())
                manifest["checksums"] |= {name: checksum(scratch / name) for name in files}
                manifest["steps"][step.name] = {"stamp": stamp, "files": files}
                (scratch / MANIFEST).write_text(json.dumps(manifest, sort_keys=True), encoding="utf-8")
                for name in [*files, MANIFEST]:
                    (scratch / name).replace(shop.built(name))
                scratch.rmdir()
                forget()
                print(f"{shop.lang}: {step.name} ({seconds:.0f} s)", file=sys.stderr)


def _waves(steps: Sequence[Step]) -> list[list[Step]]:
    waves: list[list[Step]] = []
    for step in steps:
        if not (step.beside and waves):
            waves.append([])
        waves[-1].append(step)
    return waves


def _stamp_if_stale(step: Step, shop: Workshop, manifest: dict[str, Any]) -> str | None:
    folder, patterns = (shop.checkout, step.sources) if step.sources else (shop.finished, step.needs)
    if not any(folder.glob(patterns[0].format(lang=shop.lang))):
        return None
    stamp, last = _stamp(step, shop), manifest["steps"].get(step.name)
    is_fresh = last and last["stamp"] == stamp and all(_intact(shop, name, manifest) for name in last["files"])
    return None if is_fresh else stamp


def _run_all(steps: Sequence[Step], shop: Workshop) -> Iterator[tuple[Path, float]]:
    if len(steps) < 2:
        yield from (_run(step, shop) for step in steps)
        return
    with ProcessPoolExecutor(_WORKERS, multiprocessing.get_context("fork")) as pool:
        yield from pool.map(_run, steps, [Workshop(shop.checkout, shop.lang, shop.finished)] * len(steps))


def _run(step: Step, shop: Workshop) -> tuple[Path, float]:
    start, shop.scratch = time.monotonic(), shop.finished / f"{step.name}.scratch"
    shutil.rmtree(shop.scratch, ignore_errors=True)
    shop.scratch.mkdir()
    step.run(shop)
    return shop.scratch, time.monotonic() - start


def _read_manifest(path: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] == FORMAT:
            return {key: manifest[key] for key in ("format", "checksums", "steps")}
    except (OSError, ValueError, KeyError, TypeError):
        pass
    for old in path.parent.iterdir():
        if old.suffix in (".fst", ".sqlite", ".flat", ".keyed"):  # another format's, and hundreds of megabytes
            old.unlink()
    return {"format": FORMAT, "checksums": {}, "steps": {}}


def _intact(shop: Workshop, name: str, manifest: dict[str, Any]) -> bool:
    return shop.built(name).is_file() and checksum(shop.built(name)) == manifest["checksums"].get(name)


def _stamp(step: Step, shop: Workshop) -> str:
    paths = [Path(step.run.__code__.co_filename), *(_PACKAGE / name for name in _SHARED_CODE)]
    for folder, patterns in ((shop.checkout, step.sources), (shop.finished, step.needs), (_PACKAGE, step.code)):
        for pattern in patterns:
            paths += sorted(
                path for path in folder.glob(pattern.format(lang=shop.lang)) if path.is_file() and path.name != MANIFEST
            )
    return hashlib.sha256(repr([(path.name, checksum(path)) for path in paths]).encode()).hexdigest()
