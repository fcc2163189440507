"""The state of the search for one word, and the grammar that all stages share."""

import json
import math
import re
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.lexicon import LONGEST_WORD, Lexicon
from lemmahunt.automata.store import read_text
from lemmahunt.automata.tables import SettingsTable, grammar_path
from lemmahunt.automata.usage import Usage, load_usage
from lemmahunt.correct.channel import LEARNED, WRITTEN, channel, families
from lemmahunt.correct.habits import Habits
from lemmahunt.correct.profile import file_of, load_settings
from lemmahunt.correct.rules import EditRules
from lemmahunt.correct.word_pairs import WordPairs, load_word_pairs
from lemmahunt.propose.formation import Formation
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Reading, total_weight

if TYPE_CHECKING:
    from lemmahunt.propose.cascade import Cascade

_MOSTLY = 2.0
_CACHED_PIECES = 512
_LONG_RUN = re.compile(r"(.)\1{3,}")


def squeezed(text: str) -> str:
    """Three of a letter say as much as a thousand."""
    return _LONG_RUN.sub(r"\1\1\1", text) if _LONG_RUN.search(text) else text


class Grammar:
    def __init__(
        self,
        lexicon: Lexicon,
        corrections: Iterable[tuple[str, str]] = (),
        traced: bool = False,
        profile: Path | str | None = None,
    ) -> None:
        self.lexicon = lexicon
        self.settings = load_settings(lexicon.lang, profile)
        self.same_letters = str.maketrans(self.settings.pairs("same-letters"))
        self.usage = load_usage(lexicon.lang)
        self.corrections = list(corrections)
        """A user's own pairs of typed and standard form."""
        self.has_few_faults = self.settings.text("several-edits") == "likely"
        """Whether the channel has only the likely edits, and any other is searched as the only one of its word."""
        self.traced = traced
        """Whether readings are to name their edits, which takes time."""

    @property
    def facts(self) -> SettingsTable:
        """The released name of `settings`."""
        return self.settings

    def path(self, name: str) -> Path:
        return grammar_path(self.lexicon.lang, name)

    @cached_property
    def formation(self) -> Formation:
        return Formation(self.lexicon, self.settings)

    @cached_property
    def sound_readings(self) -> Callable[[str], tuple[Reading, ...]]:
        """The cascade without its corrections, for stages that look at another word or at a piece of this one."""
        return lru_cache(_CACHED_PIECES)(self._cascade.read_soundly)

    def piece_readings(self, form: str) -> tuple[Reading, ...]:
        """The same with them."""
        return self._cascade.cohort_of(self._cascade.search(form), initial=False).readings

    @cached_property
    def _cascade(self) -> "Cascade":
        from lemmahunt.propose.cascade import Cascade  # the stages and the cascade call each other

        return Cascade(self)

    @cached_property
    def word_pairs(self) -> WordPairs:
        return load_word_pairs(self.lexicon.lang)

    @cached_property
    def habits(self) -> Habits:
        return Habits.read(file_of(self.settings, "habits"))

    @cached_property
    def channel(self) -> Automaton:
        """The build has compiled the language's own; a profile's edits take a moment."""
        if self._own_edits:
            return channel(self._own_edits, self.lexicon.letters, self.has_few_faults)
        return self.lexicon.automaton("channel-likely" if self.has_few_faults else "channel")

    @cached_property
    def edit_families(self) -> list[str]:
        """The name of each rule, by its number on a path."""
        return families(self._own_edits) or json.loads(read_text(self.lexicon.lang, "edit-families.json"))

    @cached_property
    def _own_edits(self) -> list[EditRules]:
        if not (files := [path for row in ("learned-edits", "more-edits") if (path := file_of(self.settings, row))]):
            return []
        letters = "".join(sorted(filter(str.isalpha, self.lexicon.letters)))
        if not file_of(self.settings, "learned-edits") and (learned := self.path(LEARNED)).exists():
            files.append(learned)
        return [EditRules(path, letters) for path in (self.path(WRITTEN), *files)]


class Search:
    """What is known of a word so far. Stages read it, and only the cascade changes it."""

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
        self._own_weight = self.usage.weight
        self._letter_weight: float | None = None
        self._squeezed: str | None = None

    @property
    def squeezed(self) -> str:
        if self._squeezed is None:
            self._squeezed = squeezed(self.text)
        return self._squeezed

    @property
    def own_weight(self) -> float:
        """The weight of this very spelling, whatever it means: that of the frequency list, or else by its letters."""
        if self._own_weight is None:
            self._own_weight = self._unlisted_weight()
        return self._own_weight

    @own_weight.setter
    def own_weight(self, weight: float) -> None:
        self._own_weight = weight

    def _unlisted_weight(self) -> float:
        settings, text = self._grammar.settings, self.squeezed[: 2 * LONGEST_WORD]
        letters = self.letter_weight
        if settings.rows("like-a-listed-word"):
            # A typo looks much like the listed words; a right word that is unknown looks more like other such words.
            letters = min(
                letters + settings.number("like-a-listed-word"), self._grammar.usage.letter_weight(text, "unlisted")
            )
            # Quintuples know little of the world's names, so no word is weighed worse than random letters.
            per_letter = settings.number("letter-of-name" if self.form.istitle() else "letter-of-word")
            letters = min(letters, settings.number("random-word") + per_letter * len(text))
        return max(settings.number("end-of-list"), settings.number("new-word") + letters)

    @property
    def letter_weight(self) -> float:
        if self._letter_weight is None:
            self._letter_weight = self._grammar.usage.letter_weight(self.squeezed[: 2 * LONGEST_WORD])
        return self._letter_weight

    def unexplained_weight(self) -> float:
        """The weight of what the readings so far leave of a listed spelling's frequency."""
        if self.usage.weight is None:
            return self.own_weight
        explained = math.exp(self.own_weight - total_weight([reading.weight for reading in self.found]))
        return self.own_weight - math.log(max(1 - explained, self._grammar.settings.number("least-own-share")))

    def is_mostly(self, weight: float) -> bool:
        """Whether a reading of this weight accounts for a good share of the spelling's tokens."""
        return weight < self.own_weight + _MOSTLY

    def best_correction(self) -> float:
        best = math.inf
        for reading in self.found:
            if CORRECTED in reading.flags and reading.weight < best:
                best = reading.weight
        return best


class Findings(NamedTuple):
    """What a stage returns in place of its readings, if it has more to say."""

    readings: list[Reading]
    is_known: bool = False
    is_listed: bool = False
    own_weight: float | None = None


NOTHING = Findings([])
Stage = Callable[[Search], Iterable[Reading] | Findings]
"""Its readings are in standard casing; the cascade fits them to the typed one."""
