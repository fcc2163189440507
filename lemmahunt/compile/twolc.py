"""Compiles a twolc file into one transducer from underlying to surface forms."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pynini
import pywrapfst

from lemmahunt.automata.tables import read_lines, shown
from lemmahunt.automata.tagset import FIRST_LABEL, FIRST_TAG, Tagset
from lemmahunt.compile.engines import (
    acceptor,
    any_of,
    letter_map,
    minimized,
    outputs,
    pair,
    relabelled,
    run_hfst,
    union,
)
from lemmahunt.errors import GrammarError

EDGE = "#"


class Example(NamedTuple):
    underlying: str
    surfaces: set[str]
    line: int


def alphabet(path: Path, tagset: Tagset) -> list[str]:
    """The underlying symbols that the file declares."""
    code = " ".join(line.partition("!")[0] for line in read_lines(path))
    if not (declared := re.search(r"Alphabet\s((?:%.|[^;])*);", code)):
        raise GrammarError.at(shown(path), 1, "expected an Alphabet that ends in ;")
    symbols = [re.sub("%(.)", r"\1", re.split("(?<!%):", word)[0]) for word in declared[1].split()]
    return [tagset.label.get(symbol, symbol) for symbol in symbols if len(symbol) == 1 or symbol in tagset.label]


def examples(path: Path) -> Iterator[Example]:
    for number, line in enumerate(read_lines(path), 1):
        if line.startswith("!@"):
            underlying, _, surfaces = line[2:].partition("→")
            yield Example(underlying.strip(), set(surfaces.split()) - {"*"}, number)


def centres(path: Path) -> list[tuple[str, str, str]]:
    """The underlying symbol, surface letters and name of each rule that demands a change."""
    code = "\n".join(line.partition("!")[0] for line in read_lines(path))
    found = []
    for name, left, right, rest in re.findall(r'"([^"\n]+)"\s*((?:%.|[^\s:])+):(\S+)\s*<=([^"]*)', code):
        values = {variable: members.split() for variable, members in re.findall(r"(\w+) in \(([^)]*)\)", rest)}
        lefts = values.get(left, [left])
        for typed, meant in zip(lefts, values.get(right, [right] * len(lefts)), strict=False):
            found.append((typed.removeprefix("%"), meant.replace("0", ""), name))
    return found


def trigger_orders(underlying: pynini.Fst, symbols: list[str]) -> pynini.Fst:
    """The sequences of triggers that occur in the given forms."""
    keep_triggers = letter_map((symbol, symbol if ord(symbol) >= FIRST_TAG else "") for symbol in symbols)
    orders = minimized(pynini.arcmap((underlying @ keep_triggers).project("output"), map_type="rmweight"))
    # Sorted, so that the same orders give the same file and a new word does not recompile the rules.
    return any_of(sorted(outputs(orders)))


def compile_rules(path: Path, tagset: Tagset, orders: pynini.Fst) -> pynini.Fst:
    """All rules at once, for forms whose triggers come in one of the given orders.

    Without that limit the intersection is twenty times larger, and takes minutes.
    """
    rules = _each_rule(path)
    names = [symbol for _, symbol in rules[0].input_symbols() if len(symbol) > 1 and not symbol.startswith("@")]
    groups = {name: chr(FIRST_LABEL + number) for number, name in enumerate(names) if name not in tagset.label}
    for rule in rules:
        relabelled(rule, {**tagset.label, **groups, "@#@": chr(FIRST_LABEL - 1)})
    symbols = [symbol for symbol in alphabet(path, tagset) if symbol != EDGE]
    add_letters = letter_map((symbol if ord(symbol) >= FIRST_TAG else "", symbol) for symbol in symbols)
    forms = minimized((orders @ add_letters).project("output"))
    mapper = pywrapfst.EncodeMapper(forms.arc_type(), True, False)
    allowed = ((acceptor(EDGE) + forms + acceptor(EDGE)).rmepsilon() @ rules[0].arcsort()).encode(mapper)
    for rule in sorted(rules[1:], key=lambda rule: rule.num_states()):
        allowed = pynini.determinize(pynini.intersect(allowed, rule.encode(mapper).arcsort())).minimize()
    allowed.decode(mapper)
    add_edges = pair("", EDGE) + letter_map(zip(symbols, symbols, strict=True)) + pair("", EDGE)
    surface = {chr(arc.olabel) for state in allowed.states() for arc in allowed.arcs(state) if arc.olabel}
    spelling = {label: name for name, label in groups.items()}
    spell_out = union(pair(label, spelling.get(label, label)) for label in sorted(surface)).closure().optimize()
    return minimized(add_edges.rmepsilon() @ allowed.arcsort() @ spell_out.arcsort()).arcsort()


def _each_rule(path: Path) -> list[pynini.Fst]:
    lines = read_lines(path)
    try:
        return run_hfst("twolc", "\n".join(lines))
    except GrammarError as error:
        raise GrammarError.at(shown(path), _faulty_line(lines), str(error)) from None


def _faulty_line(lines: list[str]) -> int:
    """hfst names no line, so look for the shortest beginning of the file that it refuses."""
    ends = [number for number, line in enumerate(lines, 1) if line.partition("!")[0].rstrip().endswith(";")]
    low, high = 0, len(ends) - 1
    while low < high:
        middle = (low + high) // 2
        text = "\n".join(lines[: ends[middle]])
        # A rule with variables ends only after its where clause.
        if lines[ends[middle]].lstrip().startswith("where"):
            text = "\n".join(lines[: ends[middle + 1]])
        try:
            run_hfst("twolc", text if re.search(r"^Rules", text, re.M) else f'{text}\nRules\n"none"\na => _ ;')
            low = middle + 1
        except GrammarError:
            high = middle
    return ends[low] if ends else 1
