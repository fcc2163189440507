"""Writes the imported English stem files and frequency tables: `python -m lemmahunt.sources.english`.

The word lists decide which forms exist. WordNet and lemminflect say what they are forms of, and add rarer words.
"""

import math
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import CHECKOUT, SettingsTable, grammar_path
from lemmahunt.automata.tagset import FIRST_TAG
from lemmahunt.errors import exit_status
from lemmahunt.sources import english_lists as sources
from lemmahunt.sources.frequencies import UNSEEN, Frequencies, Share, shares_of
from lemmahunt.sources.stems import Cell, Inflector, Stem, own_stems, write_stems

_LANG = "en"
_CREDIT = "From SCOWL, WordNet 3.0 and lemminflect, with weights from wordfreq; docs/english.md has the credits."
_TAIL = 3
"""No alternation looks further back than this."""
_UNTAGGED = 3
"""What the forms of a lemma say about its word class counts like this many tagged tokens."""


class Importer:
    def __init__(self) -> None:
        self.settings = SettingsTable(grammar_path(_LANG, "import.tsv"))
        self.inflector = Inflector(_LANG)
        self.frequencies = Frequencies(_LANG, self.settings)
        self.letters = "".join(load_lexicon(_LANG).letters)
        self.listed = sources.word_lists()
        self.folder = CHECKOUT / "lexc" / _LANG / "stems" / "imported"
        self.own, self.lexicons = own_stems(_LANG)
        self._refused = set(self.settings.words("refused"))

    def run(self) -> None:
        self.listed |= set(filter(self._is_in_use, sources.word_lists("-large") - self.listed))
        own_forms = list(self._own_shares())
        stems = list(self._described_stems({share.form for share in own_forms}))
        stems += self._other_stems(stems, {share.form for share in own_forms})
        self._weigh(stems, own_forms)
        for lexicon in {stem.lexicon for stem in stems}:
            write_stems(self.folder / f"{lexicon.lower()}.lexc", _CREDIT, stems, [lexicon])
        self._write_tables(grammar_path(_LANG, "learned"))

    def _described_stems(self, own_forms: set[str]) -> Iterator[Stem]:
        """The lemmas whose word class a source gives."""
        table, plurals = sources.inflections(), sources.wordnet_plurals()
        own = {(name, entry.upper) for name, entries in self.lexicons.items() for entry in entries}
        folded = {word.lower() for word in self.listed}
        for lemma, word_class in sorted({*table, *sources.wordnet_lemmas()}):
            cells = table.get((lemma, word_class))
            if not self._is_usable(lemma) or (self.settings.text(f"{word_class}-lexicon"), lemma) in own:
                continue
            if lemma not in self.listed and (lemma.lower() in folded or not self._is_rare_word(lemma)):
                continue
            if word_class == "noun" and not lemma.islower():
                yield from self._name(lemma)
            elif cells is not None:
                yield from self._fitted(lemma, word_class, cells)
            elif lemma not in own_forms:
                irregular = plurals.get(lemma) if word_class == "noun" else None
                yield from self._fitted(lemma, word_class, [irregular] if irregular else [])

    def _other_stems(self, stems: Sequence[Stem], own_forms: set[str]) -> list[Stem]:
        """What the word lists have beyond the forms of these stems."""
        covered = own_forms | {form for stem in stems for form in self._forms(stem.lower, stem.inflection)}
        found: list[Stem] = []
        for word in sorted(self.listed, key=lambda word: (len(word), word)):
            if word in covered or not self._is_usable(word):
                continue
            if not word.islower():
                new = self._name(word)
            elif any(self._forms(word, name) <= self.listed for name in self.settings.words("verb-classes")):
                new = self._fitted(word, "verb", [])
            else:
                new = self._fitted(word, self._by_ending(word, "word-class"), [])
            covered.update(form for stem in new for form in self._forms(stem.lower, stem.inflection))
            found += new
        return found

    def _is_usable(self, lemma: str) -> bool:
        return len(lemma) > 1 and lemma.isalpha() and lemma not in self._refused and {*lemma.lower()} <= {*self.letters}

    def _is_in_use(self, word: str) -> bool:
        """Of the large word lists, only words that people write are taken, to keep the build short."""
        is_frequent = self.frequencies.own.get(word.lower(), 0) > math.exp(-self.settings.number("rarest-of-large"))
        return is_frequent and word.lower() not in self.listed and self._is_rare_word(word)

    def _is_rare_word(self, lemma: str) -> bool:
        """Whether a word that the word lists lack is in use at all, and would hide no typo of a common word."""
        text, own = lemma.lower(), self.frequencies.own
        if len(text) < self.settings.number("shortest-unlisted") or text not in own:
            return False
        rival = max(self._near_listed.get(key, 0) for key in _shortened(text))
        return lemma != text or rival < own[text] * self.settings.number("typo-of")

    @cached_property
    def _near_listed(self) -> dict[str, float]:
        """The frequency of the commonest listed word that is each string, or is so without one letter."""
        near: dict[str, float] = {}
        for word in filter(str.islower, self.listed):
            for key in _shortened(word) if word in self.frequencies.own else ():
                near[key] = max(self.frequencies.own[word], near.get(key, 0))
        return near

    def _is_form(self, form: str, lemma: str) -> bool:
        """The word lists lack a few common forms, and lemminflect has many that nobody should write."""
        own = self.frequencies.own
        return form in self.listed or own.get(form, 0) > own.get(lemma, 1) * self.settings.number("unlisted-form")

    def _name(self, word: str) -> list[Stem]:
        if word.isupper():
            return [Stem(self.settings.text("name-lexicon"), word, word, self.settings.text("acronym-class"))]
        return self._fitted(word, "name", [])

    def _fitted(self, lemma: str, word_class: str, cells: Sequence[Sequence[str]]) -> list[Stem]:
        """The entries that generate a lemma's forms: regular classes where they fit, and listed forms for the rest."""
        lexicon, is_listed = self.settings.text(f"{word_class}-lexicon"), lemma in self.listed
        given = [[form for form in cell if self._is_usable(form)] for cell in cells]
        if word_class != "verb":
            given = [[form for form in cell if form != lemma] for cell in given]
        if is_listed:
            given = [
                [form for form in cell if self._is_form(form, lemma)] or cell * (word_class == "verb") for cell in given
            ]
        wanted = {lemma, *(form for cell in given for form in cell)}
        options = self.settings.words(f"{word_class}-classes")
        if wanted == {lemma}:
            # With no forms given, the word lists may show them.
            shown = [name for name in options if is_listed and self._forms(lemma, name) <= self.listed]
            # The longest forms are least likely to belong to another word: hopped, not hoped.
            shown.sort(key=lambda name: -len(max(self._forms(lemma, name), key=len)))
            classes = shown[:1] or [self._by_ending(lemma, f"{word_class}-default")]
        else:
            classes = self._covering(lemma, options, wanted)
            if not any(len(self._forms(lemma, name)) > 1 for name in classes):
                classes = self._covering(lemma, self.settings.words(f"{word_class}-irregular"), wanted)
        stems = [Stem(lexicon, lemma, lemma, name) for name in classes]
        made = {(cell.surface, cell.tags) for name in classes for cell in self._cells(lemma, name)}
        for name, forms in zip(self.settings.words(f"{word_class}-listed"), given, strict=False):
            for form in forms:
                if made.isdisjoint((cell.surface, cell.tags) for cell in self._cells(form, name)):
                    in_s = word_class == "noun" and form.endswith("s")
                    stems.append(Stem(lexicon, lemma, form, self.settings.text("plural-in-s") if in_s else name))
        return stems

    def _covering(self, lemma: str, options: Sequence[str], wanted: set[str]) -> list[str]:
        """The classes that make wanted forms only, and some that no earlier one has made."""
        classes, made = [], set[str]()
        for name in options:
            if (forms := self._forms(lemma, name)) <= wanted and not forms <= made:
                classes.append(name)
                made |= forms
        return classes

    def _by_ending(self, word: str, setting: str) -> str:
        return next(value for ending, value in self.settings.pairs(setting).items() if re.search(f"{ending}$", word))

    def _cells(self, lower: str, inflection: str) -> list[Cell]:
        cells = self.inflector.whole(lower[-_TAIL:], inflection)
        return [Cell(lower[:-_TAIL] + surface, tags, weight) for surface, tags, weight in cells]

    def _forms(self, lower: str, inflection: str) -> set[str]:
        """The sources give genitives for some words only, so they are left out."""
        return {cell.surface for cell in self._cells(lower, inflection) if "'" not in cell.surface}

    def _own_shares(self) -> Iterator[Share]:
        for entry in self.own:
            tags = "".join(symbol for symbol in entry.upper if ord(symbol) >= FIRST_TAG)
            yield from shares_of(self.inflector.whole(entry.lower, entry.continuation, tags), entry.weight)

    def _weigh(self, stems: Iterable[Stem], fixed: Sequence[Share]) -> None:
        """The entries of one lemma share a weight."""
        groups: dict[tuple[str, str], list[Stem]] = defaultdict(list)
        for stem in stems:
            groups[stem.lexicon, stem.upper].append(stem)
        paradigms = [
            shares_of(dict.fromkeys(cell for s in group for cell in self._cells(s.lower, s.inflection)), 0)
            for group in groups.values()
        ]
        weights = self.frequencies.weights([group[0] for group in groups.values()], paradigms, fixed)
        masses: dict[str, dict[str, float]] = defaultdict(dict)
        for (lexicon, lemma), weight in zip(groups, weights, strict=True):
            masses[lemma][lexicon] = math.exp(-weight)
        # Frequencies cannot tell the noun `get` from the verb, but a tagged text can.
        tagged = {
            (lemma, self.settings.text(f"{kind}-lexicon")): n for (lemma, kind), n in sources.wordnet_counts().items()
        }
        for lemma, own in masses.items():
            total = sum(own.values())
            counts = {name: tagged.get((lemma, name), 0) + _UNTAGGED * mass / total for name, mass in own.items()}
            for lexicon, count in counts.items():
                for stem in groups[lexicon, lemma]:
                    stem.weight = min(-math.log(total * count / sum(counts.values())), UNSEEN)

    def _write_tables(self, folder: Path) -> None:
        import wordfreq

        foreign: dict[str, float] = {}
        for lang in self.settings.words("foreign-languages"):
            for word, share in _commonest(
                wordfreq.get_frequency_dict(lang), self.settings.number("foreign-words-each")
            ):
                foreign[word] = max(share, foreign.get(word, 0))
        self.frequencies.foreign = foreign
        self.frequencies.own = dict(_commonest(self.frequencies.own, self.settings.number("listed-words")))
        # Only a tagger would read the clusters.
        self.frequencies.clusters = {}
        self.frequencies.write_tables(folder, self.letters)
        _write_pairs(folder / "word-pairs.tsv", list(sources.word_pairs()))


def _shortened(word: str) -> set[str]:
    return {word[:cut] + word[cut + 1 :] for cut in range(len(word) + 1)}


def _commonest(frequencies: Mapping[str, float], most: float) -> list[tuple[str, float]]:
    return sorted(frequencies.items(), key=lambda item: (-item[1], item[0]))[: int(most)]


def _write_pairs(path: Path, pairs: Sequence[tuple[str, str, int]]) -> None:
    total = sum(count for *_, count in pairs)
    following = defaultdict(list)
    for first, second, count in sorted(pairs):
        following[first].append(f"{second}={math.log(total / count):.1f}")
    with path.open("w", encoding="utf-8") as file:
        file.write("# Written by `make import` from the bigram counts of symspellpy (MIT).\n")
        file.write("# Word, and the words that follow it, each with the weight of the pair.\n")
        file.writelines(f"{first}\t{' '.join(others)}\n" for first, others in following.items())


if __name__ == "__main__":
    sys.exit(exit_status(lambda: Importer().run()))
