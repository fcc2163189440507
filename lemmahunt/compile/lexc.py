"""Reads lexc as `hfst-lexc` does, so that each fault has its file and line, and each entry knows its origin."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lemmahunt.automata.tables import read_lines, shown
from lemmahunt.automata.tagset import FIRST_TAG, ROLES, Tag, Tagset
from lemmahunt.compile.faults import Faults, nearest
from lemmahunt.errors import GrammarError

ROOT, END = "Root", "#"
FLAG = re.compile(r"@([PNRDCU])\.([^.@]+)(?:\.([^@]+))?@")
_COMMENT = r"(?:\s|!.*)*+"
_SKIP = re.compile(_COMMENT)
_WORD = re.compile(r"(?:%.|[^\s%!])+")
_SIDE = r'(?:%.|[^\s%!:;"<])'
_EXPRESSION = (
    r'(?:%.|"[^"\n]*"|\{[^}\n]*\}|!.*|[-<=(]-?>|@>|[^%"{!;>]|>(?!' + _COMMENT + _SIDE + "+" + _COMMENT + '[;"]))*'
)
_TAIL = rf'(?P<next>{_SIDE}+){_COMMENT}(?:"(?P<gloss>(?:%.|[^"\n])*)"{_COMMENT})?;'
_ENTRY = re.compile(
    rf"(?:<(?P<regex>{_EXPRESSION})>{_COMMENT}"
    rf"|(?P<upper>{_SIDE}*+)(?:{_COMMENT}(?P<colon>:){_COMMENT}(?P<lower>{_SIDE}*+))?{_COMMENT}"
    rf"|(?P<alone>{_SIDE}*+){_COMMENT}:{_COMMENT}|){_TAIL}"
)
_PLAIN = re.compile(r'\s*([^\W\d_]+) (\w+) "weight: (\d+\.\d+)" ;')
"""Most lines of a large lexicon."""
_DEFINITION = re.compile(r'\S+\s*=(?:%.|"[^"\n]*"|\{[^}\n]*\}|!.*|[^%"{!;])*;')
_HEADING = re.compile(
    r"(?:(?i:Multichar_Symbols)|Alphabets|NOFLAGS|Definitions|END|(?:LEXICON|Lexicon)[ \t]+([^\s!]+))(?!\S)"
)
_WEIGHT = re.compile(r"weight:\s*(-?[\d.]+)")
_LOOKS_LIKE_A_TAG = r"[+^][^\W_][\w/]*|%<\w+%>|%?\{\w+%?\}|%\^\w+|@[A-Z]\.[^@\s]+@"


class LexcEntry(NamedTuple):
    """One entry of a lexicon. Symbols of several characters are held as their labels."""

    upper: str
    lower: str
    continuation: str
    weight: float
    path: Path
    line: int
    expression: str = ""
    """A regular expression, in place of the two sides."""


class Lexc:
    """The sources of one grammar. Unlike HFST, it lets a lexicon be opened again."""

    def __init__(self, paths: Iterable[Path], faults: Faults) -> None:
        self.lexicons: dict[str, list[LexcEntry]] = {}
        self.places: dict[str, tuple[Path, int]] = {}
        self.definitions: list[tuple[str, Path, int]] = []
        self.boundaries = ""
        """Letters that a line `!@ boundaries | ~` keeps out of lemmas."""
        self._faults = faults
        self._tags: dict[str, Tag] = {}
        texts = {path: "\n".join(read_lines(path)) for path in paths}
        starts = {path: self._declarations(path, text) for path, text in texts.items()}
        self.tagset = Tagset(list(self._tags.values()))
        symbols = sorted(filter(None, self._tags), key=len, reverse=True)
        escaped = ("".join(f"%?{re.escape(c)}" for c in symbol) for symbol in symbols)
        self._special = re.compile(
            "|".join([f"({'|'.join(escaped) or '(?!)'})", "@?0@?", f"({_LOOKS_LIKE_A_TAG})", "%."])
        )
        self._has_plain_symbol = any(map(str.isalpha, symbols))
        for path, text in texts.items():
            self._entries(path, text, starts[path])
        if not self.lexicons:
            raise GrammarError(f"{shown(next(iter(texts)))}: there is no LEXICON")
        self.root = ROOT if ROOT in self.lexicons else next(iter(self.lexicons))

    def _declarations(self, path: Path, text: str) -> int:
        """Read all before the first lexicon, and return where that begins."""
        place, section, roleless = 0, "", []
        while (place := _skipped(text, place)) < len(text):
            line = text.count("\n", 0, place) + 1
            if match := _HEADING.match(text, place):
                if match[1] or match[0] == "END":
                    break
                section = match[0].lower()
            elif section == "definitions" and (match := _DEFINITION.match(text, place)):
                self.definitions.append((match[0], path, line))
            elif section in ("multichar_symbols", "alphabets", "noflags") and (match := _WORD.match(text, place)):
                tag = _declared(unescaped(match[0]), text[match.end() :].partition("\n")[0].partition("!")[2])
                if len(tag.symbol) > 1 and section != "noflags" and not self._tags.get(tag.symbol, tag).role > tag.role:
                    self._tags[tag.symbol] = tag
                    roleless += [(tag.symbol, line)] * (tag.symbol[0] == "+" and not tag.role)
            else:
                wanted = "NAME = EXPRESSION ;" if section == "definitions" else "LEXICON before the first entry"
                raise GrammarError.at(shown(path), line, f"expected {wanted}")
            place = match.end()
        for symbol, line in roleless if any(tag.role == "pos" for tag in self._tags.values()) else ():
            if not self._tags[symbol].role:
                self._faults.add(path, line, f"{symbol} needs a comment with its role: {', '.join(ROLES)}")
        self.boundaries += "".join("".join(re.findall(r"^!@ boundaries (.*)", text[:place], re.M)).split())
        return place

    def _entries(self, path: Path, text: str, place: int) -> None:
        entries: list[LexcEntry] = []
        line, counted, new = 1, 0, tuple.__new__
        while True:
            if not self._has_plain_symbol and (match := _PLAIN.match(text, place)):
                line, counted = line + text.count("\n", counted, start := match.start(1)), start
                entries.append(new(LexcEntry, (word := match[1], word, match[2], float(match[3]), path, line, "")))
                place = match.end()
                continue
            if (place := _skipped(text, place)) == len(text):
                return
            line, counted = line + text.count("\n", counted, place), place
            if (match := _HEADING.match(text, place)) and match[1]:
                if (name := unescaped(match[1])) in self.lexicons and "affixes" in path.parts[-2:]:
                    self._faults.add(path, line, f"the class {name} is defined twice")
                self.places.setdefault(name, (path, line))
                entries = self.lexicons.setdefault(name, [])
            elif match and match[0] == "END" and not _ENTRY.match(text, place):
                return
            elif (match := _ENTRY.match(text, place)) and not re.search(r"^LEXICON\s", match[0], re.M):
                entries.append(self._entry(match, path, line))
            else:
                raise GrammarError.at(shown(path), line, 'expected an entry such as: word Class "weight: 9.5" ;')
            place = match.end()

    def _entry(self, match: re.Match[str], path: Path, line: int) -> LexcEntry:
        upper = self._labels(match["upper"] or match["alone"] or "", path, line, True)
        lower = self._labels(match["lower"], path, line, False) if match["colon"] else "" if match["alone"] else upper
        try:
            weight = round(float(found[1]), 2) if (found := _WEIGHT.search(match["gloss"] or "")) else 0.0
        except ValueError:
            raise GrammarError.at(shown(path), line, f"'{match['gloss']}' is no weight") from None
        return LexcEntry(upper, lower, unescaped(match["next"]), weight, path, line, match["regex"] or "")

    def _labels(self, side: str, path: Path, line: int, is_upper: bool) -> str:
        def label(match: re.Match[str]) -> str:
            if match[1] and (symbol := unescaped(match[1])) in self._tags:
                # A tag that goes on is another tag: +Plur where +Pl is declared.
                if is_upper and symbol[0] == "+" and (rest := re.match(r"[A-Za-z]+", side[match.end() :])):
                    self._undeclared(symbol + rest[0], path, line)
                return self.tagset.label[symbol]
            if match[2]:
                self._undeclared(unescaped(match[2]), path, line)
            return "" if match[0] == "@0@" else _letters(match[0])

        return self._special.sub(label, side)

    def _undeclared(self, symbol: str, path: Path, line: int) -> None:
        self._faults.add(path, line, f"{symbol} is not declared in Multichar_Symbols{nearest(symbol, self._tags)}")


def _skipped(text: str, place: int) -> int:
    return _SKIP.match(text, place).end()  # type: ignore[union-attr]


def _declared(symbol: str, comment: str) -> Tag:
    role, *values = comment.split() or [""]
    is_valid = {"pos": r"[A-Z]+", "feature": r"\S+=\S+", "flag": r"[a-z-]+", "variant": r"[a-z-]+"}
    if symbol[0] in "+<[" and role in ROLES and re.fullmatch(is_valid.get(role, ".*"), "".join(values[:1])):
        return Tag(symbol, role, [] if role == "atom" else values)
    return Tag(symbol)


def _letters(text: str) -> str:
    return re.sub("%(.)|0", r"\1", text)


def unescaped(text: str) -> str:
    return re.sub("%(.)", r"\1", text) if "%" in text else text


def escaped(text: str) -> str:
    if text.isalpha():
        return text
    return "".join(c if c.isalpha() or c in "-|~" or ord(c) >= FIRST_TAG else f"%{c}" for c in text) or "0"
