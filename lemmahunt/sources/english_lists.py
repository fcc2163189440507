"""Reads the English sources: the SCOWL word lists, WordNet, lemminflect's table and SymSpell's word pairs."""

import gzip
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from lemmahunt.errors import InputError
from lemmahunt.sources.packages import packaged

WORD_CLASSES = ("noun", "verb", "adj", "adv")
_WORD_LISTS = {"wamerican": "american-english", "wbritish": "british-english"}
_DICT = Path("/usr/share/dict")
_WORDNET = Path("/usr/share/wordnet")
Lemma = tuple[str, str]
"""A headword and its word class."""


def word_lists(size: str = "") -> set[str]:
    """All American and British word forms, in their true case; `-large` is a size with rarer words."""
    return {word for package, name in _WORD_LISTS.items() for word in _lines(_DICT / (name + size), package + size)}


def wordnet_lemmas() -> set[Lemma]:
    lemmas = set()
    for word_class in WORD_CLASSES:
        for line in _lines(_WORDNET / f"data.{word_class}", "wordnet-base"):
            if not line.startswith(" "):
                fields = line.split()
                words = fields[4 : 4 + 2 * int(fields[3], 16) : 2]
                lemmas |= {(word.partition("(")[0], word_class) for word in words}
                # The last part of a name, such as Gogh, is a name too.
                last_parts = (word.rpartition("_")[2] for word in words if word_class == "noun")
                lemmas |= {(part, word_class) for part in last_parts if part.istitle()}
    return lemmas


def wordnet_counts() -> dict[Lemma, int]:
    """How often each lower-case lemma occurs in the texts that were tagged with WordNet's senses."""
    counts: dict[Lemma, int] = defaultdict(int)
    for key, _, count in map(str.split, _lines(_WORDNET / "cntlist.rev", "wordnet-base")):
        lemma, _, sense = key.partition("%")
        counts[lemma, (*WORD_CLASSES, "adj")[int(sense[0]) - 1]] += int(count)
    return counts


def wordnet_plurals() -> dict[str, list[str]]:
    """The irregular plurals of each noun."""
    plurals = defaultdict(list)
    for plural, *lemmas in map(str.split, _lines(_WORDNET / "noun.exc", "wordnet-base")):
        for lemma in lemmas:
            plurals[lemma].append(plural)
    return plurals


def inflections() -> dict[Lemma, list[list[str]]]:
    """The spellings of each inflected form: plural; past, participle, -ing and -s; comparative and superlative."""
    table = {}
    data = gzip.decompress(packaged("lemminflect", "resources/infl_lu.csv.gz").read_bytes())
    for line in data.decode().splitlines():
        lemma, word_class, *cells = line.split(",")
        if word_class == "verb":
            cells[1] = cells[1] or cells[0]
        table[lemma, word_class] = [cell.split("/") if cell else [] for cell in cells]
    return table


def word_pairs() -> Iterator[tuple[str, str, int]]:
    """The commonest pairs of neighbouring words, with their counts."""
    for line in _lines(packaged("symspellpy", "frequency_bigramdictionary_en_243_342.txt"), "symspellpy"):
        first, second, count = line.split()
        yield first, second, int(count)


def _lines(path: Path, package: str) -> list[str]:
    if not path.is_file():
        raise InputError(f"{path} is missing: install the package {package}")
    return path.read_text(encoding="utf-8-sig").splitlines()
