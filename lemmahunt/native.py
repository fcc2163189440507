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
"""For each compiled module, the checksum of what it was made from. Each Python has a record of its own."""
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
    """All or none, since compiled modules know each other's layout; and if none, why."""
    if os.environ.get(SWITCH):
        return frozenset(), f"{SWITCH} is set"
    try:
        record = json.loads(RECORD.read_bytes())
        if all(checksum(module) == old and extension_of(module).stat().st_size == size for module, old, size in record):
            return frozenset(module for module, *_ in record), ""
    except FileNotFoundError:
        return frozenset(), "no C extensions for this Python"
    except (OSError, ValueError, TypeError):
        pass
    return frozenset(), "the C extensions are out of date"


MODULES, _WHY_NOT = _usable_modules()
STATUS = "compiled" if MODULES else f"uncompiled: {_WHY_NOT}"


def install() -> None:
    if MODULES:
        sys.meta_path.insert(0, _Finder(MODULES))
