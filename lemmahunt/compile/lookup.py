"""Prepares the analyser for lookup at run time."""

import pynini

from lemmahunt.automata.edit_rules import WORD_END
from lemmahunt.automata.paths import pair
from lemmahunt.compile.engines import minimized, save
from lemmahunt.compile.workshop import Workshop


def compile_lookup(shop: Workshop) -> None:
    save(for_lookup(shop.read("analyser.fst")), shop.target("lookup.fst"))


def for_lookup(analyser: pynini.Fst) -> pynini.Fst:
    """Reads a word and an end mark before it tries any tag that has no letter, which is three times as fast."""
    return minimized(pynini.epsnormalize(analyser + pair(WORD_END, "")))
