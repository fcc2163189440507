"""Learns the files of one profile.

A ranker must learn how far to trust edits, habits and neighbours in new text. So the corpora are cut into folds, and
each fold is corrected with what was learned from the others.
"""

import json
import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import grammar_path
from lemmahunt.choose.spelling import joins, surroundings
from lemmahunt.choose.spelling.corrector import RANKER_FORMAT
from lemmahunt.correct.alignment import Pair
from lemmahunt.correct.channel import LEARNED, WRITTEN, channel, conditional_edits
from lemmahunt.correct.edit_weights import as_rules, learn_edits, misspellings
from lemmahunt.correct.habits import Habits
from lemmahunt.correct.profile import file_of
from lemmahunt.correct.progress import Progress
from lemmahunt.correct.ranker import Decisions, Ranker
from lemmahunt.correct.rules import EditRules
from lemmahunt.learn.corrector.corpora import FOLDS, ErrorCorpus, Sentence, meant_words
from lemmahunt.learn.corrector.examples import add_joins, add_spellings, merged
from lemmahunt.learn.corrector.neighbours import Counts
from lemmahunt.learn.corrector.slips import Slips, planted
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.search import Grammar

_CUE_RATE = 0.08
_WEIGHINGS = 3
_FEWEST_EXAMPLES = 1.5
_LIGHTEST_CUE = 0.12
_RIGHT_ALONE = 0.02
"""A word that is asked about by itself is seldom right."""
_LOWERED_ALONE = 0.7
"""Nor do people trouble to give it its capital."""
Part = tuple[ErrorCorpus, int, Sentence]
"""A sentence with its corpus and its fold."""


class Trainer:
    def __init__(self, lang: str, profile: str, corpora: Sequence[ErrorCorpus], progress: Progress) -> None:
        self._lang, self._profile, self._progress = lang, profile, progress
        self._grammar = Grammar(load_lexicon(lang), profile=profile)
        self._letters = "".join(sorted(filter(str.isalpha, self._grammar.lexicon.letters)))
        self._parts: list[Part] = []
        for corpus in (corpus for corpus in corpora if any(use.startswith(f"{profile}:") for use in corpus.uses)):
            sentences = corpus.sentences()
            self._parts += [(corpus, *pair) for pair in zip(corpus.folds(sentences), sentences, strict=True)]

    def _share(self, corpus: ErrorCorpus, use: str) -> float:
        return corpus.number(f"{self._profile}:{use}")

    @cached_property
    def _written(self) -> list[EditRules]:
        path = grammar_path(self._lang, WRITTEN)
        return [EditRules(path, self._letters)] if path.parent.name == self._lang else []

    def errors(self, without: int | None = None) -> dict[Pair, float]:
        """A share below 1 marks another kind of text, whose repeats are habits such as `goin`; they count once."""
        by_share: dict[float, list[Pair]] = defaultdict(list)
        for corpus, fold, sentence in self._parts:
            if fold != without and (share := self._share(corpus, "edits")):
                by_share[share] += merged(sentence)
        errors: dict[Pair, float] = defaultdict(float)
        for share, pairs in by_share.items():
            for pair, count in misspellings(pairs, self._grammar.lexicon).items():
                errors[pair] += share * (1 if share < 1 else count)
        return errors

    def _rules(self, without: int | None = None) -> str:
        prior = {edit[:2]: edit.weight for edit in conditional_edits(self._written, self._grammar.lexicon.letters)}
        return as_rules(learn_edits(self.errors(without), prior, _FEWEST_EXAMPLES if prior else 0))

    def _habits(self, without: int | None = None) -> Habits:
        used = (s for corpus, fold, s in self._parts if fold != without and self._share(corpus, "habits"))
        pairs = ((form.lower(), norm.lower()) for sentence in used for form, norm in merged(sentence, " "))
        return Habits(Counter(pair for pair in pairs if pair[1] and "".join(pair).replace(" ", "").isalpha()))

    def tables(self) -> Iterator[tuple[Path, str]]:
        """The edit weights, and the habits where the profile has them."""
        settings = self._grammar.settings
        yield file_of(settings, "learned-edits") or grammar_path(self._lang, LEARNED), self._rules()
        if path := file_of(settings, "habits"):
            yield path, "# Word, and how often it was typed in each way. _ is a space.\n" + self._habits().table()

    def rankers(self) -> Iterator[tuple[Path, str]]:
        settings = self._grammar.settings
        if not (path := file_of(settings, "ranker")):
            return
        spellings, written_apart = self.decisions()
        yield path, self._ranker(spellings, surroundings.MEASURES)
        if path := file_of(settings, "join-ranker"):
            yield path, self._ranker(written_apart, joins.MEASURES)

    def decisions(self) -> tuple[Decisions, Decisions]:
        spellings, written_apart, counts = Decisions(), Decisions(), Counts(self._grammar)
        for number in range(FOLDS):
            chance = random.Random(number).random
            own = [(corpus, sentence) for corpus, fold, sentence in self._parts if fold == number]
            own = [(corpus, sentence) for corpus, sentence in own if chance() < self._share(corpus, "ranker")]
            own += self._planted(number)
            analyzer, slips = self._without(number, counts)
            for corpus, sentence in self._progress(own, f"trying held-out part {number + 1}"):
                if rate := self._share(corpus, "slips"):
                    sentence = slips.applied(sentence, rate)
                add_spellings(spellings, sentence, analyzer, corpus)
                for form, norm in merged(sentence) if (rate := self._share(corpus, "alone")) else ():
                    if form.isalpha() and chance() < rate * (1 if form.lower() != norm.lower() else _RIGHT_ALONE):
                        typed = form.lower() if chance() < _LOWERED_ALONE else form
                        add_spellings(spellings, [(typed, norm)], analyzer, corpus)
                if analyzer.corrector.joins.anywhere:
                    add_joins(written_apart, sentence, analyzer)
        return spellings, written_apart

    def _planted(self, number: int) -> Iterator[tuple[ErrorCorpus, Sentence]]:
        own = [(corpus, sentence) for corpus, fold, sentence in self._parts if fold == number]
        faults = [pair for corpus, sentence in own for pair in sentence * int(self._share(corpus, "planted"))]
        for host in {corpus.name: corpus for corpus, _ in own if self._share(corpus, "hosts")}.values():
            sentences = [sentence for corpus, sentence in own if corpus is host]
            for sentence in planted(faults, sentences, self._grammar.lexicon, self._share(host, "hosts"), number):
                yield host, sentence

    def _without(self, number: int, counts: Counts) -> tuple[Analyzer, Slips]:
        """An analyzer that has learned nothing from one fold."""
        analyzer = Analyzer(self._lang, profile=self._profile)
        grammar = analyzer.grammar
        rules = [*self._written, EditRules(Path(LEARNED), self._letters, self._rules(number).splitlines())]
        grammar.channel = channel(rules, grammar.lexicon.letters, grammar.has_few_faults)
        grammar.habits = self._habits(number)
        counted = [meant_words(s) for corpus, fold, s in self._parts if fold == number and "neighbours" in corpus.uses]
        classes, grammar.word_pairs = counts.without(counted)
        analyzer.corrector.surroundings = surroundings.NeighbourEvidence(grammar, classes)
        return analyzer, Slips(grammar, conditional_edits(rules, grammar.lexicon.letters), number)

    def _ranker(self, decisions: Decisions, measures: Mapping[str, float]) -> str:
        prior = [*measures.values()]
        ranker = Ranker.learn(decisions, prior, self._progress, "weighing the evidence", _CUE_RATE, _WEIGHINGS)
        ranker.cues = {cue: round(w, 2) for cue, w in sorted(ranker.cues.items()) if abs(w) >= _LIGHTEST_CUE}
        fields = {"format": RANKER_FORMAT, "measures": [*measures], **ranker.to_json()}
        rounded = json.loads(json.dumps(fields), parse_float=lambda text: round(float(text), 4))
        lines = (
            f'"{name}": {json.dumps(value, ensure_ascii=False, indent=0 if name == "cues" else None)}'
            for name, value in rounded.items()
        )
        return "{" + ",\n".join(lines) + "}\n"
