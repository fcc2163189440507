"""Lists the words of an automaton."""

from collections.abc import Iterator

from lemmahunt.automata.flat import END, Automaton
from lemmahunt.automata.letters import is_letters


def words_of(acceptor: Automaton, most: int) -> Iterator[str]:
    """The strings of letters, shortest first, until so many beginnings of one length would have to be kept."""
    first, _, _, target, kind, reads, *_ = acceptor.arrays
    letters = {ord(symbol): symbol for symbol in acceptor.symbols() if is_letters(symbol)}
    level, count = [("", 0)], 0
    while level and count < most and len(level[0][0]) < 60:
        longer = []
        for text, state in level:
            for arc in range(first[state], first[state + 1]):
                if (symbol := reads[kind[arc]]) in letters:
                    longer.append((text + letters[symbol], target[arc]))
                elif symbol == END and text:
                    count += 1
                    yield text
        level = longer[:: len(longer) // most + 1]
