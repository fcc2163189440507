"""Brings an index up to date with its files. A file changes in the index all at once, or not at all."""

import sqlite3
import struct
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from lemmahunt.apps.search.store import LINE_BITS, STANDARD_INPUT, Setup, Store, clues, fingerprint, packed, stamp
from lemmahunt.apps.search.words import Key, WordReader
from lemmahunt.automata.tables import language_name
from lemmahunt.errors import InputError
from lemmahunt.read.decoding import codec_name, read_lines
from lemmahunt.read.folders import list_files
from lemmahunt.write.protected import protecting, refuse_protected

_CACHED_TYPES = 200_000
_COMMIT_SECONDS = 1.0
"""Small files share a transaction, since each commit waits for the disk."""
_SIDE_FILES = ("", "-wal", "-shm", "-journal")


class Update(NamedTuple):
    """What an update did, counted in files."""

    indexed: int
    unchanged: int
    removed: int
    faults: list[str]
    """Why files could not be read. Such a file stays in the index as it was."""


def update_index(
    index: Path | str,
    paths: Iterable[Path | str | None] = (),
    *,
    lang: str | None = None,
    user_words: Sequence[Path | str] | None = None,
    encoding: str | None = None,
    progress: Callable[[], object] = lambda: None,
) -> Update:
    """Add files and folders to an index, which is made if need be; `None` is standard input.

    All that was added earlier is looked at too: changed files are read again, and those that are gone are dropped.
    `lang` and `user_words` default to those of the last update. `progress` is called for each line.
    """
    roots = [None if path is None else Path(path) for path in paths]
    for root in roots:
        if root and not root.is_file() and not root.is_dir():
            problem = "give - to index a stream" if root.exists() else "No such file or directory"
            raise InputError(f"cannot read {root}: {problem}")
    encoding = encoding and codec_name(encoding)
    # SQLite refuses any other file, but takes one of a byte or none for a new database.
    is_blank = Path(index).is_file() and Path(index).stat().st_size <= 1
    with protecting([*roots, *map(Path, user_words or ())] if is_blank else []):
        refuse_protected(Path(index))
    store = Store(Path(index), create=True)
    try:
        with store.explained(), _open_to_readers(store.database):
            old = store.setup() or Setup("de", [], "")
            files = old.word_files if user_words is None else list(map(Path, user_words))
            setup = Setup(language_name(lang or old.lang), files, fingerprint(lang or old.lang, files))
            return _Updater(store, setup, progress).run(roots, encoding, setup.fingerprint != old.fingerprint)
    finally:
        store.database.close()


def refresh(store: Store, setup: Setup, progress: Callable[[], object]) -> None:
    """Analyse the stored text with today's grammar. An index that cannot be written to is refreshed in a copy."""

    def analyse() -> None:
        with store.transaction():
            if (old := store.setup()) and old.fingerprint != setup.fingerprint:  # or another process was faster
                _Updater(store, setup, progress).analyse_again()
                store.save_setup(setup)

    try:
        with _open_to_readers(store.database):
            analyse()
    except sqlite3.OperationalError:
        store.make_private()
        analyse()


@contextmanager
def _open_to_readers(database: sqlite3.Connection) -> Iterator[None]:
    """A write-ahead log lets searches go on meanwhile. Afterwards the index is one file, fit for a read-only disk."""
    database.execute("PRAGMA journal_mode = WAL")
    try:
        yield
    finally:
        with suppress(sqlite3.OperationalError):
            database.execute("PRAGMA busy_timeout = 0")
            database.execute("PRAGMA journal_mode = DELETE")


class _Updater:
    def __init__(self, store: Store, setup: Setup, progress: Callable[[], object]) -> None:
        self._store, self._setup, self._progress = store, setup, progress
        self._execute = store.database.execute
        self._type_number = lru_cache(_CACHED_TYPES)(self._find_type_number)

    @cached_property
    def _reader(self) -> WordReader:
        return WordReader(self._setup.lang, self._setup.word_files)

    def run(self, roots: Sequence[Path | None], encoding: str | None, is_new_grammar: bool) -> Update:
        store, faults, indexed = self._store, [], 0
        with store.transaction():
            if is_new_grammar:
                self.analyse_again()
            store.save_setup(self._setup)
            named = [(store.name(root), encoding) for root in roots if root]
            store.database.executemany(
                "INSERT INTO roots VALUES (?, ?) ON CONFLICT DO UPDATE SET encoding = ifnull(?2, encoding)", named
            )
            wanted = self._wanted_files()
            stamps = dict(self._execute("SELECT path, stamp FROM files"))
            gone = stamps.keys() - wanted.keys() - {STANDARD_INPUT}
            for name in gone:
                self._clear(name)
                self._execute("DELETE FROM files WHERE path = ?", [name])
            # A file is entered before it is read, so that a search can tell what a killed run has left undone.
            store.database.executemany("INSERT OR IGNORE INTO files(path, stamp) VALUES (?, '?')", zip(wanted))
        jobs = [(name, *file) for name, file in wanted.items() if stamps.get(name) != _stamp(*file)]
        unchanged = len(wanted) - len(jobs)
        pending = [*jobs, *[(STANDARD_INPUT, None, encoding)] * (None in roots)][::-1]
        while pending:
            with store.transaction():
                deadline = time.monotonic() + _COMMIT_SECONDS
                while pending and time.monotonic() < deadline:
                    if fault := self._try_file(*pending.pop()):
                        faults.append(fault)
                    else:
                        indexed += 1
        return Update(indexed, unchanged, len(gone), faults)

    def _wanted_files(self) -> dict[bytes, tuple[Path, str | None]]:
        store = self._store
        wanted: dict[bytes, tuple[Path, str | None]] = {}
        own = {store.name(Path(f"{store.path}{suffix}")) for suffix in _SIDE_FILES}
        for name, encoding in self._execute("SELECT path, encoding FROM roots ORDER BY rowid").fetchall():
            root = store.located(name)
            try:
                members = list_files([root])
            except InputError:  # the root is gone or empty, and may fill again
                continue
            wanted |= {store.name(member.path): (member.path, encoding) for member in members if member.path}
        return {name: file for name, file in wanted.items() if name not in own}

    def _try_file(self, name: bytes, path: Path | None, encoding: str | None) -> str | None:
        reader = self._reader
        self._execute("SAVEPOINT file")
        try:
            # The stamp is taken first, so that a change during the reading shows next time.
            self._execute(
                "INSERT INTO files(path, stamp) VALUES (?, ?) ON CONFLICT DO UPDATE SET stamp = ?2",
                [name, _stamp(path, encoding) if path else ""],
            )
            first = self._clear(name)
            for number, line in enumerate(read_lines(path, encoding), 1):
                self._add_line(first + number, line, reader)
        except (InputError, OSError) as error:
            self._execute("ROLLBACK TO file")
            self._type_number.cache_clear()
            return f"cannot read {path}: {error.strerror}" if isinstance(error, OSError) else str(error)
        finally:
            if self._store.database.in_transaction:
                self._execute("RELEASE file")
        return None

    def _clear(self, name: bytes) -> int:
        """Drop the lines of a file, and return the id that they count from."""
        first = (self._store.value("SELECT id FROM files WHERE path = ?", name) or 0) << LINE_BITS
        span = [first, first + (1 << LINE_BITS) - 1]
        self._execute(
            "INSERT INTO postings(postings, rowid, types) SELECT 'delete', id, types FROM lines"
            " WHERE id BETWEEN ? AND ?",
            span,
        )
        self._execute("DELETE FROM lines WHERE id BETWEEN ? AND ?", span)
        return first

    def _add_line(self, number: int, line: str, reader: WordReader) -> None:
        if tokens := list(reader.keys(line)):
            types = " ".join([self._type_number(key) for _, key in tokens])
            spans = struct.pack(f"<{2 * len(tokens)}I", *[edge for token, _ in tokens for edge in token[1:]])
            self._execute("INSERT INTO lines VALUES (?, ?, ?, ?)", [number, line, types, spans])
            self._execute("INSERT INTO postings(rowid, types) VALUES (?, ?)", [number, types])
        self._progress()

    def _find_type_number(self, key: Key) -> str:
        number = self._store.value("SELECT id FROM types WHERE form = ? AND initial = ? AND particle = ?", *key)
        if number is None:
            word = self._reader.word(key)
            number = self._execute("INSERT INTO types VALUES (NULL, ?, ?, ?, ?)", [*key, packed(word)]).lastrowid
            self._store.database.executemany("INSERT INTO clues VALUES (?, ?)", [(c, number) for c in clues(word)])
        return str(number)

    def analyse_again(self) -> None:
        """The index holds its text, so another grammar needs no file, and what came from a stream is kept."""
        reader = self._reader
        self._execute("INSERT INTO postings(postings) VALUES ('delete-all')")
        self._execute("CREATE TEMP TABLE texts AS SELECT id, text FROM lines")
        for table in ("lines", "types", "clues"):
            self._execute(f"DELETE FROM {table}")
        for number, line in self._execute("SELECT id, text FROM texts"):
            self._add_line(number, line, reader)
        self._execute("DROP TABLE texts")


def _stamp(path: Path, encoding: str | None) -> str:
    return f"{stamp(path)}/{encoding or ''}"
