"""Settles the features of the chosen readings: words agree in their phrase, and the verb with its subject."""

from collections.abc import Sequence

from lemmahunt.choose.bundles import Cells
from lemmahunt.choose.entries import Profile, Role

_PREPOSITION, _MODIFIER, _NOUN, _PRONOUN = map(int, (Role.Preposition, Role.Modifier, Role.Noun, Role.Pronoun))
_INSIDE, _COORDINATOR, _BOUNDARY, _COPULA = map(int, (Role.InsidePhrase, Role.Coordinator, Role.Boundary, Role.Copula))


class _Phrase:
    __slots__ = ("cells", "is_free", "like", "places")

    def __init__(self, place: int, cells: int) -> None:
        self.places = [place]
        self.cells = cells
        self.is_free = True
        """Whether the verb decides its case."""
        self.like: _Phrase | None = None
        """The phrase whose case it takes, as an apposition or a conjunct."""


def agree(space: Cells, profiles: Sequence[Profile]) -> list[str]:
    """The UD features of each word of a sentence."""
    feats = [profile.inflection.default for profile in profiles]
    phrases: list[_Phrase] = []
    growing: _Phrase | None = None
    verb, before, second_clause = -1, 0, 0
    for place, (_, role, inflection, _) in enumerate(profiles):
        if not role:
            growing = None
        elif role <= _PRONOUN:
            cells = inflection.cells
            if growing and role != _PREPOSITION and growing.cells & cells:
                growing.cells &= cells
                growing.places.append(place)
            else:
                growing = _Phrase(place, cells)
                if role == _PREPOSITION:
                    growing.is_free = False
                elif before == _NOUN and role == _MODIFIER and cells & space.genitive:
                    growing.like = growing  # an attribute, if its noun allows the genitive too
                elif phrases and (before == role == _NOUN or (before == _COORDINATOR and _ends_at(phrases, place - 2))):
                    growing.like = phrases[-1]
                phrases.append(growing)
            if role >= _NOUN:
                growing = None
        elif role == _COORDINATOR:
            second_clause = len(phrases)
        elif role == _BOUNDARY:
            _settle(space, profiles, phrases, verb, feats)
            phrases, growing, verb, second_clause = [], None, -1, 0
        elif role != _INSIDE:
            if verb >= 0:
                _settle(space, profiles, phrases[:second_clause], verb, feats)
                phrases = phrases[second_clause:]
                if phrases:
                    phrases[0].like = None
            growing, verb, second_clause = None, place, 0
        before = role
    _settle(space, profiles, phrases, verb, feats)
    return feats


def _ends_at(phrases: list[_Phrase], place: int) -> bool:
    return phrases[-1].places[-1] == place


def _settle(space: Cells, profiles: Sequence[Profile], phrases: list[_Phrase], verb: int, feats: list[str]) -> None:
    """Give each phrase of a clause one cell."""
    if not phrases:
        return
    preferred, subject = space.all, None
    if verb >= 0:
        inflection = profiles[verb].inflection
        subject = _subject(space, phrases, inflection.cells & space.nominative)
        if subject:
            subject.cells, feats[verb] = inflection[subject.cells & space.nominative]
            if profiles[verb].role != _COPULA:
                preferred ^= space.nominative
    for phrase in phrases:
        cells, places, like = phrase.cells, phrase.places, phrase.like
        if phrase is subject:
            pass
        elif not phrase.is_free:
            cells = profiles[places[0]].inflection[cells][0]
        elif like is phrase and cells & space.genitive:
            cells &= space.genitive
        elif like and like is not phrase:
            cells = next((cells & case for case in space.cases if case & like.cells and case & cells), cells)
        else:
            cells = cells & preferred or cells
        cells = profiles[places[-1]].inflection[cells][0]
        phrase.cells = cell = cells & -cells
        for place in places:
            feats[place] = profiles[place].inflection[cell][1]


def _subject(space: Cells, phrases: list[_Phrase], fitting: int) -> _Phrase | None:
    """The phrase that can be nothing but a nominative, or else the first that fits the verb."""
    first = None
    for phrase in phrases:
        if phrase.is_free and phrase.cells & fitting:
            if phrase.cells & space.nominative == phrase.cells:
                return phrase
            if not first and (not phrase.like or (phrase.like is phrase and not phrase.cells & space.genitive)):
                first = phrase
    return first
