"""Trains a normalizer.

The rankers must learn how far to trust memory and translator on new text. So the pairs are cut into folds, and each
fold is ranked with a memory and a translator that were built without it.
"""

from collections.abc import Callable, Sequence
from typing import Protocol

from lemmahunt.correct.alignment import Pair, align
from lemmahunt.correct.progress import Progress, silently
from lemmahunt.correct.ranker import Decisions, Ranker
from lemmahunt.errors import InputError
from lemmahunt.learn import METHODS, casing, context
from lemmahunt.learn.candidates import Proposer, is_word
from lemmahunt.learn.evidence import Evidence
from lemmahunt.learn.memory import Memory
from lemmahunt.learn.merges import Merges, joined
from lemmahunt.learn.normalizer import Normalizer
from lemmahunt.learn.transducer import TransducerTranslator
from lemmahunt.learn.translator import Translator, require_torch

_FOLDS = 5
_LONGEST_SENTENCE = 100
"""Longer ones are cut, so that a file without blank lines has folds too."""
_ENOUGH_TO_RANK = 60_000
"""Tokens after which no further fold is begun."""
_SPELLING_CUES, _CASE_CUES = 0.02, 0.08
"""Learning rates. Most cues for a spelling are rare, and overfit at a higher one."""
_WEIGHINGS = 4
_WORDS_PER_STEP = 200
_EPOCHS, _FEWEST_STEPS, _MOST_STEPS = 20, 150, 6000


class _Teacher(Protocol):
    def for_fold(self, pairs: Sequence[Pair]) -> Translator | None:
        """A translator that knows no pairs but these, or `None` if another would cost too much."""

    def final(self) -> Translator:
        """One that knows all pairs."""


class _TransducerTeacher:
    def __init__(self, pairs: Sequence[Pair], progress: Progress) -> None:
        self._alignments = align(pairs, progress)

    def for_fold(self, pairs: Sequence[Pair]) -> Translator:
        return TransducerTranslator.learn([self._alignments[pair] for pair in pairs if pair in self._alignments])

    def final(self) -> Translator:
        return self.for_fold(list(self._alignments))


class _NeuralTeacher:
    """Trains one network: without the first fold, and then a while longer on all."""

    def __init__(self, pairs: Sequence[Pair], progress: Progress) -> None:
        require_torch()
        from lemmahunt.learn.neural import NeuralTranslator, steps_for

        self._pairs, self._progress, self._begun = pairs, progress, False
        self._steps = min(max(steps_for(len(pairs), _EPOCHS), _FEWEST_STEPS), _MOST_STEPS)
        self._translator = NeuralTranslator("".join(sorted({letter for pair in pairs for letter in "".join(pair)})))

    def for_fold(self, pairs: Sequence[Pair]) -> Translator | None:
        if self._begun or not pairs:
            return None
        self._begun = True
        self._translator.learn(pairs, self._steps * 2 // 3, self._progress)
        return self._translator

    def final(self) -> Translator:
        if self._pairs:
            self._translator.learn(self._pairs, self._steps // 3, self._progress, vigour=0.4)
        return self._translator


_TEACHERS: dict[str, Callable[[Sequence[Pair], Progress], _Teacher]] = {
    "transducer": _TransducerTeacher,
    "neural": _NeuralTeacher,
}


def train(
    sentences: Sequence[Sequence[Pair]], evidence: Evidence, method: str, progress: Progress = silently
) -> Normalizer:
    """Learn from sentences of (form, norm) by one of `METHODS`."""
    if method not in METHODS:
        raise InputError(f"unknown method '{method}'; the methods are {', '.join(METHODS)}")
    whole = [joined(sentence) for sentence in sentences]
    pieces = [s[start : start + _LONGEST_SENTENCE] for s in whole for start in range(0, len(s), _LONGEST_SENTENCE)]
    if not pieces:
        raise InputError("there are no pairs to learn from")
    memory = Memory.of(pieces)
    teacher = _TEACHERS[method](_word_pairs(memory), progress) if method in _TEACHERS else None
    recases = any(casing.like(form, norm.lower()) != norm for form, norm in memory.pairs)
    spellings, cases, ranked = Decisions(), Decisions(), 0
    for fold in range(min(_FOLDS, len(pieces))):
        if ranked >= _ENOUGH_TO_RANK:
            break
        held_out = pieces[fold::_FOLDS]
        rest = Memory.of(piece for place, piece in enumerate(pieces) if place % _FOLDS != fold)
        proposer = Proposer(rest, teacher.for_fold(_word_pairs(rest)) if teacher else None, evidence)
        forms = sorted({form.lower() for piece in held_out for form, _ in piece}, key=lambda form: (len(form), form))
        for start in progress(range(0, len(forms), _WORDS_PER_STEP), f"trying held-out part {fold + 1}"):
            proposer.propose(forms[start : start + _WORDS_PER_STEP])
        for piece in held_out:
            _add_spellings(spellings, piece, proposer, lacks_translator=bool(teacher) and not proposer.translator)
            if recases:
                _add_cases(cases, piece, rest, evidence)
            ranked += len(piece)
    return Normalizer(
        method,
        Proposer(memory, teacher.final() if teacher else None, evidence),
        Merges.learn(sentences),
        Ranker.learn(
            spellings, [*context.MEASURES.values()], progress, "weighing the evidence", _SPELLING_CUES, _WEIGHINGS
        ),
        Ranker.learn(cases, [*casing.MEASURES.values()], progress, "learning capitals", _CASE_CUES)
        if recases
        else None,
    )


def _word_pairs(memory: Memory) -> list[Pair]:
    return [(form, norm) for form, norm in memory.spellings() if is_word(form) and is_word(norm)]


def _add_spellings(decisions: Decisions, pairs: Sequence[Pair], proposer: Proposer, lacks_translator: bool) -> None:
    sentence = context.Sentence.of([form for form, _ in pairs], proposer)
    for place, (form, norm) in enumerate(pairs):
        rivals = [candidate.norm for candidate in sentence.candidates[place]]
        incomplete = lacks_translator and proposer.needs_translation(form.lower())
        if len(rivals) > 1 and norm.lower() in rivals and not incomplete:
            decisions.add(sentence.options(place, proposer), rivals.index(norm.lower()))


def _add_cases(decisions: Decisions, pairs: Sequence[Pair], memory: Memory, evidence: Evidence) -> None:
    forms, norms = [form for form, _ in pairs], [norm.lower() for _, norm in pairs]
    for place, (form, norm) in enumerate(pairs):
        rivals = casing.casings(form, norms[place], memory)
        if len(rivals) > 1 and norm in rivals and is_word(form.lower()):
            decisions.add(casing.options(rivals, forms, norms, place, memory, evidence), rivals.index(norm))
