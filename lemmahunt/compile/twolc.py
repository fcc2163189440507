"""Compiles twolc files into one transducer from underlying to surface forms."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

import pynini
import pywrapfst

from lemmahunt.automata.tables import read_lines, shown
from lemmahunt.automata.tagset import Tagset
from lemmahunt.compile import symbols
from lemmahunt.compile.engines import acceptor, any_string, arcs_of, fst_of, minimized, pair
from lemmahunt.compile.faults import Faults, nearest
from lemmahunt.compile.hfst import HfstError, run_hfst
from lemmahunt.compile.lexc import unescaped
from lemmahunt.errors import GrammarError

_CONFLICT = re.compile(r'There is a <=-rule conflict between "(.*?)" and "(.*?)"\.\s*E\.g\. in context (.*)')
_WORD = re.compile(r'"[^"\n]*"|(?:%.|[^\s%:;\[\](){}|&*+\\~$/?^"_=<>,-])+')
_KEYWORDS = {"Alphabet", "Diacritics", "Rule", "variables", "Sets", "Definitions", "Rules", ".#."}
_KEYWORDS |= {"where", "in", "matched", "mixed", "freely", "and", "except"}


class RuleExample(NamedTuple):
    underlying: str
    surfaces: set[str]
    line: int


class TooManyFormsError(Exception):
    """The rules cannot be intersected for so many forms."""


def code_of(path: Path) -> list[str]:
    """The lines without their comments."""
    return [re.sub(r'(%.|"[^"]*")|!.*', r"\1", line) for line in read_lines(path)]


def alphabet(path: Path) -> list[tuple[str, str]]:
    """The pairs of underlying and surface symbol that the file declares."""
    declared = re.search(r"Alphabet\s((?:%.|[^;])*);", " ".join(code_of(path)))
    pairs = (
        re.fullmatch(r"((?:%.|[^:])*):?(.*)", word)
        for word in re.findall(r"(?:%.|\S)+", declared[1] if declared else "")
    )
    return [(_symbol(pair[1]), _symbol(pair[2] or pair[1])) for pair in pairs if pair]


def _symbol(text: str) -> str:
    return "" if text == "0" else unescaped(text)


def examples(path: Path) -> Iterator[RuleExample]:
    for number, line in enumerate(read_lines(path), 1):
        if line.startswith("!@") and "→" in line:
            underlying, _, surfaces = line[2:].partition("→")
            yield RuleExample(underlying.strip(), set(surfaces.split()) - {"*"}, number)


def centres(path: Path) -> list[tuple[str, str, str]]:
    """The underlying symbol, surface letters and name of each rule that demands a change."""
    found = []
    for name, left, right, rest in re.findall(
        r'"([^"\n]+)"\s*((?:%.|[^\s:])+):(\S+)\s*<=([^"]*)', "\n".join(code_of(path))
    ):
        values = {variable: members.split() for variable, members in re.findall(r"(\w+) in \(([^)]*)\)", rest)}
        lefts = values.get(left, [left])
        for typed, meant in zip(lefts, values.get(right, [right] * len(lefts)), strict=False):
            found.append((_symbol(typed), _symbol(meant), name))
    return found


def each_rule(path: Path, faults: Faults, resolve: bool) -> list[pynini.Fst]:
    """The rules with HFST's symbol tables. `resolve` lets the narrower of two conflicting rules win."""
    lines = read_lines(path)
    try:
        rules, messages = run_hfst("resolved-twolc" if resolve else "twolc", "\n".join([*lines, ""]).encode())
    except HfstError as error:
        causes = re.findall(r"^Error: (.*)|(syntax error)", str(error), re.M)
        problem = "".join(causes[0]) if causes else "not valid twolc"
        line = int(named[1]) if (named := re.search(r"on line (\d+)", str(error))) else _faulty_line(lines)
        raise GrammarError.at(shown(path), min(line, len(lines)), problem) from None
    for one, other, context in () if resolve else _CONFLICT.findall(messages):
        first, second = (_line_of(name, lines) for name in (one, other))
        context = re.sub(r"\S*\.#\.\S*|__HFST_TWOLC_", "", context).strip()
        faults.add(path, second, f'the rule "{other}" conflicts with "{one}" (line {first}), as in: {context}')
    _check_names(path, faults)
    return rules


def _line_of(name: str, lines: list[str]) -> int:
    name = name.partition(" SUBCASE")[0]
    return next((number for number, line in enumerate(lines, 1) if f'"{name}"' in line), 1)


def _check_names(path: Path, faults: Faults) -> None:
    """HFST takes a misspelt set for a new symbol, and the rule then never applies."""
    lines = code_of(path)
    text = "\n".join(lines)
    known = {symbol for pair in alphabet(path) for symbol in pair}
    known |= set(re.findall(r"([^\s;]+)\s*(?:=(?![>=])|\sin\b)", text))
    known |= {
        unescaped(word)
        for found in re.findall(r"(?:Diacritics|variables)([^;]*)|\bin\s*\(([^)]*)", text)
        for word in " ".join(found).split()
    }
    known |= {unescaped(side) for sides in re.findall(r'"\s*([^\s"]+?):(\S+)\s*[<=/]', text) for side in sides}
    for number, line in enumerate(lines, 1):
        for word in _WORD.findall(line):
            name = unescaped(word)
            if (
                len(name) > 1
                and word[0] != '"'
                and name not in known | _KEYWORDS
                and not name.isdigit()
                and name.isascii()
            ):
                faults.add(path, number, f"{name} is no symbol, set or definition{nearest(name, filter(None, known))}")


def _faulty_line(lines: list[str]) -> int:
    """Where HFST names no line, look for the shortest beginning of the file that it refuses."""
    ends = [number for number, line in enumerate(lines, 1) if line.partition("!")[0].rstrip().endswith(";")]
    low, high = 0, len(ends) - 1
    while low < high:
        middle = (low + high) // 2
        # A rule with variables ends only after its where clause.
        text = "\n".join(lines[: ends[middle + lines[ends[middle]].lstrip().startswith("where")]])
        try:
            run_hfst(
                "twolc", (text if re.search(r"^Rules", text, re.M) else f'{text}\nRules\n"none"\na => _ ;').encode()
            )
            low = middle + 1
        except HfstError:
            high = middle
    return ends[low] if ends else 1


def intersected(
    rules: list[pynini.Fst], tagset: Tagset, forms: pynini.Fst, letters: Collection[str], most: int | None
) -> pynini.Fst:
    """All rules at once, for the given forms over these letters, in at most so many states."""
    strangers = set(letters) - {symbols.label_of(symbol, tagset) for symbol in symbols.symbols_of(rules[0])}
    graphs = (arcs_of(symbols.relabelled(rule.copy(), tagset)) for rule in rules)
    first, *others = (fst_of(*symbols.without_wildcards(graph, strangers)).arcsort() for graph in graphs)
    edge = symbols.EDGE if "@#@" in symbols.symbols_of(rules[0]) else ""
    mapper = pywrapfst.EncodeMapper(forms.arc_type(), True, False)
    allowed = ((acceptor(edge) + forms + acceptor(edge)).rmepsilon() @ first).rmepsilon().encode(mapper)
    for rule in sorted(others, key=lambda rule: rule.num_states()):
        allowed = pynini.determinize(pynini.intersect(allowed, rule.rmepsilon().encode(mapper).arcsort())).minimize()
        if most and allowed.num_states() > most:
            raise TooManyFormsError
    add_edges = (pair("", edge) + any_string(letters) + pair("", edge)).rmepsilon()
    return minimized(add_edges @ allowed.decode(mapper).arcsort())
