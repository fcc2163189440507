"""Compiles what is known of words beyond their letters: their neighbours, and which are often misspelt."""

import sqlite3
from collections.abc import Mapping
from contextlib import closing

from lemmahunt.automata.assemble import letter_tree
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.tables import read_table
from lemmahunt.compile.workshop import Workshop
from lemmahunt.correct.word_classes import FILE, ClassModel, read_trigrams


def compile_hard_lemmas(shop: Workshop) -> None:
    rows = read_table(shop.table("learned/hard-lemmas.tsv"), 2)
    shop.save("hard-lemmas", weighted_words({row.fields[0]: row.number(1) for row in rows}))


def compile_pairs(shop: Workshop) -> None:
    rows = []
    for row in read_table(shop.table("learned/word-pairs.tsv"), 2):
        try:
            others = (other.split("=") for other in row.fields[1].split())
            rows += [(row.fields[0], second, round(10 * float(weight))) for second, weight in others]
        except ValueError:
            raise row.fault("expected WORD=WEIGHT for each word that follows") from None
    with closing(sqlite3.connect(shop.target("pairs.sqlite"))) as database, database:
        database.execute("CREATE TABLE pairs (first, second, tenths, PRIMARY KEY (first, second)) WITHOUT ROWID")
        database.executemany("INSERT OR REPLACE INTO pairs VALUES (?, ?, ?)", rows)
        # The rarest pair, which a query would have to read the whole table for.
        database.execute(f"PRAGMA user_version = {max((tenths for *_, tenths in rows), default=0)}")


def compile_class_model(shop: Workshop) -> None:
    model = ClassModel.of(read_trigrams(shop.table(FILE)))
    shop.save("class-trigrams", model.automaton)
    shop.write_json("class-weights.json", model.weights)


def weighted_words(weights: Mapping[str, float]) -> Automaton:
    return letter_tree([(word, "", weight)] for word, weight in weights.items())
