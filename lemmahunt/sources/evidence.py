"""What all parts of the German import consult."""

import re
from pathlib import Path

from lemmahunt.automata.paradigms import entry_key
from lemmahunt.automata.tables import CHECKOUT, SettingsTable, grammar_path
from lemmahunt.compile.compilation import Sources
from lemmahunt.compile.twolc import alphabet
from lemmahunt.sources import dictionaries
from lemmahunt.sources.frequencies import Frequencies
from lemmahunt.sources.spellings import Spellings
from lemmahunt.sources.stems import Inflector, Stem, own_stems


class ImportEvidence:
    def __init__(self, folder: Path) -> None:
        """The folder has the npm archives."""
        self.folder = folder
        self.settings = settings = SettingsTable(grammar_path("de", "import.tsv"))
        self.inflector = Inflector("de")
        self.own_entries, self._lexicons = own_stems("de")
        self.own_words = {entry_key(e.upper) for e in self.own_entries if "Bound" not in e.continuation}
        self.witnesses = dictionaries.Witnesses()
        self.frequencies = Frequencies("de", settings)
        skipped = settings.words("skipped-kinds")
        self.tables = [noun for noun in dictionaries.wiktionary_nouns() if noun.kinds.isdisjoint(skipped)]
        self.respelled = dictionaries.Respeller((noun.lemma for noun in self.tables), settings)
        [rules] = Sources.of_language(CHECKOUT, "de").twolc
        letters = (c for c, _ in alphabet(rules) if c.isalnum() or c == "-")
        self.spellings = Spellings(letters, self.respelled, self.witnesses, settings)
        self.lower_headwords = self.spellings.wanted(w for w in self.witnesses.glosses if w.islower() and w.isalpha())

    def bare_words(self, endings: tuple[str, ...]) -> set[str]:
        """The lower-case words of the lists that end so and are no nouns. Nothing says that they are lemmas."""
        witnesses, folded = self.witnesses, self.respelled.old.casefold()
        words = {word for word in witnesses.forms() if word.endswith(endings) and word.islower() and word.isalpha()}
        # Case folding has hidden the capitals and the ß of Wikidata's words.
        unsure = {word for word in words if not witnesses.in_wiktionary(word)}
        nouns = {w for w in unsure if any(witnesses.is_headword(w[:cut].capitalize()) for cut in (None, -1, -2))}
        return self.spellings.wanted(words - nouns - {word for word in unsure if folded in word})

    def own(self, *lexicons: str) -> list[Stem]:
        """The entries that are not imported, of these kinds or of all."""
        names = lexicons or self._lexicons
        return [Stem(name, e.upper, e.lower, e.continuation) for name in names for e in self._lexicons[name]]

    def frequency(self, form: str) -> float:
        """Zero for a word that is more frequent abroad."""
        own = self.frequencies.own.get(form.casefold(), 0)
        return own if own > self.frequencies.foreign.get(form.lower(), 0) else 0

    def defined_as(self, kind: str) -> set[str]:
        """Wiktionary's capitalized headwords whose definition begins as this row of `import.tsv` says."""
        pattern = re.compile(self.settings.text(kind))
        return {word for word, gloss in self.witnesses.glosses.items() if word[0].isupper() and pattern.match(gloss)}
