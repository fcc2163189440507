"""Finds the words of a corpus that a lexicon lacks, and proposes an entry for the forms of each."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from lemmahunt.apps.workbench.classes import InflectionModel, ProposedStem
from lemmahunt.apps.workbench.counts import WordCounts
from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.lexicon import LONGEST_WORD, load_lexicon
from lemmahunt.automata.paradigms import load_paradigms
from lemmahunt.automata.store import has_file
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.listed import CORRECTED

_TRIED = 10
"""So many stems for a form are inflected; the others are judged by their endings alone."""
_WRONG_CASE = 2.5
_MOST_EVIDENCE = 4
"""Words come in bursts, so further tokens of a form say little."""
_FORMS_OF_A_WORD = 4
_TYPO_SHARE = 1 / 3
_LEAST_TOKENS = 1_000_000
"""In a shorter text, a word that the lexicon lacks would seem as common as an article."""


class MissingWord(NamedTuple):
    tokens: int
    forms: dict[str, int]
    """In lower case, the most frequent first."""
    stem: ProposedStem | None = None
    line: str = ""


def missing_words(
    counts: WordCounts, lang: str, everything: bool = False, most: int | None = None
) -> list[MissingWord]:
    """Most frequent first. With `everything`, also what the cascade builds, lists or takes for a typo."""
    unknown = _unknown(counts, Analyzer(lang), everything)
    if not has_file(lang, "classes.json"):
        return [MissingWord(count, {form: count}) for form, count in unknown.most_common(most)]
    words = islice(_Grouper(unknown, counts, lang).words(), most and _FORMS_OF_A_WORD * most)
    return sorted(words, key=lambda word: -word.tokens)[:most]


def _unknown(counts: WordCounts, analyzer: Analyzer, everything: bool) -> Counter[str]:
    lower: Counter[str] = Counter()
    usual: dict[str, str] = {}
    for form, count in counts.forms.most_common():
        lower[form.lower()] += count
        usual.setdefault(form.lower(), form)

    def is_explained(text: str) -> bool:
        best = analyzer.cascade.cohort_of(search := analyzer.cascade.search(usual[text]), False).readings[0]
        if search.is_known or search.is_listed:
            return True
        if CORRECTED in best.flags:
            return lower[text] < _TYPO_SHARE * lower[best.norm.lower()]
        return best.stage != "guess" and best.confidence >= analyzer.threshold

    words = (text for text in lower if is_letters(text) and len(text) <= LONGEST_WORD)
    unlisted = (text for text in words if not analyzer.grammar.lexicon.words(text))
    return Counter({text: lower[text] for text in unlisted if everything or not is_explained(text)})


class _Grouper:
    """Gives each form the entry that explains it, together with other unknown forms, at the least weight."""

    def __init__(self, unknown: Counter[str], counts: WordCounts, lang: str) -> None:
        self._left, self._counts = unknown.copy(), counts
        self._model = InflectionModel(load_lexicon(lang), load_paradigms(lang))
        self._total = max(counts.forms.total(), _LEAST_TOKENS)
        self._stem_weight = cache(self._model.weight)
        self._stems = {form: self._model.stems(form) for form in unknown}
        self._suggested: dict[ProposedStem, dict[str, float]] = defaultdict(dict)
        for form, stems in self._stems.items():
            for stem, weight in stems.items():
                self._suggested[stem][form] = weight
        self._alone = cache(self._weight_alone)

    def words(self) -> Iterator[MissingWord]:
        for form, count in self._left.most_common():
            if form not in self._left:
                continue
            likely = sorted(self._stems[form], key=lambda stem: self._weight(stem, self._suggested[stem]))[:_TRIED]
            fitting = [stem for stem in likely if form in self._model.forms(stem)]
            if stem := min(fitting, key=lambda stem: self._weight(stem, self._model.forms(stem)), default=None):
                seen = sorted(self._model.forms(stem).keys() & self._left.keys(), key=lambda f: (-self._left[f], f))
                forms = {other: self._left.pop(other) for other in seen}
                yield MissingWord(sum(forms.values()), forms, stem, self._line(stem, sum(forms.values())))
            else:
                yield MissingWord(count, {form: self._left.pop(form)})

    def _weight(self, stem: ProposedStem, forms: dict[str, float]) -> float:
        """Less what its forms would weigh with an entry each."""
        seen = [(form, weight) for form, weight in forms.items() if form in self._left]
        return self._stem_weight(stem) + sum(self._tokens(stem, f, weight) - self._alone(f) for f, weight in seen)

    def _weight_alone(self, form: str) -> float:
        weights = (self._stem_weight(s) + self._tokens(s, form, weight) for s, weight in self._stems[form].items())
        return min(weights, default=0.0)

    def _tokens(self, stem: ProposedStem, form: str, weight: float) -> float:
        small, capital = self._counts.inside[form], self._counts.inside[form.capitalize()]
        wrong = (small if stem.text[0].isupper() else capital) / (small + capital or 1)
        return min(math.sqrt(self._left[form]), _MOST_EVIDENCE) * (weight + 2 * _WRONG_CASE * wrong)

    def _line(self, stem: ProposedStem, count: int) -> str:
        like, text = self._model.likest(stem), re.sub(r"([%!:;<>0\" ])", r"%\1", stem.text)
        weight = math.log(self._total / count)
        return f'{text} {stem.inflection} "weight: {weight:.1f}" ; ! like {like.upper}, {like.place}'
