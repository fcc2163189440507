"""Imports the modules that `make` has compiled to C in place of their sources, as long as those are unchanged."""

import json
import os
import sys
import zlib
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path

PACKAGE = Path(__file__).parent
FOLDER = PACKAGE / "extensions"
RECORD = FOLDER / f"sources{EXTENSION_SUFFIXES[0]}.json"
"""For each module, the checksum of what it was made from, its size, and the modules whose layout it knows.

Each Python has a record of its own.
"""
SWITCH = "LEMMAHUNT_UNCOMPILED"
"""An environment variable: unless it is empty, nothing is compiled and nothing compiled is used."""


def source_of(module: str) -> Path:
    return PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")


def extension_of(module: str) -> Path:
    return FOLDER / f"{module}{EXTENSION_SUFFIXES[0]}"


def checksum(module: str) -> int:
    types = source_of(module).with_suffix(".pxd")
    return zlib.crc32(source_of(module).read_bytes() + (types.read_bytes() if types.exists() else b""))


class _Finder:
    def __init__(self, modules: frozenset[str]) -> None:
        self._modules = modules

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return spec_from_file_location(name, extension_of(name)) if name in self._modules else None


def _usable_modules() -> tuple[frozenset[str], str]:
    """A module that has changed takes those with it that know its layout."""
    if os.environ.get(SWITCH):
        return frozenset(), f"uncompiled: {SWITCH} is set"
    try:
        record = json.loads(RECORD.read_bytes())
        current = {module for module, old, size, _ in record if size and _is_current(module, old, size)}
        usable = frozenset(module for module, _, _, known in record if current.issuperset(known))
    except FileNotFoundError:
        return frozenset(), "uncompiled: no C extensions for this Python"
    except (OSError, ValueError, TypeError):
        record, usable = [], frozenset()
    if not usable:
        return usable, "uncompiled: the C extensions are out of date"
    return usable, "compiled" if len(usable) == len(record) else "partly compiled: some C extensions are out of date"


def _is_current(module: str, old: int, size: int) -> bool:
    return checksum(module) == old and extension_of(module).stat().st_size == size


MODULES, STATUS = _usable_modules()


def install() -> None:
    if MODULES:
        sys.meta_path.insert(0, _Finder(MODULES))
