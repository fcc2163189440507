"""Rules out most rules at a glance, from what a token and its two neighbours can still be.

Readings only ever vanish, so a token that is in no wanted set now never will be.
"""

from collections.abc import Sequence

from lemmahunt.choose.cg.grammar import REMOVE, SELECT, Rule
from lemmahunt.choose.cg.implications import Implications

_NEAR = (-1, 0, 1)


class Screen:
    """Sets of rules are integers, with a bit for each rule."""

    def __init__(self, rules: Sequence[Rule], sets: int) -> None:
        """`sets` is the number of the grammar's sets."""
        # One integer holds the sets of some reading, those of every reading, and the rules for each of the places.
        self._sets, self._width, self._all = sets, len(rules), first_rules(len(rules))
        steps = []
        for place, offset in enumerate(_NEAR):
            for number, rule in enumerate(rules):
                needed, forbidden = _demands(rule, offset)
                steps.append((needed, forbidden << sets, 1 << 2 * sets + place * len(rules) + number))
        self._unconditional = sum(earned for needed, forbidden, earned in steps if not needed | forbidden)
        self._steps = Implications(step for step in steps if step[0] | step[1])

    def possible(self, some: int, every: int) -> tuple[int, int, int]:
        """The rules that could act on the token after this one, on this one, and on the one before."""
        rules = self._steps.apply(some | every << self._sets | self._unconditional) >> 2 * self._sets
        return rules & self._all, rules >> self._width & self._all, rules >> 2 * self._width


def first_rules(count: int) -> int:
    return (1 << count) - 1


def _demands(rule: Rule, offset: int) -> tuple[int, int]:
    """The sets that some reading of the token at the offset must be in, and those that not all may be in."""
    needed = 0 if offset else rule.target
    forbidden = needed if rule.action in (SELECT, REMOVE) else 0
    for test, *others in rule.tests:
        if not others and not test.scans and not test.negated and test.offset == offset:
            if test.absent:
                forbidden |= test.wanted
            else:
                needed |= test.wanted
    return needed, forbidden
