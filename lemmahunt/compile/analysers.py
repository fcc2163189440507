"""Reads a finished analyser: HFST's binary formats, or AT&T text as HFST, foma and lttoolbox write it."""

import gzip
import zlib
from pathlib import Path

import numpy as np
import pynini

from lemmahunt.automata.assemble import Arcs
from lemmahunt.automata.flat import END
from lemmahunt.automata.tables import shown
from lemmahunt.automata.tagset import FIRST_TAG, Tagset
from lemmahunt.compile import symbols
from lemmahunt.compile.arrays import Graph
from lemmahunt.compile.engines import arcs_of, fst_of, union
from lemmahunt.compile.hfst import HfstError, run_hfst
from lemmahunt.errors import GrammarError, InputError

_ESCAPES = {"@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":"}


def read_analyser(path: Path) -> tuple[Graph, Tagset]:
    """The transducer from analyses to surface forms, whichever way the file has it."""
    try:
        data = path.read_bytes()
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
        fst, tagset = _from_hfst(data) if data.startswith(b"HFST\0") else _from_att(data.decode("utf-8-sig"), path)
    except (gzip.BadGzipFile, EOFError, zlib.error, HfstError):
        raise InputError(f"{path} is damaged or cut short") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is neither an HFST transducer nor AT&T text in UTF-8") from None
    states, arcs = symbols.without_flags(symbols.without_wildcards(arcs_of(fst), ()), tagset)
    on_input, on_output = (np.count_nonzero((side >= FIRST_TAG) & (side < END)) for side in (arcs.reads, arcs.writes))
    return (states, arcs if on_input > on_output else arcs._replace(reads=arcs.writes, writes=arcs.reads)), tagset


def _from_hfst(data: bytes) -> tuple[pynini.Fst, Tagset]:
    fsts, _ = run_hfst("binary", data)
    tagset = symbols.extended(Tagset([]), (symbol for fst in fsts for symbol in symbols.symbols_of(fst)))
    return union(symbols.relabelled(fst, tagset) for fst in fsts), tagset


def _from_att(text: str, path: Path) -> tuple[pynini.Fst, Tagset]:
    """Several transducers with `--` between them are one, as the sections of an Apertium dictionary are."""
    escapes = _ESCAPES if any(empty in text for empty in symbols.EMPTY) else _ESCAPES | {"ε": symbols.EMPTY[0]}
    numbers = {symbols.EMPTY[0]: 0, "": 1}
    states: dict[tuple[int, int], int] = {}
    rows: list[tuple[int, int, int, int, float]] = []
    section, has_start = 0, False
    for number, line in enumerate(text.split("\n"), 1):
        fields = line.rstrip("\t\r").split("\t") if "\t" in line else line.split()
        if fields == ["--"]:
            section, has_start = section + 1, False
        elif fields:
            try:
                is_arc = len(fields) > 2
                source, target = (
                    states.setdefault((section, int(n)), len(states) + 1) for n in (fields[0], fields[is_arc])
                )
                sides = (fields[2], fields[min(3, len(fields) - 1)]) if is_arc else ("", "")
                reads, writes = (numbers.setdefault(escapes.get(s, s), len(numbers)) for s in sides)
                [weight] = map(float, fields[4 if is_arc else 1 :] or ["0"])
            except ValueError:
                raise GrammarError.at(
                    shown(path), number, "expected AT&T text: SOURCE TARGET INPUT OUTPUT [WEIGHT]"
                ) from None
            rows += [(0, states.get((section, 0), source), 0, 0, 0)] * (not has_start) + [
                (source, target, reads, writes, weight)
            ]
            has_start = True
    tagset = symbols.extended(Tagset([]), numbers)
    codes = np.array([ord(symbols.label_of(symbol, tagset)) if symbol else END for symbol in numbers])
    table = np.array(rows, np.float64).reshape(-1, 5)
    source, target, reads, writes = table[np.isfinite(table[:, 4]), :4].T.astype(np.int64)
    weights = table[np.isfinite(table[:, 4]), 4]
    return fst_of(len(states) + 1, Arcs(source, target, codes[reads], codes[writes], weights, 0 * source)), tagset
