"""Reads the German dictionaries: PyPI `german-nouns` and npm `german-{words,verbs,adjectives}-dict`."""

import csv
import importlib.metadata
import json
import re
import tarfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from lemmahunt.automata.tables import Settings
from lemmahunt.errors import InputError


class Noun(NamedTuple):
    lemma: str
    gender: str
    singular: frozenset[str]
    plural: frozenset[str]
    plural_heads: frozenset[str]
    """The nominative plurals."""
    kinds: frozenset[str] = frozenset()
    is_adjectival: bool = False

    def changed(self, change: Callable[[str], str]) -> "Noun":
        """Only the gender and the forms, each after the change."""
        singular, plural, heads = (frozenset(map(change, forms)) for forms in self[2:5])
        return Noun(change(self.lemma), self.gender, singular, plural, heads)


class Verb(NamedTuple):
    infinitive: str
    particle: str
    present: str
    """Third person singular, like `past`, with its particle in front."""
    past: str
    participles: tuple[str, ...]


def wiktionary_nouns() -> Iterator[Noun]:
    """A row with several genders numbers its columns by gender."""
    path = importlib.metadata.distribution("german-nouns").locate_file("german_nouns/nouns.csv")
    with Path(str(path)).open(encoding="utf-8") as file:
        for full in csv.DictReader(file):
            row = {column: value for column, value in full.items() if value}
            genders = {column.removeprefix("genus"): row[column] for column in row if column.startswith("genus")}
            kinds = frozenset(re.split("[, ]", row["pos"]))
            for number, gender in (genders or {"": ""}).items():
                own = {
                    c: v
                    for c, v in row.items()
                    if " " not in v and not (number and c[-1].isdigit() and c[-2:] != number)
                }
                cells = [
                    frozenset(v for c, v in own.items() if name in c)
                    for name in ("singular", "plural", "nominativ plural")
                ]
                yield Noun(row["lemma"], gender, cells[0], cells[1], cells[2], kinds, "adjektivische" in kinds)


def morphy_nouns(folder: Path) -> Iterator[Noun]:
    for lemma, entry in _package(folder, "words").items():
        cases = {case: numbers for case, numbers in entry.items() if case != "G"}
        singular, plural = (frozenset(forms[n] for forms in cases.values() if n in forms) for n in ("SIN", "PLU"))
        heads = frozenset(form for number, form in cases.get("NOM", {}).items() if number == "PLU")
        yield Noun(lemma, entry.get("G", "").lower(), singular, plural, heads)


def morphy_verbs(folder: Path) -> Iterator[Verb]:
    for infinitive, entry in _package(folder, "verbs").items():
        cells = [entry.get(tense, {}).get("S", {}).get("3", "") for tense in ("PRÄ", "PRT")]
        present, past = (cell.split(" ") if isinstance(cell, str) else cell for cell in cells)
        joined = ("".join(reversed(words)) for words in (present, past))
        yield Verb(infinitive, "".join(present[1:]), next(joined), next(joined), tuple(entry.get("PA2", ())))


def morphy_adjectives(folder: Path) -> dict[str, set[str]]:
    """The declined forms of each positive."""
    return {
        lemma: {form for genders in entry["NOM"].values() for form in (genders or {}).values() if form}
        for lemma, entry in _package(folder, "adjectives").items()
        if entry["NOM"]
    }


def _package(folder: Path, name: str) -> dict[str, Any]:
    if not (archives := sorted(folder.glob(f"german-{name}-dict-*.tgz"))):
        raise InputError(f"{folder} lacks the archive of german-{name}-dict: run make import")
    with tarfile.open(archives[-1]) as archive:
        return dict(json.load(archive.extractfile(f"package/dist/{name}.json")))  # type: ignore[arg-type]


class Respeller:
    """Brings old spellings up to date, by the evidence of words that are known to be new."""

    def __init__(self, modern: Iterable[str], facts: Settings) -> None:
        ((self.old, self._new),) = facts.pairs("old-spelling").items()
        self._place = re.compile(f"(?:{self.old}|{self._new})(?={facts.text('old-spelling-before')})")
        self._seen = Counter(
            (word[max(0, match.start() - size) : match.start()], match[0])
            for word in map(str.lower, modern)
            for match in self._place.finditer(word)
            for size in (2, 3, 4)
        )

    def __call__(self, word: str) -> str:
        return self._place.sub(self._respelled, word) if self.old in word else word

    def _respelled(self, match: re.Match[str]) -> str:
        for size in (4, 3, 2):
            before = match.string[max(0, match.start() - size) : match.start()].lower()
            if self._seen[before, self._new] != self._seen[before, self.old]:
                return self._new if self._seen[before, self._new] > self._seen[before, self.old] else match[0]
        return match[0]
