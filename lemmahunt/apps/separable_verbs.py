"""Parts a verb from its particle, and mends the forms of an unlisted verb that its front changes."""

from collections.abc import Iterator, Sequence

from lemmahunt.automata.lexicon import Analysis
from lemmahunt.automata.tables import SettingsTable
from lemmahunt.propose.search import Grammar

SEPARABLE_FILE = "separable-verbs.tsv"
Cells = Sequence[tuple[str, Analysis]]


class SeparableVerbs:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._settings = SettingsTable(grammar.path(SEPARABLE_FILE))

    def particle(self, lemma: str, cells: Cells) -> str:
        """Empty for a word that does not come apart."""
        infix, forms = self._settings.text("infix"), self._forms(cells, "infix-tag")
        cuts = [cut for cut in range(1, len(lemma)) if lemma[:cut] + infix + lemma[cut:] in forms]
        # hinzuzufügen and anzuzucken have two.
        cuts.sort(key=lambda cut: (not self._grammar.lexicon.paradigm(lemma[cut:]), -cut))
        particle = lemma[: cuts[0]] if cuts else ""
        return "" if particle in self._settings.words("never-separated") else particle

    def spellings(self, form: str, pos: str, particle: str, cells: Cells) -> Iterator[tuple[str, bool]]:
        """Each with whether it is separated. A second participle shows that the verb may also stay whole."""
        if particle and pos in self._settings.words("separated-tags"):
            yield f"{form.removeprefix(particle)} {particle}", True
            if pos in self._settings.words("always-separated") and len(self._forms(cells, "participle-tag")) < 2:
                return
        yield form, False

    def after(self, front: str, cells: Cells) -> Iterator[tuple[str, Analysis]]:
        """The whole forms of a word that is this front and a listed last part."""
        settings, lexicon = self._settings, self._grammar.lexicon
        infinitive, tag = settings.text("infinitive-tag"), settings.text("infix-tag")
        with_infix = [
            (front + settings.text("infix") + form, analysis)
            for form, analysis in cells
            if analysis.tags.pos == infinitive and not self._forms(cells, "infix-tag")
        ]
        is_separable = any(r.pos == tag for form, _ in with_infix for r in self._grammar.sound_readings(form))
        for form, analysis in cells:
            if analysis.tags.pos == settings.text("participle-tag") and with_infix and not is_separable:
                prefix = settings.text("participle-prefix")
                form = (
                    form
                    if analysis.lemma.startswith(prefix) and not form.startswith(prefix * 2)
                    else form.removeprefix(prefix)
                )
            yield front + form, analysis
        for form, analysis in with_infix if is_separable else ():
            labels = analysis.labels.replace(lexicon.tagset.encode([infinitive]), lexicon.tagset.encode([tag]))
            yield form, lexicon.parsed(labels, analysis.weight)

    def _forms(self, cells: Cells, row: str) -> set[str]:
        return {
            form
            for form, analysis in cells
            if analysis.tags.pos == self._settings.text(row) and not analysis.tags.is_variant
        }
