"""Proposes lower-case norms for a lower-case form, with the evidence for each that needs no context."""

import math
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

import regex

from lemmahunt.correct.alignment import difference
from lemmahunt.correct.ngrams import END, START
from lemmahunt.learn.evidence import Evidence
from lemmahunt.learn.memory import Memory, undoubled
from lemmahunt.learn.translator import Spellings, Translator

_WELL_SEEN = 3
"""A form seen so often gets no norms but those it was seen with."""
_BEST, _BEST_KNOWN, _BEST_NEAR = 4, 8, 5
_UNTRANSLATED = 11.0
"""The lag behind the best translation that stands in where the translator did not propose a norm."""
_MOST_CACHED = 100_000
_WORD = regex.compile(r"(?=.*\p{L})(?![@#]|www\.|.*(?:://|\w@\w|\w\.\w\w)|[:;=].{1,2}$)[^\p{Cc}\p{Cs}\ufffd]{1,40}")
_RUN = regex.compile(r"(\p{L})\1{2,}")

MEASURES = {
    "share of the form's norms": 2.0,
    "seen with the form": 3.0,
    "times seen with the form": 0.0,
    "times the form was seen": 0.0,
    "form is new": 0.0,
    "lag behind the best translation": -3.0,
    "cost of the best translation": 0.0,
    "best translation": 0.0,
    "not translated": 0.0,
    "letter model": 0.0,
    "unchanged": 0.5,
    "letters removed": 0.0,
    "letters added": 0.0,
    "length of the form": 0.0,
    "split": 0.0,
    "near a known word": 0.0,
    "run shortened": 0.0,
    "form has a run": 0.0,
    "among the norms": 1.0,
    "count among the norms": 0.0,
    "in the lexicon": 2.0,
    "lexicon weight": 0.0,
    "in the word list": 2.0,
    "word list weight": 0.0,
    "form is known": 0.0,
    "form's lexicon weight": 0.0,
    "form looks foreign": 0.0,
    "lag behind the most frequent rival": 0.0,
    "known rivals": 0.0,
    "known, and the form is not": 0.0,
    "shortest word": 0.0,
    "norm of a similar form": 0.0,
    "usually changed as a form": 0.0,
    "doubling differs": 0.0,
    "letters swapped": 0.0,
    "only adds letters": 0.0,
    "only drops letters": 0.0,
    "same first letter": 0.0,
    "same last letter": 0.0,
}
"""What `Candidate.measures` holds, with the weight that each has before training."""


class Candidate(NamedTuple):
    norm: str
    origin: str
    cost: float | None
    """By the translator, if that proposed the norm."""
    measures: tuple[float, ...]
    cues: tuple[str, ...]


def is_word(form: str) -> bool:
    """False for addresses, mentions, hashtags, numbers and signs, which only the memory may change."""
    return _WORD.fullmatch(form) is not None and form == " ".join(form.split())


class Proposer:
    """Gathers candidates from the memory, from the translator and from known words nearby."""

    def __init__(self, memory: Memory, translator: Translator | None, evidence: Evidence) -> None:
        self.memory, self.translator, self.evidence = memory, translator, evidence
        self._cache: dict[str, list[Candidate]] = {}

    def needs_translation(self, form: str) -> bool:
        return self.memory.norms(form).total() < _WELL_SEEN and is_word(form)

    def propose(self, forms: Iterable[str]) -> list[list[Candidate]]:
        """The candidates of each form, the likeliest by memory and letters first."""
        forms = list(forms)
        if len(self._cache) > _MOST_CACHED:
            self._cache.clear()
        new = [form for form in dict.fromkeys(forms) if form not in self._cache]
        wanted = [form for form in new if self.needs_translation(form)]
        translations = dict(zip(wanted, self.translator.translate(wanted), strict=True)) if self.translator else {}
        for form in new:
            self._cache[form] = self._candidates(form, translations.get(form))
        return [self._cache[form] for form in forms]

    def _candidates(self, form: str, translations: Spellings | None) -> list[Candidate]:
        origins = {norm: "memory" for norm, _ in self.memory.norms(form).most_common()}
        costs = {norm: cost for norm, cost in (translations or {}).items() if norm and norm == " ".join(norm.split())}
        if translations is not None:
            ranked = sorted(costs, key=costs.__getitem__)
            known = [norm for norm in ranked if self._knows(norm)][:_BEST_KNOWN]
            for norm in (*known[:1], *ranked[:_BEST], *known):
                origins.setdefault(norm, "translation")
            for norm in self._shortened(form):
                origins.setdefault(norm, "shortened run")
            best = (ranked or [form])[0]
            if not self.memory.norms(form) and not self._knows(best):
                for norm in self._near(best):
                    origins.setdefault(norm, f"one edit from {best}")
                for norm, similar in self._of_similar_forms(form).items():
                    origins.setdefault(norm, f"norm of {similar}")
        if translations is not None or not origins:
            origins.setdefault(form, "as written")
        if len(origins) == 1:
            return [Candidate(norm, origin, costs.get(norm), (), ()) for norm, origin in origins.items()]
        return self._measured(form, origins, costs)

    def _knows(self, norm: str) -> bool:
        return all(word in self.memory.vocabulary or self.evidence.knows(word) for word in norm.split(" "))

    def _shortened(self, form: str) -> list[str]:
        """What the form stands for if its runs of one letter are emphasis."""
        pieces = _RUN.split(form)
        if not 1 < len(pieces) <= 7:
            return []
        choices = [(piece, piece * 2) if place % 2 else (piece,) for place, piece in enumerate(pieces)]
        words = ["".join(chosen) for chosen in product(*choices)]
        remembered = [norm for word in words for norm, _ in self.memory.norms(word).most_common(1)]
        return [*remembered, *filter(self._knows, words)]

    def _of_similar_forms(self, form: str) -> dict[str, str]:
        """The norms of changed forms that differ from this one in a letter at most, with one such form for each."""
        similar = self.memory.changed_forms_like(form)
        return {self.memory.norms(other).most_common(1)[0][0]: other for other in similar[:_BEST_NEAR]}

    def _near(self, word: str) -> list[str]:
        """The most frequent known words, or pairs of them, that are one edit away."""
        known = [norm for norm in dict.fromkeys(self._edits(word)) if self._knows(norm)]
        return sorted(known, key=lambda norm: sum(map(self._rarity, norm.split(" "))))[:_BEST_NEAR]

    def _edits(self, word: str) -> Iterator[str]:
        padded, between = START + word + END, self.memory.letters_between
        for place in range(len(word) + 1):
            head, tail = word[:place], word[place:]
            yield from (head + letter + tail for letter in between.get(padded[place : place + 2], ""))
            if tail and len(word) > 2:
                yield head + tail[1:]
                yield head + tail[1:2] + tail[0] + tail[2:]
                yield from (head + letter + tail[1:] for letter in between.get(padded[place] + padded[place + 2], ""))
                if head:
                    yield f"{head} {tail}"

    def _rarity(self, word: str) -> float:
        count = self.memory.vocabulary[word]
        weights = (self.evidence.in_lexicon(word), self.evidence.listed.get(word))
        return min([*filter(None, weights), math.log(self.memory.size / count) if count else 25.0])

    def _measured(self, form: str, origins: dict[str, str], costs: Spellings) -> list[Candidate]:
        memory, evidence = self.memory, self.evidence
        seen = memory.norms(form)
        total, least = seen.total(), min(costs.values(), default=0.0)
        shortened, form_weight = self._shortened(form), evidence.in_lexicon(form)
        looks = {norm: sum(map(memory.letter_model.cost, norm.split(" "))) for norm in origins}
        best_look, has_run, form_is_known = min(looks.values()), bool(_RUN.search(form)), self._knows(form)
        rarities = {norm: sum(map(self._rarity, norm.split(" "))) for norm in origins}
        known = {norm for norm in origins if self._knows(norm)}
        foreignness = min(memory.letter_model.cost(form) / (len(form) + 1), 6) - 3
        of_similar_forms = self._of_similar_forms(form)
        candidates = []
        for norm, origin in origins.items():
            words, cost = norm.split(" "), costs.get(norm)
            count = min(memory.vocabulary[word] for word in words)
            before, removed, added, after = difference(form, norm)
            measures = (
                math.log((seen[norm] + 0.2) / (total + 0.2)) / 2,
                norm in seen,
                math.log1p(seen[norm]) / 2,
                math.log1p(total) / 2,
                not total,
                (min(_UNTRANSLATED, cost - least) if cost is not None else _UNTRANSLATED if costs else 0) / 4,
                min(least / (len(form) + 1), 6) / 2,
                cost == least,
                cost is None and bool(costs),
                min(looks[norm] - best_look, 30) / 8,
                norm == form,
                min(len(removed), 6) / 3,
                min(len(added), 6) / 3,
                math.log(len(form) + 1) - 2,
                len(words) > 1,
                origin.startswith("one edit"),
                norm in shortened,
                has_run,
                count > 0,
                math.log1p(count) / 3,
                *_known_and_weight([evidence.in_lexicon(word) for word in words]),
                *_known_and_weight([evidence.listed.get(word) for word in words]),
                form_is_known,
                _known_and_weight([form_weight])[1],
                foreignness,
                min(rarities[norm] - min(rarities.values()), 15) / 5,
                math.log1p(len(known)) - 1,
                norm in known and not form_is_known,
                1 / max(1, min(map(len, words))),
                norm in of_similar_forms,
                1 - (memory.norms(norm)[norm] + 0.5) / (memory.norms(norm).total() + 0.5),
                *_kinds_of_change(form, norm, removed, added),
            )
            change = f"{removed}>{added}"
            cues = (
                f"change {change}",
                f"change {before[-1:] or '^'}[{change}]{after[:1] or '$'}",
                f"ending {form[-2:]}>{norm[-2:]}",
                f"ending {form[-3:]}>{norm[-3:]}",
                f"beginning {form[:3]}>{norm[:3]}",
            )
            candidates.append(Candidate(norm, origin, cost, measures, cues))
        return candidates


def _kinds_of_change(form: str, norm: str, removed: str, added: str) -> tuple[bool, ...]:
    changed = form != norm
    return (
        changed and undoubled(form) == undoubled(norm),
        len(removed) == 2 and removed == added[::-1],
        changed and _is_within(removed, added),
        changed and _is_within(added, removed),
        form[0] == norm[0],
        form[-1] == norm[-1],
    )


def _is_within(part: str, whole: str) -> bool:
    rest = iter(whole)
    return all(letter in rest for letter in part)


def _known_and_weight(weights: list[float | None]) -> tuple[float, float]:
    if None in weights:
        return 0.0, 0.0
    return 1.0, (20 - min(sum(filter(None, weights)), 25)) / 6
