"""Compiles what a speller needs: the Damerau-Levenshtein transducer, learned edit weights, and word pairs."""

import sqlite3
from collections.abc import Iterable, Mapping
from contextlib import closing
from itertools import permutations

import pynini
import pywrapfst

from lemmahunt.automata.edit_rules import WORD_END, WORD_START
from lemmahunt.automata.paths import pair
from lemmahunt.automata.tables import read_table
from lemmahunt.compile.engines import any_string, minimized, save, union
from lemmahunt.compile.workshop import Workshop

ANY = "?"
"""In `edit-weights.tsv`, any letter that has no row of its own."""
EditWeights = Mapping[tuple[str, str], float]
"""By the letters typed and the letters meant."""


def compile_channel(shop: Workshop) -> None:
    for most in (1, 2):
        save(distance(shop.letters, most), shop.target(f"distance-{most}.fst"))
    weights = {}
    for row in read_table(shop.grammars / "learned" / "edit-weights.tsv", 3):
        if row.number(2) <= 0 or row.fields[0] == row.fields[1] == "0":
            raise row.fault("an edit changes something, and its weight is above 0")
        weights[row.fields[0].replace("0", ""), row.fields[1].replace("0", "")] = row.number(2)
    save(channel(weights, shop.letters), shop.target("channel.fst"))
    rows = read_table(shop.grammars / "learned" / "hard-lemmas.tsv", 2)
    save(weighted_words({row.fields[0]: row.number(1) for row in rows}), shop.target("hard-lemmas.fst"))


def compile_pairs(shop: Workshop) -> None:
    rows = []
    for row in read_table(shop.grammars / "learned" / "word-pairs.tsv", 2):
        try:
            others = (other.split("=") for other in row.fields[1].split())
            rows += [(row.fields[0], second, round(10 * float(weight))) for second, weight in others]
        except ValueError:
            raise row.fault("expected WORD=WEIGHT for each word that follows") from None
    with closing(sqlite3.connect(shop.target("pairs.sqlite"))) as database, database:
        database.execute("CREATE TABLE pairs (first, second, tenths, PRIMARY KEY (first, second)) WITHOUT ROWID")
        database.executemany("INSERT OR REPLACE INTO pairs VALUES (?, ?, ?)", rows)


def distance(letters: str, most: int) -> pynini.Fst:
    """Up to `most` insertions, deletions, substitutions and swaps of neighbours, each with the weight 1."""
    # A swap writes nothing until it has read both letters, so it costs no states where it does not fit.
    swaps = (pair(one + other, "") + pair("", other + one) for one, other in permutations(letters, 2))
    edit = minimized(union([*(pair(*sides) for sides in permutations(["", *letters], 2)), *swaps]))
    copy = any_string(letters)
    return minimized(copy + pynini.closure(pair("", "", 1) + edit + copy, 0, most))


def channel(weights: EditWeights, letters: str) -> pynini.Fst:
    """Any number of edits in a word between its edge marks. An edit's last arc, and no other, has its weight."""
    every = {("", letter): weights.get(("", ANY)) for letter in letters}
    every |= {(letter, ""): weights.get((ANY, "")) for letter in letters}
    for one, other in permutations(letters, 2):
        every[one, other] = weights.get((ANY, ANY))
        every[one + other, other + one] = weights.get((ANY * 2, ANY * 2))
    every |= {sides: weight for sides, weight in weights.items() if ANY not in "".join(sides)}
    fst = any_string(letters + WORD_START + WORD_END)
    states: dict[tuple[tuple[str, str], ...], int] = {(): fst.start()}
    for (typed, meant), weight in every.items():
        if weight is None:
            continue
        steps = tuple(_steps(typed, meant))
        for end, (read, written) in enumerate(steps, 1):
            if end < len(steps) and steps[:end] in states:
                continue
            target = fst.start() if end == len(steps) else states.setdefault(steps[:end], fst.add_state())
            arc = pywrapfst.Arc(ord(read), ord(written), weight if end == len(steps) else 0, target)
            fst.add_arc(states[steps[: end - 1]], arc)
    return fst.arcsort()


def _steps(typed: str, meant: str) -> Iterable[tuple[str, str]]:
    length = max(len(typed), len(meant))
    return zip(typed.ljust(length, "\0"), meant.ljust(length, "\0"), strict=True)


def weighted_words(weights: Mapping[str, float]) -> pynini.Fst:
    rows = [(pynini.escape(word), pynini.escape(word), str(weight)) for word, weight in weights.items()]
    return pynini.string_map(rows, input_token_type="utf8", output_token_type="utf8").arcsort()
