"""Completes a suspended part from the word that it is coordinated with: `Ein- und Ausgang`, `Hemdkragen und -ärmel`."""

from lemmahunt.structure.parser import Parser
from lemmahunt.structure.tree import MEMBER, SUFFIX, lowered

HYPHEN = "-"
_SHORTEST_SHARED = 3


def completed(parser: Parser, fragment: str, partner: str) -> str | None:
    """The whole word in lower case. A listed one is preferred, then one that corpora know, then the main cut."""
    is_first, own, text = fragment.endswith(HYPHEN), lowered(fragment.strip(HYPHEN)), lowered(partner)
    if HYPHEN in text:
        front, _, back = text.partition(HYPHEN) if is_first else text.rpartition(HYPHEN)
        return f"{own}{HYPHEN}{back}" if is_first else f"{front}{HYPHEN}{own}"
    tree, inventory = parser.structures(text)[0], parser.inventory
    kinds = dict(tree.boundaries())
    main = [start for start, part in tree.walk() if start in kinds and kinds[start] != SUFFIX and part in tree.parts]

    def whole(cut: int) -> str:
        return own + text[cut:] if is_first else text[:cut] + own

    def support(cut: int) -> tuple[bool, bool, bool, bool, bool]:
        is_boundary = kinds.get(cut, SUFFIX) != SUFFIX
        is_known = is_boundary and inventory.usage[whole(cut)].weight is not None
        return bool(inventory.lexicon.words(whole(cut))), is_known, is_boundary, cut in main, kinds.get(cut) == MEMBER

    cuts = range(len(text) - _SHORTEST_SHARED + 1) if is_first else range(2, len(text) + 1)
    best = max(cuts, key=support, default=None)
    return whole(best) if best is not None and any(support(best)) else None
