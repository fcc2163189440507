"""Weighs the German stems, and finds the rare ones that would hide typos or other words."""

import math
from collections import defaultdict
from collections.abc import Sequence

from lemmahunt.sources.evidence import ImportEvidence
from lemmahunt.sources.frequencies import UNSEEN, Share, shares_of
from lemmahunt.sources.stems import Stem
from lemmahunt.sources.typos import typo_frequencies
from lemmahunt.sources.verbs import lemma_of

_HIDES_TYPOS = UNSEEN + 3
"""The weight of a stem whose forms are more often typos than meant."""
_NAME_LIKE_A_FORM = 2.5
_LISTED_FAULT = 3e-8
"""The frequency of a listed misspelling that the frequency list lacks."""
_MAIN_FORM = 0.045
_RARE, _MOSTLY, _FAR_MORE = 16.0, 2.0, 10.0


class Weigher:
    def __init__(self, evidence: ImportEvidence) -> None:
        self._evidence = evidence
        self._tail_shares: dict[tuple[str, str], list[Share]] = {}
        self._fixed = [
            share
            for entry in evidence.own_entries
            if entry.weight and entry.path.name not in evidence.settings.words("not-counted")
            for share in shares_of(evidence.inflector.whole(entry.lower, entry.continuation, entry.upper), entry.weight)
        ]

    def forms(self, stems: Sequence[Stem]) -> set[str]:
        """Case-folded, with those of the stems that are not imported."""
        return {share.form.casefold() for some in [self._fixed, *map(self._shares, stems)] for share in some}

    def weighed(self, stems: Sequence[Stem]) -> list[Stem]:
        """The stems with their weights, less the optional ones that do more harm than good."""
        evidence, frequencies = self._evidence, self._evidence.frequencies
        shares = [self._shares(stem) for stem in stems]
        words = sorted(self.forms(stems) & frequencies.own.keys())
        typos = typo_frequencies(
            {word: frequencies.own[word] for word in words if not self._is_foreign(word)}, evidence.settings
        )
        # Case folding makes one word of daß and dass.
        standard = {form.casefold() for form in evidence.spellings.standard_forms}
        typos.update(
            (fault.casefold(), max(evidence.frequency(fault), _LISTED_FAULT))
            for fault in evidence.spellings.faults
            if fault.casefold() not in standard
        )
        for stem, some in zip(stems, shares, strict=True):
            if "Verbs" in stem.lexicon:
                stem.ceiling = self._verb_ceiling(some)
        for stem, weight in zip(stems, frequencies.weights(stems, shares, self._fixed, typos), strict=True):
            stem.weight = weight
        frequencies.share_with_names(*([s for s in stems if s.lexicon == name] for name in ("Nouns", "Names")))
        self._doubt_names(stems, shares)
        meant: dict[str, float] = defaultdict(float)
        for weight, some in [(0.0, self._fixed), *zip((stem.weight for stem in stems), shares, strict=True)]:
            scale = math.exp(-weight)
            for form, _, share in some:
                if (text := form.casefold()) in typos or text in frequencies.own:
                    meant[text] += share * scale
        kept = []
        for stem, some in zip(stems, shares, strict=True):
            if stem.weight > _RARE:
                own, forms = math.exp(-stem.weight), {share.form.casefold() for share in some}
                # A form that a more frequent word has too is accepted in any case.
                hides = sum(typos[f] for f in forms & typos.keys() if meant[f] < _MOSTLY * own) > _MOSTLY * own
                is_another = meant.get(lemma_of(stem, evidence.settings).casefold(), 0) > _FAR_MORE * own
                if stem.is_optional and (hides or is_another and "Verbs" in stem.lexicon):
                    continue
                stem.weight = _HIDES_TYPOS if hides else stem.weight
            kept.append(stem)
        return kept

    def _is_foreign(self, word: str) -> bool:
        frequencies = self._evidence.frequencies
        return frequencies.foreign.get(word, 0) > _FAR_MORE * frequencies.own[word]

    def _verb_ceiling(self, shares: Sequence[Share]) -> float:
        """Two of its main forms must bear its frequency out, or weitern would live on weiter."""
        own = self._evidence.frequencies.own
        implied = sorted(own.get(s.form.casefold(), 0) / s.share for s in shares if s.share > _MAIN_FORM)
        return _FAR_MORE * max([*implied[:-1], math.exp(-UNSEEN)])

    def _doubt_names(self, stems: Sequence[Stem], shares: Sequence[Sequence[Share]]) -> None:
        """A name fits its one form best, and would take all the tokens of Fische from the more frequent Fisch."""
        names = {stem.upper: stem for stem in stems if stem.lexicon == "Names"}
        for stem, some in zip(stems, shares, strict=True):
            for form, *_ in some if stem.lexicon == "Nouns" else ():
                if form != stem.upper and form in names and stem.weight < names[form].weight:
                    names.pop(form).weight += _NAME_LIKE_A_FORM

    def _shares(self, stem: Stem) -> list[Share]:
        head, tail = stem.head_and_tail()
        key = tail, stem.inflection
        if key not in self._tail_shares:
            self._tail_shares[key] = shares_of(self._evidence.inflector.whole(*key), 0)
        is_capital = head[:1].isupper()
        return [Share(head + form, capital or is_capital, share) for form, capital, share in self._tail_shares[key]]
