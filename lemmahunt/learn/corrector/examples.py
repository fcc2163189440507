"""Turns labelled sentences into the decisions that the corrector would face in them."""

from lemmahunt.choose.spelling.corrector import Undecided
from lemmahunt.choose.spelling.joins import APART
from lemmahunt.choose.spelling.options import Spelling
from lemmahunt.choose.spelling.surroundings import sentence_measures
from lemmahunt.correct.ranker import Decisions
from lemmahunt.learn.corrector.corpora import ErrorCorpus, Sentence
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.reading import Cohort

_SUSPECT = 3.0
"""In text with unmarked typos, a word with a correction this far ahead teaches nothing."""


def merged(sentence: Sentence, separator: str = "") -> Sentence:
    """With each word that was written apart as one token."""
    result: Sentence = []
    for form, norm in sentence:
        if norm or not result:
            result.append((form, norm))
        else:
            result[-1] = result[-1][0] + separator + form.lower(), result[-1][1]
    return result


def add_spellings(decisions: Decisions, sentence: Sentence, analyzer: Analyzer, corpus: ErrorCorpus) -> None:
    sentence = merged(sentence)
    cohorts = analyzer.undecided([form for form, _ in sentence])
    measures = sentence_measures(cohorts)
    for place, (cohort, (_, norm)) in enumerate(zip(cohorts, sentence, strict=True)):
        if not isinstance(cohort, Undecided) or not cohort.spellings:
            continue
        right = _right(cohort, norm, corpus)
        if right is not None:
            decisions.add(analyzer.corrector.options(cohorts, place, measures), right)
        readings = cohort.as_typed.readings if right is None else tuple(cohort.spellings[right].readings)
        cohorts[place] = Cohort(cohort.form, cohort.initial, readings)


def _right(cohort: Undecided, norm: str, corpus: ErrorCorpus) -> int | None:
    spellings, form = cohort.spellings, cohort.form
    closed = [place for place, spelling in enumerate(spellings) if not spelling.is_open]

    def is_right(spelling: Spelling) -> bool:
        return spelling.norm == norm if "casing" in corpus.uses else spelling.norm.lower() == norm.lower()

    if "casing" not in corpus.uses and any(s.is_open and s.norm.lower() == form.lower() for s in spellings):
        return None
    if form == norm and "noisy" in corpus.uses and spellings[closed[0]].weight > spellings[0].weight + _SUSPECT:
        return None
    right = next((place for place, spelling in enumerate(spellings) if is_right(spelling)), None)
    # A wrong correction does no good, so where none is right the word had better stay.
    return closed[0] if right is None and (form == norm or "noisy" not in corpus.uses) else right


def add_joins(decisions: Decisions, sentence: Sentence, analyzer: Analyzer) -> None:
    cohorts = analyzer.undecided([form for form, _ in sentence])
    measures = sentence_measures(cohorts)
    for place in range(len(sentence) - 1):
        if sentence[place][1] and (found := analyzer.corrector.join_option(cohorts, place, measures)):
            decisions.add([APART, found[1]], not sentence[place + 1][1])
