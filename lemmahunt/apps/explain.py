"""How a word came out as it did, gathered from the records that its readings carry."""

import json
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lemmahunt.annotation import Annotation
from lemmahunt.apps.word_structure import WordStructures
from lemmahunt.automata.paradigms import entry_key, load_paradigms
from lemmahunt.automata.store import has_file, read_text
from lemmahunt.choose import Choice, RuleUse, Verdict
from lemmahunt.choose.spelling.corrector import Decided
from lemmahunt.errors import InputError
from lemmahunt.pickling import MadeAgain, WordFiles
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.reading import Cohort, Part, Reading, total_weight
from lemmahunt.propose.restoration import Kind, Restorer
from lemmahunt.propose.tables import REAL_WORD
from lemmahunt.read.tokenizer import Tokenizer
from lemmahunt.structure import Structure

_LIKELIER = 0.5


class Alternation(NamedTuple):
    """A change that a twolc rule has made."""

    rule: str
    underlying: str
    surface: str


class Origin(NamedTuple):
    """The lexicon entry behind an atom, and its way to the surface."""

    entry: str
    inflection: str
    place: str
    underlying: str
    surface: str
    alternations: tuple[Alternation, ...]


class Step(NamedTuple):
    """One atom on the path through the word-formation automaton."""

    part: Part
    origin: Origin | None
    inner: tuple["Step", ...]


class _DerivationFields(NamedTuple):
    annotation: Annotation
    reading: Reading
    steps: tuple[Step, ...]
    verdicts: tuple[Verdict, ...]
    """The chosen reading and its rivals, lightest first, and then the spellings that lost before context chose."""
    marked_by: tuple[RuleUse, ...]
    refused: Reading | None
    """The correction that won, if its confidence was below the threshold."""


class Derivation(_DerivationFields):
    """All that is known about one token. Programs unpack its six fields, so the trees are no seventh."""

    structures: tuple[Structure, ...] = ()
    """The plausible trees of the standard spelling, best first; none for a sign or a number."""

    def _replace(self, **changes: Any) -> "Derivation":
        structures = changes.pop("structures", self.structures)
        changed = super()._replace(**changes)
        changed.structures = structures
        return changed


class Explainer(MadeAgain):
    """Explains words with the same cascade and context rules that annotate them."""

    def __init__(
        self,
        lang: str = "de",
        *,
        threshold: float | None = None,
        user_words: WordFiles = None,
        profile: Path | str | None = None,
    ) -> None:
        user_words = self._remember(lang, user_words, threshold=threshold, profile=profile)
        self._analyzer = Analyzer(lang, threshold=threshold, user_words=user_words, traced=True, profile=profile)
        self._lexicon = self._analyzer.grammar.lexicon
        self._restorer = Restorer(self._analyzer.grammar)
        self._structures = WordStructures(self._analyzer)
        centres = json.loads(read_text(lang, "alternations.json")) if has_file(lang, "alternations.json") else []
        self._rules = {(left, right): name for left, right, name in centres}

    def explain(self, word: str, context: str | None = None) -> Derivation:
        """The derivation of a word by itself, or of its first occurrence in a text."""
        if not word.strip():
            raise InputError("there is no word to explain")
        if context is None:
            derivation = self._alone(self._restored([word]).get(0) or word)
            return derivation._replace(annotation=derivation.annotation._replace(form=word))
        for sentence in Tokenizer(self._analyzer.lang).sentences(context):
            if word in (forms := [token.form for token in sentence]):
                return self.explain_whole_word(forms, forms.index(word))
        raise InputError(f"'{word}' is not a token of the context")

    def explain_token(self, forms: Sequence[str], place: int) -> Derivation:
        """The derivation of one token of a sentence."""
        cohorts = self._analyzer.cohorts(forms)
        traces = self._analyzer.chooser.trace(cohorts)
        annotation = self._analyzer.annotations(cohorts, [trace.choice for trace in traces])[place]
        trace = traces[place]
        return self._derivation(cohorts[place], annotation, trace.choice.reading, trace.verdicts, trace.marked_by)

    def explain_whole_word(self, forms: Sequence[str], place: int) -> Derivation:
        """That of the word that a token belongs to, as `analyze` reads it.

        Tokens that are joined are one word, and ligatures or a wrong decoding are undone first.
        """
        found = self._restored(forms)
        starts = [n for n, form in enumerate(forms) if found.get(n, form)]
        plain = [found.get(n, forms[n]) for n in starts]
        first = sum(start <= place for start in starts) - 1
        while not (derivation := self.explain_token(plain, first)).annotation.norm and first:
            first -= 1
        word, last = derivation.annotation, first + 1
        while word.norm != word.form and last < len(plain) and not self.explain_token(plain, last).annotation.norm:
            last += 1
        typed = forms[starts[first] : [*starts, len(forms)][last]]
        if len(typed) > 1 or starts[first] in found:
            return derivation._replace(annotation=word._replace(form=" ".join(typed)))
        return derivation

    def _restored(self, forms: Sequence[str]) -> dict[int, str]:
        return {n: one.form for n, one in self._restorer.restored(forms).items() if one.kind is not Kind.STYLE}

    def _alone(self, word: str) -> Derivation:
        cascade, corrector = self._analyzer.cascade, self._analyzer.corrector
        [cohort] = corrector.decided([corrector.prepared(cascade.cohort_of(cascade.search(word), False))])
        choice = Choice(min(cohort.readings, key=lambda r: (REAL_WORD in r.flags, r.weight)), "", (), "")
        verdicts = tuple(Verdict(reading, reading is choice.reading, None, None) for reading in cohort.readings)
        return self._derivation(cohort, self._analyzer.annotation(cohort, choice), choice.reading, verdicts, ())

    def _derivation(
        self,
        cohort: Cohort,
        annotation: Annotation,
        winner: Reading,
        verdicts: tuple[Verdict, ...],
        marked_by: tuple[RuleUse, ...],
    ) -> Derivation:
        used = next((v.reading for v in verdicts if v.reading[:3] == annotation[1:4]), winner)
        used = self._analyzer.cascade.opened(used)
        refused = None if winner.norm == annotation.norm else winner
        rivals = cohort.rivals if isinstance(cohort, Decided) else ()
        if rivals:
            verdicts = _with_rivals(verdicts, rivals)
        if annotation.norm == annotation.form:
            refused = refused or next((rival for rival in rivals if rival.confidence > _LIKELIER), None)
        trees = self._structures(annotation.norm) if used.stage != "pattern" and annotation.norm else ()
        # Context may have chosen a reading other than the commonest: Montage is Montag or Montage.
        ranked = sorted(trees, key=lambda tree: tree.lemma.lower() != annotation.lemma.lower())
        derivation = Derivation(annotation, used, self._steps(used.parts), verdicts, marked_by, refused)
        derivation.structures = tuple(ranked)
        return derivation

    def _steps(self, parts: Sequence[Part]) -> tuple[Step, ...]:
        return tuple(Step(part, next(self._origins(part), None), self._steps(part.inner)) for part in parts)

    def _origins(self, part: Part) -> Iterator[Origin]:
        tagset = self._lexicon.tagset
        labels = tagset.labels(part.analysis)
        for entry in self._lexicon.entries(entry_key(labels)) if labels else ():
            paradigms = load_paradigms(self._lexicon.lang)
            forms = list(paradigms.forms(entry.upper, entry.lower, entry.inflection, labels))
            for form in [form for form in forms if form.surface.lower() == part.text.rstrip("-")] or forms:
                pairs = ((tagset.show(s), letters) for s, letters in paradigms.alignment(form.underlying, form.surface))
                changes = tuple(Alternation(self._rules[pair], *pair) for pair in pairs if pair in self._rules)
                shown = tagset.show(entry.upper if entry.upper == entry.lower else f"{entry.upper}:{entry.lower}")
                yield Origin(shown, entry.inflection, entry.place, tagset.show(form.underlying), form.surface, changes)


def _with_rivals(verdicts: Sequence[Verdict], rivals: Sequence[Reading]) -> tuple[Verdict, ...]:
    """The readings of the spelling that won share the probability that the others leave."""
    left = max(0.0, 1 - sum({rival.norm: rival.confidence for rival in rivals}.values()))
    total = total_weight(verdict.reading.weight for verdict in verdicts if not verdict.removed_by)
    shares = (math.exp(total - v.reading.weight) if v.probability is None else v.probability for v in verdicts)
    own = (
        v if v.removed_by else v._replace(probability=left * share) for v, share in zip(verdicts, shares, strict=True)
    )
    return *own, *(Verdict(rival, False, None, rival.confidence) for rival in rivals)
