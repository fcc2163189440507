"""Rules out most rules at a glance, from what a token and its two neighbours can still be.

Readings only ever vanish, so a token that is in no wanted set now never will be.
"""

from collections import defaultdict
from collections.abc import Sequence

from lemmahunt.choose.cg.grammar import REMOVE, SELECT, Rule

_NEAR = (-1, 0, 1)


class Screen:
    """Sets of rules are integers, with a bit for each rule."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        # The three places lie side by side in one integer, so that one pass serves them all.
        self._width = len(rules)
        self._needs: dict[int, int] = defaultdict(int)
        self._forbids: dict[int, int] = defaultdict(int)
        for number, rule in enumerate(rules):
            left, own, right = (1 << (number + self._width * step) for step in range(3))
            self._needs[rule.target] |= own
            if rule.action in (SELECT, REMOVE):
                self._forbids[rule.target] |= own
            for test, *others in rule.tests:
                if not others and not test.scans and not test.negated and test.offset in _NEAR:
                    (self._forbids if test.absent else self._needs)[test.wanted] |= (left, own, right)[test.offset + 1]
        self._needed, self._forbidden = sum(self._needs), sum(self._forbids)
        self._lacking: dict[int, int] = {}
        self._barred: dict[int, int] = {}

    def possible(self, some: int, every: int) -> tuple[int, int, int]:
        """The rules that could act on the token after this one, on this one, and on the one before."""
        lacking, barred = self._needed & ~some, self._forbidden & every
        if (unmet := self._lacking.get(lacking)) is None:
            unmet = self._lacking[lacking] = _united(self._needs, lacking)
        if (broken := self._barred.get(barred)) is None:
            broken = self._barred[barred] = _united(self._forbids, barred)
        rules, all_rules = ~(unmet | broken), (1 << self._width) - 1
        return rules & all_rules, rules >> self._width & all_rules, rules >> 2 * self._width & all_rules


def first_rules(count: int) -> int:
    return (1 << count) - 1


def rule_numbers(rules: int) -> tuple[int, ...]:
    return tuple(number for number in range(rules.bit_length()) if rules >> number & 1)


def _united(rules_of_set: dict[int, int], sets: int) -> int:
    united = 0
    for bit, rules in rules_of_set.items():
        if bit & sets:
            united |= rules
    return united
