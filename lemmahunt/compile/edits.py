"""Compiles the edit transducers. They read a word between its edge marks, and write words without them."""

from collections.abc import Iterable
from os.path import commonprefix

import pynini

from lemmahunt.automata.edit_rules import REPEAT, WORD_END, WORD_START, EditRule, EditRules
from lemmahunt.automata.paths import acceptor, pair
from lemmahunt.automata.tagset import FIRST_LABEL
from lemmahunt.compile.engines import letter_map, minimized, save, union
from lemmahunt.compile.workshop import Workshop

_NO_EDGES = str.maketrans("", "", WORD_START + WORD_END)


def compile_edits(shop: Workshop) -> None:
    """`edits-marked` holds every edit between two labels of its rule, and tells `explain` which ones were made."""
    edits = EditRules(shop.grammars / "edits.txt")
    changes = [_changes(edits, rule, shop.letters) for rule in edits.rules]
    copy = letter_map([*zip(shop.letters, shop.letters, strict=True), (WORD_START, ""), (WORD_END, "")])

    def transducer(chosen: Iterable[tuple[EditRule, pynini.Fst]]) -> pynini.Fst:
        pairs = list(chosen)
        free = pynini.closure(copy | union(fst for rule, fst in pairs if rule.level == "free"))
        single = union(fst for rule, fst in pairs if rule.level != "free")
        return minimized(free + pynini.closure(single + free, 0, 1))

    plain = list(zip(edits.rules, changes, strict=True))
    save(transducer(p for p in plain if p[0].level == "free"), shop.target("edits-free.fst"))
    save(transducer(p for p in plain if p[0].level != "unsafe"), shop.target("edits-safe.fst"))
    save(transducer(p for p in plain if p[0].level != "safe"), shop.target("edits-unsafe.fst"))
    save(transducer(p for p in plain if p[0].level != "unsafe" or p[0].meant), shop.target("edits-part.fst"))
    marks = [pair("", chr(FIRST_LABEL + number)) for number in range(len(plain))]
    marked = ((rule, mark + fst + mark) for (rule, fst), mark in zip(plain, marks, strict=True))
    save(transducer(marked), shop.target("edits-marked.fst"))


def _changes(edits: EditRules, rule: EditRule, letters: str) -> pynini.Fst:
    if strangers := {c for pair in edits.pairs(rule) for c in "".join(pair)} - {*letters, WORD_START, WORD_END, REPEAT}:
        raise rule.row.fault(f"'{min(strangers)}' is not a lower-case letter of the twolc alphabet")
    return minimized(union(_change(*sides) for sides in edits.pairs(rule)) + acceptor("", rule.weight))


def _change(typed: str, meant: str) -> pynini.Fst:
    """All is read before anything new is written, so an edit that does not fit the word costs no states."""
    repeats, typed = typed.endswith(REPEAT), typed.removesuffix(REPEAT)
    kept = commonprefix([typed, meant])
    fst = pair(kept, kept.translate(_NO_EDGES)) + pair(typed[len(kept) :], "")
    if repeats:
        fst += pair(typed[-1], "").closure()
    return fst + pair("", meant[len(kept) :].translate(_NO_EDGES))
