"""Brings an index up to date with its files. A file changes in the index all at once, or not at all."""

import json
import sqlite3
import struct
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from lemmahunt.apps.search.store import (
    LINE_BITS,
    STANDARD_INPUT,
    Setup,
    Store,
    clues,
    fingerprint,
    is_stream,
    packed,
    stamp,
)
from lemmahunt.apps.search.words import Key, WordReader
from lemmahunt.automata.tables import language_name
from lemmahunt.errors import InputError
from lemmahunt.read.decoding import codec_name
from lemmahunt.read.folders import list_files
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import prose_lines
from lemmahunt.read.records import InputOptions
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
    reading: InputOptions | None = None,
    progress: Callable[[], object] = lambda: None,
) -> Update:
    """Add files and folders to an index, which is made if need be; `None` adds what is on standard input.

    All that was added earlier is looked at too: changed files are read again, and those that are gone are dropped.
    `lang` and `user_words` default to those of the last update. `reading` says how to read the new paths, and is
    remembered for them. `progress` is called for each line.
    """
    roots = [None if path is None else Path(path) for path in paths]
    for root in roots:
        if root and not root.is_file() and not root.is_dir():
            problem = "give - to index a stream" if root.exists() else "No such file or directory"
            raise InputError(f"cannot read {root}: {problem}")
    reading = reading or InputOptions()
    encoding = encoding or reading.encoding
    reading = replace(reading, encoding=encoding and codec_name(encoding))
    # SQLite refuses any other file, but takes one of a byte or none for a new database.
    is_blank = Path(index).is_file() and Path(index).stat().st_size <= 1
    with protecting([*roots, *map(Path, user_words or ())] if is_blank else []):
        refuse_protected(Path(index))
    store = Store(Path(index), create=True)
    try:
        with store.explained():
            old = store.setup() or Setup("de", [], "")
            files = old.word_files if user_words is None else list(map(Path, user_words))
            setup = Setup(language_name(lang or old.lang), files, fingerprint(lang or old.lang, files))
            return _Updater(store, setup, progress).run(roots, reading, setup.fingerprint != old.fingerprint)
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
        analyse()
    except sqlite3.OperationalError:
        store.make_private()
        analyse()


class _Updater:
    def __init__(self, store: Store, setup: Setup, progress: Callable[[], object]) -> None:
        self._store, self._setup, self._progress = store, setup, progress
        self._execute = store.database.execute
        self._type_number = lru_cache(_CACHED_TYPES)(self._find_type_number)

    @cached_property
    def _reader(self) -> WordReader:
        return WordReader(self._setup.lang, self._setup.word_files)

    def run(self, roots: Sequence[Path | None], reading: InputOptions, is_new_grammar: bool) -> Update:
        store, faults, indexed = self._store, [], 0
        with store.transaction():
            if is_new_grammar:
                self.analyse_again()
            store.save_setup(self._setup)
            store.database.executemany(
                "INSERT INTO roots VALUES (?1, ?2, ?3) ON CONFLICT(path)"
                " DO UPDATE SET encoding = ifnull(?2, encoding), reading = ifnull(?3, reading)",
                [(store.name(root), reading.encoding, _stored(reading)) for root in roots if root],
            )
            wanted = self._wanted_files()
            stamps = dict(self._execute("SELECT path, stamp FROM files"))
            streams = set(filter(is_stream, stamps))
            gone = stamps.keys() - wanted.keys() - streams
            for name in gone:
                self._clear(name)
                self._execute("DELETE FROM files WHERE path = ?", [name])
            # A file is entered before it is read, so that a search can tell what a killed run has left undone.
            store.database.executemany("INSERT OR IGNORE INTO files(path, stamp) VALUES (?, '?')", zip(wanted))
        jobs = [(name, *file) for name, file in wanted.items() if stamps.get(name) != _stamp(*file)]
        unchanged = len(wanted) - len(jobs)
        stream = STANDARD_INPUT + (b"%d" % (len(streams) + 1) if streams else b"")
        pending = [*jobs, *[(stream, None, reading)] * (None in roots)][::-1]
        while pending:
            with store.transaction():
                deadline = time.monotonic() + _COMMIT_SECONDS
                while pending and time.monotonic() < deadline:
                    if fault := self._try_file(*pending.pop()):
                        faults.append(fault)
                    else:
                        indexed += 1
        return Update(indexed, unchanged, len(gone), faults)

    def _wanted_files(self) -> dict[bytes, tuple[Path, InputOptions]]:
        store = self._store
        wanted: dict[bytes, tuple[Path, InputOptions]] = {}
        own = {store.name(Path(f"{store.path}{suffix}")) for suffix in _SIDE_FILES}
        for name, encoding, more in self._execute("SELECT * FROM roots ORDER BY rowid").fetchall():
            with store.unpacking():
                root, reading = store.located(name), InputOptions(encoding=encoding, **json.loads(more or "{}"))
            try:
                members = list_files([root])
            except InputError:  # the root is gone or empty, and may fill again
                continue
            wanted |= {store.name(member.path): (member.path, reading) for member in members if member.path}
        return {name: file for name, file in wanted.items() if name not in own}

    def _try_file(self, name: bytes, path: Path | None, reading: InputOptions) -> str | None:
        reader = self._reader
        self._execute("SAVEPOINT file")
        try:
            # The stamp is taken first, so that a change during the reading shows next time.
            self._execute(
                "INSERT INTO files(path, stamp) VALUES (?1, ?2) ON CONFLICT(path) DO UPDATE SET stamp = ?2",
                [name, _stamp(path, reading) if path else ""],
            )
            first = self._clear(name)
            file = InputFile(path, reading, lang=self._setup.lang, needs_field=False)
            for count, (text, number) in enumerate(prose_lines(file), 1):
                self._add_line(first + count, text, int(number), getattr(number, "label", None), reader)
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

    def _add_line(self, key: int, line: str, number: int | None, label: str | None, reader: WordReader) -> None:
        if tokens := list(reader.keys(line)):
            types = " ".join([self._type_number(word) for _, word in tokens])
            spans = struct.pack(f"<{2 * len(tokens)}I", *[edge for token, _ in tokens for edge in token[1:]])
            self._execute("INSERT INTO lines VALUES (?, ?, ?, ?, ?, ?)", [key, line, types, spans, number, label])
            self._execute("INSERT INTO postings(rowid, types) VALUES (?, ?)", [key, types])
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
        self._execute("CREATE TEMP TABLE texts AS SELECT id, text, number, label FROM lines")
        for table in ("lines", "types", "clues"):
            self._execute(f"DELETE FROM {table}")
        for key, line, number, label in self._execute("SELECT * FROM texts"):
            if not isinstance(line, str):
                raise self._store.damaged()
            self._add_line(key, line, number, label, reader)
        self._execute("DROP TABLE texts")


def _stored(reading: InputOptions) -> str | None:
    """All options but the encoding, which has a column of its own."""
    given = {name: value for name, value in asdict(reading).items() if value and name != "encoding"}
    return json.dumps(given) if given else None


def _stamp(path: Path, reading: InputOptions) -> str:
    """Format 1 read every file as plain text. Its stamps lack the last part, so its files are read again."""
    return f"{stamp(path)}/{reading.encoding or ''}/{_stored(reading) or ''}"
