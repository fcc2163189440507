"""Imperatives and verb particles stand only in certain places. Elsewhere their letters are a fault: `ich freu mich`."""

from collections.abc import Collection, Sequence
from itertools import takewhile

from lemmahunt.automata.tables import SettingsTable


def fits_place(forms: Sequence[str], place: int, tags: Collection[str], settings: SettingsTable) -> bool:
    """Whether a word with one of these tags may stand at this place of a sentence."""
    ends = settings.words("clause-ends")
    before, after = (
        [word.lower() for word in takewhile(lambda word: word[:1].isalnum() and word not in ends, side)]
        for side in (reversed(forms[:place]), forms[place + 1 :])
    )
    if any(tag in tags for tag in settings.words("particle-tags")) and set(after[:1]) <= set(
        settings.words("after-particle")
    ):
        return True
    first_person = {*after[:1], "+".join([forms[place].lower(), *after[:1]])}.intersection(
        settings.words("first-person")
    )
    is_first = set(before) <= set(settings.words("before-imperative"))
    return any(tag in tags for tag in settings.words("imperative-tags")) and is_first and not first_person
