"""The tags of a language, with the roles that `lexc/<lang>/root.lexc` gives them.

In the automata a letter's label is its code point, and a tag's label is a private-use character. A path
therefore reads as one Python string, and no symbol table has to travel with it.
"""

import json
import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import cache, cached_property
from typing import NamedTuple

from lemmahunt.automata.store import read_text
from lemmahunt.errors import InputError

FIRST_TAG = 0x100000
FIRST_LABEL = 0x104000
"""Where the labels of classes and rules begin; each automaton counts its own from here."""
_FIRST = chr(FIRST_TAG)
_TAGS = re.compile(f"[{_FIRST}-{chr(0x10FFFF)}]+")
_LETTERS_AND_TAGS = re.compile(f"([^{_FIRST}-{chr(0x10FFFF)}]*+)({_TAGS.pattern})").fullmatch
ROLES = ("pos", "feature", "flag", "variant", "conversion", "atom")


class Tag(NamedTuple):
    """A multi-character symbol. A trigger for twolc has no role."""

    symbol: str
    role: str = ""
    values: Sequence[str] = ()

    @property
    def name(self) -> str:
        """`N` for `+N` and `[N]`, and `n` for `<n>`."""
        is_bracketed = self.symbol[0] + self.symbol[-1] in ("<>", "[]")
        return (self.symbol[1:-1] if is_bracketed else self.symbol.removeprefix("+")) or self.symbol


class Tags(NamedTuple):
    """A sequence of tags, sorted by role. Names have no leading plus."""

    names: tuple[str, ...]
    pos: str
    features: tuple[str, ...]
    flags: tuple[str, ...]
    is_variant: bool
    is_atom: bool
    is_capital: bool
    is_conversion: bool
    shown: str = ""


class Tagset:
    """Translates between tags and labels, and says what each tag means."""

    def __init__(self, tags: Sequence[Tag]) -> None:
        self.tags = tags
        self.label = {tag.symbol: chr(FIRST_TAG + number) for number, tag in enumerate(tags)}
        self._by_name: dict[str, Tag] = {}
        for tag in (tag for tag in tags if tag.role):
            self._by_name[tag.symbol if tag.name in self._by_name else tag.name] = tag
        self._names = {tag.symbol: name for name, tag in self._by_name.items()}
        self._symbols = {ord(label): symbol for symbol, label in self.label.items()}
        self._sorted: dict[str, Tags] = {}
        self.upos = {name: tag.values[0] for name, tag in self._by_name.items() if tag.role == "pos"}
        """The universal word class of each of the language's own."""
        self.features = {
            name: (tag.values[0].partition("=")[0], tag.values[0].partition("=")[2])
            for name, tag in self._by_name.items()
            if tag.role == "feature"
        }
        """The UD feature and value of each feature tag, in the declared order."""

    def __getitem__(self, name: str) -> Tag:
        return self._by_name[name]

    def __contains__(self, name: str) -> bool:
        return name in self._by_name

    def encode(self, names: Iterable[str]) -> str:
        """The labels of tags; a misspelt tag raises."""
        try:
            return "".join(self.label[self._by_name[name].symbol] for name in names)
        except KeyError as error:
            close = get_close_matches(error.args[0], self._by_name, 1)
            hint = f"did you mean {self[close[0]].symbol}?" if close else "root.lexc lists all tags"
            raise InputError(f"unknown tag +{error.args[0]}; {hint}") from None

    def show(self, labels: str) -> str:
        """A path's string as a grammar writer would type it."""
        if labels[:1] >= _FIRST and labels[1:2].isalpha() and self._symbols[ord(labels[0])][0] == "+":
            labels = f"{labels[0]} {labels[1:]}"  # the tag in front of a suffix
        return labels.translate(self._symbols)

    def spelled(self, names: Iterable[str]) -> str:
        """Tags as the grammar writes them."""
        return "".join(self._by_name[name].symbol for name in names)

    def labels(self, shown: str) -> str:
        """The reverse of `show`."""
        return self._symbol.sub(lambda match: self.label[match[1]], shown)

    @cached_property
    def _symbol(self) -> re.Pattern[str]:
        return re.compile(f"({'|'.join(map(re.escape, sorted(self.label, key=len, reverse=True)))}) ?")

    def split(self, labels: str) -> tuple[str, Tags]:
        """The letters and the tags of a path's string."""
        if match := _LETTERS_AND_TAGS(labels):
            return match[1], self._sorted.get(match[2]) or self.sort(match[2])
        return _TAGS.sub("", labels), self.sort("".join(_TAGS.findall(labels)))

    def sort(self, labels: str) -> Tags:
        """The roles in a string of tag labels."""
        if (known := self._sorted.get(labels)) is None:
            known = self._sorted[labels] = self._sort([self.tags[ord(label) - FIRST_TAG] for label in labels])
        return known

    def _sort(self, tags: Sequence[Tag]) -> Tags:
        """The first word class is that of the reading; one of a clitic or a further member stays among the rest."""
        tags = [tag for tag in tags if tag.role]
        roles = {tag.role for tag in tags}
        rest = [self._names[tag.symbol] for tag in tags if tag.role in ("pos", "feature")]
        if pos := next((name for name in rest if name in self.upos), ""):
            rest.remove(pos)
        return Tags(
            names=tuple(self._names[tag.symbol] for tag in tags),
            pos=pos or ("X" if "X" in self.upos and "atom" not in roles else ""),
            features=tuple(rest),
            flags=tuple(tag.values[0] for tag in tags if tag.role in ("flag", "variant")),
            is_variant="variant" in roles,
            is_atom="atom" in roles,
            is_capital=any("capital" in tag.values[1:] for tag in tags),
            is_conversion="conversion" in roles,
            shown="".join(tag.symbol for tag in tags),
        )


def tag_names(text: str) -> list[str]:
    """The names in `+NN+Plur`, `<n><pl>`, `NN,Plur` or `NN Plur`."""
    return re.sub(r"[+<>\[\]]|(?<!\$),", " ", text).split()


@cache
def load_tagset(lang: str) -> Tagset:
    return Tagset([Tag(*fields) for fields in json.loads(read_text(lang, "tags.json"))])
