"""The state of the search for one word, and the grammar that all stages share."""

import math
import re
from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path

from lemmahunt.automata.lexicon import LONGEST_WORD, Lexicon
from lemmahunt.automata.tables import GRAMMARS, Settings, grammar_path
from lemmahunt.automata.usage import Usage, load_usage
from lemmahunt.propose.formation import Formation
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Reading, total_weight

SETTINGS = "cascade.tsv"
_LONG_RUN = re.compile(r"(.)\1{3,}")


def squeezed(text: str) -> str:
    """Three of a letter say as much as a thousand."""
    return _LONG_RUN.sub(r"\1\1\1", text) if _LONG_RUN.search(text) else text


class Grammar:
    def __init__(self, lexicon: Lexicon, corrections: Iterable[tuple[str, str]] = (), traced: bool = False) -> None:
        self.lexicon = lexicon
        self.facts = Settings(self.path(SETTINGS), Settings(GRAMMARS / SETTINGS))
        self.same_letters = str.maketrans(self.facts.pairs("same-letters"))
        self.usage = load_usage(lexicon.lang)
        self.corrections = list(corrections)
        """A user's own pairs of typed and standard form."""
        self.traced = traced
        """Whether readings are to name their edits, which takes time."""
        self.sound_readings: Callable[[str], Iterable[Reading]]
        """The cascade without its corrections, for stages that look at another word or at a piece of this one."""

    def path(self, name: str) -> Path:
        return grammar_path(self.lexicon.lang, name)

    @cached_property
    def formation(self) -> Formation:
        return Formation(self.lexicon, self.facts)


class Search:
    """Stages read this and return readings in standard casing; the cascade fits them to the typed casing."""

    def __init__(self, form: str, grammar: Grammar) -> None:
        self.form = form
        self.text = form.lower().translate(grammar.same_letters) if grammar.same_letters else form.lower()
        self.usage: Usage = grammar.usage[self.text]
        if self.usage.weight and (folded := self.text.casefold()) != self.text and grammar.lexicon.form_weight(folded):
            # The table folds case, and so gives this spelling the frequency of another word.
            self.usage = Usage()
        self.found: list[Reading] = []
        self.is_known = False
        """Whether some stage that is tried on all words has a sound reading."""
        self.is_listed = False
        """Whether a list of faulty forms or a certain compound accounts for the word, so that no edit is tried."""
        self._grammar = grammar
        if self.usage.weight is not None:
            self.own_weight = self.usage.weight

    @cached_property
    def own_weight(self) -> float:
        """The weight of this very spelling, whatever it means: that of the frequency list, or else by its letters."""
        facts, text = self._grammar.facts, squeezed(self.text)[: 2 * LONGEST_WORD]
        letters = self.letter_weight
        if facts.rows("like-a-listed-word"):
            # A typo looks much like the listed words; a right word that is unknown looks more like other such words.
            letters = min(
                letters + facts.number("like-a-listed-word"), self._grammar.usage.letter_weight(text, "unlisted")
            )
            # Quintuples know little of the world's names, so no word is weighed worse than random letters.
            per_letter = facts.number("letter-of-name" if self.form.istitle() else "letter-of-word")
            letters = min(letters, facts.number("random-word") + per_letter * len(text))
        return max(facts.number("end-of-list"), facts.number("new-word") + letters)

    @cached_property
    def letter_weight(self) -> float:
        return self._grammar.usage.letter_weight(squeezed(self.text)[: 2 * LONGEST_WORD])

    def unexplained_weight(self) -> float:
        """The weight of what the readings so far leave of a listed spelling's frequency."""
        if self.usage.weight is None:
            return self.own_weight
        explained = math.exp(self.own_weight - total_weight([reading.weight for reading in self.found]))
        return self.own_weight - math.log(max(1 - explained, self._grammar.facts.number("least-own-share")))

    def best_correction(self) -> float:
        return min([reading.weight for reading in self.found if CORRECTED in reading.flags], default=math.inf)


Stage = Callable[[Search], Iterable[Reading]]
