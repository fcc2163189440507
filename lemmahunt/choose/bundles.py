"""Feature bundles as sets of cells. A cell is one combination of number, case, gender and person, and one bit."""

from collections.abc import Iterable, Mapping
from itertools import product

_AXES = _NUMBER, _CASE, _GENDER, _PERSON = "Number", "Case", "Gender", "Person"


class Cells:
    """The cells of one language, in the declared order of its tags: the lowest bit of a set is its default."""

    def __init__(self, features: Mapping[str, tuple[str, str]]) -> None:
        self._features = features
        values = [[value for name, value in features.values() if name == axis] or [""] for axis in _AXES]
        self._cells = [dict(zip(_AXES, cell, strict=True)) for cell in product(*values)]
        self.all = (1 << len(self._cells)) - 1
        self._having: dict[tuple[str, str], int] = {}
        for number, cell in enumerate(self._cells):
            for feature in cell.items():
                self._having[feature] = self._having.get(feature, 0) | 1 << number
        self.cases = [self.having(_CASE, value) for value in values[1]]
        self.nominative, self.genitive = self.having(_CASE, "Nom"), self.having(_CASE, "Gen")
        self._phrase_groups = self._groups(_NUMBER, _CASE, _GENDER)
        self._subject_groups = self._groups(_NUMBER, _PERSON)

    def having(self, name: str, value: str) -> int:
        return self._having.get((name, value), 0)

    def of(self, bundle: Iterable[str]) -> int:
        """The cells that a bundle allows. A word with case and no person is of the third."""
        allowed: dict[str, int] = {}
        for name, value in self._known(bundle):
            if name in _AXES:
                allowed[name] = allowed.get(name, 0) | self.having(name, value)
        if _CASE in allowed and _PERSON not in allowed:
            allowed[_PERSON] = self.having(_PERSON, "3") or self.all
        cells = self.all
        for some in allowed.values():
            cells &= some
        return cells

    def feats(self, bundle: Iterable[str], cells: int) -> str:
        """The bundle in UD notation, with the values of the first of `cells`."""
        cell = self._cells[(cells & -cells).bit_length() - 1]
        values: dict[str, str] = {}
        for name, value in self._known(bundle):
            values.setdefault(name, cell.get(name, value))
        return "|".join(f"{name}={values[name]}" for name in sorted(values, key=str.lower))

    def signatures(self, cells: int) -> tuple[int, int]:
        """Two small bit sets. Words agree in a phrase if their first overlap, as subject and verb if their second."""
        # An object of the first or second person is reflexive if it matches the verb, so it counts too.
        subject = cells & self.nominative or cells & ~self.having(_PERSON, "3")
        return _overlaps(cells, self._phrase_groups), _overlaps(subject, self._subject_groups)

    def _known(self, bundle: Iterable[str]) -> list[tuple[str, str]]:
        return [self._features[tag] for tag in bundle if tag in self._features]

    def _groups(self, *axes: str) -> list[int]:
        groups: dict[tuple[str, ...], int] = {}
        for number, cell in enumerate(self._cells):
            key = tuple(cell[axis] for axis in axes)
            groups[key] = groups.get(key, 0) | 1 << number
        return list(groups.values())


def _overlaps(cells: int, groups: list[int]) -> int:
    return sum({1 << number % 32 for number, group in enumerate(groups) if group & cells})


class Inflection(dict[int, tuple[int, str]]):
    """The bundles of a reading. For the cells that context allows: those of the likeliest bundle, and its feats."""

    def __init__(self, space: Cells, bundles: tuple[tuple[str, ...], ...]) -> None:
        self._space = space
        self._bundles = [(bundle, space.of(bundle)) for bundle in bundles or ((),)]
        self.cells = 0
        for _, cells in self._bundles:
            self.cells |= cells
        self.signatures = space.signatures(self.cells)
        self.default = self[space.all][1]

    def __missing__(self, allowed: int) -> tuple[int, str]:
        fitting = ((bundle, cells & allowed) for bundle, cells in self._bundles if cells & allowed)
        bundle, cells = next(fitting, self._bundles[0])
        result = self[allowed] = cells, self._space.feats(bundle, cells)
        return result
