"""Settles the features of the chosen readings: words agree in their phrase, and the verb with its subject."""

from lemmahunt.choose.bundles import Cells
from lemmahunt.choose.entries import Profile, Role

_PREPOSITION, _MODIFIER, _NOUN, _PRONOUN = map(int, (Role.Preposition, Role.Modifier, Role.Noun, Role.Pronoun))
_INSIDE, _COORDINATOR, _BOUNDARY, _COPULA = map(int, (Role.InsidePhrase, Role.Coordinator, Role.Boundary, Role.Copula))


class _Phrase:
    __slots__ = ("cells", "is_attribute", "is_free", "like", "places")

    def __init__(self, place: int, cells: int) -> None:
        self.places = [place]
        self.cells = cells
        self.is_free = True
        """Whether the verb decides its case."""
        self.is_attribute = False
        """Whether it takes the genitive, if its noun allows that too."""
        self.like: _Phrase | None = None
        """The phrase whose case it takes, as an apposition or a conjunct."""


def agree(space: Cells, profiles: list[Profile]) -> list[str]:
    """The UD features of each word of a sentence."""
    feats = []
    phrases: list[_Phrase] = []
    growing: _Phrase | None = None
    verb, before, second_clause = -1, 0, 0
    for place, profile in enumerate(profiles):
        role = profile.role
        feats.append(profile.feats)
        if not role:
            growing = None
        elif role <= _PRONOUN:
            cells = profile.cells
            if growing is not None and role != _PREPOSITION and growing.cells & cells:
                growing.cells &= cells
                growing.places.append(place)
            else:
                growing = _Phrase(place, cells)
                if role == _PREPOSITION:
                    growing.is_free = False
                elif before == _NOUN and role == _MODIFIER and cells & space.genitive:
                    growing.is_attribute = True
                elif phrases:
                    phrase = phrases[-1]
                    if before == role == _NOUN or (before == _COORDINATOR and phrase.places[-1] == place - 2):
                        growing.like = phrase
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
                    phrase = phrases[0]
                    phrase.like, phrase.is_attribute = None, False
            growing, verb, second_clause = None, place, 0
        before = role
    _settle(space, profiles, phrases, verb, feats)
    return feats


def _settle(space: Cells, profiles: list[Profile], phrases: list[_Phrase], verb: int, feats: list[str]) -> None:
    """Give each phrase of a clause one cell."""
    if not phrases:
        return
    preferred, subject = space.all, None
    if verb >= 0:
        profile = profiles[verb]
        subject = _subject(space, phrases, profile.cells & space.nominative)
        if subject is not None:
            subject.cells, feats[verb] = profile.inflection[subject.cells & space.nominative]
            if profile.role != _COPULA:
                preferred ^= space.nominative
    for phrase in phrases:
        cells, places, like = phrase.cells, phrase.places, phrase.like
        if phrase is subject:
            pass
        elif not phrase.is_free:
            profile = profiles[places[0]]
            cells = profile.inflection[cells][0]
        elif phrase.is_attribute and cells & space.genitive:
            cells &= space.genitive
        elif like is not None:
            for case in space.cases:
                if case & like.cells and case & cells:
                    cells &= case
                    break
        else:
            cells = cells & preferred or cells
        profile = profiles[places[-1]]
        cells = profile.inflection[cells][0]
        phrase.cells = cell = cells & -cells
        for place in places:
            profile = profiles[place]
            feats[place] = profile.inflection[cell][1]


def _subject(space: Cells, phrases: list[_Phrase], fitting: int) -> _Phrase | None:
    """The phrase that can be nothing but a nominative, or else the first that fits the verb."""
    first = None
    for phrase in phrases:
        if phrase.is_free and phrase.cells & fitting:
            if phrase.cells & space.nominative == phrase.cells:
                return phrase
            if first is None and phrase.like is None and not (phrase.is_attribute and phrase.cells & space.genitive):
                first = phrase
    return first
