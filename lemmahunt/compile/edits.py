"""Compiles the edit transducers. They read a word between its edge marks, and write words without them."""

from collections.abc import Callable, Iterator

from lemmahunt.automata.edit_rules import REPEAT, WORD_END, WORD_START, EditRule, EditRules
from lemmahunt.automata.edits import Rewrite, edit_transducer
from lemmahunt.compile.workshop import Workshop

_CHOICES: dict[str, Callable[[EditRule], bool]] = {
    "free": lambda rule: rule.level == "free",
    "safe": lambda rule: rule.level != "unsafe",
    "unsafe": lambda rule: rule.level != "safe",
    "part": lambda rule: rule.level != "unsafe" or bool(rule.meant),
}


def compile_edits(shop: Workshop) -> None:
    edits = EditRules(shop.grammars / "edits.txt")
    rewrites = list(_rewrites(edits, shop.letters))
    for name, is_chosen in _CHOICES.items():
        chosen = (rewrite for rewrite in rewrites if is_chosen(edits.rules[rewrite.rule]))
        shop.save(f"edits-{name}", edit_transducer(chosen, shop.letters, most=1))
    shop.write_json("edit-families.json", [rule.family for rule in edits.rules])


def _rewrites(edits: EditRules, letters: str) -> Iterator[Rewrite]:
    allowed = {*letters, WORD_START, WORD_END, REPEAT}
    for number, rule in enumerate(edits.rules):
        for typed, meant in edits.pairs(rule):
            if strangers := set(typed + meant) - allowed:
                raise rule.row.fault(f"'{min(strangers)}' is not a lower-case letter of the twolc alphabet")
            repeats = typed.endswith(REPEAT)
            yield Rewrite(typed.removesuffix(REPEAT), meant, rule.weight, number, rule.level == "free", repeats)
