"""Finds the noun phrases of a sentence, each with its preposition and with the features that its words share."""

from lemmahunt.choose.bundles import Cells
from lemmahunt.choose.entries import Profile
from lemmahunt.choose.roles import NOBODY, Role

_NEAREST_ANTECEDENTS = 4


class Phrase:
    def __init__(self, start: int, cells: int) -> None:
        self.start = self.end = start
        """The places of its first and its last token."""
        self.places: list[int] = []
        """Those of the words that show its case."""
        self.cells = cells
        self.preposition = self.first = self.head = -1
        """`first` is the first word after the preposition; -1 stands for none."""
        self.outer: Phrase | None = None
        """The phrase that this one stands in, between article and noun."""
        self.case = self.function = -1


class PhraseFinder:
    def __init__(self, space: Cells, profiles: list[Profile], roles: list[Role]) -> None:
        self._space, self._profiles, self._roles = space, profiles, roles
        self._phrases: list[Phrase] = []
        self._growing: Phrase | None = None
        self._waiting: Phrase | None = None
        """A phrase that others have interrupted before its noun."""

    def find(self) -> list[Phrase]:
        for place in range(len(self._roles)):
            role = self._roles[place]
            if self._role(place + 1).is_hyphen and self._begins_compound(place):
                # The first part of a compound that a tokenizer has cut has no say in its phrase.
                phrase = self._open(place) if self._growing is None else self._growing
                if role.is_noun:
                    phrase.places.append(place)
            elif role.is_hyphen:
                continue
            elif role.is_preposition:
                self._add_preposition(place)
            elif role.is_modifier:
                self._add_modifier(place)
            elif role.is_noun or role.is_pronoun:
                self._add_head(place)
            elif role.is_postposition:
                self._add_postposition(place)
            elif role.is_foreign and self._growing is not None:
                self._growing.head = self._growing.end = place
                self._growing = None
            elif role.is_number and self._growing is not None:
                self._growing.end = place
            elif role.is_coordinator or role.is_pause:
                if not self._joins_modifiers(place):
                    self._growing = None
            elif role.is_finite or role.is_non_finite or role.is_stop or role.is_subordinator:
                self._growing = self._waiting = None
            elif not (role.is_inside or role.is_quote):
                self._interrupt()
        return self._phrases

    def _begins_compound(self, place: int) -> bool:
        first, second = self._role(place), self._role(place + 2)
        return (first.is_noun or first.is_foreign) and (second.is_noun or second.is_foreign)

    def _add_preposition(self, place: int) -> None:
        growing = self._growing
        if growing is not None and growing.end == growing.preposition == place - 1 and self._role(place + 1).is_number:
            profile = self._profiles[place - 1]
            if not profile.role.is_inside:
                return  # it only qualifies the number
        self._interrupt()
        phrase = self._open(place)
        phrase.preposition = place
        self._add(phrase, place)

    def _add_postposition(self, place: int) -> None:
        self._growing = None
        profile = self._profiles[place]
        for phrase in reversed(self._phrases[-2:]):
            if phrase.preposition < 0 and phrase.cells & profile.cells:
                phrase.preposition = place
                phrase.cells &= profile.cells
                phrase.places.append(place)
                return

    def _add_modifier(self, place: int) -> None:
        profile, phrase, waiting = self._profiles[place], self._growing, self._waiting
        if phrase is None:
            if waiting is not None and not profile.role.is_article and waiting.cells & profile.cells:
                phrase = self._resume(waiting)
        elif profile.role.is_article and not self._admits_article(phrase, profile):
            self._interrupt()
            phrase = None
        self._add(self._open(place) if phrase is None else phrase, place)

    def _admits_article(self, phrase: Phrase, article: Profile) -> bool:
        if phrase.first >= 0:
            return not self._role(phrase.first).is_article and bool(phrase.cells & article.cells)
        return not self._role(phrase.end).is_number and bool(phrase.cells & article.cells)

    def _add_head(self, place: int) -> None:
        profile, phrase, following = self._profiles[place], self._growing, self._role(place + 1)
        role = profile.role
        if phrase is not None and self._stands_apart(phrase, profile, following):
            self._interrupt()
            phrase = None
        if phrase is None:
            phrase = self._open(place)
        self._add(phrase, place)
        if role.is_relative:
            self._refer_back(phrase)
        phrase.head, self._growing = place, None
        waiting = self._waiting
        if waiting is not None and waiting.end == place - 1 and following.is_noun and not role.is_pronoun:
            self._resume(waiting)

    def _stands_apart(self, phrase: Phrase, head: Profile, following: Role) -> bool:
        """Whether a word is not the head of the phrase that has begun, but a pronoun or a genitive before that."""
        if head.role.is_pronoun:
            return not phrase.cells & head.cells or self._role(phrase.end).is_number
        if phrase.first >= 0 or following.is_article or not (following.is_noun or following.is_modifier):
            return False
        return head.cells & self._space.genitive == head.cells

    def _refer_back(self, relative: Phrase) -> None:
        for phrase in reversed(self._phrases[-_NEAREST_ANTECEDENTS - 1 : -1]):
            if cells := relative.cells & self._space.in_any_case(phrase.cells):
                relative.cells = cells
                return

    def _joins_modifiers(self, place: int) -> bool:
        before, after = self._role(place - 1), self._role(place + 1)
        if after.is_article or before.is_article:
            return False
        return (before.is_modifier or before.is_inside) and (after.is_modifier or after.is_inside or after.is_noun)

    def _open(self, place: int) -> Phrase:
        phrase = self._growing = Phrase(place, self._space.all)
        self._phrases.append(phrase)
        return phrase

    def _interrupt(self) -> None:
        growing = self._growing
        if growing is not None and not self._role(growing.end).is_number:
            self._waiting = growing
        self._growing = None

    def _resume(self, phrase: Phrase) -> Phrase:
        for inner in reversed(self._phrases):
            if inner is phrase:
                break
            inner.outer = phrase
        self._growing, self._waiting = phrase, None
        return phrase

    def _add(self, phrase: Phrase, place: int) -> None:
        """A word that does not agree, by the writer's fault or the guesser's, changes nothing."""
        profile = self._profiles[place]
        phrase.cells = phrase.cells & profile.cells or phrase.cells
        phrase.places.append(place)
        phrase.end = place
        if phrase.first < 0 and place != phrase.preposition:
            phrase.first = place

    def _role(self, place: int) -> Role:
        return self._roles[place] if 0 <= place < len(self._roles) else NOBODY
