"""Single words, without context: look up, generate and split."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from lemmahunt.apps.paradigm_tables import INCLUSIVE, Layout, ParadigmTable, TaggedForm
from lemmahunt.apps.separable_verbs import SEPARABLE_FILE, SeparableVerbs
from lemmahunt.apps.word_structure import WordStructures
from lemmahunt.automata.lexicon import Analysis, cased
from lemmahunt.automata.tagset import tag_names
from lemmahunt.choose.headwords import Headwords
from lemmahunt.errors import InputError
from lemmahunt.pickling import MadeAgain, WordFiles
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.formation import GENDER, part_lemmas
from lemmahunt.propose.gender import Gender
from lemmahunt.propose.reading import Reading, capitalized
from lemmahunt.structure import Structure
from lemmahunt.texts import as_text

BOUNDARY = "="
SEPARATED = "Sep"
_HEADWORD = "headword"


class WordReading(NamedTuple):
    """One way to read a word."""

    norm: str
    lemma: str
    pos: str
    tags: tuple[str, ...]
    """The bundles of features that the form can have, such as `+Masc+Nom+Acc+Gen+Plur`."""
    parts: tuple[str, ...]
    flags: tuple[str, ...]
    stage: str
    weight: float
    confidence: float


class WordForm(NamedTuple):
    """One cell of a paradigm."""

    form: str
    lemma: str
    tags: str
    weight: float


class Morphology(MadeAgain):
    """Analyses and generates single words. `user_words` are files with a user's own stems and corrections."""

    def __init__(self, lang: str = "de", *, user_words: WordFiles = None) -> None:
        analyzer = Analyzer(lang, user_words=self._remember(lang, user_words))
        self._cascade = analyzer.cascade
        self._structures = WordStructures(analyzer)
        self._grammar = analyzer.grammar
        self._lexicon = analyzer.grammar.lexicon

    def lookup(self, word: str, corrections: bool = True) -> list[WordReading]:
        """All readings, best first. Where a dictionary has another headword, a reading also comes with that.

        Without `corrections` there are no edits and no guesses, and an unknown word has no reading.
        """
        readings = self._cascade.all_readings(as_text(word), corrections)
        finders = self._with_headword, self._with_verb, self._without_hyphens
        headwords = [other for reading in readings for find in finders if (other := find(reading))]
        return [
            WordReading(
                *reading[:3],
                tuple(self._lexicon.tagset.spelled(bundle) for bundle in dict.fromkeys(reading.features) if bundle),
                part_lemmas(reading),
                reading.flags,
                reading.stage,
                reading.weight,
                reading.confidence,
            )
            for reading in sorted([*readings, *headwords], key=lambda reading: reading.weight)
        ]

    def analyses(self, word: str) -> list[tuple[str, float]]:
        """The analyses of a listed word as the grammar writes them, each with its weight."""
        return [(self._lexicon.tagset.show(a.labels), a.weight) for a in self._lexicon.words(word.lower())]

    def _with_verb(self, reading: Reading) -> Reading | None:
        """Dictionaries list a present participle under its verb."""
        settings = self._grammar.settings
        for ending, base in settings.pairs("verb-headwords").items():
            if reading.lemma.endswith(ending) and reading.pos in settings.words("verb-headword-tags") and reading.parts:
                verb = reading.lemma.removesuffix(ending) + base
                if any(r.lemma == verb and r.parts for r in self._cascade.sound_readings(verb)):
                    return reading._replace(lemma=verb, flags=(*reading.flags, _HEADWORD))
        return None

    def _without_hyphens(self, reading: Reading) -> Reading | None:
        """Dictionaries list Fitness-Studio under Fitnessstudio."""
        if "-" not in reading.lemma.strip("-"):
            return None
        solid = reading.lemma.replace("-", "").lower()
        for analysis in self._lexicon.words(solid):
            if analysis.lemma.lower() == solid and analysis.tags.pos == reading.pos:
                return reading._replace(lemma=analysis.lemma, flags=(*reading.flags, _HEADWORD))
        return None

    def _with_headword(self, reading: Reading) -> Reading | None:
        if not reading.parts or GENDER in reading.flags:
            return None
        if not self._lexicon.tagset.split(self._lexicon.tagset.labels(reading.parts[-1].analysis))[1].is_conversion:
            return None
        headword = self._headwords.headword(reading.norm, reading.lemma.lower(), reading.pos)
        return reading._replace(lemma=capitalized(headword), flags=(*reading.flags, _HEADWORD))

    def generate(self, lemma: str, tags: str | Sequence[str] = (), *, separated: bool = False) -> list[WordForm]:
        """The forms of a lemma that have all the tags, given as `+NN+Plur` or as a list of names.

        Compounds and derivations that are not listed inflect like their last part. Old, regional and colloquial
        forms come only if their tag is asked for. With `separated`, a verb also has the forms that it takes in a main
        clause, such as `schaue an`; their tags end in `+Sep`, which can be asked for too.
        """
        tagset = self._lexicon.tagset
        by_feature = {"=".join(feature): name for name, feature in tagset.features.items()}
        wanted = {
            by_feature.get(tag, tag) for tag in (tag_names(tags.replace("|", " ")) if isinstance(tags, str) else tags)
        }
        tagset.encode(wanted - {SEPARATED})
        typed, cells = lemma, self._lexicon.paradigm(lemma)
        if not any(not analysis.tags.is_atom for _, analysis in cells):
            lemma, cells = self._unlisted(lemma)
        verbs = self._separable
        particle = verbs.particle(lemma, cells) if verbs and (separated or SEPARATED in wanted) else ""
        order = {tag.symbol: number for number, tag in enumerate(tagset.tags)}
        forms = []
        for form, analysis in sorted(
            cells, key=lambda cell: [order[tagset[name].symbol] for name in cell[1].tags.names]
        ):
            names = [name for name in analysis.tags.names if tagset[name].role != "atom"]
            variants = {name for name in names if tagset[name].role == "variant"}
            is_atom = len(analysis.tags.names) - len(names) > (not analysis.labels[0].isalpha())
            if wanted <= {*names, SEPARATED} and variants <= wanted and not is_atom:
                for text, is_apart in (
                    verbs.spellings(form, analysis.tags.pos, particle, cells) if verbs else [(form, False)]
                ):
                    if is_apart or SEPARATED not in wanted or SEPARATED in names:
                        shown = tagset.spelled(names) + f"+{SEPARATED}" * is_apart
                        forms.append(
                            WordForm(cased(text, typed, analysis.tags.is_capital), lemma, shown, analysis.weight)
                        )
        return forms

    def tables(self, lemma: str, tags: str | Sequence[str] = (), *, separated: bool = True) -> list[ParadigmTable]:
        """The same forms, labelled and in the order of a grammar book."""

        def tagged(word: str) -> list[TaggedForm]:
            forms = self.generate(word, tags, separated=separated)
            more = f"+{INCLUSIVE}" * (not self._lexicon.paradigm(word) and bool(self._gender_forms(word)))
            return [
                (cell.form, cell.tags + more)
                for cell in sorted(forms, key=lambda cell: (" " not in cell.form, cell.weight))
            ]

        def of_suffix(letters: str) -> list[TaggedForm]:
            return tagged(lemma + letters) if self._lexicon.paradigm(lemma + letters) else []

        return self._layout.tables(tagged(lemma), of_suffix)

    @cached_property
    def _headwords(self) -> Headwords:
        return Headwords(self._lexicon.lang)

    @cached_property
    def _layout(self) -> Layout:
        return Layout(self._lexicon.lang, self._lexicon.tagset)

    @cached_property
    def _separable(self) -> SeparableVerbs | None:
        return SeparableVerbs(self._grammar) if self._grammar.path(SEPARABLE_FILE).exists() else None

    def _gender_forms(self, lemma: str) -> tuple[str, list[tuple[str, Analysis]]] | None:
        for reading in self._cascade.sound_readings(lemma):
            if GENDER in reading.flags and (cells := Gender(self._grammar).paradigm(reading)):
                return reading.lemma, cells
        return None

    def _unlisted(self, lemma: str) -> tuple[str, list[tuple[str, Analysis]]]:
        """The lemma as the analyser gives it, and its forms."""
        if found := self._gender_forms(lemma):
            return found
        for reading in self._cascade.sound_readings(lemma):
            if reading.lemma == lemma and len(reading.parts) > 1:
                head = reading.parts[-1]
                # A head with two genders keeps the likelier one.
                inherent = set(reading.features[0]) & set(self._grammar.settings.words("head-features"))
                cells = [c for c in self._lexicon.paradigm_of(head.analysis) if inherent <= set(c[1].tags.names)]
                front = lemma[: len(lemma) - len(head.lemma)].lower()
                if self._separable:
                    return lemma, list(self._separable.after(front, cells))
                return lemma, [(front + form, analysis) for form, analysis in cells]
        known = [r.lemma for r in self._cascade.cohort(lemma).readings if r.parts and r.lemma != lemma] if lemma else []
        raise InputError(f"'{lemma}' is no known lemma" + (f"; did you mean {known[0]}?" if known else ""))

    def split(self, word: str) -> list[str]:
        """The members of a compound with their letters unchanged; one item for any other word."""
        pieces = [""]
        for run in re.findall(r"[^\W\d_]+|[\W\d_]+", as_text(word)):
            first, *others = self._members(run) if run.isalpha() else [run]
            pieces[-1] += first
            pieces += others
        return pieces

    def _members(self, word: str) -> list[str]:
        return [text for text, _ in self._structures(word)[0].members()]

    def structures(self, word: str) -> list[Structure]:
        """The plausible trees of a word, best first: members with their links, prefixes, suffixes and the ending."""
        if not word:
            raise InputError("there is no word to take apart")
        return list(self._structures(word))
