"""Compiles what corpora say about word forms: a table by word, and models of letter quintuples."""

import math
from collections import defaultdict
from collections.abc import Iterable

from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.keyed import keyed_bytes
from lemmahunt.automata.listing import words_of
from lemmahunt.automata.search import best_weight
from lemmahunt.automata.tables import Row, read_table
from lemmahunt.compile.compilation import Compilation
from lemmahunt.correct.ngrams import NgramModel
from lemmahunt.read.decoding import read_lines
from lemmahunt.read.token_cleaning import clean_form

LEARNED, FOREIGN, COUNTED = "learned/words.tsv", "learned/foreign-words.tsv", "frequencies.tsv"
_ORDER = 5
_LEAST_CONTEXT = 12
_LONGEST_SIMPLEX = 9
_SAMPLE = 100_000
_SMALLEST_CORPUS = 100_000
"""A short list of counts is taken for the top of a corpus of this size."""


def listed_words(compilation: Compilation) -> dict[str, tuple[float, float | None, int]]:
    """For each word, its weight, the share of its tokens that have a capital, and its cluster."""
    if compilation.table(LEARNED).exists():
        return {
            row.fields[0]: (row.number(1), row.number(2) / 100 if row.fields[2] else None, int(row.fields[3] or 0))
            for row in read_table(compilation.table(LEARNED), 2, 4)
        }
    counts: dict[str, float] = defaultdict(float)
    for number, line in enumerate(read_lines(path) if (path := compilation.table(COUNTED)).exists() else (), 1):
        fields = [field.strip('" ') for field in line.replace(";", "\t").split("\t" if {"\t", ";"} & {*line} else None)]
        fields = line.rsplit(",", 1) if len(fields) == 1 else fields
        if not line.strip() or line.startswith("# ") or number == 1 and not any(map(str.isdigit, line)):
            continue
        row = Row(fields[:2][:: -1 if fields[0].isdigit() else 1], path, number)
        if len(fields) < 2 or not 0 <= row.number(1) < math.inf:
            raise row.fault("expected a word and how often it occurs")
        counts[clean_form(row.fields[0]).lower()] += row.number(1)
    total = sum(counts.values())
    total = max(total, _SMALLEST_CORPUS) if min(counts.values(), default=0) >= 1 else total
    return {word: (round(math.log(total / count), 1), None, 0) for word, count in counts.items() if count and word}


def compile_words(compilation: Compilation) -> None:
    own = {
        word.casefold(): row for word, row in sorted(listed_words(compilation).items(), key=lambda item: -item[1][0])
    }
    foreign = (
        {row.fields[0]: row.number(1) for row in read_table(p, 2)} if (p := compilation.table(FOREIGN)).exists() else {}
    )
    rows = {word: (*own.get(word, (None, None, 0)), foreign.get(word)) for word in {*own, *foreign}}
    compilation.target("words.keyed").write_bytes(keyed_bytes(rows))
    compilation.save("foreign-letters", _letter_model(foreign, compilation.letters))
    if compilation.table(LEARNED).exists():
        compilation.save("letters", _letter_model(own, compilation.letters))


def compile_unlisted_letters(compilation: Compilation) -> None:
    """What a right word looks like that the grammar lacks: mostly a name or a loan. Long ones would be compounds."""
    forms = compilation.automaton("forms")
    if not compilation.table(LEARNED).exists():
        compilation.save("letters", _letter_model(words_of(forms, _SAMPLE), compilation.letters))
        return
    words = (
        line.partition("\t")[0] for line in compilation.table(LEARNED).read_text("utf-8").split("\n") if "\t" in line
    )
    unlisted = [word for word in words if len(word) <= _LONGEST_SIMPLEX and best_weight(word, forms) is None]
    compilation.save("unlisted-letters", _letter_model(unlisted, compilation.letters))


def _letter_model(words: Iterable[str], letters: str) -> Automaton:
    return NgramModel(words, _ORDER, letters, _LEAST_CONTEXT).acceptor()
