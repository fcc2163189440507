"""Compiles what is known of the neighbours of words."""

import sqlite3
from contextlib import closing

from lemmahunt.automata.tables import read_table
from lemmahunt.compile.compilation import Compilation
from lemmahunt.correct.word_classes import FILE, ClassModel, read_trigrams


def compile_pairs(compilation: Compilation) -> None:
    rows = []
    for row in read_table(compilation.table("learned/word-pairs.tsv"), 2):
        try:
            others = (other.split("=") for other in row.fields[1].split())
            rows += [(row.fields[0], second, round(10 * float(weight))) for second, weight in others]
        except ValueError:
            raise row.fault("expected WORD=WEIGHT for each word that follows") from None
    with closing(sqlite3.connect(compilation.target("pairs.sqlite"))) as database, database:
        database.execute("CREATE TABLE pairs (first, second, tenths, PRIMARY KEY (first, second)) WITHOUT ROWID")
        database.executemany("INSERT OR REPLACE INTO pairs VALUES (?, ?, ?)", rows)
        # The rarest pair, which a query would have to read the whole table for.
        database.execute(f"PRAGMA user_version = {max((tenths for *_, tenths in rows), default=0)}")


def compile_class_model(compilation: Compilation) -> None:
    model = ClassModel.of(read_trigrams(compilation.table(FILE)))
    compilation.save("class-trigrams", model.automaton)
    compilation.write_json("class-weights.json", model.weights)
