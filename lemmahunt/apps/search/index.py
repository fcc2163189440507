"""Answers queries from an index, closest hits first."""

import json
import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Self

from lemmahunt.apps.search.families import root_of
from lemmahunt.apps.search.query import Fits, Hit, Query, Rank, Term
from lemmahunt.apps.search.store import LINE_BITS, Setup, Store, fingerprint, is_stream, stamp, unpacked
from lemmahunt.apps.search.update import refresh
from lemmahunt.apps.search.words import WordReader
from lemmahunt.automata.tables import language_name
from lemmahunt.errors import ModelError
from lemmahunt.read.passages import LabelledNumber
from lemmahunt.read.streams import source_name

_SPAN = struct.Struct("<2I")
_COUNT = "SELECT count(*) FROM lines"
_LINES = "SELECT id, text, lines.types, spans, number, label FROM postings JOIN lines ON id = postings.rowid"


class Index:
    """An index that `update_index` has made, as it was when opened. Close it, or use it in a `with` block.

    `lang` and `user_words` default to those that it was built with; others raise `ModelError`. If the grammar or a
    word list has changed since, the stored text is first analysed again: `progress` is then called for each line,
    and without it a terminal shows a bar.
    """

    def __init__(
        self,
        path: Path | str,
        *,
        lang: str | None = None,
        user_words: Sequence[Path | str] | None = None,
        progress: Callable[[], object] | None = None,
    ) -> None:
        self._store = store = Store(Path(path), create=False)
        self._source = cache(self._find_source)
        try:
            with store.explained():
                setup = store.setup()
            if setup is None:
                raise ModelError(f"the index {path} was never finished; run 'index' again")
            if lang and language_name(lang) != setup.lang:
                raise ModelError(f"the index {path} is for the language '{setup.lang}', not '{lang}'")
            files = setup.word_files if user_words is None else list(map(Path, user_words))
            if (current := fingerprint(setup.lang, files)) != setup.fingerprint:
                if _contents(files) != _contents(setup.word_files):
                    raise ModelError(f"the index {path} was built with other word lists; run 'index' with these")
                self._refresh(setup._replace(fingerprint=current), progress)
            with store.explained():
                store.database.execute("BEGIN")
                store.setup()  # the first read fixes what this object sees
            self.word_files, self._reader = files, WordReader(setup.lang, files)
        except BaseException:
            self.close()
            raise

    def _refresh(self, setup: Setup, progress: Callable[[], object] | None) -> None:
        from tqdm import tqdm

        with self._store.explained():
            title, lines = f"updating {self._store.path} for a new grammar", self._store.value(_COUNT)
            with tqdm(None, title, lines, unit=" lines", disable=True if progress else None, leave=False) as bar:
                refresh(self._store, setup, progress or bar.update)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Release the file."""
        self._store.database.close()

    def sources(self) -> list[str]:
        """The names of the files, as hits give them."""
        with self._store.unpacking():
            return [self._shown(name) for (name,) in self._store.database.execute("SELECT path FROM files ORDER BY id")]

    def stale_files(self) -> list[Path]:
        """The files that have changed or gone since they were indexed, or that an update did not get to."""
        with self._store.unpacking():
            rows = self._store.database.execute("SELECT path, stamp FROM files")
            files = [(self._store.located(name), old.partition("/")[0]) for name, old in rows if not is_stream(name)]
        return [path for path, old in files if stamp(path) != old]

    def search(
        self, query: str, *, lemma: bool = False, any_prefix: bool = False, in_order: bool = False
    ) -> Iterator[Hit]:
        """The hits by rank, and within a rank by file and line. They are fetched as they are asked for.

        With `in_order` they come as they stand in the files. The other options are those of `Searcher.search`.
        """
        return self._hits(Query(query, self._reader, lemma, any_prefix), in_order)

    def _hits(self, query: Query, in_order: bool) -> Iterator[Hit]:
        with self._store.unpacking():
            fitting, closer = self._fitting_types(query), ""
            for rank in [max(Rank)] if in_order else Rank:
                wanted = _all_of(_expression(term, place, fitting, rank) for place, term in enumerate(query.terms))
                if wanted and wanted != closer:
                    yield from self._lines(f"({wanted}) NOT ({closer})" if closer else wanted, query, fitting)
                    closer = wanted

    def _fitting_types(self, query: Query) -> dict[str, Fits]:
        clues = {clue for term in query.terms for clue in (term.spelling, *term.lemmas, *chain(*term.spellings))}
        clues.update(root_of(atom) for term in query.terms for atoms in term.wanted for atom in atoms)
        rows = self._store.database.execute(
            "SELECT id, word FROM types WHERE id IN"
            " (SELECT type FROM clues WHERE clue IN (SELECT value FROM json_each(?)))",
            [json.dumps(list(clues))],
        )
        return {str(number): fits for number, word in rows if (fits := query.fits(unpacked(word)))}

    def _lines(self, expression: str, query: Query, fitting: dict[str, Fits]) -> Iterator[Hit]:
        for key, text, types, spans, number, label in self._store.database.execute(
            f"{_LINES} WHERE postings MATCH ? ORDER BY postings.rowid", [expression]
        ):
            words = [(place, fitting[word]) for place, word in enumerate(types.split()) if word in fitting]
            if match := query.match(words):
                found = tuple([_SPAN.unpack_from(spans, place * _SPAN.size) for place in match[1]])
                file, count = divmod(key, 1 << LINE_BITS)
                line = LabelledNumber(number, label) if label else number or count
                yield Hit(self._source(file), line, str.__str__(text), found, match[0])

    def _find_source(self, file: int) -> str:
        return self._shown(self._store.database.execute("SELECT path FROM files WHERE id = ?", [file]).fetchone()[0])

    def _shown(self, name: bytes) -> str:
        if is_stream(name):
            return f"<stdin {name[1:].decode()}>" if name[1:] else source_name(None)
        return source_name(self._store.located(name))


def _contents(files: Sequence[Path]) -> list[bytes | None]:
    return [path.read_bytes() if path.is_file() else None for path in files]


def _expression(term: Term, place: int, fitting: dict[str, Fits], rank: Rank) -> str:
    """An FTS5 query for the lines that answer one term at this rank or better. It holds only numbers of types."""
    fits = {number: fit for number, fits in fitting.items() if (fit := fits[place]) and fit.rank <= rank}
    options = [number for number, fit in fits.items() if not fit.atoms]
    for atoms in term.wanted if rank is Rank.APART else ():
        if each := _all_of(" OR ".join(n for n, fit in fits.items() if atom in fit.atoms) for atom in sorted(atoms)):
            options.append(f"({each})")
    return " OR ".join(options)


def _all_of(expressions: Iterable[str]) -> str:
    """Empty stands for a query that no line answers."""
    parts = list(expressions)
    return " AND ".join(f"({part})" for part in parts) if all(parts) else ""
