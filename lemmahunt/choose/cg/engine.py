"""Runs a constraint grammar over one window, in the order and with the results of `vislcg3`."""

from collections.abc import Sequence
from functools import lru_cache

from lemmahunt.choose.cg.grammar import ADD, SELECT, WINDOW_END, WINDOW_START, Grammar, Rule, Test
from lemmahunt.choose.cg.screen import Screen

Event = tuple[int, Rule, tuple[int, ...]]
"""A rule has acted: the token's place, the rule, and the readings removed or marked, or the parent's place."""

_MOST_STATES = 50_000
_FAILED = -1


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
        self.narrowed: dict[tuple[int, bool], tuple[State, tuple[int, ...]]] = {}
        """For a rule's target, and whether it selects: the state that follows and the readings removed."""


class Engine:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._rules = [*grammar.section, *grammar.after]
        self._screen = Screen(self._rules)
        self._section = (1 << len(grammar.section)) - 1
        self._after = (1 << len(self._rules)) - 1 - self._section
        self._end = grammar.sets.direct([WINDOW_END])
        self._numbers = lru_cache(_MOST_STATES)(_bit_numbers)
        self.mask = lru_cache(_MOST_STATES)(grammar.sets.complete)
        self.state = lru_cache(_MOST_STATES)(self._new_state)
        self._start = self.state((grammar.sets.direct([WINDOW_START]),))
        self._beyond = self._screen.possible(0, 0)[2]

    def window(self, states: Sequence[State]) -> list[State]:
        """What the rules run on. Place 0 holds the start mark, so the tokens count from 1."""
        window = [self._start, *states]
        if self._end and states:
            last = states[-1]
            if not last.as_last:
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

    def _tasks(self, window: list[State], rules: int) -> list[tuple[int, int]]:
        """The rules and places that the screen lets through, in the order in which they are tried."""
        tasks = []
        last = len(window) - 1
        for place, state in enumerate(window):
            if (possible := state.rules & rules) and place and (possible := possible & window[place - 1].as_left):
                possible &= window[place + 1].as_right if place < last else self._beyond
                if possible:
                    for number in self._numbers(possible):
                        tasks.append((number, place))
        tasks.sort()
        return tasks

    def _apply(self, tasks: list[tuple[int, int]], window: list[State], events: list[Event]) -> bool:
        rules, before = self._rules, len(events)
        for number, place in tasks:
            if not window[place].rules >> number & 1:
                continue
            rule = rules[number]
            for alternatives in rule.tests:
                for test in alternatives:
                    if _find(test, window, place) != _FAILED:
                        break
                else:
                    break
            else:
                self._act(rule, window, place, events)
        return len(events) > before

    def _act(self, rule: Rule, window: list[State], place: int, events: list[Event]) -> None:
        state = window[place]
        if rule.parent:
            parent = _find(rule.parent, window, place)
            if parent != _FAILED:
                events.append((place, rule, (parent,)))
        elif rule.action == ADD:
            events.append((place, rule, self._readings(state, rule.target, True)))
        else:
            key = target, selects = rule.target, rule.action == SELECT
            if key not in state.narrowed:
                kept = self.state(state.bits, self._readings(state, target, selects))
                state.narrowed[key] = kept, self._readings(state, target, not selects)
            window[place], removed = state.narrowed[key]
            events.append((place, rule, removed))

    def _readings(self, state: State, wanted: int, inside: bool) -> tuple[int, ...]:
        return tuple([index for index in state.alive if bool(self.mask(state.bits[index]) & wanted) == inside])

    def _new_state(self, bits: tuple[int, ...], alive: tuple[int, ...] | None = None) -> State:
        alive = alive or tuple(range(len(bits)))
        some, every = 0, -1
        for index in alive:
            mask = self.mask(bits[index])
            some |= mask
            every &= mask
        return State(bits, alive, some, every, self._screen)


def _bit_numbers(bits: int) -> tuple[int, ...]:
    numbers = []
    while bits:
        numbers.append(bits.bit_length() - 1)
        bits ^= 1 << numbers[-1]
    return tuple(numbers)


def _find(test: Test, window: list[State], origin: int) -> int:
    """The place at which the test's last link holds, or `_FAILED`."""
    offset, wanted, careful, scans, absent, negated, barrier, careful_barrier, link = test
    place, found = origin + offset, _FAILED
    while 0 <= place < len(window):
        state = window[place]
        if state.some & wanted:
            if not careful or state.every & wanted:
                found = _find(link, window, place) if link else place
            if found != _FAILED or scans < 2:
                break
        if not scans or state.some & barrier or state.every & careful_barrier:
            break
        place += 1 if offset > 0 else -1
    if absent != negated:
        return origin if found == _FAILED else _FAILED
    return found
