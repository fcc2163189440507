"""Compiles what a speller needs: learned edit weights, the lemmas that are often misspelt, and word pairs."""

import sqlite3
from collections.abc import Mapping
from contextlib import closing
from itertools import permutations

from lemmahunt.automata.assemble import letter_tree
from lemmahunt.automata.edits import weighted_edits
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.tables import read_table
from lemmahunt.compile.workshop import Workshop

ANY = "?"
"""In `edit-weights.tsv`, any letter that has no row of its own."""
EditWeights = Mapping[tuple[str, str], float]
"""By the letters typed and the letters meant."""


def compile_channel(shop: Workshop) -> None:
    weights = {}
    for row in read_table(shop.table("learned/edit-weights.tsv"), 3):
        if row.number(2) <= 0 or row.fields[0] == row.fields[1] == "0":
            raise row.fault("an edit changes something, and its weight is above 0")
        weights[row.fields[0].replace("0", ""), row.fields[1].replace("0", "")] = row.number(2)
    shop.save("channel", channel(weights, shop.letters))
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


def channel(weights: EditWeights, letters: str) -> Automaton:
    """Any number of edits in a word between its edge marks."""
    every = {("", letter): weights.get(("", ANY)) for letter in letters}
    every |= {(letter, ""): weights.get((ANY, "")) for letter in letters}
    for one, other in permutations(letters, 2):
        every[one, other] = weights.get((ANY, ANY))
        every[one + other, other + one] = weights.get((ANY * 2, ANY * 2))
    every |= {sides: weight for sides, weight in weights.items() if ANY not in "".join(sides)}
    return weighted_edits({sides: weight for sides, weight in every.items() if weight is not None}, letters, None)


def weighted_words(weights: Mapping[str, float]) -> Automaton:
    return letter_tree([(word, "", weight)] for word, weight in weights.items())
