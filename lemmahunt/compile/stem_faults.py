"""Faults of entries that show only once the rules are known."""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from lemmahunt.automata.paradigms import entry_key
from lemmahunt.automata.search import best_weight
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.faults import Faults
from lemmahunt.compile.lexc import Lexc
from lemmahunt.compile.stems import Stem
from lemmahunt.compile.symbols import flags_of


def report_barren(compilation: Compilation, stems: Iterable[Stem]) -> None:
    """Name each stem for which the rules allow no form."""
    paradigms, flags = compilation.paradigms, dict.fromkeys(map(ord, flags_of(compilation.tagset)))
    with closing(sqlite3.connect(compilation.built("entries.sqlite"))) as index:
        for upper, lower, name, _ in stems:
            plain = lower.translate(flags) if flags else lower
            for ending in paradigms.endings(name):
                if best_weight(plain + ending, paradigms.rules) is not None:
                    break
            else:
                query = "SELECT path, line FROM entries JOIN files ON file = files.number WHERE key = ? AND class = ?"
                path, line = index.execute(query, [entry_key(upper), name]).fetchone()
                first = next(iter(paradigms.endings(name)), None)
                cause = (
                    "no path of its class ends"
                    if first is None
                    else f"the rules forbid {compilation.tagset.show(plain + first)} and all its other forms"
                )
                compilation.faults.add(
                    Path(path), line, f"{compilation.tagset.show(upper)} {name} generates nothing: {cause}"
                )
    compilation.faults.report()


def place_of(compilation: Compilation, symbol: str) -> tuple[Path, int]:
    """The first entry with a symbol in its underlying form."""
    lexc = Lexc(compilation.sources.lexc, Faults(strict=False))
    entries = (entry for some in lexc.lexicons.values() for entry in some)
    fitting = (
        e for e in entries if symbol in e.lower or compilation.tagset.show(symbol) in e.expression.replace("%", "")
    )
    return next(((entry.path, entry.line) for entry in fitting), (compilation.sources.twolc[0], 1))
