"""The trees of a word as it is typed: in any casing, with its hyphens and with its spelling mistakes."""

import re
from collections.abc import Sequence

from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.structure import Parser, Structure
from lemmahunt.structure.tree import LINK, STEM, lowered

_LEAST_CONFIDENCE = 0.5
_RUN = re.compile(r"[^\W_]+|[\W_]+")


class WordStructures:
    def __init__(self, analyzer: Analyzer) -> None:
        self._cascade = analyzer.cascade
        self.parser = Parser(analyzer.grammar.lexicon)

    def __call__(self, word: str) -> Sequence[Structure]:
        """The plausible trees, best first. Hyphens and other signs are links between the best trees of the rest."""
        if len(runs := _RUN.findall(word)) > 1:
            parts = tuple(self(run)[0] if run.isalnum() else Structure(run, role=LINK) for run in runs)
            return [
                Structure(word, word[: -len(runs[-1])] + (parts[-1].lemma or runs[-1]), parts[-1].kind, parts=parts)
            ]
        trees = self.parser.structures(text := lowered(word))
        if word.isalpha() and not self.parser.inventory.lexicon.words(text) and not is_all_listed(trees[0]):
            best = self._cascade.cohort_of(self._cascade.search(word), True).readings[0]
            if CORRECTED in best.flags and best.confidence >= _LEAST_CONFIDENCE and best.norm.isalpha():
                trees = self.parser.structures(lowered(best.norm))
        return [tree.spelled(word) for tree in trees]


def is_all_listed(tree: Structure) -> bool:
    """Whether it is built from listed words alone."""
    stems = [part for part in tree.parts if part.role == STEM]
    return all(stem.kind or is_all_listed(stem) for stem in stems) if stems else bool(tree.kind)
