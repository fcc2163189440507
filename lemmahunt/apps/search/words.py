"""What search knows about the words of a line: their lemmas and atoms, whatever their spelling."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from lemmahunt.annotation import Token
from lemmahunt.apps.search.families import Atoms, Families
from lemmahunt.apps.search.spellings import AccentRespeller, AccentSpellings
from lemmahunt.apps.search.suspension import Suspensions
from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.tables import SettingsTable
from lemmahunt.pickling import WordFiles
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.formation import members
from lemmahunt.propose.guesses import GUESSED
from lemmahunt.propose.listed import CORRECTED
from lemmahunt.propose.reading import Reading
from lemmahunt.propose.restoration import Restorer
from lemmahunt.read.tokenizer import MAX_TOKEN, Tokenizer
from lemmahunt.word_types import next_is_initial

_CACHED_TYPES = 200_000
_MOST_SENSES = 4
_MOST_SEGMENTS = 12
_FURTHEST_VERB = 60
_TAG_SIGNS = "#@"


class Sense(NamedTuple):
    """One way to read a word."""

    lemma: str
    members: tuple[str, ...]
    """The lemmas that it is compounded of, at any depth."""
    atoms: Atoms


class WordType(NamedTuple):
    """A word type. Any two with the same `spelling` match, even if nothing else is known of them."""

    spelling: str
    senses: tuple[Sense, ...]
    own: AccentSpellings = AccentSpellings()
    """Those of the word and its lemmas."""
    inner: AccentSpellings = AccentSpellings()
    """Those of its members."""


class Key(NamedTuple):
    """All that the senses of a token depend on."""

    form: str
    initial: bool = False
    """Whether its capital may be that of the sentence."""
    particle: str = ""
    """The separated particle of a verb."""


class WordReader:
    """Reads each word type once, without context, and keeps all its likely readings."""

    def __init__(self, lang: str = "de", user_words: WordFiles = None) -> None:
        analyzer = Analyzer(lang, user_words=user_words)
        self._cascade, grammar = analyzer.cascade, analyzer.grammar
        self._lexicon = grammar.lexicon
        self._openers = frozenset(grammar.settings.words("sentence-openers"))
        self._tokenizer, self._restorer = Tokenizer(lang), Restorer(grammar)
        self.settings = SettingsTable(grammar.path("search.tsv"))
        self.families = Families(grammar, self.settings)
        self._suspensions = Suspensions(self.families.parser, self.settings)
        self._respeller = AccentRespeller(self.families.parser.inventory, self.settings)
        self._clause_ends = frozenset(self.settings.words("clause-ends"))
        self.word = lru_cache(_CACHED_TYPES)(self._word)
        self._lemmas_as = lru_cache(_CACHED_TYPES)(self._find_lemmas_as)

    def keys(self, line: str) -> Iterator[tuple[Token, Key]]:
        """The tokens of a line, without its punctuation."""
        for sentence in self._tokenizer.sentences(line):
            sentence = self._restorer.tokens(sentence)
            particles, initial = self._particles(sentence), True
            wholes = self._suspensions.completions([token.form for token in sentence]) if "-" in line else {}
            for place, token in enumerate(sentence):
                form = wholes.get(place, token.form)
                if is_letters(form) or any(letter.isalnum() or letter > "\u25ff" for letter in form):
                    yield token, Key(form, initial and form[0].isupper(), particles.get(place, ""))
                initial = next_is_initial(form, initial, self._openers)

    def _particles(self, sentence: Sequence[Token]) -> dict[int, str]:
        """For the place of each verb, the particle at the end of its clause."""
        forms = [*(token.form for token in sentence), "."]
        found: dict[int, str] = {}
        is_end = [not form[0].isalnum() or form in self._clause_ends for form in forms]
        for place, particle in enumerate(forms[:-1]):
            is_particle = is_end[place + 1] and particle.islower() and self._lemmas_as(particle, "separated-particles")
            if is_particle and (verb := self._verb_of(place, forms, is_end)) is not None:
                found.setdefault(verb, particle)
        return found

    def _verb_of(self, particle: int, forms: Sequence[str], is_end: Sequence[bool]) -> int | None:
        """The search goes back across lists and embedded clauses, and ends at a main clause with another verb."""
        end = particle
        for start in range(particle, max(particle - _FURTHEST_VERB, -1), -1):
            if start and not is_end[start - 1]:
                continue
            is_embedded = start > 0 and end < particle and forms[start - 1] == "," == forms[end]
            last = end - 1 if is_embedded and end - start > 2 else end  # there the verb stands last
            verbs = [place for place in range(start, last) if forms[place].islower() or place == start]
            if joined := [place for place in verbs if self._joined_verbs(forms[place], forms[particle])]:
                return joined[0]
            if any(self._is_finite(forms[place]) for place in verbs if forms[place].islower()):
                return None
            end = start - 1
        return None

    def _is_finite(self, form: str) -> bool:
        return any(
            analysis.tags.pos in self.settings.words("finite-verbs") for analysis in self._lexicon.words(form)[:1]
        )

    def _joined_verbs(self, form: str, particle: str) -> list[str]:
        verbs = (particle + verb for verb in self._lemmas_as(form.lower(), "separable-verbs"))
        return [verb for verb in verbs if self.families.lexeme(verb)]

    def _find_lemmas_as(self, text: str, setting: str) -> tuple[str, ...]:
        """The lemmas of the likely readings that have one of a setting's tags. A particle need not be likely."""
        analyses, tags = self._lexicon.words(text), self.settings.words(setting)
        beam = 2 * self.settings.number("beam") if setting == "separable-verbs" else float("inf")
        return tuple({a.lemma: None for a in analyses if a.tags.pos in tags and a.weight < analyses[0].weight + beam})

    def _word(self, key: Key) -> WordType:
        form = key.form.lstrip(_TAG_SIGNS) or key.form
        senses = self._senses(form, key.initial or form != key.form) if len(form) <= MAX_TOKEN else []
        if key.particle:
            senses += [Sense(verb, (), self.families.atoms(verb)) for verb in self._joined_verbs(form, key.particle)]
        own = self._respeller.spellings([form, *(sense.lemma for sense in senses)])
        inner = self._respeller.spellings(member for sense in senses for member in sense.members)
        return WordType(form.lower(), tuple(dict.fromkeys(senses)), own, inner)

    def _senses(self, form: str, initial: bool) -> list[Sense]:
        segments = [segment for segment in form.split("-") if segment]
        readings = self._likely(form, initial)
        if "-" not in form or not 0 < len(segments) <= _MOST_SEGMENTS or self._is_address(readings, form):
            return [self._sense(reading) for reading in readings]
        options = [self._first_part(segment) for segment in segments[:-1]]
        options.append(self._first_part(segments[-1]) if form.endswith("-") else self._senses(segments[-1], False))
        senses = []
        for pieces in islice(product(*options), _MOST_SENSES):
            lemma = _lemma_key("".join(segments[:-1]) + pieces[-1].lemma)
            inner = tuple(member for piece in pieces for member in (piece.lemma, *piece.members))
            senses.append(Sense(lemma, inner, tuple(atom for piece in pieces for atom in piece.atoms)))
        return senses

    def _is_address(self, readings: Sequence[Reading], form: str) -> bool:
        return readings[0].stage == "pattern" and not form.replace("-", "").isalpha()

    def _first_part(self, segment: str) -> list[Sense]:
        """Before a hyphen, a word may end in a linking element."""
        analyses = self._lexicon.analyses(segment.lower())
        if analyses and all(analysis.tags.is_atom for analysis in analyses):
            return [Sense(analyses[0].lemma, (), self.families.atoms(analyses[0].lemma))]
        return self._senses(segment, True)

    def _likely(self, form: str, initial: bool) -> list[Reading]:
        """A guess counts only where nothing better does."""
        readings = self._cascade.cohort(form, initial).readings
        spellings, least = set(self.settings.words("other-spellings")), self.settings.number("least-confidence")
        usable = [r for r in readings if CORRECTED not in r.flags or r.confidence >= least or spellings & set(r.flags)]
        known = [reading for reading in usable if reading.parts and GUESSED not in reading.flags]
        if known and known[0].confidence < least and CORRECTED not in known[0].flags:
            known = []
        pool = known or usable
        return [reading for reading in pool if reading.weight <= pool[0].weight + self.settings.number("beam")]

    def _sense(self, reading: Reading) -> Sense:
        lemma = _lemma_key(reading.lemma)
        if reading.words:
            lemmas = tuple(word.lemma for word in reading.words)
            return Sense(lemma, lemmas, tuple(atom for word in lemmas for atom in self.families.atoms(word)))
        if not reading.parts:
            return Sense(lemma, (), self.families.of_unlisted(reading.lemma, reading.pos))
        if reading.lemma.isalpha() or len(reading.parts) == 1 and reading.parts[0].lemma == reading.lemma:
            inner = tuple(map(_lemma_key, self.families.members(reading.lemma)))
            return Sense(lemma, inner, self.families.atoms(reading.lemma))
        # A gender form, say, whose lemma is no word of the lexicon.
        stems = [stem for _, stem in members(reading.parts)]
        inner = tuple(member for stem in stems for member in (stem, *self.families.members(stem)))
        return Sense(lemma, inner, tuple(atom for stem in stems for atom in self.families.atoms(stem)))


def _lemma_key(lemma: str) -> str:
    """Müll-Sack and Müllsack are one lemma; Arm and arm are two."""
    return lemma[:1] + lemma[1:].lower().replace("-", "")


Word = WordType
"""Its released name."""
