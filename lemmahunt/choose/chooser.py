"""Takes sentences through the rules, the model, the marking rules and agreement."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import grammar_path
from lemmahunt.automata.tagset import Tagset, load_tagset
from lemmahunt.choose.agreement import Agreement
from lemmahunt.choose.case_rules import VALENCY_FILE, WEIGHTS_FILE, CaseRules
from lemmahunt.choose.cg.engine import Engine, Event, State
from lemmahunt.choose.cg.grammar import ConstraintGrammar
from lemmahunt.choose.cg.parse import read_grammar
from lemmahunt.choose.choice import Choice, RuleUse, TokenTrace, Verdict
from lemmahunt.choose.clauses import Clause, find_clauses
from lemmahunt.choose.entries import PADDING, PLAIN_TAGS, DescribedType, Describer
from lemmahunt.choose.features import Batch, Templates, make_batch
from lemmahunt.choose.lattice import Floats, Pools
from lemmahunt.choose.model import MODEL_FILE, Model
from lemmahunt.choose.particles import find_verb, joined
from lemmahunt.choose.roles import Role
from lemmahunt.propose.reading import Cohort, Reading

GRAMMAR_FILE = "context.cg3"
_LONGEST_WINDOW = 300
"""A longer sentence is cut into pieces, as in vislcg3, since rules scan the whole window."""
_BATCH_TOKENS = 4000
_new: Any = tuple.__new__  # a third of the time of Choice(...)


class Window:
    """A sentence after the rules of `SECTION`."""

    __slots__ = ("entries", "events", "states")

    def __init__(self, entries: list[DescribedType], states: list[State], events: list[Event]) -> None:
        self.entries, self.states, self.events = entries, states, events


def read_rules(path: Path, tagset: Tagset) -> ConstraintGrammar:
    return read_grammar(path, {*tagset.upos, *tagset.features, *PLAIN_TAGS})


def read_case_rules(path: Path | None, grammar: ConstraintGrammar) -> CaseRules:
    """Those that lie beside the context grammar, whose sets they name."""
    tables = [path.with_name(name) if path else None for name in (WEIGHTS_FILE, VALENCY_FILE)]
    return CaseRules(grammar.names, *[table if table and table.exists() else None for table in tables])


class Rules:
    """The context grammar of a language; without one, no rule applies."""

    def __init__(self, lang: str, path: Path | None = None) -> None:
        tagset = load_tagset(lang)
        self.engine = Engine(read_rules(path, tagset) if path else ConstraintGrammar())
        case_rules = read_case_rules(path, self.engine.grammar)
        self.describer = Describer(self.engine, case_rules, tagset.upos, tagset.features)
        self._agreement = Agreement(self.describer.cells, case_rules)
        self._lang = lang

    def apply(self, sentence: Sequence[Cohort]) -> Window:
        entries = self.describer.entries(sentence)
        window = self.engine.window([entry.state for entry in entries])
        events = self.engine.run_section(window)
        return Window(entries, window[1:], events)

    def finish(
        self, window: Window, indices: list[int], shares: list[float], start: int
    ) -> tuple[list[Choice], list[Event]]:
        """Marks, particles and features, for the readings that `indices` name from `start` on."""
        profiles, roles, states, readings, choices = [], [], [], [], []
        for place, entry in enumerate(window.entries, start):
            index = indices[place]
            profile = entry.profiles[index]
            profiles.append(profile)
            roles.append(profile.role)
            states.append(self.describer.alone(entry, index))
            readings.append(entry.readings[index])
        events = self.engine.run_after(self.engine.window(states))
        clauses = find_clauses(roles)
        full_lemmas = self._full_lemmas(clauses, roles, readings, events)
        feats = self._agreement.feats(profiles, roles, readings, full_lemmas, clauses)
        for place in range(len(readings)):
            lemma = full_lemmas.get(place, "") if full_lemmas else ""
            choices.append(_new(Choice, (readings[place], feats[place], (), lemma, shares[start + place])))
        for place, rule, _ in events:
            if not rule.parent:
                choice = choices[place - 1]
                choices[place - 1] = choice._replace(marks=tuple(dict.fromkeys(choice.marks + rule.marks)))
        return choices, events

    def _full_lemmas(
        self, clauses: list[Clause], roles: list[Role], readings: list[Reading], events: list[Event]
    ) -> dict[int, str]:
        """By the place of each verb that has a separated particle. A rule's link overrides that of the clause."""
        verbs = {}
        for place in range(len(clauses)):
            clause = clauses[place]
            if clause.particle == place:
                verbs[place] = find_verb(clause, roles, readings, self._is_verb)
        for place, rule, subjects in events:
            if rule.parent:
                verbs[place - 1] = subjects[0] - 1
        return {verb: joined(readings[particle], readings[verb]) for particle, verb in verbs.items() if verb >= 0}

    def _is_verb(self, lemma: str) -> bool:
        return load_lexicon(self._lang).form_weight(lemma) is not None


@cache
def load_rules(lang: str) -> Rules:
    path = grammar_path(lang, GRAMMAR_FILE)
    return Rules(lang, path if path.exists() else None)


@cache
def _load_model(lang: str) -> Model | None:
    path = grammar_path(lang, MODEL_FILE)
    return Model.load(path) if path.exists() else None


class Chooser:
    """Chooses a reading for each token. A sentence's result never depends on the others in the call.

    `rules` and `model` replace the language's own. Where there is no model, the lightest reading left wins.
    """

    def __init__(self, lang: str, rules: Rules | None = None, model: Model | None = None) -> None:
        self.lang = lang
        self._rules = rules or load_rules(lang)
        self._own_model = model

    @cached_property
    def _model(self) -> Model | None:
        # Read on first use, so that an outdated file does not stand in the way of training a new one.
        return self._own_model or _load_model(self.lang)

    def choose(self, sentences: Sequence[Sequence[Cohort]]) -> list[list[Choice]]:
        """A choice for each token. Calls with some thousand tokens are the fastest."""
        results: list[list[Choice]] = [[] for _ in sentences]
        for numbers, windows in self._batches(sentences):
            batch, probabilities = self._rank(windows)
            indices, shares = _decide(batch, probabilities)
            start = 0
            for number, window in zip(numbers, windows, strict=True):
                results[number] += self._rules.finish(window, indices, shares, start)[0]
                start += len(window.entries)
        return results

    def trace(self, sentence: Sequence[Cohort]) -> list[TokenTrace]:
        """The choices of `choose`, with what became of every reading."""
        return [token for _, windows in self._batches([sentence]) for one in windows for token in self._trace(one)]

    def _batches(self, sentences: Sequence[Sequence[Cohort]]) -> Iterator[tuple[list[int], list[Window]]]:
        numbers: list[int] = []
        windows: list[Window] = []
        size = 0
        for number, sentence in enumerate(sentences):
            for start in range(0, len(sentence), _LONGEST_WINDOW):
                numbers.append(number)
                windows.append(self._rules.apply(sentence[start : start + _LONGEST_WINDOW]))
                if (size := size + len(windows[-1].entries)) >= _BATCH_TOKENS:
                    yield numbers, windows
                    numbers, windows, size = [], [], 0
        if windows:
            yield numbers, windows

    def _rank(self, windows: list[Window]) -> tuple[Batch, Floats]:
        templates = self._model.templates if self._model else Templates({})
        batch = make_batch([(window.entries, window.states) for window in windows], templates)
        if self._model:
            return batch, self._model.probabilities(batch)
        return batch, batch.lattice.marginals(batch.prior, np.zeros(len(batch.lattice.left)))[0]

    def _trace(self, window: Window) -> Iterator[TokenTrace]:
        batch, probabilities = self._rank([window])
        indices, shares = _decide(batch, probabilities)
        choices, events = self._rules.finish(window, indices, shares, 0)
        removed = {(place - 1, i): RuleUse(rule.name, rule.place) for place, rule, some in window.events for i in some}
        options = zip((batch.lattice.token - PADDING).tolist(), batch.in_cohort.tolist(), strict=True)
        ranked = dict(zip(options, probabilities.tolist(), strict=True)) if self._model else {}
        for place, entry in enumerate(window.entries):
            verdicts = tuple(
                Verdict(reading, index == indices[place], removed.get((place, index)), ranked.get((place, index)))
                for index, reading in enumerate(entry.readings)
            )
            marked_by = tuple(
                RuleUse(rule.name, rule.place)
                for at, rule, subjects in events
                if at == place + 1 or (rule.parent and subjects[0] == place + 1)
            )
            yield TokenTrace(choices[place], verdicts, marked_by)


def _decide(batch: Batch, probabilities: Floats) -> tuple[list[int], list[float]]:
    """For each word, the reading that is most likely right in tag, lemma and spelling, and its spelling's share."""
    spelling = batch.spellings.sums(probabilities)
    lemma = Pools(batch.lattice, batch.options["lemma"]).sums(probabilities)
    chosen = batch.lattice.argmax(np.round(probabilities + spelling + lemma, 9))[batch.is_word]
    return batch.in_cohort[chosen].tolist(), np.round(spelling[chosen], 6).tolist()
