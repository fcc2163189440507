"""Finds the verb that a separated particle belongs to."""

from collections.abc import Callable

from lemmahunt.choose.clauses import Clause
from lemmahunt.choose.roles import Role
from lemmahunt.propose.reading import Reading

_FARTHEST_CLAUSE = 3


def joined(particle: Reading, verb: Reading) -> str:
    return particle.lemma.lower() + verb.lemma


def find_verb(clause: Clause, roles: list[Role], readings: list[Reading], is_verb: Callable[[str], bool]) -> int:
    """The place of the verb that takes the clause's particle, or -1.

    That is the clause's finite verb. But if the two make no known verb, the clause may be a remark inside another,
    whose verb does.
    """
    particle, own = readings[clause.particle], -1
    for depth in range(_FARTHEST_CLAUSE):
        is_last = clause.outer is None or clause.outer.particle >= 0
        if clause.finite >= 0 and roles[clause.finite].takes_particle:
            if is_last and not depth or is_verb(joined(particle, readings[clause.finite])):
                return clause.finite
            if not depth:
                own = clause.finite
        if is_last or clause.outer is None:
            break
        clause = clause.outer
    return own
