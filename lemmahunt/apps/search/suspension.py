"""Finds the word that completes each suspended part of a sentence."""

from collections.abc import Iterable, Sequence

from lemmahunt.automata.lexicon import LONGEST_WORD, cased
from lemmahunt.automata.tables import SettingsTable
from lemmahunt.structure import Parser
from lemmahunt.structure.inventory import OPEN_KINDS
from lemmahunt.structure.suspended import HYPHEN, completed

_FURTHEST = 12


class Suspensions:
    def __init__(self, parser: Parser, settings: SettingsTable) -> None:
        self._parser, self._coordinators = parser, frozenset(settings.words("coordinators"))

    def completions(self, forms: Sequence[str]) -> dict[int, str]:
        """The whole word for the place of each suspended part."""
        found = {}
        for place, form in enumerate(forms):
            if _is_fragment(form):
                step = 1 if form.endswith(HYPHEN) else -1
                others = forms[place + 1 : place + _FURTHEST] if step > 0 else forms[:place][:-_FURTHEST:-1]
                if others and others[0] in self._coordinators and (whole := self._from(form, others)):
                    found[place] = whole
        return found

    def _from(self, fragment: str, others: Iterable[str]) -> str | None:
        """Coordinators, further fragments and function words are passed, and adjectives on the way to a noun."""
        inventory = self._parser.inventory
        for form in others:
            if form in self._coordinators or _is_fragment(form):
                continue
            if not form.replace(HYPHEN, "").isalnum() or len(form) > LONGEST_WORD:
                return None
            kinds = [inventory.kind(analysis.tags) for analysis in inventory.lexicon.words(form.lower())[:1]]
            whole = completed(self._parser, fragment, form)
            is_listed = whole is not None and bool(inventory.lexicon.words(whole))
            if form[0].islower() and (kinds and kinds[0] not in OPEN_KINDS or fragment[0].isupper()) and not is_listed:
                continue
            return whole and cased(whole, form[0], False)
        return None


def _is_fragment(form: str) -> bool:
    return form.startswith(HYPHEN) != form.endswith(HYPHEN) and form.strip(HYPHEN).isalnum()
