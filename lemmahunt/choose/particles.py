"""Finds the verb that a separated particle belongs to."""

from collections.abc import Callable

from lemmahunt.choose.clauses import Clause
from lemmahunt.choose.roles import Role

_FARTHEST_CLAUSE = 3


def find_verb(
    particle: str, clause: Clause, roles: list[Role], lemmas: list[str], is_verb: Callable[[str], bool]
) -> int:
    """The place of the finite verb of the particle's clause, or -1.

    If the two make no known verb, the clause may be a remark inside another, whose verb does.
    """
    own, outer = -1, clause
    for depth in range(_FARTHEST_CLAUSE):
        if outer.finite >= 0 and roles[outer.finite].takes_particle:
            if not depth:
                own = outer.finite
            if outer.outer is None and not depth or is_verb(particle + lemmas[outer.finite]):
                return outer.finite
        if outer.outer is None or outer.outer.particle >= 0:
            break
        outer = outer.outer
    return own
