"""Ordered rewrite rules from a text file, compiled to one transducer. docs/variants.md describes the notation."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

import pynini
from pynini.lib import byte, utf8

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


class Rules:
    """Rewrites a word to its key. Words with the same key are variants."""

    def __init__(self, text: str = "", source: str = "<rules>") -> None:
        self.text = text
        self._remembered: dict[str, str] = {}
        self._classes: dict[str, list[str]] = {}
        self._any = pynini.closure(byte.BYTE).optimize()
        steps = []
        for number, line in enumerate(map(str.strip, text.split("\n")), 1):
            try:
                if definition := _CLASS.fullmatch(line):
                    self._classes[definition[1]] = self._choices(definition[2])
                elif line and not line.startswith("#"):
                    steps.append(self._compile(line))
            except ValueError as problem:
                raise GrammarError.at(source, number, str(problem)) from None
        while len(steps) > 1:  # by halves, which keeps the machines in between small
            steps = [_composed(steps[start : start + 2]) for start in range(0, len(steps), 2)]
        self._transducer = (steps[0] if steps else self._any).arcsort("ilabel")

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
            key = self._remembered[word] = _rewrite(spelling(word), self._transducer)
        return key

    def remember(self, keys: Iterable[tuple[str, str]]) -> None:
        """Take over words and their keys from an earlier run of the same rules."""
        self._remembered.update(keys)

    def _compile(self, line: str) -> pynini.Fst:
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
        change = pynini.union(*(pynini.cross(_acceptor(a), _acceptor(b)) for a, b in zip(old, new, strict=True)))
        left, right = self._context(rule["left"] or "", "[BOS]"), self._context(rule["right"] or "", "[EOS]")
        step = pynini.cdrewrite(change.optimize(), left, right, self._any).optimize()
        for example in filter(str.strip, (rule["examples"] or "").split(",")):
            word, _, wanted = (spelling(part.strip()) for part in example.partition(">"))
            if (got := _rewrite(word, step)) != (wanted or word):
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

    def _context(self, text: str, edge: str) -> pynini.Fst:
        context = pynini.accep("")
        for place in text.split():
            choices = self._choices(place.removeprefix("!"))
            allowed = pynini.union(*(edge if item == _EDGE else _acceptor(_letters(item)) for item in choices))
            if place.startswith("!"):
                if any(len(_letters(item)) != 1 for item in choices):
                    raise ValueError(f"'!' excludes single letters only, unlike '{place}'")
                allowed = pynini.union(utf8.VALID_UTF8_CHAR, edge) - allowed.optimize()
            context += allowed
        return context.optimize()


def _letters(item: str) -> str:
    if item == _NOTHING:
        return ""
    return unicodedata.normalize("NFD", re.sub(r"\\(.)", r"\1", item).replace(_MARK_CARRIER, "").lower())


def _acceptor(text: str) -> pynini.Fst:
    return pynini.accep(pynini.escape(text), token_type="byte")


def _composed(steps: list[pynini.Fst]) -> pynini.Fst:
    return steps[0] if len(steps) == 1 else (steps[0] @ steps[1]).optimize()


def _rewrite(word: str, transducer: pynini.Fst) -> str:
    if "\0" in word:  # label 0 is the empty string
        return word
    return str(pynini.compose(_acceptor(word), transducer).paths(output_token_type="byte").ostring())
