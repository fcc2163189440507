"""Precision, recall and F-score of a set of pairs."""

from typing import NamedTuple


class Measures(NamedTuple):
    """The counts of pairs that were right, found and wanted. The measures are percentages."""

    right: int
    found: int
    wanted: int

    @property
    def precision(self) -> float:
        return 100 * self.right / max(self.found, 1)

    @property
    def recall(self) -> float:
        return 100 * self.right / max(self.wanted, 1)

    @property
    def f(self) -> float:
        return 200 * self.right / max(self.found + self.wanted, 1)
