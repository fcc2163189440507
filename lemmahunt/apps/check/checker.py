"""Checks running text: finds its words, and lets names and foreign phrases pass."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice, product
from pathlib import Path
from typing import NamedTuple

from lemmahunt.apps.check.places import fits_place
from lemmahunt.apps.check.sentence import InContext
from lemmahunt.apps.check.words import CASING, INFORMAL, MISSPELT, UNKNOWN, WordChecker, WordVerdict
from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.tables import SettingsTable
from lemmahunt.errors import InputError
from lemmahunt.pickling import MadeAgain, WordFiles
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.reading import capitalized
from lemmahunt.propose.restoration import Kind, Restored, Restorer, in_style_of, plain_forms
from lemmahunt.propose.user_phrases import PhraseMatch, UserPhrases
from lemmahunt.read.token_literals import is_literal
from lemmahunt.read.tokenizer import MAX_TOKEN, Tokenizer, clean_form
from lemmahunt.texts import as_text, refuse_single_text
from lemmahunt.word_types import next_is_initial

TOLERANCES = ("strict", "normal", "lenient")
_SOUND = WordVerdict()


class Fault(NamedTuple):
    """A word with no sound analysis. `text[start:end]` is the word as it was typed."""

    word: str
    start: int
    end: int
    kind: str
    """`misspelt`, `casing`, `link`, `orthography`, `informal` or `unknown`."""
    suggestions: tuple[str, ...]
    """Best first."""


class Checker(MadeAgain):
    """A spell checker.

    `orthography` is `new`, `old` or `swiss`. `tolerance` says which unlisted words pass: none for `strict`; names
    beside a known name, and foreign phrases, for `normal`; any likely name, acronym or chat word too for `lenient`.
    `user_words` are files with a user's own stems and corrections. With the `profile` `learner`, words that are
    wrong only in their sentence are reported too.
    """

    def __init__(
        self,
        lang: str = "de",
        *,
        orthography: str = "new",
        tolerance: str = "normal",
        user_words: WordFiles = None,
        profile: Path | str | None = None,
    ) -> None:
        if tolerance not in TOLERANCES:
            raise InputError(f"the tolerance '{tolerance}' is none of {', '.join(TOLERANCES)}")
        user_words = self._remember(lang, user_words, orthography=orthography, tolerance=tolerance, profile=profile)
        analyzer = Analyzer(lang, user_words=user_words, profile=profile, orthography=orthography)
        self._in_context = InContext(analyzer)
        if profile is not None:  # a profile doubts listed words too, but must not change which words are sound
            analyzer = Analyzer(lang, user_words=user_words)
        self._grammar = analyzer.grammar
        self._settings = SettingsTable(self._grammar.path("check.tsv"))
        self._words = WordChecker(analyzer, self._settings, orthography)
        self._tokenizer = Tokenizer(lang)
        self._openers = frozenset(self._grammar.settings.words("sentence-openers"))
        self._restorer = Restorer(self._grammar)
        self._tolerance = tolerance
        self._accepted: set[str] = set()
        self._given: list[str] = []
        self._phrases = UserPhrases(self._grammar)

    def accept(self, words: Iterable[str]) -> None:
        """Let these very forms pass from now on, also with an initial capital or in capitals.

        The words of a phrase pass only together.
        """
        for word in filter(None, map(clean_form, [words] if isinstance(words, str) else words)):
            self._given.append(word)
            self._phrases.add([(word, word)])
            self._accepted.update((word, capitalized(word), word.upper()))

    def _told(self) -> tuple[str, ...]:
        return tuple(self._given)

    def _tell(self, told: tuple[str, ...]) -> None:
        self.accept(told)

    def check(self, text: str) -> list[Fault]:
        """The faults of one line, post or paragraph, in order."""
        return [fault for _, _, fault in self.words(text) if fault]

    def words(self, text: str) -> Iterator[tuple[int, int, Fault | None]]:
        """Start and end of each word, with its fault if it has one."""
        for sentence in self._tokenizer.sentences(as_text(text)):
            forms = [token.form for token in sentence]
            restored = self._restorer.restored(forms)
            halves = {place for place, word in restored.items() if not word.form}
            for match in self._phrases.matches(forms):
                halves.update(() if match.is_word_for_word else range(match.start + 1, match.end))
            for place, (token, fault) in enumerate(zip(sentence, self._faults(forms, restored), strict=True)):
                if fault or place not in halves and any(map(str.isalpha, token.form)):
                    end = sentence[next(last for last in count(place) if last + 1 not in halves)].end
                    yield token.start, end, fault and fault._replace(start=token.start, end=end)

    def check_tokens(self, forms: Sequence[str]) -> list[Fault | None]:
        """One result for each token of a sentence; offsets count within the token."""
        refuse_single_text(forms, "tokens")
        return self._faults(forms, self._restorer.restored(forms))

    def _faults(self, forms: Sequence[str], restored: dict[int, Restored]) -> list[Fault | None]:
        faults = self._plain_faults(plain_forms(forms, restored))
        for place, (plain, kind) in restored.items():
            typed, fault = forms[place], faults[place]
            if typed in self._accepted or not plain:
                faults[place] = None
            elif fault:
                meant = tuple(in_style_of(typed, word) for word in fault.suggestions)
                faults[place] = Fault(typed, 0, len(typed), fault.kind, meant)
            elif kind is Kind.DAMAGE:
                faults[place] = Fault(typed, 0, len(typed), MISSPELT, (plain,))
        for match in self._phrases.matches(forms):
            faults[match.start : match.end] = _phrase_faults(forms[match.start : match.end], match)
        return faults

    def _plain_faults(self, forms: Sequence[str]) -> list[Fault | None]:
        faults, initial = [], True
        for place, form in enumerate(forms):
            is_initial = initial and form[:1].isupper()
            around = [other for n in (place - 1, place + 1) for other in forms[max(n, 0) : n + 1]]
            faults.append(self._fault(form, is_initial, around) if any(map(str.isalpha, form)) else None)
            initial = next_is_initial(form, initial, self._openers)
        faults = [fault or self._misplaced(forms, place) for place, fault in enumerate(faults)]
        return self._seen_together(forms, faults) if any(faults) or self._in_context.doubts_all else faults

    def _seen_together(self, forms: Sequence[str], faults: list[Fault | None]) -> list[Fault | None]:
        """The sentence puts the first suggestion first, and may find a fault in a listed word."""
        for place, fault in enumerate(faults):
            if fault and fault.kind == UNKNOWN:
                faults[place] = fault._replace(suggestions=self._in_context.reordered(forms, place, fault.suggestions))
        for place, meant, is_sure in self._in_context.corrections(forms):
            form, fault = forms[place], faults[place]
            meant = meant.upper() if form.isupper() and len(form) > 1 else meant
            if fault and fault.kind in (UNKNOWN, MISSPELT) and (meant in fault.suggestions or is_sure):
                others = [word for word in fault.suggestions if word != meant]
                faults[place] = fault._replace(suggestions=(meant, *others)[: max(len(fault.suggestions), 1)])
            elif not fault and is_sure and self._in_context.doubts_all and form not in self._accepted:
                faults[place] = Fault(
                    form, 0, len(form), CASING if meant.lower() == form.lower() else MISSPELT, (meant,)
                )
        for place in self._in_context.phrases(forms) if self._tolerance != "strict" else ():
            faults[place] = None
        return faults

    def _misplaced(self, forms: Sequence[str], place: int) -> Fault | None:
        form, verdict = forms[place], self._alone(forms[place])
        if (
            not verdict.bound_tags
            or form in self._accepted
            or fits_place(forms, place, verdict.bound_tags, self._settings)
        ):
            return None
        may_be_loan = form.istitle() and place and forms[place - 1].isalpha()
        beside = [*forms[max(place - 1, 0) : place], *forms[place + 1 : place + 2]]
        has_foreign_place = may_be_loan or not beside or any(map(self._is_foreign, beside))
        if self._tolerance != "strict" and has_foreign_place and self._is_foreign(form):
            return None
        kind = CASING if verdict.meant[0].lower() == form.lower() else INFORMAL
        return (
            None if (kind, self._tolerance) == (INFORMAL, "lenient") else Fault(form, 0, len(form), kind, verdict.meant)
        )

    def _fault(self, form: str, initial: bool, around: Sequence[str]) -> Fault | None:
        if form in self._accepted or is_literal(form):
            return None
        if len(form) > MAX_TOKEN:
            return Fault(form, 0, len(form), UNKNOWN, ()) if is_letters(form) else None
        if "-" in form and not self._words.is_whole(form):
            return self._hyphenated(form, initial, around)
        verdict = self._words.verdict(form, initial)
        if not verdict.kind or self._is_excused(form, verdict, around):
            return None
        return Fault(form, 0, len(form), verdict.kind, self._words.suggestions(form, initial))

    def _hyphenated(self, form: str, initial: bool, around: Sequence[str]) -> Fault | None:
        """Each segment is checked alone. All but the last may end in a link, and any may be in either case."""
        segments, kind = form.split("-"), ""
        options: list[Sequence[str]] = []
        for place, segment in enumerate(segments):
            options.append([segment])
            if segment in self._accepted or len(segment) < 2 or not any(map(str.isalpha, segment)):
                continue
            verdict = self._words.verdict(segment, initial and not place)
            if not verdict.kind or verdict.kind == CASING and (segment.islower() and place or len(segments) > 2):
                continue
            if segment.islower() and not self._words.verdict(capitalized(segment), False).kind and not segments[0]:
                continue
            if place < len(segments) - 1 and verdict.kind in (UNKNOWN, MISSPELT) and self._words.is_first_part(segment):
                continue
            beside = [other for other in segments[max(place - 1, 0) : place + 2] if other and other != segment]
            if self._is_foreign(segment) and beside or self._is_excused(segment, verdict, [*beside, *around]):
                continue
            kind = kind or verdict.kind
            options[-1] = self._words.suggestions(segment, initial and not place)
        joined = islice(map("-".join, product(*options)), int(self._settings.number("most-suggestions")))
        return Fault(form, 0, len(form), kind, tuple(joined)) if kind else None

    def _is_excused(self, form: str, verdict: WordVerdict, around: Sequence[str]) -> bool:
        """Whether a word without an analysis is most likely a name, an acronym or part of a foreign phrase."""
        if self._tolerance == "strict" or verdict.kind not in (UNKNOWN, MISSPELT):
            return self._tolerance == "lenient" and verdict.kind == INFORMAL
        if self._is_foreign(form) and any(map(self._is_foreign, around)):
            return True
        is_name = form[0].isupper() and verdict.confidence < self._settings.number("name-by-name")
        if is_name and any(self._alone(other).is_name for other in around):
            return True
        return self._tolerance == "lenient" and not form.islower() and self._may_be_name(form, verdict)

    def _may_be_name(self, form: str, verdict: WordVerdict) -> bool:
        is_acronym = form.isupper() and len(form) <= self._grammar.settings.number("longest-acronym")
        return is_acronym or verdict.confidence < self._settings.number("lone-name")

    def _alone(self, form: str) -> WordVerdict:
        return self._words.verdict(form, False) if is_letters(form) and len(form) <= MAX_TOKEN else _SOUND

    def _is_foreign(self, form: str) -> bool:
        """Whether the word is common abroad, and commoner there than here."""
        usage = self._grammar.usage[form.lower()]
        if usage.foreign_weight is None or not is_letters(form):
            return False
        return usage.foreign_weight < min(self._settings.number("foreign-word"), (usage.weight or float("inf")) - 1)


def _phrase_faults(forms: Sequence[str], match: PhraseMatch) -> list[Fault | None]:
    """Where the number of words changes, the first token has the fault for all."""
    if not match.is_word_for_word:
        return [Fault(" ".join(forms), 0, len(forms[0]), MISSPELT, (match.standard,)), *[None] * (len(forms) - 1)]
    pairs = list(zip(forms, match.words, strict=True))
    rows = [(form, word, CASING if form.lower() == word.lower() else MISSPELT) for form, word in pairs]
    return [None if form == word else Fault(form, 0, len(form), kind, (word,)) for form, word, kind in rows]
