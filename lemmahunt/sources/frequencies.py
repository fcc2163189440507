"""Word frequencies from `wordfreq`, casing and clusters from `spacy-lookups-data`, and the weights of stems."""

import gzip
import importlib.metadata
import json
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.sources.stems import Cell, Stem

UNSEEN = 19.0
"""The weight of a stem that no frequency list knows; the lists end near 18.4."""
_ROUNDS = 30
_HEADWORD_SLACK = 12
_LISTED_WORDS, _FOREIGN_WORDS = 220_000, 50_000
_CLUSTER_BITS = 0xFFFF


class Share(NamedTuple):
    """A form, and the share of a stem's tokens that it takes."""

    form: str
    is_capital: bool
    share: float


def shares_of(cells: Iterable[Cell], weight: float) -> list[Share]:
    sums: dict[tuple[str, bool], float] = defaultdict(float)
    for surface, tags, own in cells:
        if not tags.is_atom:
            sums[surface, tags.is_capital or surface[:1].isupper()] += math.exp(-weight - own)
    return [Share(*form, share) for form, share in sums.items()]


class Frequencies:
    def __init__(self, lang: str, settings: SettingsTable) -> None:
        import wordfreq

        self._settings = settings
        self.own: Mapping[str, float] = wordfreq.get_frequency_dict(lang)
        self.foreign: Mapping[str, float] = wordfreq.get_frequency_dict(settings.text("foreign-language"))
        cased: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        self.clusters: dict[str, int] = {}
        clusters = _spacy_table(f"{lang}_lexeme_cluster")
        for word, weight in sorted(_spacy_table(f"{lang}_lexeme_prob").items(), key=lambda item: -item[1]):
            cased[word.casefold()][word[:1].isupper()] += math.exp(weight)
            self.clusters.setdefault(word.casefold(), int(clusters.get(word, 0)) & _CLUSTER_BITS)
        self.capital_share = {word: upper / (lower + upper) for word, (lower, upper) in cased.items()}

    def weights(
        self,
        stems: Sequence[Stem],
        paradigms: Sequence[Sequence[Share]],
        fixed: Iterable[Share],
        typos: Mapping[str, float] | None = None,
    ) -> list[float]:
        """Share each word's frequency among the stems that have this form, by expectation maximization.

        `fixed` are the forms of the entries that keep their weights. They take their part, as foreign words do,
        and as do the `typos` of other words.
        """
        numbers: dict[str, int] = {}
        owners = np.array([owner for owner, shares in enumerate(paradigms) for _ in shares])
        words = np.array([numbers.setdefault(s.form.casefold(), len(numbers)) for shares in paradigms for s in shares])
        shares = np.array([s.share for paradigm in paradigms for s in paradigm])
        kept, added = self._settings.number("capital-kept"), self._settings.number("capital-added")
        capital = np.array([kept if s.is_capital else added for paradigm in paradigms for s in paradigm])
        rivals = np.array([self.foreign.get(word, 0) for word in numbers]) * self._settings.number("foreign-share")
        if typos:
            rivals += np.array([typos.get(word, 0) for word in numbers])
        rivals = np.stack([rivals * 0.6, rivals * 0.4]) + 1e-12
        for form, is_capital, share in fixed:
            if (number := numbers.get(form.casefold())) is not None:
                rivals[:, number] += share * np.array([1 - kept, kept] if is_capital else [1 - added, added])
        counts = np.array([self.own.get(word, 0) for word in numbers])
        seen_capital = np.array([self.capital_share.get(word, 0.5) for word in numbers])
        totals = np.maximum(np.bincount(owners, shares, len(paradigms)), 0.3)
        ceiling = np.array([self._ceiling(*pair) for pair in zip(stems, paradigms, strict=True)])
        ceiling = np.minimum(ceiling, [stem.ceiling for stem in stems])
        # Where the forms do not tell two entries of a lemma apart, the source's first one gets the most.
        repeated = [number and stem.upper == stems[number - 1].upper for number, stem in enumerate(stems)]
        estimate = np.where(repeated, 2e-7, 1e-6)
        firsts = np.maximum.accumulate(np.where(repeated, 0, np.arange(len(stems))))
        most_shares = np.array([stem.most_share for stem in stems])
        least = np.array([stem.least_share and stem.least_share * self._capitalized(stem.upper) for stem in stems])
        for _ in range(_ROUNDS):
            claimed = np.zeros(len(paradigms))
            for rival, seen, casing in ((rivals[0], 1 - seen_capital, 1 - capital), (rivals[1], seen_capital, capital)):
                claims = estimate[owners] * shares * casing
                per_claim = counts * seen / (np.bincount(words, claims, len(numbers)) + rival)
                claimed += np.bincount(owners, claims * per_claim[words], len(paradigms))
            estimate = np.clip(np.maximum(claimed / totals, least), math.exp(-UNSEEN), ceiling)
            estimate = np.minimum(estimate, np.maximum(estimate[firsts] * most_shares, math.exp(-UNSEEN - 1)))
        return [float(weight) for weight in -np.log(estimate)]

    def _capitalized(self, word: str) -> float:
        return self.own.get(word.casefold(), 0) * self.capital_share.get(word.casefold(), 1) ** 2

    def _ceiling(self, stem: Stem, paradigm: Sequence[Share]) -> float:
        """A rare stem must not live on a frequent word that is one of its other forms, or begins a sentence."""
        if not stem.upper[:1].isupper():
            return _HEADWORD_SLACK * max(
                self.own.get(s.form.casefold(), 0) + 3e-7 for s in [*paradigm, Share("", False, 0)]
            )
        word = stem.upper.casefold()
        capital = self.capital_share.get(word, 1)
        return (self.own.get(word, 0) + 3e-7) * (_HEADWORD_SLACK if capital > 0.45 else max(2 * capital**2, 0.003))

    def share_with_names(self, nouns: Sequence[Stem], names: Sequence[Stem]) -> None:
        """A word that is both gets the share of names that its Brown cluster has among words that are only one."""
        by_lemma: dict[str, list[Stem]] = defaultdict(list)
        for stem in nouns:
            by_lemma[stem.upper].append(stem)
        counts: dict[int, list[float]] = defaultdict(lambda: [1.0, 0.1])
        for word in {stem.upper for stem in names} ^ set(by_lemma):
            counts[self.clusters.get(word.casefold(), 0)][word not in by_lemma] += 1 + 4 * (word not in by_lemma)
        for name in names:
            if rivals := by_lemma.get(name.upper):
                common, proper = counts[self.clusters.get(name.upper.casefold(), 0)]
                share = min(max((proper / (common + proper)) ** 2, 0.005), 0.9)
                share *= (1 - max(stem.least_share for stem in rivals)) ** 2
                noun_mass = sum(math.exp(-stem.weight) for stem in rivals)
                mass = noun_mass + math.exp(-name.weight)
                name.weight = min(-math.log(mass * share), UNSEEN + 2)
                for stem in rivals:
                    stem.weight = min(stem.weight - math.log(mass * (1 - share) / noun_mass), UNSEEN)

    def write_tables(self, folder: Path, letters: str) -> None:
        credit = "# Written by `make import` from wordfreq (CC BY-SA 4.0) and spacy-lookups-data (MIT).\n"
        with (folder / "words.tsv").open("w", encoding="utf-8") as file:
            file.write(
                f"{credit}# Case-folded word, weight, percent with a capital, Brown cluster. Misspellings too.\n"
            )
            for word, weight in _top(self.own, letters, _LISTED_WORDS):
                capital = f"{100 * self.capital_share[word]:.0f}" if word in self.capital_share else ""
                file.write(f"{word}\t{weight:.1f}\t{capital}\t{self.clusters.get(word) or ''}".rstrip("\t") + "\n")
        with (folder / "foreign-words.tsv").open("w", encoding="utf-8") as file:
            file.write(f"{credit}# Word, weight in its own language.\n")
            file.writelines(f"{word}\t{weight:.1f}\n" for word, weight in _top(self.foreign, letters, _FOREIGN_WORDS))


def _top(frequencies: Mapping[str, float], letters: str, most: int) -> list[tuple[str, float]]:
    allowed = {letter for letter in letters if letter.isalpha() or letter == "'"}
    words = [(word, -math.log(share)) for word, share in frequencies.items() if allowed.issuperset(word)]
    return sorted(sorted(words, key=lambda item: item[1])[:most])


def _spacy_table(name: str) -> dict[str, float]:
    path = importlib.metadata.distribution("spacy-lookups-data").locate_file(f"spacy_lookups_data/data/{name}.json.gz")
    return dict(json.loads(gzip.decompress(Path(str(path)).read_bytes())))
