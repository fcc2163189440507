"""Joins stems and classes: the transducer from analyses to underlying forms."""

import numpy as np

from lemmahunt.automata.assemble import Arcs
from lemmahunt.automata.flat import END
from lemmahunt.automata.tagset import FIRST_LABEL
from lemmahunt.compile import symbols
from lemmahunt.compile.arrays import Graph, minimal, stem_tree
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.engines import arcs_of, fst_of, read
from lemmahunt.compile.stems import read_stems


def underlying(compilation: Compilation) -> Graph:
    stems = read_stems(compilation.built("stems.work"))
    _, names, boundaries, _ = compilation.read_json("lexc.work")
    used = {*"".join([stem[0] + stem[1] for stem in stems]), *compilation.read_json("alphabet.work")[0]}
    strangers = used - {*compilation.read_json("class-symbols.work")[1], *symbols.flags_of(compilation.tagset)}
    states, arcs = symbols.without_wildcards(arcs_of(read(compilation.built("classes.work")).rmepsilon()), strangers)
    # The arc that reads the label of a class becomes the first arc of a state for that class.
    is_head = (arcs.reads >= FIRST_LABEL) & (arcs.reads < END)
    count = len(names) + 1
    source = np.where(is_head, arcs.reads - FIRST_LABEL, arcs.source + count)
    classes = Arcs(source, arcs.target + count, arcs.reads * ~is_head, *arcs[3:])
    number = {name: number for number, name in enumerate([*names, "#"])}
    uppers, lowers, inflections, weights = zip(*stems, strict=True) if stems else ((), (), (), ())
    targets = np.array([number[name] for name in inflections], np.int64)
    states, arcs = stem_tree(uppers, lowers, np.array(weights), targets, (states + count, classes))
    arcs = arcs._replace(reads=np.where(np.isin(arcs.reads, [*map(ord, boundaries)]), 0, arcs.reads))
    return symbols.without_flags(minimal(*arcs_of(fst_of(states, arcs).connect())), compilation.tagset)
