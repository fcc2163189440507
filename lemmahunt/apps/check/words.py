"""Decides whether one word, without its context, has a sound analysis, and what may have been meant."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from lemmahunt.apps.check.links import Links
from lemmahunt.apps.check.neighbours import neighbours
from lemmahunt.automata.lexicon import LONGEST_WORD
from lemmahunt.automata.tables import SettingsTable
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.formation import COMPOUND
from lemmahunt.propose.gender import GENDER
from lemmahunt.propose.listed import CORRECTED, listed_readings
from lemmahunt.propose.orthography import Orthography
from lemmahunt.propose.reading import Reading, capitalized
from lemmahunt.propose.tables import REAL_WORD

_CACHED_TYPES = 100_000
_WHOLE_STAGES = ("pattern", "lookup", "abbreviation", "attached", "error-form")
_UNANALYSED = ("guess", "foreign")
UNKNOWN, MISSPELT, CASING, LINK, ORTHOGRAPHY = "unknown", "misspelt", "casing", "link", "orthography"
INFORMAL = "informal"


class WordVerdict(NamedTuple):
    kind: str = ""
    """The kind of fault; empty for a sound word."""
    meant: tuple[str, ...] = ()
    """The suggestions that the cascade has found on its way. For a sound word: what context may show it to mean."""
    confidence: float = 0.0
    """How sure the best of them is."""
    is_name: bool = False
    bound_tags: frozenset[str] = frozenset()
    """The tags of a word that is sound only in the places that they allow."""


class WordChecker:
    def __init__(self, analyzer: Analyzer, settings: SettingsTable, orthography: str) -> None:
        self._cascade, self._grammar, self._settings = analyzer.cascade, analyzer.grammar, settings
        self._orthography = Orthography(self._grammar, orthography)
        self._links = Links(self._grammar, settings)
        self._corrections = {typed.lower(): standard for typed, standard in self._grammar.corrections}
        self._other_spellings = frozenset(settings.words("other-spellings"))
        self._apostrophes = tuple(settings.words("apostrophe-endings"))
        self._spoken, self._spoken_stems = settings.pairs("spoken-words"), settings.pairs("spoken-stems")
        self._spoken_tags = frozenset(settings.words("spoken-tags"))
        self.verdict = lru_cache(_CACHED_TYPES)(self._verdict)
        self.is_whole = lru_cache(_CACHED_TYPES)(self._is_whole)
        self.suggestions = lru_cache(_CACHED_TYPES)(self._suggestions)

    def _verdict(self, form: str, initial: bool) -> WordVerdict:
        if (right := self._corrections.get(form.lower())) and form not in (right, capitalized(right), right.upper()):
            return WordVerdict(MISSPELT, (_in_case_of(right, form),), 1.0)
        if form.lower() in self._orthography.own_words:
            return WordVerdict()
        readings = self._readings(form, initial)
        if any(reading.stage == "pattern" for reading in readings):
            return WordVerdict()
        spelled = [(r, self._orthography.spelled(r)) for r in readings if r.stage not in _UNANALYSED]
        rivals = [(r, _in_case_of(text, form)) for r, text in spelled if not self._is_typed(r, text, form)]
        rivals = [(r, text) for r, text in rivals if self._is_sure(r)]
        # The same word in another orthography is what was meant, however the weights fall.
        rivals.sort(key=lambda rival: not self._is_respelling(rival[0]))
        own, relinked = [], []
        for reading, text in spelled:
            if self._is_typed(reading, text, form) and self._is_sure(reading):
                if reading.stage == COMPOUND and (mended := self._links.relinked(reading)):
                    relinked.append(_in_case_of(self._orthography.spelled(mended), form))
                elif all(reading.weight < rival.weight + self._margin(reading, rival) for rival, _ in rivals):
                    own.append(reading)
        if own:
            return self._sound(form, own, rivals)
        is_listed = any(rival.stage in _WHOLE_STAGES for rival, _ in rivals)
        if not relinked and not is_listed and (usual := self._links.with_usual_link(form.lower())):
            relinked = self._listed_or_built(usual, form)
        if not rivals and (base := next((r.parts[0].lemma for r in readings if GENDER in r.flags and r.parts), "")):
            return self._gender_form(form, form[: len(base)])
        return self._fault(form, rivals, relinked)

    def _listed_or_built(self, text: str, form: str) -> list[str]:
        readings = [r for r in self._cascade.sound_readings(capitalized(text)) if r.stage not in _UNANALYSED]
        spellings = (_in_case_of(self._orthography.spelled(reading), form) for reading in readings[:1])
        return [spelling for spelling in spellings if spelling != form]

    def _gender_form(self, form: str, base: str) -> WordVerdict:
        """Mends the base of a gender form, and keeps the writer's ending."""
        options = (meant + form[len(base) :] for meant in self.suggestions(base, False)) if base != form else ()
        sound = tuple(text for text in options if any(map(self._is_gender_form, self._readings(text, False))))
        return WordVerdict(MISSPELT if sound else UNKNOWN, sound, 1.0)

    def _is_gender_form(self, reading: Reading) -> bool:
        return GENDER in reading.flags and self._is_sure(reading)

    def _readings(self, form: str, initial: bool) -> list[Reading]:
        """Ranked by the typed casing, but each in its standard one: the cascade leaves odd capitals to the writer."""
        search = self._cascade.search(form)
        standard = {(r.norm.lower(), r.lemma, r.pos): r.norm for r in sorted(search.found, key=lambda r: r.norm)}
        ranked = (r for r in self._cascade.ranked(search, initial) if REAL_WORD not in r.flags)
        return [r._replace(norm=standard.get((r.norm.lower(), r.lemma, r.pos), r.norm)) for r in ranked]

    def _sound(self, form: str, own: Sequence[Reading], rivals: Sequence[tuple[Reading, str]]) -> WordVerdict:
        informal = set(self._settings.words("informal-flags"))
        if not (own := [reading for reading in own if informal.isdisjoint(reading.flags)]):
            return WordVerdict(INFORMAL, tuple(text for _, text in rivals))
        if formal := self._formal(own[0]):
            return WordVerdict(INFORMAL, (_in_case_of(formal, form),))
        tags = frozenset(reading.pos for reading in own)
        listed = tuple(dict.fromkeys(text for rival, text in rivals if rival.stage == "lookup"))
        if listed and tags.issubset([*self._settings.words("imperative-tags"), *self._settings.words("particle-tags")]):
            return WordVerdict(meant=listed, bound_tags=tags)
        return WordVerdict(is_name=own[0].pos in self._settings.words("name-tags"))

    def _formal(self, reading: Reading) -> str:
        """What writing has in place of a listed word of speech."""
        lemma, norm = reading.lemma.lower(), reading.norm.lower()
        if whole := self._spoken.get(lemma):
            return whole.replace("_", " ")
        for spoken, written in self._spoken_stems.items():
            if lemma.startswith(spoken) and reading.pos in self._spoken_tags:
                return norm.replace(spoken, written, 1)
        return ""

    def _margin(self, own: Reading, rival: Reading) -> float:
        """How far a rival must be ahead to overturn a reading that leaves the word as it is."""
        if own.stage == COMPOUND:
            return self._settings.number("built-margin")
        is_known_error = rival.stage == "error-form" or not self._other_spellings.isdisjoint(rival.flags)
        return self._settings.number("known-error-margin" if is_known_error else "listed-margin")

    def _fault(self, form: str, rivals: Sequence[tuple[Reading, str]], relinked: Sequence[str]) -> WordVerdict:
        beam = self._grammar.settings.number("beam")
        meant = [text for rival, text in rivals if rival.weight <= rivals[0][0].weight + beam]
        if relinked:
            # Formart is Format, and not Formenart: a listed word goes before one that is only possible.
            is_listed = bool(rivals) and len(rivals[0][0].parts) == 1 and not rivals[0][0].words
            meant = [*meant[:is_listed], *relinked, *meant]
            return WordVerdict(LINK if meant[0] in relinked else MISSPELT, tuple(dict.fromkeys(meant)), 1.0)
        if not rivals:
            return WordVerdict(UNKNOWN)
        best = rivals[0][0]
        kind = CASING if meant[0].lower() == form.lower() else ORTHOGRAPHY if self._is_respelling(best) else MISSPELT
        return WordVerdict(kind, tuple(dict.fromkeys(meant)), best.confidence if kind == MISSPELT else 1.0)

    def _is_respelling(self, reading: Reading) -> bool:
        is_exact = CORRECTED not in reading.flags and self._orthography.spelled(reading) != reading.norm
        return is_exact or not self._other_spellings.isdisjoint(reading.flags) and not reading.stage.endswith("edit")

    def _is_typed(self, reading: Reading, text: str, form: str) -> bool:
        """A word may always begin with a capital, or be all capitals."""
        if reading.words and form.endswith(self._apostrophes):
            return form[0].isupper() or not text[0].isupper()
        return form in (text, capitalized(text)) or form.replace("ß", "SS").replace("ẞ", "SS") == text.upper() != text

    def _is_sure(self, reading: Reading) -> bool:
        if GENDER in reading.flags:
            return all(part.analysis for part in reading.parts)
        if CORRECTED in reading.flags:
            is_built = len(reading.parts) > 1 and reading.stage not in (COMPOUND, "error-stem", "error-form")
            return not is_built or reading.confidence >= self._settings.number("built-suggestion")
        return reading.stage != COMPOUND or reading.confidence >= self._settings.number("sure-compound")

    def _is_whole(self, form: str) -> bool:
        """Whether a token with a hyphen is to be judged in one piece: an address, a listed word or a listed error."""
        found = self._cascade.search(form).found
        is_listed = any(r.stage in _WHOLE_STAGES or r.stage == GENDER and "/-" in form for r in found)
        return is_listed or form.lower() in self._corrections

    def is_first_part(self, segment: str) -> bool:
        """Whether a compound may begin with it, as with `Verkehrs` before a hyphen."""
        text, lexicon = segment.lower(), self._grammar.lexicon
        if any(a.tags.is_atom and not a.tags.is_variant and a.labels[0].isalpha() for a in lexicon.analyses(text)):
            return True
        if not (heads := self._settings.words("any-head")):
            return False
        readings = self._cascade.sound_readings(capitalized(text) + heads[0])
        return any(
            r.stage == COMPOUND
            and r.parts[-1].text == heads[0]
            and self._is_sure(r)
            and self._orthography.spelled(r).lower() == text + heads[0]
            for r in readings
        )

    def _suggestions(self, form: str, initial: bool) -> tuple[str, ...]:
        """The search goes beyond the cascade's only as far as it needs to."""
        verdict = self.verdict(form, initial)
        further = self._neighbours(form, bool(verdict.meant)) if verdict.kind in (UNKNOWN, MISSPELT) else ()
        options = (text for text in _distinct(chain(verdict.meant, further)) if text != form)
        return tuple(islice(options, int(self._settings.number("most-suggestions"))))

    def _neighbours(self, form: str, has_some: bool) -> Iterator[str]:
        if len(form) <= LONGEST_WORD:
            two_edits = not has_some and len(form) >= self._settings.number("shortest-two-edits")
            for text in neighbours(form.lower(), self._grammar, two_edits):
                readings = listed_readings(text, self._grammar.lexicon, "", variants=False)
                for reading in sorted(readings, key=lambda reading: reading.weight)[:1]:
                    yield _in_case_of(self._orthography.spelled(reading), form)


def _in_case_of(text: str, form: str) -> str:
    if form.isupper() and len(form) > 1:
        return text.upper()
    return capitalized(text) if form[0].isupper() else text


def _distinct(texts: Iterable[str]) -> Iterator[str]:
    seen: set[str] = set()
    for text in texts:
        if text.lower() not in seen:
            seen.add(text.lower())
            yield text
