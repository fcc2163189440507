"""Has HFST compile the classes: all of a lexc grammar that is no plain stem."""

import json
from pathlib import Path

import numpy as np
import pynini

from lemmahunt.automata.assemble import packed
from lemmahunt.automata.tagset import Tag, Tagset
from lemmahunt.compile import symbols
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.engines import arcs_of, fst_of
from lemmahunt.compile.hfst import HfstError, run_hfst
from lemmahunt.errors import GrammarError


def compile_classes(compilation: Compilation) -> None:
    tags, names, _, text = compilation.read_json("lexc.work")
    try:
        [fst], _ = run_hfst("lexc", text.encode())
    except HfstError as error:
        raise _fault(compilation.built("expressions.work"), str(error)) from None
    tagset = symbols.extended(Tagset([Tag(*fields) for fields in tags]), sorted(symbols.symbols_of(fst)))
    known = "".join(symbols.label_of(symbol, tagset) for symbol in symbols.symbols_of(fst))
    graph = arcs_of(symbols.relabelled(fst, tagset))
    fst_of(*graph).write(str(compilation.target("classes.work")))
    compilation.write_json("class-symbols.work", [tagset.tags, "".join(sorted(known))])
    # By themselves the classes cannot know which flags a stem has set.
    states, arcs = symbols.without_wildcards(graph, ())
    flags = [*map(ord, symbols.flags_of(tagset))]
    reads, writes = (np.where(np.isin(side, flags), 0, side) for side in (arcs.reads, arcs.writes))
    plain: pynini.Fst = fst_of(states, arcs._replace(reads=reads, writes=writes))
    compilation.save("classes", packed(*arcs_of(plain.rmepsilon() if flags else plain.connect())))
    compilation.write_json("classes.json", names)


def _fault(expressions: Path, messages: str) -> GrammarError:
    """All else was read before, so it is a regular expression that HFST refuses."""
    definitions = ""
    for text, path, line in json.loads(expressions.read_bytes()):
        is_definition = text.endswith(";")
        definitions += f"{text}\n" * is_definition
        source = (
            f"Definitions\n{definitions}" * bool(definitions)
            + f"LEXICON Root\n<{'a' if is_definition else text}> # ;\n"
        )
        try:
            run_hfst("lexc", source.encode())
        except HfstError:
            return GrammarError.at(path, line, "not a valid regular expression")
    return GrammarError(f"HFST cannot compile the classes: {' '.join(messages.split())}")
