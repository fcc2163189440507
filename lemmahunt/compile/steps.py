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
from lemmahunt.compile.workshop import Workshop

_PACKAGE = Path(__file__).parents[1]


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


def run_steps(steps: Sequence[Step], shop: Workshop) -> None:
    shop.finished.mkdir(parents=True, exist_ok=True)
    with (shop.finished / "lock.work").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        manifest = _read_manifest(shop.built(MANIFEST))
        for step in steps:
            folder, patterns = (shop.checkout, step.sources) if step.sources else (shop.finished, step.needs)
            if not any(folder.glob(patterns[0].format(lang=shop.lang))):
                continue
            stamp, last = _stamp(step, shop), manifest["steps"].get(step.name)
            if last and last["stamp"] == stamp and all(_intact(shop, name, manifest) for name in last["files"]):
                continue
            start = time.monotonic()
            files = _run(step, shop)
            manifest["checksums"] |= {name: checksum(shop.target(name)) for name in files}
            manifest["steps"][step.name] = {"stamp": stamp, "files": files}
            shop.write_json(MANIFEST, manifest)
            for name in [*files, MANIFEST]:
                shop.target(name).replace(shop.built(name))
            shop.scratch.rmdir()
            forget()
            print(f"{shop.lang}: {step.name} ({time.monotonic() - start:.0f} s)", file=sys.stderr)


def _run(step: Step, shop: Workshop) -> list[str]:
    shutil.rmtree(shop.scratch, ignore_errors=True)
    shop.scratch.mkdir()
    step.run(shop)
    return sorted(path.name for path in shop.scratch.iterdir())


def _read_manifest(path: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] == FORMAT:
            return {key: manifest[key] for key in ("format", "checksums", "steps")}
    except (OSError, ValueError, KeyError, TypeError):
        pass
    return {"format": FORMAT, "checksums": {}, "steps": {}}


def _intact(shop: Workshop, name: str, manifest: dict[str, Any]) -> bool:
    return shop.built(name).is_file() and checksum(shop.built(name)) == manifest["checksums"].get(name)


def _stamp(step: Step, shop: Workshop) -> str:
    paths = [Path(step.run.__code__.co_filename)]
    for folder, patterns in ((shop.checkout, step.sources), (shop.finished, step.needs), (_PACKAGE, step.code)):
        for pattern in patterns:
            paths += sorted(
                path for path in folder.glob(pattern.format(lang=shop.lang)) if path.is_file() and path.name != MANIFEST
            )
    return hashlib.sha256(repr([(path.name, checksum(path)) for path in paths]).encode()).hexdigest()
