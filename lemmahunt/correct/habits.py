"""How a group of writers spells: for each word that they meant, how often they typed it in which way."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path

from lemmahunt.automata.tables import read_table
from lemmahunt.correct.alignment import Pair

_SPACE = "_"


class Habits:
    def __init__(self, counts: Mapping[Pair, int]) -> None:
        """`counts` are by typed and meant spelling, both in lower case."""
        self.meanings: dict[str, dict[str, int]] = defaultdict(dict)
        self.meant: Counter[str] = Counter()
        for (typed, meant), count in counts.items():
            self.meanings[typed][meant] = count
            self.meant[meant] += count

    @classmethod
    def read(cls, path: Path | None) -> "Habits":
        counts = {}
        for row in read_table(path, 2) if path else ():
            for typed, _, count in (item.rpartition("=") for item in row.fields[1].split()):
                if not count.isdecimal() or not int(count):
                    raise row.fault("expected SPELLING=COUNT for each way in which the word is typed")
                counts[typed.replace(_SPACE, " "), row.fields[0]] = int(count)
        return cls(counts)

    def table(self) -> str:
        rows = defaultdict(list)
        for typed, meanings in sorted(self.meanings.items()):
            for meant, count in meanings.items():
                rows[meant].append(f"{typed.replace(' ', _SPACE)}={count}")
        return "".join(f"{meant}\t{' '.join(items)}\n" for meant, items in sorted(rows.items()))
