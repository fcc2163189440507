"""Listed words near a misspelling. The cascade stops at a likely correction; a writer wants a choice."""

from lemmahunt.automata.edits import WORD_END, WORD_START
from lemmahunt.automata.search import find_paths
from lemmahunt.propose.search import Grammar

_MOST, _BEAM, _WORK = 8, 6.0, 150
_EDITS_OF_SHORT, _EDITS_OF_LONG = 8.0, 15.0
"""The most that the edits of a suggestion may weigh."""


def neighbours(text: str, grammar: Grammar, far: bool) -> list[str]:
    """Lower-case forms about one edit away, or with `far` two, likeliest first."""
    if not grammar.lexicon.can_spell(text):
        return []
    word, forms = WORD_START + text + WORD_END, grammar.lexicon.automaton("forms")
    most = _EDITS_OF_LONG if far else _EDITS_OF_SHORT
    paths = find_paths(word, forms, grammar.lexicon.automaton("channel"), _MOST, _BEAM, work=_WORK)
    return [path.output for path in paths if 0 < sum(change.weight for change in path.changes) <= most]
