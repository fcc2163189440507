"""Ordered rewrite rules from a text file. docs/variants.md describes the notation."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import regex

from lemmahunt.automata.tables import GRAMMARS, grammar_path, shown
from lemmahunt.errors import GrammarError, InputError
from lemmahunt.read.decoding import read_lines
from lemmahunt.variants.candidates import spelling

_FILE_NAME = "variants.rules"
_EDGE, _NOTHING, _MARK_CARRIER = "$", "0", "\u25cc"
_CLASS = re.compile(r"(<\w+>)\s*=\s*(\S+)")
_RULE = re.compile(
    r"(?P<old>\S+)\s+->\s+(?P<new>[^\s;]+)"
    r"(?:\s+/(?P<left>[^_;]*)_(?P<right>[^_;]*))?"
    r"\s*(?:;(?P<examples>.*))?"
)
_ITEM = re.compile(r"<\w+>|(?:\\.|[^|\\])+")
_MOST_REMEMBERED = 500_000


class _Step(NamedTuple):
    """One rule. It goes from left to right: its left context is what it has written, its right one is untouched."""

    changes: dict[str, str]
    ahead: "regex.Pattern[str]"
    """What is to be changed, before its right context."""
    behind: "regex.Pattern[str]"

    def applied(self, word: str) -> str:
        done, copied, place = "", 0, 0
        while place <= len(word) and (match := self.ahead.search(word, place)):
            before, place = done + word[copied : match.start()], match.start() + 1
            if self.behind.match(before, len(before)):
                done, copied, place = before + self.changes[match[0]], match.end(), max(place, match.end())
        return done + word[copied:]


class Rules:
    """Rewrites a word to its key. Words with the same key are variants."""

    def __init__(self, text: str = "", source: str = "<rules>") -> None:
        self.text = text
        self._remembered: dict[str, str] = {}
        self._classes: dict[str, list[str]] = {}
        self._steps: list[_Step] = []
        for number, line in enumerate(map(str.strip, text.split("\n")), 1):
            try:
                if definition := _CLASS.fullmatch(line):
                    self._classes[definition[1]] = self._choices(definition[2])
                elif line and not line.startswith("#"):
                    self._steps.append(self._compile(line))
            except ValueError as problem:
                raise GrammarError.at(source, number, str(problem)) from None

    @classmethod
    def load(cls, name: str | Path = "gml") -> "Rules":
        """The rules in a file, those that come with a language code, or no rules for `none`."""
        if name == "none":
            return cls()
        bundled = sorted(path.parent.name for path in GRAMMARS.glob(f"*/{_FILE_NAME}"))
        path = grammar_path(str(name), _FILE_NAME) if name in bundled else Path(name)
        if not path.exists():
            raise InputError(f"no rules '{name}': name a file, or one of {', '.join([*bundled, 'none'])}")
        return cls("\n".join(read_lines(path)), shown(path))

    def key(self, word: str) -> str:
        """What the rules make of the word, in lower case."""
        if (key := self._remembered.get(word)) is None:
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered.clear()
            key = spelling(word)
            for step in self._steps:
                key = step.applied(key)
            self._remembered[word] = key
        return key

    def remember(self, keys: Iterable[tuple[str, str]]) -> None:
        """Take over words and their keys from an earlier run of the same rules."""
        self._remembered.update(keys)

    def _compile(self, line: str) -> _Step:
        if not (rule := _RULE.fullmatch(line)):
            raise ValueError("expected 'OLD -> NEW', 'OLD -> NEW / LEFT _ RIGHT' or '<class> = a|b'")
        old, new = self._choices(rule["old"]), self._choices(rule["new"])
        if _EDGE in old + new:
            raise ValueError(f"'{_EDGE}' marks the edge of the word, and belongs in the context")
        if len(new) not in (1, len(old)):
            raise ValueError(f"{len(old)} spellings cannot be rewritten to {len(new)}; give one, or one for each")
        old, new = list(map(_letters, old)), list(map(_letters, new * (len(old) // len(new))))
        for index, longer in enumerate(old):
            for shorter in old[:index] + old[index + 1 :]:
                if longer.startswith(shorter):
                    raise ValueError(f"'{longer}' begins with '{shorter}'; give each a rule of its own")
        left, right = self._context(rule["left"] or "", r"\A"), self._context(rule["right"] or "", r"\Z")
        ahead = f"(?:{'|'.join(map(regex.escape, old))})(?={right})"
        step = _Step(dict(zip(old, new, strict=True)), regex.compile(ahead), regex.compile(f"(?<={left})"))
        for example in filter(str.strip, (rule["examples"] or "").split(",")):
            word, _, wanted = (spelling(part.strip()) for part in example.partition(">"))
            if (got := step.applied(word)) != (wanted or word):
                raise ValueError(f"the rule makes '{got}' of its example '{word}', not '{wanted or word}'")
        return step

    def _choices(self, text: str) -> list[str]:
        items = _ITEM.findall(text)
        if "|".join(items) != text or not items:
            raise ValueError(f"cannot read '{text}'; write choices as a|b|<class>, and {_NOTHING} for nothing")
        for item in items:
            if item.startswith("<") and item not in self._classes:
                raise ValueError(f"the class {item} is not defined above")
        return [choice for item in items for choice in self._classes.get(item, [item])]

    def _context(self, text: str, edge: str) -> str:
        context = ""
        for place in text.split():
            choices = self._choices(place.removeprefix("!"))
            allowed = [edge if item == _EDGE else regex.escape(_letters(item)) for item in choices]
            if place.startswith("!"):
                if any(len(_letters(item)) != 1 for item in choices):
                    raise ValueError(f"'!' excludes single letters only, unlike '{place}'")
                letter = f"(?!{'|'.join(allowed)})(?s:.)"
                allowed = [letter] if _EDGE in choices else [letter, edge]
            context += f"(?:{'|'.join(allowed)})"
        return context


def _letters(item: str) -> str:
    if item == _NOTHING:
        return ""
    return unicodedata.normalize("NFD", re.sub(r"\\(.)", r"\1", item).replace(_MARK_CARRIER, "").lower())
