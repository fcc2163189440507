"""Opens the compiled files of a language, and refuses those that are missing, damaged or of another format."""

import json
import mmap
import os
import sqlite3
import zlib
from functools import cache
from pathlib import Path

from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.keyed import KeyedTable
from lemmahunt.automata.tables import PACK_FILE, is_pack
from lemmahunt.errors import AutomataError, InputError, ModelError

FORMAT = 2
PACK_FORMAT = 1
MANIFEST = "manifest.json"
COMPILED = Path(os.environ.get("LEMMAHUNT_AUTOMATA") or Path(__file__).parent / "compiled")


def checksum(path: Path) -> int:
    total = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            total = zlib.crc32(block, total)
    return total


def languages() -> list[str]:
    return sorted(path.parent.name for path in COMPILED.glob(f"*/{MANIFEST}"))


def folder_of(lang: str) -> Path:
    return Path(lang) if is_pack(lang) else COMPILED / lang


def _remedy(lang: str) -> str:
    return "compile the pack again" if is_pack(lang) else "run make, or install the package again"


def _check_pack(pack: str) -> None:
    try:
        version = json.loads(Path(pack, PACK_FILE).read_bytes())["format"]
    except (OSError, ValueError, KeyError, TypeError):
        raise AutomataError(f"{Path(pack, PACK_FILE)} is damaged: {_remedy(pack)}") from None
    if version != PACK_FORMAT:
        raise ModelError(f"the pack {pack} has format {version}; this release reads {PACK_FORMAT}")


@cache
def checksums(lang: str) -> dict[str, int]:
    if is_pack(lang):
        _check_pack(lang)
    elif not (known := languages()):
        raise AutomataError(f"no compiled automata in {COMPILED}: {_remedy(lang)}")
    elif lang not in known:
        raise InputError(
            f"no automata for the language '{lang}'; there are: {', '.join(known)}, and what 'compile' makes"
        )
    path = folder_of(lang) / MANIFEST
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] != FORMAT:
            raise AutomataError(f"{path} has format {manifest['format']}, not {FORMAT}: {_remedy(lang)}")
        return dict(manifest["checksums"])
    except (OSError, ValueError, KeyError, TypeError):
        raise AutomataError(f"{path} is damaged: {_remedy(lang)}") from None


def has_file(lang: str, name: str) -> bool:
    return name in checksums(lang)


def checked_path(lang: str, name: str) -> Path:
    """The search trusts what it reads, so each file is checked before it is opened."""
    path = folder_of(lang) / name
    if not has_file(lang, name) or not path.is_file():
        raise AutomataError(f"{path} is missing: {_remedy(lang)}")
    if checksum(path) != checksums(lang)[name]:
        raise AutomataError(f"{path} is damaged: {_remedy(lang)}")
    return path


def forget() -> None:
    """Make the next load see a build that this process has just written."""
    for loader in (checksums, read_automaton):
        loader.cache_clear()


def read_text(lang: str, name: str) -> str:
    return checked_path(lang, name).read_text(encoding="utf-8")


@cache
def read_automaton(lang: str, name: str) -> Automaton:
    return Automaton(_mapped(lang, f"{name}.flat"))


def read_keyed(lang: str, name: str) -> KeyedTable:
    return KeyedTable(_mapped(lang, name))


def _mapped(lang: str, name: str) -> mmap.mmap:
    """All processes share one copy of a mapped file, and only of the pages that they use."""
    with checked_path(lang, name).open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def release(data: object) -> None:
    """Give back the pages of a mapped file that has been copied. They come again if they are read."""
    if isinstance(data, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
        data.madvise(mmap.MADV_DONTNEED)


def open_database(lang: str, name: str) -> sqlite3.Connection:
    address = checked_path(lang, f"{name}.sqlite").resolve().as_uri()
    database = sqlite3.connect(f"{address}?immutable=1", uri=True, check_same_thread=False)
    database.execute(f"PRAGMA mmap_size = {1 << 28}")
    return database
