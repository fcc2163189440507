"""The file of an index: an SQLite database with a format version and a fingerprint of the grammar behind it."""

import hashlib
import json
import os
import sqlite3
import struct
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from lemmahunt.apps.search.families import root_of
from lemmahunt.apps.search.spellings import AccentSpellings
from lemmahunt.apps.search.words import Sense, WordType
from lemmahunt.automata.store import checksums
from lemmahunt.errors import InputError, ModelError
from lemmahunt.propose import frequent
from lemmahunt.write.style import meta_text

FORMAT = 2
OLDEST_SQLITE = (3, 24, 0)
LINE_BITS = 32
"""The id of a line is that of its file, shifted by this much, plus its count in the file."""
_APPLICATION = int.from_bytes(b"LHix", "big")
_WAIT_SECONDS = 5

# The full-text table sees a line as the numbers of its word types. A query first finds the types that fit it, so
# the parts of a compound are known to lie in one word, and no word is analysed twice.
_SCHEMA = (
    "CREATE TABLE settings(name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    "CREATE TABLE roots(path BLOB PRIMARY KEY, encoding TEXT, reading TEXT)",
    "CREATE TABLE files(id INTEGER PRIMARY KEY, path BLOB UNIQUE NOT NULL, stamp TEXT NOT NULL)",
    "CREATE TABLE types(id INTEGER PRIMARY KEY, form TEXT, initial INT, particle TEXT, word TEXT,"
    " UNIQUE(form, initial, particle))",
    "CREATE TABLE clues(clue TEXT, type INT, PRIMARY KEY(clue, type)) WITHOUT ROWID",
    "CREATE TABLE lines(id INTEGER PRIMARY KEY, text TEXT, types TEXT, spans BLOB, number INT, label TEXT)",
    "CREATE VIRTUAL TABLE postings USING fts5(types, content=lines, content_rowid=id, detail=none, columnsize=0)",
    f"PRAGMA application_id = {_APPLICATION}",
    f"PRAGMA user_version = {FORMAT}",
)
_FROM_FORMAT_1 = (
    "ALTER TABLE roots ADD reading TEXT",
    "ALTER TABLE lines ADD number INT",  # where it is null, the count is the number
    "ALTER TABLE lines ADD label TEXT",
    "PRAGMA user_version = 2",
)
STANDARD_INPUT = b"-"
"""The name of the first text that came as a stream. Later ones have their count after it."""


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
        _check_sqlite()
        with self.explained():
            if create or _is_writable(path) or Path(f"{path}-wal").exists():
                self.database = sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)
            else:  # SQLite could not make the files that go with its write-ahead log
                self.database = sqlite3.connect(
                    f"{path.resolve().as_uri()}?immutable=1", isolation_level=None, uri=True
                )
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
        if (version := self.value("PRAGMA user_version")) not in (1, FORMAT):
            raise ModelError(f"the index {self.path} has format {version}; this release reads up to {FORMAT}")
        if create or version == 1:
            try:
                self._upgrade()
            except sqlite3.OperationalError:
                if create:
                    raise
                self.make_private()
                self._upgrade()

    def _upgrade(self) -> None:
        """With a write-ahead log, searches and an update do not wait for each other."""
        self.database.execute("PRAGMA journal_mode = WAL")
        with self.transaction():
            for statement in _FROM_FORMAT_1 if self.value("PRAGMA user_version") == 1 else ():
                self.database.execute(statement)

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
            name = getattr(error, "sqlite_errorname", None) or ""
            if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
                raise InputError(f"the index {self.path} is being updated by another process") from None
            if name.startswith("SQLITE_NOTADB"):
                raise ModelError(f"{self.path} is not a search index") from None
            if name.startswith(("SQLITE_CORRUPT", "SQLITE_ERROR", "SQLITE_CONSTRAINT")) or not name:
                raise self.damaged() from None
            raise InputError(f"cannot use the index {self.path}: {meta_text(str(error))[:200]}") from None
        except UnicodeDecodeError:  # in SQLite's own message about a damaged schema
            raise self.damaged() from None

    @contextmanager
    def unpacking(self) -> Iterator[None]:
        """The same, around code that only takes stored values apart. SQLite has no checksums for them."""
        try:
            with self.explained():
                yield
        except (ValueError, TypeError, LookupError, AttributeError, struct.error):
            raise self.damaged() from None

    def damaged(self) -> ModelError:
        return ModelError(f"the index {self.path} is damaged; delete it and run 'index' again")

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.database.execute("BEGIN IMMEDIATE")
        with self.database:
            yield

    def setup(self) -> Setup | None:
        row = self.database.execute("SELECT value FROM settings WHERE name = 'setup'").fetchone()
        if not row:
            return None
        with self.unpacking():
            lang, names, fingerprint = json.loads(row[0])
            return Setup(lang.strip(), [self.located(os.fsencode(name)) for name in names], fingerprint)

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
        if not isinstance(name, bytes) or b"\0" in name:
            raise self.damaged()
        path = Path(os.path.normpath(self._folder / os.fsdecode(name)))
        return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _check_sqlite() -> None:
    problem = "" if sqlite3.sqlite_version_info >= OLDEST_SQLITE else "is older"
    try:
        with closing(sqlite3.connect("")) as probe:
            probe.executescript("CREATE VIRTUAL TABLE temp.words USING fts5(word); SELECT * FROM json_each('[]')")
    except sqlite3.OperationalError as error:
        problem = problem or f"says: {error}"
    if problem:
        raise InputError(
            f"an index needs SQLite {'.'.join(map(str, OLDEST_SQLITE))} or newer with FTS5 and JSON; this Python's "
            f"SQLite {sqlite3.sqlite_version} {problem}. 'search' works without an index"
        )


def _is_writable(path: Path) -> bool:
    return os.access(path, os.W_OK) and os.access(path.resolve().parent, os.W_OK)


def is_stream(name: bytes) -> bool:
    return isinstance(name, bytes) and name.startswith(STANDARD_INPUT)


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


def clues(word: WordType) -> set[str]:
    """The strings by which a query can come to a word."""
    return {word.spelling}.union(
        *word.own, *word.inner, *((s.lemma, *s.members, *map(root_of, s.atoms)) for s in word.senses)
    )


def packed(word: WordType) -> str:
    return json.dumps(word, ensure_ascii=False, separators=(",", ":"))


def unpacked(text: str) -> WordType:
    spelling, senses, *spellings = json.loads(text)
    known = tuple(Sense(lemma, tuple(members), tuple(atoms)) for lemma, members, atoms in senses)
    return WordType(spelling, known, *(AccentSpellings(*map(tuple, pair)) for pair in spellings))
