"""Parts a lexc grammar into stems, which go into a letter tree, and classes, which HFST compiles."""

import marshal
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from lemmahunt.automata.paradigms import entry_key
from lemmahunt.automata.tables import shown
from lemmahunt.automata.tagset import FIRST_LABEL
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.faults import Faults, nearest
from lemmahunt.compile.lexc import END, Lexc, LexcEntry, escaped

Stem = tuple[str, str, str, float]
"""Upper side, lower side, class and weight."""
_START = "Root"
_AFFIXES = "affixes"
_LARGEST_CLASS = 200


def compile_lexc(compilation: Compilation) -> None:
    lexc = Lexc(compilation.sources.lexc, compilation.faults)
    _check_continuations(lexc, compilation.faults)
    compilation.faults.report()
    stems, classes = split_stems(lexc)
    rows = sorted(stem[:4] for stem in stems)
    compilation.target("stems.work").write_bytes(marshal.dumps(rows, 2))
    expressions = [(e.expression, shown(e.path), e.line) for some in classes.values() for e in some if e.expression]
    compilation.write_json(
        "expressions.work", [(text, shown(path), line) for text, path, line in lexc.definitions] + expressions
    )
    compilation.write_json("lexc.work", [lexc.tagset.tags, list(classes), lexc.boundaries, _for_hfst(lexc, classes)])
    _index_entries(stems, compilation.target("entries.sqlite"))


def read_stems(path: Path) -> list[Stem]:
    return list(marshal.loads(path.read_bytes()))


def split_stems(lexc: Lexc) -> tuple[list[LexcEntry], dict[str, Sequence[LexcEntry]]]:
    """The entries that start a word, and the classes: all lexicons that these lead to, or that stand in `affixes/`."""
    classes: dict[str, Sequence[LexcEntry]] = {}

    def starting(name: str, trail: tuple[str, ...]) -> Iterator[LexcEntry]:
        for entry in lexc.lexicons[name]:
            following = entry.continuation
            if following != END and following not in lexc.lexicons:
                continue
            if entry.expression:
                classes[own := f"expression.{len(classes)}"] = [entry]
                yield entry._replace(continuation=own, weight=0.0, expression="")
            elif following in (END, name, *trail) or _is_affix(lexc, following) or _is_stem(lexc, entry, bool(trail)):
                yield entry
            elif entry.upper or entry.lower or entry.weight:
                for e in starting(following, (*trail, name)):
                    sides = entry.upper + e.upper, entry.lower + e.lower
                    yield LexcEntry(
                        *sides, e.continuation, round(entry.weight + e.weight, 2), e.path, e.line, e.expression
                    )
            else:
                yield from starting(following, (*trail, name))

    stems = list(starting(lexc.root, ()))
    named = {entry.continuation for entry in (*stems, *(some[0] for some in classes.values()))}
    used = _reached(lexc, named | {name for name in lexc.lexicons if _is_affix(lexc, name)})
    return stems, {name: entries for name, entries in lexc.lexicons.items() if name in used} | classes


def _is_stem(lexc: Lexc, entry: LexcEntry, is_below_root: bool) -> bool:
    """In the root, letters that lead to a large lexicon are a prefix."""
    if is_below_root:
        return bool(entry.upper or entry.lower)
    return bool(entry.lower) and len(lexc.lexicons[entry.continuation]) <= _LARGEST_CLASS


def _is_affix(lexc: Lexc, name: str) -> bool:
    return name in lexc.places and lexc.places[name][0].parent.name == _AFFIXES


def _reached(lexc: Lexc, names: set[str]) -> set[str]:
    reached: set[str] = set()
    while names := (names & lexc.lexicons.keys()) - reached:
        reached |= names
        names = {entry.continuation for name in names for entry in lexc.lexicons[name]}
    return reached


def _check_continuations(lexc: Lexc, faults: Faults) -> None:
    """A class in `affixes/` need not be in use: a user's word list may name it."""
    for entries in lexc.lexicons.values():
        for entry in entries:
            if (name := entry.continuation) != END and name not in lexc.lexicons:
                faults.add(entry.path, entry.line, f"there is no LEXICON {name}{nearest(name, lexc.lexicons)}")
    reached = _reached(lexc, {lexc.root, *(name for name in lexc.lexicons if _is_affix(lexc, name))})
    for name in (name for name, entries in lexc.lexicons.items() if entries and name not in reached):
        faults.add(
            *lexc.places[name], f"no entry leads to LEXICON {name}, so its words are lost{nearest(name, reached)}"
        )


def _for_hfst(lexc: Lexc, classes: dict[str, Sequence[LexcEntry]]) -> str:
    """A grammar that reads the label of a class and goes on as that class. Each symbol is one character."""
    numbers = {END: END} | {name: f"L{number}" for number, name in enumerate(classes) if classes[name]}
    lines = ["Definitions", *(text for text, *_ in lexc.definitions)] if lexc.definitions else []
    lines.append(f"LEXICON {_START}")
    lines += [f"{chr(n)}:0 {numbers[name]} ;" for n, name in enumerate([*classes, END], FIRST_LABEL) if name in numbers]
    for name, entries in classes.items():
        usable = [entry for entry in entries if entry.continuation in numbers]
        lines += [f"LEXICON {numbers[name]}"] if usable else []
        for upper, lower, following, weight, *_, expression in usable:
            data = f"<{expression}>" if expression else f"{escaped(upper)}:{escaped(lower)}"
            lines.append(f'{data} {numbers[following]} "weight: {weight:.2f}" ;')
    return "\n".join(lines) + "\n"


def _index_entries(stems: Sequence[LexcEntry], path: Path) -> None:
    files = {file: number for number, file in enumerate(dict.fromkeys([entry.path for entry in stems]))}
    rows = []
    for number, (upper, lower, name, weight, file, line, _) in enumerate(stems):
        key = entry_key(upper)
        rows.append(
            (
                key,
                number,
                files[file],
                line,
                None if upper == key else upper,
                None if lower == upper else lower,
                name,
                weight,
            )
        )
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript(
            """CREATE TABLE files (number INTEGER PRIMARY KEY, path);
            CREATE TABLE entries (key, number, file, line, upper, lower, class, weight, PRIMARY KEY (key, number))
            WITHOUT ROWID"""
        )
        database.executemany("INSERT INTO files VALUES (?, ?)", [(n, shown(file)) for file, n in files.items()])
        database.executemany("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?)", sorted(rows))
