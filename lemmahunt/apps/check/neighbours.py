"""Listed words near a misspelling. The cascade stops at a likely correction; a writer wants a choice."""

import pynini

from lemmahunt.automata.edit_rules import WORD_END, WORD_START
from lemmahunt.automata.lexicon import Lexicon
from lemmahunt.automata.paths import Fst, acceptor, best_outputs, compose
from lemmahunt.automata.store import has_file

_MOST, _BEAM = 6, 6.0


def neighbours(text: str, lexicon: Lexicon, two_edits: bool) -> list[str]:
    """Lower-case forms one edit away, likeliest first; if there is none and `two_edits` is set, two edits away."""
    if not lexicon.can_spell(text) or not has_file(lexicon.lang, "edits-unsafe.fst"):
        return []
    word = acceptor(WORD_START + text + WORD_END)
    safe, unsafe = (compose(word, lexicon.automaton(f"edits-{level}")) for level in ("safe", "unsafe"))
    found = _listed(safe, lexicon) + _listed(unsafe, lexicon)
    if two_edits and not found:
        edged = (
            acceptor(WORD_START) + pynini.Fst.from_pywrapfst(safe).project("output").rmepsilon() + acceptor(WORD_END)
        )
        found = _listed(compose(edged, lexicon.automaton("edits-unsafe")), lexicon)
    found.sort(key=lambda pair: pair[1])
    return list(dict.fromkeys(form for form, weight in found if weight < found[0][1] + _BEAM and form != text))


def _listed(variants: Fst, lexicon: Lexicon) -> list[tuple[str, float]]:
    return best_outputs(compose(variants, lexicon.automaton("forms")), _MOST, _BEAM)
