"""Runs a constraint grammar over one window, in the order and with the results of `vislcg3`."""

from collections.abc import Sequence
from functools import lru_cache

from lemmahunt.choose.cg.grammar import ADD, SELECT, WINDOW_END, WINDOW_START, ConstraintGrammar, Rule, Test
from lemmahunt.choose.cg.implications import bit_numbers
from lemmahunt.choose.cg.screen import Screen, first_rules

Event = tuple[int, Rule, tuple[int, ...]]
"""A rule has acted: the token's place, the rule, and the readings removed or marked, or the parent's place."""

_MOST_STATES = 12_000
_FAILED = -1
_PLACE_BITS = 16
"""A task is one number: that of a rule, and below it so many bits for a place."""


class State:
    """The readings that a token has left, as the grammar sees them. Tokens that look alike share one."""

    __slots__ = ("alive", "as_last", "as_left", "as_right", "bits", "every", "is_alive", "narrowed", "rules", "some")

    def __init__(self, bits: tuple[int, ...], alive: tuple[int, ...], some: int, every: int, screen: Screen) -> None:
        self.bits = bits
        """For all readings, removed or not, the lists that name one of their tags."""
        self.alive = alive
        self.is_alive = b"\1" * len(bits) if len(alive) == len(bits) else bytes([i in alive for i in range(len(bits))])
        self.some = some
        """The sets that a living reading is in."""
        self.every = every
        """The sets that all living readings are in."""
        self.as_left, self.rules, self.as_right = screen.possible(some, every)
        self.as_last: State | None = None
        self.narrowed: dict[int, tuple[State, tuple[int, ...]]] = {}
        """For the number of a rule: the state that follows and the readings removed."""


class _Test:
    """A contextual test, ready to run."""

    def __init__(self, test: Test) -> None:
        self.offset, self.wanted, self.careful, self.scans = test[:4]
        self.is_reversed = test.absent != test.negated
        self.barrier, self.careful_barrier = test.barrier, test.careful_barrier
        self.link = _Test(test.link) if test.link else None

    def find(self, window: list[State], origin: int) -> int:
        """The place at which the last link holds, or `_FAILED`."""
        place, found = origin + self.offset, _FAILED
        while 0 <= place < len(window):
            state = window[place]
            if state.some & self.wanted:
                if not self.careful or state.every & self.wanted:
                    found = place if self.link is None else self.link.find(window, place)
                if found != _FAILED or self.scans < 2:
                    break
            if not self.scans or state.some & self.barrier or state.every & self.careful_barrier:
                break
            place += 1 if self.offset > 0 else -1
        if self.is_reversed:
            return origin if found == _FAILED else _FAILED
        return found


class Engine:
    def __init__(self, grammar: ConstraintGrammar) -> None:
        self.grammar = grammar
        self._rules = [*grammar.section, *grammar.after]
        self._screen = Screen(self._rules, len(grammar.sets))
        self._tests = [tuple([tuple(map(_Test, some)) for some in rule.tests]) for rule in self._rules]
        self._parents = [_Test(rule.parent) if rule.parent else None for rule in self._rules]
        self._section = first_rules(len(grammar.section))
        self._after = first_rules(len(self._rules)) - self._section
        self._end = grammar.sets.direct([WINDOW_END])
        self._numbers = lru_cache(_MOST_STATES)(bit_numbers)
        self.mask = lru_cache(_MOST_STATES)(grammar.sets.completion().apply)
        self.state = lru_cache(_MOST_STATES)(self._new_state)
        self._start = self.state((grammar.sets.direct([WINDOW_START]),))
        self._beyond = self._screen.possible(0, 0)[2]

    def window(self, states: Sequence[State]) -> list[State]:
        """What the rules run on. Place 0 holds the start mark, so the tokens count from 1."""
        window = [self._start, *states]
        if self._end and states:
            last = states[-1]
            if last.as_last is None:
                last.as_last = self.state(tuple([bits | self._end for bits in last.bits]), last.alive)
            window[-1] = last.as_last
        return window

    def run_section(self, window: list[State]) -> list[Event]:
        """Apply the rules of `SECTION` until none removes anything."""
        events: list[Event] = []
        tasks = self._tasks(window, self._section)
        while tasks and self._apply(tasks, window, events):
            pass
        return events

    def run_after(self, window: list[State]) -> list[Event]:
        """Apply each rule of `AFTER-SECTIONS` once."""
        events: list[Event] = []
        if tasks := self._tasks(window, self._after):
            self._apply(tasks, window, events)
        return events

    def _tasks(self, window: list[State], rules: int) -> list[int]:
        """The rules and places that the screen lets through, in the order in which they are tried."""
        tasks = []
        last = len(window) - 1
        for place in range(1, last + 1):
            state, neighbour = window[place], window[place - 1]
            if (possible := state.rules & rules) and (possible := possible & neighbour.as_left):
                neighbour = window[min(place + 1, last)]
                if possible := possible & (neighbour.as_right if place < last else self._beyond):
                    for number in self._numbers(possible):
                        tasks.append(number << _PLACE_BITS | place)
        tasks.sort()
        return tasks

    def _apply(self, tasks: list[int], window: list[State], events: list[Event]) -> bool:
        before = len(events)
        for task in tasks:
            number, place = task >> _PLACE_BITS, task & (1 << _PLACE_BITS) - 1
            state, tests = window[place], self._tests[number]
            if not state.rules >> number & 1:
                continue
            for alternatives in tests:
                for test in alternatives:
                    if test.find(window, place) != _FAILED:
                        break
                else:
                    break
            else:
                self._act(number, window, place, events)
        return len(events) > before

    def _act(self, number: int, window: list[State], place: int, events: list[Event]) -> None:
        state, rule, test = window[place], self._rules[number], self._parents[number]
        if test is not None:
            if (parent := test.find(window, place)) != _FAILED:
                events.append((place, rule, (parent,)))
        elif rule.action == ADD:
            events.append((place, rule, self._readings(state, rule.target, True)))
        else:
            if number not in state.narrowed:
                selects = rule.action == SELECT
                kept = self.state(state.bits, self._readings(state, rule.target, selects))
                state.narrowed[number] = kept, self._readings(state, rule.target, not selects)
            window[place], removed = state.narrowed[number]
            events.append((place, rule, removed))

    def _readings(self, state: State, wanted: int, inside: bool) -> tuple[int, ...]:
        return tuple([index for index in state.alive if bool(self.mask(state.bits[index]) & wanted) == inside])

    def _new_state(self, bits: tuple[int, ...], alive: tuple[int, ...] | None = None) -> State:
        alive = alive or tuple(range(len(bits)))
        some = every = self.mask(bits[alive[0]])
        for index in alive[1:]:
            mask = self.mask(bits[index])
            some |= mask
            every &= mask
        return State(bits, alive, some, every, self._screen)
