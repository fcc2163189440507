"""The one search: a word goes through an optional edit transducer and a lexicon, and the lightest paths come out.

It has two halves. The first walks forward, lightest estimate first, and visits each place in the word with each set
of states once; it leaves a graph of all that lies within the limit. The second reads paths off that graph from its
end, where the weights of the first half tell exactly what each turn will cost. `search.pxd` has the C types.
"""

from array import array
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import Any, NamedTuple

from lemmahunt.automata import flat
from lemmahunt.automata.flat import Automaton

MOST_PATHS = 10_000
"""Where a search stops that is given no other number; a cycle can give one word endless readings."""
_END, _NEVER, _COPIED, _SCALE = flat.END, flat.NEVER, flat.COPIED, flat.SCALE
_MOST_TIES = 64
_FIRST_ROOM = 1 << 12
_BUCKETS, _BUCKET_BITS = 256, 12
"""The queue is a ring of lists, each for estimates that agree but for so many bits."""
_OFFERS = 1024
_GRADES = 128
"""Nodes are counted for each place by their bucket, up to so many from the first."""
_LONGEST_LOOK = 5
_KEY_BITS = 62


class PathEdit(NamedTuple):
    """One edit on a path."""

    rule: int
    start: int
    end: int
    meant: str
    """What stands for `word[start:end]`."""
    weight: float
    so_far: float
    """The weight of the whole path up to here."""


class Path(NamedTuple):
    output: str
    weight: float
    meant: str
    """The word after its edits."""
    changes: tuple[PathEdit, ...]


def find_paths(
    word: str,
    lexicon: Automaton | Sequence[Automaton],
    edits: Automaton | None = None,
    most: int = MOST_PATHS,
    beam: float | None = None,
    bound: float | None = None,
    work: int | None = None,
) -> list[Path]:
    """The `most` lightest paths that differ in what was meant or in their output; equal weights go by output.

    A lexicon of several automata is their composition. No path is heavier than `bound`, or than the best by more than
    `beam`; within these the result is exact. With `work`, only so many steps start from each place in the word:
    the likeliest, so that the time grows with the word's length and not with its faults.
    """
    walk = _IDLE.pop() if _IDLE else _Walk()
    walk.run(word, lexicon, edits, 0.0 if most == 1 else beam, bound, work)
    paths = walk.paths(most)
    _IDLE.append(walk)
    return paths


def best_weight(word: str, lexicon: Automaton | Sequence[Automaton], edits: Automaton | None = None) -> float | None:
    """The weight of the lightest path, if there is one."""
    walk = _IDLE.pop() if _IDLE else _Walk()
    walk.run(word, lexicon, edits, 0.0, None, None)
    weight = None if walk.goal < 0 else walk.so_far[walk.goal] / _SCALE
    _IDLE.append(walk)
    return weight


class _Level:
    """One automaton of the composition, and where a node's key holds its state."""

    def __init__(self, automaton: Automaton, number: int, shift: int, bits: int) -> None:
        self.automaton = automaton
        self.number = number
        self.shift = shift
        self.mask = (1 << bits) - 1
        self.below: _Level | None = None


class _Walk:
    """The room that searches work in, one after the other.

    A node's key holds, from the low bits: the last level that may take an empty arc, the place in the word, and the
    state of each level. Lower levels take their empty arcs first, so two orders of them never make two paths.
    """

    def __init__(self) -> None:
        self.serial = self.now = self.first_bucket = self.weight = 0
        self.bucket = _numbers("i", _BUCKETS)
        self.offer, self.offer_key, self.offer_serial = (_numbers("q", _OFFERS) for _ in range(3))
        self._make_places(_GRADES)
        self._make_room(_FIRST_ROOM)

    def _make_places(self, places: int) -> None:
        self.steps = _numbers("i", places)
        """For each place in the word, how many nodes have been expanded."""
        self.worst, self.held = _numbers("i", places), _numbers("i", places)
        """The last grade whose nodes may still get their turn, and how many nodes are that good."""
        self.graded = _numbers("i", places * _GRADES)

    def _make_room(self, room: int) -> None:
        self.room, self.nodes = room, 0
        self.table = _numbers("i", 2 * room)
        """Open addressing; an entry is a node plus 1."""
        self.key = _numbers("q", room)
        self.slot, self.so_far, self.estimate, self.best_edge, self.last_edge = (_numbers("i", room) for _ in range(5))
        # Edges count from 1, so that 0 ends a list.
        self.source, self.node, self.step, self.output, self.kind = (_numbers("i", room) for _ in range(5))
        self.earlier_edge, self.next_in_bucket = _numbers("i", room), _numbers("i", room)

    def run(
        self, word: str, lexicon: Any, edits: Automaton | None, beam: float | None, bound: float | None, work: Any
    ) -> None:
        """The first half of the search."""
        self.word, self.length, self.has_edits = word, len(word), edits is not None
        automata = [lexicon] if isinstance(lexicon, Automaton) else [*lexicon]
        self._stack(automata if edits is None else [edits, *automata])
        self.beam = _NEVER if beam is None else _scaled(beam)
        self.goal = -1
        self.work = _NEVER if work is None else min(work, _NEVER)
        if self.work < _NEVER and self.length + 2 > len(self.steps):
            self._make_places(self.length + 2)
        while "\0" not in word:
            self.limit = _NEVER - 1 if bound is None else _scaled(bound)
            self._walk()
            if self.edges < self.room:
                break
            self._make_room(4 * self.room)

    def _stack(self, automata: list[Automaton]) -> None:
        self.place_shift = _bits(len(automata))
        shift = self.place_shift + _bits(self.length + 2)
        self.place_mask = (1 << shift - self.place_shift) - 1
        above = None
        for number, automaton in enumerate(automata):
            bits = _bits(automaton.states)
            level = _Level(automaton, number, shift, bits)
            if above is None:
                self.top = level
            else:
                above.below = level
            above, shift = level, shift + bits
        if shift > _KEY_BITS:
            raise OverflowError("these automata have too many states to be searched together")
        self.levels = len(automata)

    def _walk(self) -> None:
        for node in range(self.nodes):
            self.table[self.slot[node]] = 0
        if self.work < _NEVER:
            for place in range(self.length + 2):
                self.steps[place], self.held[place], self.worst[place] = 0, 0, _GRADES - 1
            for place in range((self.length + 2) * _GRADES):
                self.graded[place] = 0
        self.serial += 1
        self.nodes, self.edges, self.waiting, self.goal, self.origin = 0, 1, 0, -1, 0
        estimate, level = 0, self.top
        while level is not None:
            estimate = min(estimate + level.automaton.ahead[0], _NEVER)
            level = level.below  # type: ignore[assignment]
        if estimate > self.limit:
            return
        self.now = self.first_bucket = estimate >> _BUCKET_BITS
        self.weight = 0
        self._reach(self.levels - 1, 0, estimate, 0, -1)
        first_open = 0 if self.work else _NEVER
        while self.waiting:
            edge = self.bucket[self.now & _BUCKETS - 1]
            if not edge:
                self.now += 1
                continue
            self.bucket[self.now & _BUCKETS - 1] = self.next_in_bucket[edge]
            self.waiting -= 1
            node = self.node[edge]
            if self.best_edge[node] == edge and self.estimate[node] <= self.limit and self.edges < self.room:
                # All paths from an earlier place lead through one that is used up.
                place = self.key[node] >> self.place_shift & self.place_mask
                if place >= first_open:
                    self._expand(node)
                    if self.work < _NEVER:
                        self.steps[place] += 1
                        if self.steps[place] == self.work:
                            first_open = place + 1

    def _expand(self, node: int) -> None:
        self.origin, self.weight = node, self.so_far[node]
        estimate, key = self.estimate[node], self.key[node]
        deepest = key & (1 << self.place_shift) - 1
        key -= deepest
        level, place = self.top, key >> self.place_shift & self.place_mask
        self.ceiling = self._ceiling(place)
        while level is not None and level.number <= deepest:
            automaton = level.automaton
            state = key >> level.shift & level.mask
            arc = automaton.first[state]
            if arc < automaton.first[state + 1] and not automaton.reads[automaton.kind[arc]]:
                self._feed(level, 0, key, 0, estimate, -1)
            level = level.below  # type: ignore[assignment]
        self.ceiling = self._ceiling(place + 1)
        self._feed(self.top, self._symbol(place), key + (1 << self.place_shift), 0, estimate, -1)

    def _ceiling(self, place: int) -> int:
        """The highest estimate with which a node at this place can get its turn."""
        if self.work == _NEVER or self.worst[place] == _GRADES - 1:
            return self.limit
        return min(self.limit, (self.first_bucket + self.worst[place] + 1 << _BUCKET_BITS) - 1)

    def _count(self, place: int, estimate: int) -> None:
        grade, worst = max((estimate >> _BUCKET_BITS) - self.first_bucket, 0), self.worst[place]
        if grade > worst:
            return
        self.graded[place * _GRADES + grade] += 1
        self.held[place] += 1
        while worst and self.held[place] - self.graded[place * _GRADES + worst] >= self.work:
            self.held[place] -= self.graded[place * _GRADES + worst]
            worst -= 1
        self.worst[place] = worst

    def _symbol(self, place: int) -> int:
        return ord(self.word[place]) if place < self.length else _END

    def _feed(self, level: _Level, symbol: int, key: int, step: int, estimate: int, top_kind: int) -> None:
        """Follow each arc of one level that reads the symbol, and hand what it writes to the level below."""
        automaton, below = level.automaton, level.below
        state = key >> level.shift & level.mask
        arc = automaton.first_arc(state, symbol) if symbol else automaton.first[state]
        last = automaton.first[state + 1]
        key -= state << level.shift
        estimate -= automaton.ahead[state]
        coming, ceiling = self._coming(level.number, key) if symbol != _END else 0, self.ceiling
        heaviest = ceiling - estimate - automaton.ahead[automaton.states]  # spares most looks at the target
        wanted = -1 if below is None else below.automaton.next_symbols[key >> below.shift & below.mask]
        while arc < last:
            kind, target = automaton.kind[arc], automaton.target[arc]
            if automaton.reads[kind] != symbol:
                return
            arc += 1
            written, weight = automaton.writes[kind], automaton.weight[kind]
            if written and not wanted >> (written & 31) & 1 or weight > heaviest:
                continue
            if symbol == _END:
                target, total = 0, estimate + weight
            elif automaton.next_symbols[target] & coming:
                total = estimate + weight + automaton.ahead[target]
            else:
                continue
            if total > ceiling:
                continue
            if not level.number:
                top_kind = kind
            moved = key + (target << level.shift)
            if below is None:
                self._reach(moved + level.number, step + weight, total, written, top_kind)
            elif written:
                self._feed(below, written, moved, step + weight, total, top_kind)
            elif level.number or wanted & self._coming(1, moved):
                self._reach(moved + level.number, step + weight, total, 0, top_kind)

    def _coming(self, number: int, key: int) -> int:
        """The symbols that a level may be given next. A state that reads none of them is not worth a node."""
        place = key >> self.place_shift & self.place_mask
        if not number:
            return 1 << (self._symbol(place) & 31)
        if number == 1 and self.has_edits:
            return self._offered(place, key >> self.top.shift & self.top.mask, _LONGEST_LOOK)
        return -1

    def _offered(self, place: int, state: int, depth: int) -> int:
        """The symbols that the edits can write next."""
        key = state * (self.length + 1) + place
        slot = key & _OFFERS - 1
        if self.offer_serial[slot] == self.serial and self.offer_key[slot] == key:
            return self.offer[slot]
        if not depth:
            return -1
        automaton, symbols = self.top.automaton, 0
        for letters in range(2):
            symbol = self._symbol(place) if letters else 0
            for arc in range(automaton.first_arc(state, symbol), automaton.first[state + 1]):
                kind = automaton.kind[arc]
                if automaton.reads[kind] != symbol:
                    break
                if automaton.writes[kind]:
                    symbols |= 1 << (automaton.writes[kind] & 31)
                else:
                    symbols |= self._offered(place + letters, automaton.target[arc], depth - 1)
        self.offer_serial[slot], self.offer_key[slot], self.offer[slot] = self.serial, key, symbols
        return symbols

    def _reach(self, key: int, step: int, estimate: int, output: int, top_kind: int) -> None:
        """Draw an edge from the node that is being expanded, and queue its end if this is the lightest way there."""
        edge = self.edges
        if edge == self.room:
            return
        self.edges = edge + 1
        so_far, slots = self.weight + step, 2 * self.room - 1
        slot = ((key ^ key >> 31) & 0x7FFFFFFF) * 0x61C88647 >> 24 & slots
        node = self.table[slot] - 1
        while node >= 0 and self.key[node] != key:
            slot = slot + 1 & slots
            node = self.table[slot] - 1
        if node < 0:
            node = self.nodes
            self.nodes = self.table[slot] = node + 1
            self.key[node], self.slot[node], self.so_far[node], self.last_edge[node] = key, slot, _NEVER, 0
            if self.work < _NEVER and output != _END:
                self._count(key >> self.place_shift & self.place_mask, estimate)
        self.source[edge], self.node[edge], self.step[edge] = self.origin, node, step
        self.output[edge], self.kind[edge] = output, top_kind
        self.earlier_edge[edge] = self.last_edge[node]
        self.last_edge[node] = edge
        if so_far >= self.so_far[node]:
            return
        self.so_far[node], self.estimate[node], self.best_edge[node] = so_far, estimate, edge
        if output == _END:
            self.goal, self.limit = node, min(self.limit, so_far + self.beam)
        else:
            bucket = min(estimate >> _BUCKET_BITS, self.now + _BUCKETS - 1) & _BUCKETS - 1
            self.next_in_bucket[edge] = self.bucket[bucket]
            self.bucket[bucket] = edge
            self.waiting += 1

    def paths(self, most: int) -> list[Path]:
        """The second half. A path follows the best edges back, but for its detours; each other edge starts another."""
        if self.goal < 0:
            return []
        found: list[tuple[int, str, str, tuple[int, ...]]] = []
        seen: set[tuple[int, str, str]] = set()
        queue: list[tuple[int, int, str, str, tuple[int, ...]]] = [(self.so_far[self.goal], self.goal, "", "", ())]
        limit = self.limit
        while queue and len(found) < most + _MOST_TIES:
            total, node, output, meant, detours = heappop(queue)
            if total > limit:
                break
            while True:
                best, edge = self.best_edge[node], self.last_edge[node]
                if self.earlier_edge[edge] or not node:
                    if (node, output, meant) in seen:
                        break
                    seen.add((node, output, meant))
                    while edge:
                        other = total - self.so_far[node] + self.so_far[self.source[edge]] + self.step[edge]
                        if edge != best and other <= limit:
                            strings = self._with_output(edge, output), self._with_meant(edge, meant)
                            heappush(queue, (other, self.source[edge], *strings, (*detours, edge)))
                        edge = self.earlier_edge[edge]
                if not node:
                    found.append((total, output, meant, detours))
                    if len(found) == most:
                        limit = total
                    break
                output, meant = self._with_output(best, output), self._with_meant(best, meant)
                node = self.source[best]
        found.sort()
        if not self.has_edits:
            return [_new(Path, (path[1], path[0] / _SCALE, self.word, ())) for path in found[:most]]
        return [_new(Path, (path[1], path[0] / _SCALE, path[2], self._changes(path[3]))) for path in found[:most]]

    def _with_output(self, edge: int, text: str) -> str:
        symbol = self.output[edge]
        return chr(symbol) + text if 0 < symbol < _END else text

    def _with_meant(self, edge: int, text: str) -> str:
        symbol = self.top.automaton.writes[self.kind[edge]] if self.has_edits and self.kind[edge] >= 0 else 0
        return chr(symbol) + text if 0 < symbol < _END else text

    def _changes(self, detours: tuple[int, ...]) -> tuple[PathEdit, ...]:
        edges, node, taken = [], self.goal, 0
        while node or taken < len(detours):
            if taken < len(detours) and self.node[detours[taken]] == node:
                edge, taken = detours[taken], taken + 1
            else:
                edge = self.best_edge[node]
            edges.append(edge)
            node = self.source[edge]
        automaton, changes = self.top.automaton, []
        start, end, weight, so_far, meant = 0, 0, 0, 0, ""
        for edge in reversed(edges):
            kind = self.kind[edge]
            so_far += self.step[edge]
            if kind < 0 or automaton.reads[kind] == _END:
                continue
            end += automaton.reads[kind] != 0
            weight += automaton.weight[kind]
            if automaton.note[kind] != _COPIED and automaton.writes[kind]:
                meant += chr(automaton.writes[kind])
            if automaton.note[kind] > 0:
                changes.append(
                    _new(PathEdit, (automaton.note[kind] - 1, start, end, meant, weight / _SCALE, so_far / _SCALE))
                )
            if automaton.note[kind]:
                start, weight, meant = end, 0, ""
        return tuple(changes)


def _numbers(code: str, size: int) -> "array[int]":
    return array(code, [0]) * size


def _bits(size: int) -> int:
    """How many bits hold any number below `size`."""
    bits = 0
    while size - 1 >> bits:
        bits += 1
    return bits


def _scaled(weight: float) -> int:
    scaled = weight * _SCALE
    return (
        -_NEVER
        if scaled < -_NEVER
        else int(scaled + (0.5 if scaled > 0 else -0.5))
        if scaled < _NEVER - 1
        else _NEVER - 1
    )


_new: Any = tuple.__new__  # a third of the time of Path(...)
_IDLE: list[_Walk] = []
"""A search takes its room from here and puts it back, so threads never share one."""
