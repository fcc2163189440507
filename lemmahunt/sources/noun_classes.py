"""Gives a noun the entries that generate the cells of its table, and no others."""

from os.path import commonprefix
from typing import NamedTuple

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.sources.dictionaries import Noun
from lemmahunt.sources.stems import Inflector, Slot, Stem, cover

OPTIONAL = 3.2
"""A singular form that is rarer than this weight may be absent from a dictionary."""
_ARCHAIC = 5.0
_CASES = frozenset(("Nom", "Acc", "Dat", "Gen"))


class _Table(NamedTuple):
    """What a class makes of a stem."""

    singular: dict[Slot, float]
    plurals: frozenset[str]
    datives: frozenset[str]


class NounClasses:
    def __init__(self, inflector: Inflector, settings: SettingsTable) -> None:
        self._inflector = inflector
        self._listed, self._no_plural = settings.text("listed-plural"), settings.text("no-plural")
        self._prefixes = {"": settings.text("no-gender"), **settings.pairs("gender")}
        self._fits: dict[Noun, list[tuple[str, str]]] = {}

    def stems(self, noun: Noun) -> list[Stem]:
        """Nouns that end and inflect alike are matched once."""
        shared = len(commonprefix([noun.lemma, *(form for _, form in noun.singular), *noun.plurals, *noun.datives]))
        cut = max(0, shared - 3)
        short = noun.changed(lambda form: form[cut:])
        if short not in self._fits:
            self._fits[short] = self._fit(short)
        return [Stem("Nouns", noun.lemma, noun.lemma[:cut] + lower, name) for lower, name in self._fits[short]]

    def _fit(self, noun: Noun) -> list[tuple[str, str]]:
        prefix = self._prefixes.get(noun.gender if noun.singular else "")
        names = [name for name in self._inflector.paradigms.names if prefix and name.startswith(prefix)]
        if not noun.singular:
            return self._listed_plural(noun, noun.lemma, names) if noun.lemma in noun.plurals else []
        tables = {name: self._table(noun.lemma, name) for name in names if self._listed not in name}
        tables = {name: table for name, table in tables.items() if self._is_complete(table, name)}
        singulars = self._singulars(noun, tables)
        if not singulars:
            return []
        alike = [[n for n, table in tables.items() if table.singular.keys() == cells] for cells in singulars]
        entries = []
        for plural in noun.plurals:
            fitting = (n for some in alike for n in some if self._has_plural(tables[n], plural, noun))
            if name := next(fitting, ""):
                entries.append((noun.lemma, name))
            else:
                entries += self._listed_plural(noun, plural, [name for name in names if self._listed in name])
        for place, some in enumerate(alike):
            if not any(name in some for _, name in entries):
                fitting = (n for plural in noun.plurals for n in some if self._has_plural(tables[n], plural, noun))
                if name := next(fitting, "") or next((n for n in some if not tables[n].plurals), ""):
                    entries.insert(place, (noun.lemma, name))
        return entries if any(name in tables for _, name in entries) else []

    def _is_complete(self, table: _Table, name: str) -> bool:
        """The rules may forbid a class's genitive or plural for this stem."""
        has_plural = bool(table.plurals) or name.endswith(self._no_plural)
        return has_plural and {case for case, _ in table.singular} == _CASES

    def _singulars(self, noun: Noun, tables: dict[str, _Table]) -> list[set[Slot]]:
        """The declensions that the singular follows. Most nouns have one."""
        wanted: set[Slot] = {*noun.singular, ("Nom", noun.lemma)}

        def surplus(name: str, extra: set[Slot]) -> float:
            weights = (tables[name].singular[slot] for slot in extra)
            return sum(0.1 if weight > OPTIONAL else 1.5 for weight in weights if weight < _ARCHAIC)

        options = {name: set(table.singular) for name, table in tables.items()}
        return [options[name] for name in cover(wanted, options, surplus)]

    def _has_plural(self, table: _Table, plural: str, noun: Noun) -> bool:
        """A loan may do without the n of the dative."""
        return table.plurals == {plural} and (bool(table.datives & noun.datives) or plural not in noun.datives)

    def _listed_plural(self, noun: Noun, plural: str, names: list[str]) -> list[tuple[str, str]]:
        return [(plural, name) for name in names if self._has_plural(self._table(plural, name), plural, noun)][:1]

    def _table(self, lower: str, name: str) -> _Table:
        singular: dict[Slot, float] = {}
        plural: dict[str, set[str]] = {case: set() for case in _CASES}
        for surface, tags, weight in self._inflector.whole(lower, name):
            for case in _CASES.intersection(tags.names):
                if "Plur" in tags.names:
                    plural[case].add(surface)
                else:
                    singular[case, surface] = min(weight, singular.get((case, surface), weight))
        return _Table(singular, frozenset(plural["Nom"]), frozenset(plural["Dat"]))
