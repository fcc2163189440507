"""Finds and reads the plain tables in `grammars/`."""

import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from lemmahunt.errors import AutomataError, GrammarError

_PACKAGED = Path(__file__).parent / "grammars"
CHECKOUT = Path(__file__).parents[2]
GRAMMARS = _PACKAGED if _PACKAGED.is_dir() else CHECKOUT / "grammars"
DEFAULTS = GRAMMARS / "default"
PACK_FILE, PACK_TABLES = "pack.json", "tables"


class Row(NamedTuple):
    """The fields of one line, with its place for error messages."""

    fields: list[str]
    path: Path
    line: int

    def fault(self, problem: str) -> GrammarError:
        return GrammarError.at(shown(self.path), self.line, problem)

    def number(self, column: int) -> float:
        try:
            return float(self.fields[column])
        except ValueError:
            raise self.fault(f"'{self.fields[column]}' is not a number") from None


def shown(path: Path) -> str:
    """The path as a grammar writer would type it."""
    return str(path.relative_to(CHECKOUT) if path.is_relative_to(CHECKOUT) else path)


def is_pack(lang: str) -> bool:
    """Whether `lang` is the path of a pack. A language code comes first: `./de` names a pack."""
    return Path(lang, PACK_FILE).is_file() and not (str(lang).isalnum() and (GRAMMARS / lang).is_dir())


def language_name(lang: str) -> str:
    """The name that holds in any working directory."""
    return str(Path(lang).resolve()) if is_pack(lang) else lang


def grammar_path(lang: str, name: str) -> Path:
    return table_in(Path(lang, PACK_TABLES) if is_pack(lang) else GRAMMARS / lang, name)


def table_in(folder: Path, name: str) -> Path:
    """A grammar's own file, or else the default one if there is one."""
    return DEFAULTS / name if not (folder / name).exists() and (DEFAULTS / name).is_file() else folder / name


def read_lines(path: Path) -> list[str]:
    """The lines of a UTF-8 grammar file."""
    try:
        data = path.read_bytes()
        return unicodedata.normalize("NFC", data.decode("utf-8-sig")).replace("\r\n", "\n").split("\n")
    except OSError as error:
        raise AutomataError(f"cannot read {shown(path)}: {error.strerror}") from None
    except UnicodeDecodeError as error:
        raise GrammarError.at(shown(path), data.count(b"\n", 0, error.start) + 1, "not UTF-8") from None


def read_table(path: Path, least: int = 1, most: int | None = None) -> Iterator[Row]:
    """Rows of `least` to `most` tab-separated fields. Blank lines and lines that start with `# ` are skipped."""
    most = most or least
    for number, line in enumerate(read_lines(path), 1):
        if not line.strip() or line == "#" or line.startswith("# "):
            continue
        row = Row(line.split("\t"), path, number)
        if not least <= len(row.fields) <= most:
            wanted = least if least == most else f"{least} to {most}"
            raise row.fault(f"expected {wanted} tab-separated fields, found {len(row.fields)}")
        row.fields.extend([""] * (most - len(row.fields)))
        yield row


class SettingsTable:
    """A table of a name and its values, which are separated by spaces. A name may take several rows."""

    def __init__(self, path: Path, defaults: "SettingsTable | None" = None) -> None:
        self.path = path
        self._rows: dict[str, list[Row]] = {}
        self.words = cache(self._words)
        self.number = cache(self._number)
        for row in read_table(path, 1, 2):
            self._rows.setdefault(row.fields[0], []).append(row)
        if defaults:
            self._rows = defaults._rows | self._rows

    def rows(self, name: str) -> list[Row]:
        return self._rows.get(name, [])

    def _words(self, name: str) -> list[str]:
        return [word for row in self.rows(name) for word in row.fields[1].split()]

    def pairs(self, name: str) -> dict[str, str]:
        """Values written as `key=value`."""
        return {key: value for key, _, value in (word.partition("=") for word in self.words(name))}

    def text(self, name: str) -> str:
        return self._row(name).fields[1]

    def _number(self, name: str) -> float:
        return self._row(name).number(1)

    def _row(self, name: str) -> Row:
        if name not in self._rows:
            raise GrammarError(f"{shown(self.path)}: there is no row '{name}'")
        return self._rows[name][-1]
