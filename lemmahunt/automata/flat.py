"""A weighted transducer as arrays of 32-bit integers, which the search reads straight from a mapped file.

After a header with their sizes come three tables, of states, arcs and kinds of arc; `Automaton` names their columns.
State 0 is the start, and a last row ends the arcs of the last state. Symbols are code points, and 0 is the empty
string. A final weight is an arc that reads and writes `END`. Weights are whole multiples of 1 / `SCALE`, so sums are
exact, in any order and on any machine.
"""

from typing import Any

MAGIC = int.from_bytes(b"LHf1", "little")
END = 0x110000
SCALE = 10_000
NEVER = 1 << 29
"""The weight of a path that does not exist."""
COPIED = -1
"""The note of an arc that leaves a letter as it was typed. The last arc of an edit has its rule's number, plus 1."""
_HEADER = 4
_MOST_SWEEPS = 2000


class Automaton:
    def __init__(self, data: Any) -> None:
        """`data` is any buffer. Only its size is checked here: the search trusts the numbers in it."""
        self.data = data
        view = memoryview(data).cast("B")
        numbers = view[: len(view) // 4 * 4].cast("i")
        if len(numbers) < _HEADER or numbers[0] != MAGIC:
            raise ValueError("not an automaton")
        _, states, arcs, kinds = numbers[:_HEADER]
        if states < 1 or min(arcs, kinds) < 0 or len(view) != 4 * (_HEADER + 3 * (states + 1) + 2 * arcs + 4 * kinds):
            raise ValueError("the automaton is cut short")
        arrays, start = [], _HEADER
        for rows, width in (states + 1, 3), (arcs, 2), (kinds, 4):
            table, start = numbers[start : start + rows * width], start + rows * width
            arrays += [table[column::width] for column in range(width)]
        self.arrays = arrays
        self.states = states
        self.first = arrays[0]
        """For each state, its first arc. A state's arcs are sorted by what they read."""
        self.ahead = arrays[1]
        """For each state, the weight of the lightest way to the end. The last row has the least of all, or 0."""
        self.next_symbols = arrays[2]
        """For each state, a bit for each symbol that it can read next: the bit with the symbol's number modulo 32."""
        self.target = arrays[3]
        self.kind = arrays[4]
        """For each arc, its row in the last table. Many arcs share one, which halves the file."""
        self.reads = arrays[5]
        self.writes = arrays[6]
        self.weight = arrays[7]
        self.note = arrays[8]

    def symbols(self) -> list[str]:
        """Those that its arcs read."""
        return [chr(symbol) for symbol in sorted(set(self.arrays[5]) - {0, END})]

    def first_arc(self, state: int, symbol: int) -> int:
        """The state's first arc that reads this symbol or a later one."""
        low, high = self.first[state], self.first[state + 1]
        while low < high:
            middle = (low + high) >> 1
            if self.reads[self.kind[middle]] < symbol:
                low = middle + 1
            else:
                high = middle
        return low

    def walked(self, text: str, stranger: float) -> float:
        """The weight of a text in an n-gram model. A symbol that the model lacks has the weight `stranger`."""
        state, total, strangers = 0, 0, 0
        for place in range(len(text) + 1):
            symbol = ord(text[place]) or 1 if place < len(text) else END
            while True:
                arc = self.first_arc(state, symbol)
                is_found = arc < self.first[state + 1] and self.reads[self.kind[arc]] == symbol
                arc = arc if is_found else self.first[state]
                if not is_found and self.reads[self.kind[arc]]:
                    strangers += 1
                    break
                state, total = self.target[arc], total + self.weight[self.kind[arc]]
                if is_found:
                    break
        return total / SCALE + (strangers * stranger if strangers else 0)

    def look_ahead(self, ahead: memoryview, next_symbols: memoryview) -> None:
        """Work out the two arrays of these names. It takes two sweeps if arcs lead to later states."""
        for state in range(self.states):
            ahead[state], next_symbols[state] = NEVER, 0
        next_symbols[0] = -1  # so that another automaton can be joined to this one at the start
        for _ in range(min(self.states + 2, _MOST_SWEEPS)):
            has_changed = False
            for state in range(self.states - 1, -1, -1):
                lightest, symbols = ahead[state], next_symbols[state]
                for arc in range(self.first[state], self.first[state + 1]):
                    kind, target = self.kind[arc], self.target[arc]
                    symbol = self.reads[kind]
                    rest = 0 if symbol == END else ahead[target]
                    if rest < NEVER and rest + self.weight[kind] < lightest:
                        lightest = rest + self.weight[kind]
                    if not symbol:
                        symbols |= next_symbols[target]
                    elif symbol & 31 == 31:
                        symbols |= -0x7FFFFFFF - 1  # the sign is the last bit
                    else:
                        symbols |= 1 << (symbol & 31)
                if lightest != ahead[state] or symbols != next_symbols[state]:
                    ahead[state], next_symbols[state], has_changed = lightest, symbols, True
            if not has_changed:
                ahead[self.states] = 0
                for state in range(self.states):
                    ahead[self.states] = min(ahead[self.states], ahead[state])
                return
        raise ValueError("the automaton has a cycle of negative weight")
