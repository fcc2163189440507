"""Ordered rewrite rules, which turn a word into a key of its sound or its variants. See docs/variants.md."""

import re
from collections.abc import Callable
from typing import NamedTuple

import regex

from lemmahunt.errors import GrammarError

_EDGE, _NOTHING, _MARK_CARRIER = "$", "0", "\u25cc"
_CLASS = re.compile(r"(<\w+>)\s*=\s*(\S+)")
_RULE = re.compile(
    r"(?P<old>\S+)\s+(?:->|→)\s+(?P<new>[^\s;]+)"
    r"(?:\s+/(?P<left>[^_;]*)_(?P<right>[^_;]*))?"
    r"\s*(?:;(?P<examples>.*))?"
)
_ITEM = re.compile(r"<\w+>|(?:\\.|[^|\\])+")


class ContextSlot(NamedTuple):
    """One place of a context. It takes one of some strings or, if `is_negated`, any letter but those."""

    strings: list[str]
    is_negated: bool
    takes_edge: bool

    def pattern(self, edge: str) -> str:
        options = [*map(regex.escape, self.strings)]
        options = [f"(?!{'|'.join(options) or '(?!)'})(?s:.)"] if self.is_negated else options
        return f"(?:{'|'.join([*options, edge] if self.takes_edge else options)})"


class RewriteRule:
    """It goes from left to right: its left context is what it has written, and its right one is untouched."""

    def __init__(self, changes: dict[str, str], left: list[ContextSlot], right: list[ContextSlot]) -> None:
        self.changes, self.left, self.right = changes, left, right
        before, after = "".join(p.pattern(r"\A") for p in left), "".join(p.pattern(r"\Z") for p in right)
        self._ahead = regex.compile(f"(?:{'|'.join(map(regex.escape, changes))})(?={after})")
        self._behind = regex.compile(f"(?<={before})")

    def applied(self, word: str) -> str:
        done, copied, place = "", 0, 0
        while place <= len(word) and (match := self._ahead.search(word, place)):
            before, place = done + word[copied : match.start()], match.start() + 1
            if self._behind.match(before, len(before)):
                done, copied, place = before + self.changes[match[0]], match.end(), max(place, match.end())
        return done + word[copied:]


class RewriteRules:
    def __init__(self, text: str, source: str, folded: Callable[[str], str] = str) -> None:
        """`folded` is applied to all letters of the rules and their examples."""
        self.rules: dict[int, RewriteRule] = {}
        """By the number of their line."""
        self._folded = folded
        self._classes: dict[str, list[str]] = {}
        for number, line in enumerate(map(str.strip, text.split("\n")), 1):
            try:
                if definition := _CLASS.fullmatch(line):
                    self._classes[definition[1]] = self._choices(definition[2])
                elif line and not line.startswith("#"):
                    self.rules[number] = self._rule(line)
            except ValueError as problem:
                raise GrammarError.at(source, number, str(problem)) from None

    def applied(self, word: str) -> str:
        for rule in self.rules.values():
            word = rule.applied(word)
        return word

    def _rule(self, line: str) -> RewriteRule:
        if not (rule := _RULE.fullmatch(line)):
            raise ValueError("expected 'OLD -> NEW', 'OLD -> NEW / LEFT _ RIGHT' or '<class> = a|b'")
        old, new = self._choices(rule["old"]), self._choices(rule["new"])
        if _EDGE in old + new:
            raise ValueError(f"'{_EDGE}' marks the edge of the word, and belongs in the context")
        if len(new) not in (1, len(old)):
            raise ValueError(f"{len(old)} spellings cannot be rewritten to {len(new)}; give one, or one for each")
        old, new = list(map(self._letters, old)), list(map(self._letters, new * (len(old) // len(new))))
        for index, longer in enumerate(old):
            for shorter in old[:index] + old[index + 1 :]:
                if longer.startswith(shorter):
                    raise ValueError(f"'{longer}' begins with '{shorter}'; give each a rule of its own")
        left, right = ([*map(self._place, (rule[side] or "").split())] for side in ("left", "right"))
        step = RewriteRule(dict(zip(old, new, strict=True)), left, right)
        for example in filter(str.strip, (rule["examples"] or "").split(",")):
            word, _, wanted = (self._folded(part.strip()) for part in example.partition(">"))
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

    def _place(self, text: str) -> ContextSlot:
        choices, is_negated = self._choices(text.removeprefix("!")), text.startswith("!")
        if is_negated and any(len(self._letters(item)) != 1 for item in choices):
            raise ValueError(f"'!' excludes single letters only, unlike '{text}'")
        return ContextSlot(
            [self._letters(item) for item in choices if item != _EDGE], is_negated, (_EDGE in choices) != is_negated
        )

    def _letters(self, item: str) -> str:
        return "" if item == _NOTHING else self._folded(re.sub(r"\\(.)", r"\1", item).replace(_MARK_CARRIER, ""))
