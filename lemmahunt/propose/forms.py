"""The stages for a wrong form of the right word. The paradigms give the form that was meant."""

from collections.abc import Iterator
from typing import NamedTuple

from lemmahunt.automata.tagset import tag_names
from lemmahunt.propose.listed import listed_readings
from lemmahunt.propose.reading import Edit, Reading
from lemmahunt.propose.search import NOTHING, Findings, Grammar, Search
from lemmahunt.propose.tables import corrected


class MissingEndings:
    """A bare stem that is a word itself may lack the ending that its subject needs: das merk man."""

    def __init__(self, grammar: Grammar) -> None:
        self._lexicon = grammar.lexicon
        self._stems = set(grammar.settings.words("bare-stems"))
        self._endings = {ending: float(weight) for ending, weight in grammar.settings.pairs("missing-endings").items()}
        self._tags = set(grammar.settings.words("with-ending"))

    def __call__(self, search: Search) -> Iterator[Reading]:
        if not (stems := [reading for reading in search.found if reading.pos in self._stems]):
            return
        lemmas = {reading.lemma for reading in stems}
        if min(search.found, key=lambda reading: reading.weight).lemma not in lemmas:
            return
        for ending, weight in self._endings.items():
            for reading in listed_readings(search.text + ending, self._lexicon, "", variants=False):
                if reading.lemma in lemmas and reading.pos in self._tags:
                    edit = Edit("ending", len(search.text), "", ending, weight)
                    yield corrected(reading, "missing-ending", weight, [edit])


class _RegularForm(NamedTuple):
    infix: str
    ending: str
    tags: frozenset[str]


class StrongVerbs:
    """A regular form of a listed word whose paradigm has another: laufte, gesingt."""

    def __init__(self, grammar: Grammar) -> None:
        self._lexicon = grammar.lexicon
        self._weight = grammar.settings.number("regularized")
        self._lemma_endings = grammar.settings.words("lemma-endings")
        self._forms = []
        for pattern, tags in (word.split("=") for word in grammar.settings.words("regular-forms")):
            infix, _, ending = pattern.partition("*")
            self._forms.append(_RegularForm(infix, ending, frozenset(tag_names(tags))))
        self._endings = tuple({form.ending for form in self._forms})

    def __call__(self, search: Search) -> Findings:
        text, found = search.text, list[Reading]()
        for form in self._forms if text.endswith(self._endings) else ():
            if text.endswith(form.ending) and form.infix in (front := text.removesuffix(form.ending)):
                stem = front.replace(form.infix, "", 1)
                found += [r for end in self._lemma_endings for r in self._irregular(text, stem, stem + end, form)]
        # With a capital it may as well be a name.
        return Findings(found, is_listed=search.form.islower()) if found else NOTHING

    def _irregular(self, text: str, stem: str, lemma: str, form: _RegularForm) -> Iterator[Reading]:
        if self._lexicon.form_weight(lemma) is None:
            return
        cells = self._lexicon.paradigm(lemma)
        right = [word for word, a in cells if form.tags.issubset(a.tags.names) and not a.tags.is_variant]
        if not right or any(stem[-3:] in word and word.endswith(form.ending[-1]) for word in right):
            return
        for reading in listed_readings(right[0], self._lexicon, "", variants=False):
            if reading.lemma == lemma and any(form.tags.issubset((reading.pos, *b)) for b in reading.features):
                edit = Edit("regularized", 0, text, right[0], self._weight)
                yield corrected(reading, "strong-verb", self._weight, [edit])
