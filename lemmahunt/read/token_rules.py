"""What the tokenizer knows about a language: the table `grammars/<lang>/tokenizer.tsv`."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import regex

from lemmahunt.automata.tables import Row, grammar_path, read_lines, read_table
from lemmahunt.errors import AutomataError

_LISTS = (
    "somajo",
    "somajo-abbreviations",
    "somajo-tokens",
    "abbreviation",
    "one-token",
    "before-number",
    "unit-after-number",
    "may-end-sentence",
    "two-way-quote",
    "begins-sentence",
    "before-label",
    "before-ordinal",
    "also-word",
    "after-suspended",
    "lost-letter",
)
_PATTERNS = ("inside-word", "optional-letters", "takes-dot", "clitic", "token", "hard")
_HEAD = re.compile(r"\w{1,30}")


class TokenRules:
    """The rules of one language. A language without a table has none, which gives the neutral rules."""

    def __init__(self, lang: str) -> None:
        lists: dict[str, list[str]] = {key: [] for key in _LISTS}
        self._rows: dict[str, list[Row]] = {key: [] for key in _PATTERNS}
        self._compiled: dict[str, regex.Pattern[str]] = {}
        path = grammar_path(lang, "tokenizer.tsv")
        for row in read_table(path, 2) if path.is_file() else ():
            key, value = row.fields
            if key in lists:
                lists[key] += value.split()
            elif key in self._rows:
                self._rows[key].append(row)
            else:
                raise row.fault(f"unknown key '{key}'; the keys are {', '.join(_LISTS + _PATTERNS)}")
        for name in lists["somajo-abbreviations"]:
            lists["abbreviation"] += _somajo_list(name)
        for name in lists["somajo-tokens"]:
            lists["one-token"] += _somajo_list(name)
        self.somajo = "".join(lists["somajo"][-1:])
        self.abbreviations = frozenset(map(str.lower, lists["abbreviation"]))
        self.before_number = frozenset(map(str.lower, lists["before-number"]))
        self.units = frozenset(lists["unit-after-number"])
        self.may_end_sentence = frozenset(map(str.lower, lists["may-end-sentence"]))
        self.two_way_quotes = frozenset(['"', *lists["two-way-quote"]])
        self.sentence_starters = frozenset(word.capitalize() for word in lists["begins-sentence"])
        self.before_label = frozenset(map(str.lower, lists["before-label"]))
        self.before_ordinal = frozenset(map(str.lower, lists["before-ordinal"]))
        self.also_words = frozenset(lists["also-word"])
        self.after_suspended = frozenset(lists["after-suspended"])
        self.lost_letters = tuple(lists["lost-letter"])
        self._listed: dict[str, list[str]] = {}
        dotted = [word for word in self.abbreviations if "." in word[:-1]]
        for token in sorted([*dotted, *map(str.lower, lists["one-token"])], key=len, reverse=True):
            if head := _HEAD.match(token):
                self._listed.setdefault(head[0], []).append(token)

    def source(self, key: str) -> str:
        """The patterns of a key as one alternation, checked so that a fault is reported with its line."""
        return self.pattern(key).pattern

    def pattern(self, key: str) -> "regex.Pattern[str]":
        """The patterns of a key, compiled on first use."""
        if key not in self._compiled:
            self._compiled[key] = _any_of(self._rows[key])
        return self._compiled[key]

    def takes_dot(self, word: str) -> bool:
        """Whether a dot after the word is part of it."""
        return f"{word.lower()}." in self.abbreviations or self.pattern("takes-dot").fullmatch(word) is not None

    def listed_token_end(self, chunk: str, start: int) -> int:
        """Where the longest listed token that begins at `start` ends; 0 if none does."""
        head = _HEAD.match(chunk, start)
        for token in self._listed.get(head[0].lower(), ()) if head else ():
            end = start + len(token)
            if chunk[start:end].lower() == token and end <= len(chunk) and not chunk[end : end + 1].isalnum():
                return end
        return 0


def _any_of(rows: list[Row]) -> "regex.Pattern[str]":
    try:
        return regex.compile("|".join(f"(?:{row.fields[1]})" for row in rows) or "(?!)")
    except regex.error as error:
        if len(rows) == 1:
            raise rows[0].fault(f"bad pattern: {error}") from None
        for row in rows:
            _any_of([row])
        raise rows[0].fault(f"the patterns of this key do not combine: {error}") from None


@cache
def _somajo_list(name: str) -> list[str]:
    """One of SoMaJo's word lists, read without the cost of importing SoMaJo."""
    spec = find_spec("somajo")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("No module named 'somajo'", name="somajo")
    if not (path := Path(spec.origin).parent / "data" / name).is_file():
        raise AutomataError(f"this release of SoMaJo lacks its list {name}: pip install 'SoMaJo>=2.4.3,<2.6'")
    lines = read_lines(path)
    return [line.strip() for line in lines if line.strip() and not line.startswith("#")]
