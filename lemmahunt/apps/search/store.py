"""The file of an index: an SQLite database with a format version and a fingerprint of the grammar behind it."""

import hashlib
import json
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from lemmahunt.apps.search.families import root_of
from lemmahunt.apps.search.words import Sense, Word
from lemmahunt.automata.store import checksums
from lemmahunt.errors import InputError, ModelError
from lemmahunt.propose import frequent

FORMAT = 1
LINE_BITS = 32
"""The id of a line is that of its file, shifted by this much, plus the line's number."""
_APPLICATION = int.from_bytes(b"LHix", "big")
_WAIT_SECONDS = 5

# The full-text table sees a line as the numbers of its word types. A query first finds the types that fit it, so
# the parts of a compound are known to lie in one word, and no word is analysed twice.
_SCHEMA = (
    "CREATE TABLE settings(name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    "CREATE TABLE roots(path BLOB PRIMARY KEY, encoding TEXT)",
    "CREATE TABLE files(id INTEGER PRIMARY KEY, path BLOB UNIQUE NOT NULL, stamp TEXT NOT NULL)",
    "CREATE TABLE types(id INTEGER PRIMARY KEY, form TEXT, initial INT, particle TEXT, word TEXT,"
    " UNIQUE(form, initial, particle))",
    "CREATE TABLE clues(clue TEXT, type INT, PRIMARY KEY(clue, type)) WITHOUT ROWID",
    "CREATE TABLE lines(id INTEGER PRIMARY KEY, text TEXT, types TEXT, spans BLOB)",
    "CREATE VIRTUAL TABLE postings USING fts5(types, content=lines, content_rowid=id, detail=none, columnsize=0)",
    f"PRAGMA application_id = {_APPLICATION}",
    f"PRAGMA user_version = {FORMAT}",
)
STANDARD_INPUT = b"-"


class Setup(NamedTuple):
    """What an index was built with."""

    lang: str
    word_files: list[Path]
    fingerprint: str


class Store:
    def __init__(self, path: Path, create: bool) -> None:
        self.path = path
        self._folder = path.resolve().parent
        if not create and not path.is_file():
            raise InputError(f"there is no index {path}; make it with the command 'index'")
        with self.explained():
            self.database = sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)
            try:
                self._check(create)
            except BaseException:
                self.database.close()
                raise

    def _check(self, create: bool) -> None:
        if create and not self.value("SELECT count(*) FROM sqlite_master"):
            with self.transaction():
                for statement in _SCHEMA:
                    self.database.execute(statement)
        if self.value("PRAGMA application_id") != _APPLICATION:
            raise ModelError(f"{self.path} is not a search index")
        if (version := self.value("PRAGMA user_version")) != FORMAT:
            raise ModelError(f"the index {self.path} has format {version}; this release reads {FORMAT}")

    def make_private(self) -> None:
        """Go on with a temporary copy, which SQLite removes when it is closed."""
        with closing(self.database) as shared:
            self.database = sqlite3.connect("", isolation_level=None)
            shared.backup(self.database)

    def value(self, query: str, *arguments: object) -> int | None:
        """The number that a query selects, if any."""
        row = self.database.execute(query, arguments).fetchone()
        return row[0] if row else None

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turns SQLite's errors into ones that name the index and the remedy."""
        try:
            yield
        except sqlite3.DatabaseError as error:
            name = getattr(error, "sqlite_errorname", "")
            if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
                raise InputError(f"the index {self.path} is being updated by another process") from None
            if name.startswith("SQLITE_NOTADB"):
                raise ModelError(f"{self.path} is not a search index") from None
            if name.startswith("SQLITE_CORRUPT"):
                raise ModelError(f"the index {self.path} is damaged; delete it and run 'index' again") from None
            raise InputError(f"cannot use the index {self.path}: {error}") from None

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.database.execute("BEGIN IMMEDIATE")
        with self.database:
            yield

    def setup(self) -> Setup | None:
        row = self.database.execute("SELECT value FROM settings WHERE name = 'setup'").fetchone()
        if not row:
            return None
        lang, names, fingerprint = json.loads(row[0])
        return Setup(lang, [self.located(os.fsencode(name)) for name in names], fingerprint)

    def save_setup(self, setup: Setup) -> None:
        names = [os.fsdecode(self.name(path)) for path in setup.word_files]
        value = json.dumps([setup.lang, names, setup.fingerprint])
        self.database.execute("INSERT OR REPLACE INTO settings VALUES ('setup', ?)", [value])

    def name(self, path: Path) -> bytes:
        """Paths are kept relative to the index, so that both can move together."""
        if (whole := path.resolve()).drive != self._folder.drive:
            return os.fsencode(whole)
        return os.fsencode(f"./{Path(os.path.relpath(whole, self._folder)).as_posix()}")

    def located(self, name: bytes) -> Path:
        """A stored path, relative to the working directory if it lies below it."""
        path = Path(os.path.normpath(self._folder / os.fsdecode(name)))
        return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def fingerprint(lang: str, word_files: Sequence[Path]) -> str:
    """Changes with all that a word's readings depend on, and with a user's word lists."""
    edits = sorted(item for item in checksums(lang).items() if item[0].startswith("edit"))
    digest = hashlib.sha256(repr([frequent.stamp(lang), edits]).encode())
    for path in word_files:
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def stamp(path: Path) -> str:
    """Changes when the file does; empty for a file that is gone."""
    try:
        status = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return ""
    return f"{status.st_size} {status.st_mtime_ns}"


def clues(word: Word) -> set[str]:
    """The strings by which a query can come to a word."""
    return {word.spelling}.union(*((s.lemma, *s.members, *map(root_of, s.atoms)) for s in word.senses))


def packed(word: Word) -> str:
    return json.dumps(word, ensure_ascii=False, separators=(",", ":"))


def unpacked(text: str) -> Word:
    spelling, senses = json.loads(text)
    return Word(spelling, tuple(Sense(lemma, tuple(members), tuple(atoms)) for lemma, members, atoms in senses))
