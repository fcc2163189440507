"""Reads lexc files, so that each fault is named with its file and line and each entry knows its origin."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from lemmahunt.automata.tables import read_lines, shown
from lemmahunt.automata.tagset import FIRST_TAG, ROLES, Tag, Tagset
from lemmahunt.errors import GrammarError

ROOT, END = "Root", "#"
_CODE = re.compile(r'(?:%.|"[^"]*"|[^!%])*')
_ENTRY = re.compile(
    r'\s*(?:(?P<upper>(?:%.|[^\s%:;"<>])*)(?::(?P<lower>(?:%.|[^\s%:;"<>])*))?\s+)?'
    r'(?P<next>[^\s;":]+)\s*(?:"weight:\s*(?P<weight>-?\d+(?:\.\d*)?)"\s*)?;\s*'
)


class Entry(NamedTuple):
    """One line of a lexicon. Tags and triggers are held as their labels."""

    upper: str
    lower: str
    continuation: str
    weight: float
    path: Path
    line: int

    def fault(self, problem: str) -> GrammarError:
        return GrammarError.at(shown(self.path), self.line, problem)


Lexicons = Mapping[str, Sequence[Entry]]


def read_tags(root: Path) -> Tagset:
    """The symbols that stand between `Multichar_Symbols` and the first lexicon."""
    tags: list[Tag] = []
    for number, line in enumerate(read_lines(root), 1):
        code, _, comment = line.partition("!")
        if code.startswith("LEXICON"):
            break
        role, *values = comment.split() or [""]
        for symbol in code.replace("Multichar_Symbols", "").split():
            if any(tag.symbol == symbol for tag in tags):
                raise GrammarError.at(shown(root), number, f"{symbol} is declared twice")
            if not symbol.startswith("+"):
                tags.append(Tag(symbol))
            elif role in ROLES and (values or role in ("atom", "conversion")):
                tags.append(Tag(symbol, role, [] if role == "atom" else values))
            else:
                raise GrammarError.at(
                    shown(root), number, f"{symbol} needs a comment with its role: {', '.join(ROLES)}"
                )
    return Tagset(tags)


def read_lexicons(paths: Iterable[Path], tagset: Tagset) -> dict[str, list[Entry]]:
    """The entries of each lexicon, gathered from all files."""
    symbols = sorted(tagset.label, key=len, reverse=True)
    special = re.compile("|".join([*map(re.escape, symbols), r"%.", "0", r"[+^]\w*"]))
    lexicons: dict[str, list[Entry]] = defaultdict(list)
    for path in paths:
        name = ""
        for number, line in enumerate(read_lines(path), 1):
            code = (_CODE.match(line)[0] if "!" in line else line).strip()  # type: ignore[index]
            if code.startswith("LEXICON "):
                name = code.split()[1]
                if name in lexicons and path.parent.name == "affixes":
                    raise GrammarError.at(shown(path), number, f"the class {name} is defined twice")
                lexicons.setdefault(name, [])
            elif code and name:
                lexicons[name].extend(_entries(code, path, number, special, tagset))
            elif code and path.name != "root.lexc":
                raise GrammarError.at(shown(path), number, "expected LEXICON before the first entry")
    return dict(lexicons)


def _entries(code: str, path: Path, number: int, special: re.Pattern[str], tagset: Tagset) -> Iterator[Entry]:
    def encode(match: re.Match[str]) -> str:
        if match[0] in tagset.label:
            return tagset.label[match[0]]
        if match[0][0] in "%0":
            return match[0][1:]
        raise GrammarError.at(shown(path), number, f"{match[0]} is not declared in root.lexc")

    position = 0
    while position < len(code):
        if not (match := _ENTRY.match(code, position)):
            raise GrammarError.at(shown(path), number, 'expected an entry such as: word Class "weight: 9.5" ;')
        upper = special.sub(encode, match["upper"] or "")
        lower = upper if match["lower"] is None else special.sub(encode, match["lower"])
        yield Entry(upper, lower, match["next"], float(match["weight"] or 0), path, number)
        position = match.end()


def check(lexicons: Lexicons, tagset: Tagset, alphabet: Collection[str]) -> None:
    """Refuse what hfst would pass over in silence: unknown classes, letters that twolc lacks, and cycles."""
    allowed = set(alphabet)
    for entries in lexicons.values():
        for entry in entries:
            if entry.continuation != END and entry.continuation not in lexicons:
                raise entry.fault(f"there is no LEXICON {entry.continuation}")
            if not allowed.issuperset(entry.lower):
                stranger = tagset.show(next(letter for letter in entry.lower if letter not in allowed))
                raise entry.fault(f"'{stranger}' is in the underlying form but not in the twolc alphabet")
    _refuse_cycles(lexicons, ROOT, [], set())


def _refuse_cycles(lexicons: Lexicons, name: str, trail: list[str], sound: set[str]) -> None:
    for entry in {entry.continuation: entry for entry in lexicons[name]}.values():
        if entry.continuation in (*trail, name):
            raise entry.fault(f"{entry.continuation} leads back to itself; repetition belongs in word formation")
        if entry.continuation != END and entry.continuation not in sound:
            _refuse_cycles(lexicons, entry.continuation, [*trail, name], sound)
    sound.add(name)


def split_stems(lexicons: Lexicons) -> tuple[list[Entry], dict[str, Sequence[Entry]]]:
    """The entries that start a word, and all other lexicons: the classes."""
    continued = {entry.continuation for name, entries in lexicons.items() if name != ROOT for entry in entries}
    stems, starts = [], {ROOT}
    for top in lexicons[ROOT]:
        if top.continuation in continued or top.continuation == END:
            stems.append(top)
            continue
        starts.add(top.continuation)
        stems += [
            entry._replace(
                upper=top.upper + entry.upper, lower=top.lower + entry.lower, weight=top.weight + entry.weight
            )
            for entry in lexicons[top.continuation]
        ]
    return stems, {name: entries for name, entries in lexicons.items() if name not in starts}


def lexc_text(lexicons: Lexicons) -> str:
    """One text for hfst, in which every symbol is a single character."""
    lines = []
    for name, entries in lexicons.items():
        lines += [f"LEXICON {name}\n"] if entries else []
        lines += [
            f'{escaped(e.upper)}:{escaped(e.lower)} {e.continuation} "weight: {e.weight:.2f}" ;\n' for e in entries
        ]
    return "".join(lines)


def escaped(text: str) -> str:
    if text.isalpha():
        return text
    return "".join(c if c.isalpha() or c in "-|~" or ord(c) >= FIRST_TAG else f"%{c}" for c in text) or "0"
