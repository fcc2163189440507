"""Listed words near a misspelling. The cascade stops at a likely correction; a writer wants a choice."""

from lemmahunt.automata.edit_rules import WORD_END, WORD_START
from lemmahunt.automata.lexicon import Lexicon
from lemmahunt.automata.search import find_paths
from lemmahunt.automata.store import has_file

_MOST, _BEAM = 6, 6.0


def neighbours(text: str, lexicon: Lexicon, two_edits: bool) -> list[str]:
    """Lower-case forms one edit away, likeliest first; if there is none and `two_edits` is set, two edits away."""
    if not lexicon.can_spell(text) or not has_file(lexicon.lang, "edits-unsafe.flat"):
        return []
    word, forms = WORD_START + text + WORD_END, lexicon.automaton("forms")
    safe, unsafe = (lexicon.automaton(f"edits-{level}") for level in ("safe", "unsafe"))
    found = [path for edits in (safe, unsafe) for path in find_paths(word, forms, edits, _MOST, _BEAM)]
    if two_edits and not found:
        found = find_paths(word, [unsafe, forms], safe, _MOST, _BEAM)
    found.sort(key=lambda path: path.weight)
    return list(dict.fromkeys(p.output for p in found if p.weight < found[0].weight + _BEAM and p.output != text))
