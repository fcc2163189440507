"""Compiles the edit transducers. They read a word between its edge marks, and write words without them."""

from collections.abc import Callable, Iterator

import numpy as np

from lemmahunt.automata.assemble import unpacked
from lemmahunt.automata.edit_rules import REPEAT, WORD_END, WORD_START, EditRule, EditRules
from lemmahunt.automata.edits import Rewrite, edit_transducer
from lemmahunt.automata.letters import is_letters
from lemmahunt.compile.workshop import Workshop

_MOST_LETTERS = 150
_CHOICES: dict[str, Callable[[EditRule], bool]] = {
    "free": lambda rule: rule.level == "free",
    "safe": lambda rule: rule.level != "unsafe",
    "unsafe": lambda rule: rule.level != "safe",
    "part": lambda rule: rule.level != "unsafe" or bool(rule.meant),
}


def compile_edits(shop: Workshop) -> None:
    edits = EditRules(shop.table("edits.txt"), _commonest_letters(shop))
    rewrites = list(_rewrites(edits, shop.letters))
    for name, is_chosen in _CHOICES.items():
        chosen = (rewrite for rewrite in rewrites if is_chosen(edits.rules[rewrite.rule]))
        shop.save(f"edits-{name}", edit_transducer(chosen, sorted({*shop.letters} - {WORD_START, WORD_END}), most=1))
    shop.write_json("edit-families.json", [rule.family for rule in edits.rules])


def _commonest_letters(shop: Workshop) -> str:
    """An edit for each pair of letters is too much for a script with thousands."""
    letters = [letter for letter in shop.letters if is_letters(letter)]
    if len(letters) > _MOST_LETTERS:
        counts = np.bincount(unpacked(shop.automaton("forms")).reads, minlength=ord(letters[-1]) + 1)
        letters = sorted(sorted(letters, key=lambda letter: -counts[ord(letter)])[:_MOST_LETTERS])
    return "".join(letters)


def _rewrites(edits: EditRules, letters: str) -> Iterator[Rewrite]:
    allowed = {*letters, WORD_START, WORD_END, REPEAT}
    for number, rule in enumerate(edits.rules):
        for typed, meant in edits.pairs(rule):
            if strangers := set(typed + meant) - allowed:
                raise rule.row.fault(f"'{min(strangers)}' is not a lower-case letter of the twolc alphabet")
            repeats = typed.endswith(REPEAT)
            yield Rewrite(typed.removesuffix(REPEAT), meant, rule.weight, number, rule.level == "free", repeats)
