"""Gives HFST's symbols their labels, and does what its special ones stand for: flag diacritics and wildcards."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import product

import numpy as np
import pynini

from lemmahunt.automata.assemble import Arcs, Builder
from lemmahunt.automata.tagset import FIRST_LABEL, FIRST_TAG, Tag, Tagset
from lemmahunt.compile.arrays import Graph
from lemmahunt.compile.engines import arcs_of, as_fst, codes_of, fst_of, reduced
from lemmahunt.compile.lexc import FLAG
from lemmahunt.errors import GrammarError

EMPTY = ("@0@", "@_EPSILON_SYMBOL_@")
SAME, OTHER = chr(FIRST_LABEL - 2), chr(FIRST_LABEL - 3)
"""Any symbol that a transducer does not know: the same on both sides, and any other."""
EDGE = chr(FIRST_LABEL - 1)
_SPECIAL = {"@_IDENTITY_SYMBOL_@": SAME, "@_UNKNOWN_SYMBOL_@": OTHER, "@#@": EDGE} | dict.fromkeys(EMPTY, "\0")


def extended(tagset: Tagset, symbols: Iterable[str]) -> Tagset:
    """The tagset with those symbols of several characters that it lacks."""
    new = [s for s in dict.fromkeys(symbols) if len(s) > 1 and s not in _SPECIAL and s not in tagset.label]
    if len(tagset.tags) + len(new) > ord(OTHER) - FIRST_TAG:
        raise GrammarError(f"there are more than {ord(OTHER) - FIRST_TAG:,} symbols of several characters")
    return Tagset([*tagset.tags, *map(Tag, new)])


def label_of(symbol: str, tagset: Tagset) -> str:
    return _SPECIAL.get(symbol) or tagset.label.get(symbol, symbol)


def symbols_of(fst: pynini.Fst) -> list[str]:
    return [symbol for _, symbol in fst.input_symbols()]


def relabelled(fst: pynini.Fst, tagset: Tagset) -> pynini.Fst:
    """From HFST's symbol table to code points."""
    pairs = [(number, ord(label_of(symbol, tagset))) for number, symbol in fst.input_symbols()]
    return fst.set_input_symbols(None).set_output_symbols(None).relabel_pairs(ipairs=pairs, opairs=pairs)


def without_wildcards(graph: Graph, strangers: Collection[str]) -> Graph:
    """An arc for each of the symbols that a wildcard stands for."""
    arcs, codes = graph[1], sorted(map(ord, strangers))
    is_wild = np.isin(arcs.reads, [ord(SAME), ord(OTHER)]) | (arcs.writes == ord(OTHER))
    rows = []
    for source, target, reads, writes, weight, note in zip(*(column[is_wild].tolist() for column in arcs), strict=True):
        sides = product(*(codes if side == ord(OTHER) else [side] for side in (reads, writes)))
        pairs = zip(codes, codes, strict=True) if reads == ord(SAME) else (p for p in sides if p[0] != p[1])
        rows += [(source, target, *pair, weight, note) for pair in pairs]
    added = np.array(rows, np.float64).reshape(-1, len(arcs)).T
    return graph[0], Arcs(
        *(np.append(old[~is_wild], new.astype(old.dtype)) for old, new in zip(arcs, added, strict=True))
    )


def flags_of(tagset: Tagset) -> dict[str, tuple[str, ...]]:
    """Operator, feature and value of each flag diacritic, by its label."""
    return {label: match.groups("") for symbol, label in tagset.label.items() if (match := FLAG.fullmatch(symbol))}


def without_flags(graph: Graph, tagset: Tagset) -> Graph:
    """Only the paths that the flag diacritics allow, one feature after the other, and no flags on them."""
    features: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for label, (operator, feature, value) in flags_of(tagset).items():
        features[feature][label] = operator, value
    for flags in features.values():
        for side in ("reads", "writes"):
            used = set(codes_of(getattr(graph[1], side)))
            if not used.isdisjoint(flags):
                fst, check = fst_of(*graph), as_fst(_flag_filter(flags, used - flags.keys()).automaton())
                graph = arcs_of(check.invert().arcsort("olabel") @ fst if side == "reads" else fst @ check)
        graph = reduced(fst_of(*graph))
    return graph


def _flag_filter(flags: Mapping[str, tuple[str, ...]], others: Collection[str]) -> Builder:
    """A state for each setting of one feature: a value, and whether it is negated."""
    builder, settings = Builder(), [("", False)]
    for state, setting in enumerate(settings):
        builder.final(state)
        for symbol in sorted(others):
            builder.arc(state, symbol, symbol, state)
        for label, (operator, value) in flags.items():
            if (following := _after_flag(operator, value, setting)) is not None:
                if following not in settings:
                    settings.append(following)
                    builder.state()
                builder.arc(state, label, "", settings.index(following))
    return builder


def _after_flag(operator: str, value: str, setting: tuple[str, bool]) -> tuple[str, bool] | None:
    held, is_negated = setting
    if operator in "PNC":
        return ("", False) if operator == "C" else (value, operator == "N")
    if operator == "U":
        return (value, False) if not held or (held == value) != is_negated else None
    is_set = setting == (value, False) if value else bool(held)
    return setting if is_set == (operator == "R") else None
