"""The places where a word may be broken."""

from typing import NamedTuple

MAJOR, MINOR = "=", "-"


class Point(NamedTuple):
    """A place between two letters."""

    position: int
    """How many letters stand before it."""
    major: bool = False
    """Whether it lies between the members of a compound."""
    ending: str = ""
    """What the letter before it becomes at the end of a line, if that changes: `k` in Bäcker, `ff` in Schiffahrt."""


Points = tuple[Point, ...]


def shared(readings: list[Points]) -> Points:
    """The points that all readings have. The first reading says which are major."""
    others = [{(point.position, point.ending) for point in reading} for reading in readings[1:]]
    return tuple(point for point in readings[0] if all((point.position, point.ending) in other for other in others))
