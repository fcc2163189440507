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
        self.plural, self.third = self.having(_NUMBER, "Plur"), self.having(_PERSON, "3") or self.all
        self._referents = self._groups(_NUMBER, _GENDER)
        self._phrase_groups = self._groups(_NUMBER, _CASE, _GENDER)
        self._subject_groups = self._groups(_NUMBER, _PERSON)

    def having(self, name: str, value: str) -> int:
        return self._having.get((name, value), 0)

    def in_any_case(self, cells: int) -> int:
        """All cells with the number and gender of one of these."""
        return sum(group for group in self._referents if group & cells)

    def governed(self, bundle: Iterable[str]) -> int:
        """A bundle of nothing but cases, as a preposition has, allows every person; any other gives 0."""
        known = set(self._known(bundle))
        return sum(self.having(*feature) for feature in known) if all(name == _CASE for name, _ in known) else 0

    def is_verbal(self, bundle: Iterable[str]) -> bool:
        return any(name == "VerbForm" for name, _ in self._known(bundle))

    def of(self, bundle: Iterable[str]) -> int:
        """The cells that a bundle allows. A word with case and no person is of the third."""
        allowed: dict[str, int] = {}
        for name, value in self._known(bundle):
            if name in _AXES:
                allowed[name] = allowed.get(name, 0) | self.having(name, value)
        if _CASE in allowed and _PERSON not in allowed:
            allowed[_PERSON] = self.third
        cells = self.all
        for some in allowed.values():
            cells &= some
        return cells

    def feats(self, bundle: Iterable[str], cells: int, with_case: bool = False) -> str:
        """The bundle in UD notation, with the values of the first of `cells`; `with_case`, even if it names none."""
        cell = self._cells[(cells & -cells).bit_length() - 1]
        values = {_CASE: cell[_CASE]} if with_case and cell[_CASE] else {}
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
        self._bundles = []
        self.cells = own = 0
        for bundle in bundles or ((),):
            own |= (cells := space.of(bundle))
            self._bundles.append((bundle, cells := space.governed(bundle) or cells))
            self.cells |= cells
        self.signatures = space.signatures(own)
        self.default = space.feats(*self._bundles[0])

    def __missing__(self, allowed: int) -> tuple[int, str]:
        fitting = ((bundle, cells & allowed) for bundle, cells in self._bundles if cells & allowed)
        bundle, cells = next(fitting, self._bundles[0])
        # A word without endings, such as an abbreviation, has the case of its phrase.
        has_one_case = any(allowed & case == allowed for case in self._space.cases)
        feats = self._space.feats(bundle, cells, has_one_case and not self._space.is_verbal(bundle))
        result = self[allowed] = cells, feats
        return result
