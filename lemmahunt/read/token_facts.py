"""What the tokenizer knows about a language: the table `grammars/<lang>/tokenizer.tsv`."""

from importlib.util import find_spec
from pathlib import Path

import regex

from lemmahunt.automata.tables import Row, grammar_path, read_lines, read_table

_LISTS = ("somajo", "somajo-abbreviations", "abbreviation", "before-number", "may-end-sentence", "two-way-quote")
_PATTERNS = ("inside-word", "takes-dot", "clitic")


class TokenFacts:
    """The facts of one language. A language without a table has none, which gives the neutral rules."""

    def __init__(self, lang: str) -> None:
        lists: dict[str, list[str]] = {key: [] for key in _LISTS}
        patterns: dict[str, list[Row]] = {key: [] for key in _PATTERNS}
        path = grammar_path(lang, "tokenizer.tsv")
        for row in read_table(path, 2) if path.is_file() else ():
            key, value = row.fields
            if key in lists:
                lists[key] += value.split()
            elif key in patterns:
                patterns[key].append(row)
            else:
                raise row.fault(f"unknown key '{key}'; the keys are {', '.join(_LISTS + _PATTERNS)}")
        for name in lists["somajo-abbreviations"]:
            lists["abbreviation"] += _somajo_list(name)
        self.somajo = "".join(lists["somajo"][-1:])
        self.abbreviations = frozenset(map(str.lower, lists["abbreviation"]))
        self.before_number = frozenset(map(str.lower, lists["before-number"]))
        self.may_end_sentence = frozenset(map(str.lower, lists["may-end-sentence"]))
        self.two_way_quotes = frozenset(['"', *lists["two-way-quote"]])
        self.inside_word = _any_of(patterns["inside-word"])
        self.clitic = _any_of(patterns["clitic"])
        self._takes_dot = _any_of(patterns["takes-dot"])

    def takes_dot(self, word: str) -> bool:
        """Whether a dot after the word is part of it."""
        return f"{word.lower()}." in self.abbreviations or self._takes_dot.fullmatch(word) is not None


def _any_of(rows: list[Row]) -> "regex.Pattern[str]":
    try:
        return regex.compile("|".join(f"(?:{row.fields[1]})" for row in rows) or "(?!)")
    except regex.error as error:
        if len(rows) == 1:
            raise rows[0].fault(f"bad pattern: {error.msg}") from None
        for row in rows:
            _any_of([row])
        raise rows[0].fault(f"the patterns of this key do not combine: {error.msg}") from None


def _somajo_list(name: str) -> list[str]:
    """One of SoMaJo's word lists, read without the cost of importing SoMaJo."""
    spec = find_spec("somajo")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("No module named 'somajo'", name="somajo")
    lines = read_lines(Path(spec.origin).parent / "data" / name)
    return [line.strip() for line in lines if line.strip() and not line.startswith("#")]
