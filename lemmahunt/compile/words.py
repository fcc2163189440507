"""Compiles what corpora say about word forms: a table by word, and models of letter quintuples."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from lemmahunt.automata.assemble import Builder
from lemmahunt.automata.edit_rules import WORD_END, WORD_START
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.keyed import keyed_bytes
from lemmahunt.automata.search import best_weight
from lemmahunt.automata.tables import read_table
from lemmahunt.compile.workshop import Workshop

_ORDER = 5
_LEAST_CONTEXT = 12
_LONGEST_SIMPLEX = 9
_DISCOUNT = 0.9


def compile_words(shop: Workshop) -> None:
    own = {
        row.fields[0]: (row.number(1), row.number(2) / 100 if row.fields[2] else None, int(row.fields[3] or 0))
        for row in read_table(shop.grammars / "learned" / "words.tsv", 2, 4)
    }
    path = shop.grammars / "learned" / "foreign-words.tsv"
    foreign = {row.fields[0]: row.number(1) for row in read_table(path, 2)} if path.exists() else {}
    rows = {word: (*own.get(word, (None, None, 0)), foreign.get(word)) for word in {*own, *foreign}}
    shop.target("words.keyed").write_bytes(keyed_bytes(rows))
    shop.save("letters", letter_model(own, shop.letters))
    shop.save("foreign-letters", letter_model(foreign, shop.letters))


def compile_unlisted_letters(shop: Workshop) -> None:
    """What a right word looks like that the grammar lacks: mostly a name or a loan. Long ones would be compounds."""
    forms = shop.automaton("forms")
    words = (row.fields[0] for row in read_table(shop.grammars / "learned" / "words.tsv", 2, 4))
    unlisted = [word for word in words if len(word) <= _LONGEST_SIMPLEX and best_weight(word, forms) is None]
    shop.save("unlisted-letters", letter_model(unlisted, shop.letters))


def letter_model(words: Iterable[str], letters: str) -> Automaton:
    """The weight of any word between its edge marks, by absolute discounting. An empty arc forgets a letter."""
    grams = Counter(
        padded[max(0, end - _ORDER) : end]
        for padded in (f"{WORD_START}{word}{WORD_END}" for word in words)
        for end in range(2, len(padded) + 1)
    )
    following: dict[str, Counter[str]] = defaultdict(Counter)
    following[""].update(letters + WORD_END)
    for gram, count in grams.items():
        for start in range(len(gram)):
            following[gram[start:-1]][gram[-1]] += count
    builder = Builder()
    states = {c: builder.state() for c, seen in following.items() if seen.total() >= _LEAST_CONTEXT or not c}
    builder.final(last := builder.state())
    builder.arc(0, WORD_START, "", states.get(WORD_START, states[""]))
    for context, state in states.items():
        seen, total = following[context], following[context].total()
        for letter, count in seen.items():
            longest = next(s for n in range(_ORDER + 1) if (s := states.get((context + letter)[n:])) is not None)
            weight = -math.log((count - _DISCOUNT) / total)
            builder.arc(state, letter, "", last if letter == WORD_END else longest, weight)
        if context:
            builder.arc(state, "", "", states[context[1:]], -math.log(_DISCOUNT * len(seen) / total))
    return builder.automaton()
