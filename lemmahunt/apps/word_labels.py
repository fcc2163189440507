"""What a reader needs beside a word's analysis: the meaning of its tags, and its paradigm in labelled tables."""

from functools import lru_cache

from lemmahunt.annotation import Annotation
from lemmahunt.apps.glossary import Glossary
from lemmahunt.apps.morphology import Morphology
from lemmahunt.apps.paradigm_tables import ParadigmTable
from lemmahunt.automata.tagset import load_tagset, tag_names
from lemmahunt.errors import InputError
from lemmahunt.pickling import WordFiles

_CACHED_WORDS = 1
"""The picture and the page ask for the same word, one after the other."""


class WordLabels:
    def __init__(self, lang: str = "de", *, user_words: WordFiles = None) -> None:
        self.glossary, self.tagset = Glossary(lang), load_tagset(lang)
        self._morphology = Morphology(lang, user_words=user_words)
        self.tables = lru_cache(_CACHED_WORDS)(self._tables)

    def _tables(self, word: Annotation) -> list[ParadigmTable]:
        """The tables of the word's own universal class, since other classes may share its lemma."""
        lemma, upos = word.full_lemma or word.lemma, self.tagset.upos
        try:
            forms = self._morphology.generate(lemma)
        except InputError:  # a name, a number or a guess
            return []
        classes = {name for form in forms for name in tag_names(form.tags) if upos.get(name) == word.upos}
        titles = {table.title for name in classes for table in self._morphology.tables(lemma, [name])}
        tables = []
        for table in self._morphology.tables(lemma):
            # The forms that fit no grid are labelled with their tags, whatever their class.
            if any(name in upos for row in table.rows for name in row.label.split()):
                rows = tuple(row for row in table.rows if not classes.isdisjoint(row.label.split()))
            else:
                rows = table.rows if table.title in titles else ()
            if rows:
                tables.append(table._replace(rows=rows))
        return tables

    def own_table(self, word: Annotation) -> ParadigmTable | None:
        """The table in which the word stands: by its features if they name one, or else by its letters."""
        tables = self.tables(word)
        holding = [table for table in tables if _holds(table, word)]
        for tags in ([word.pos, *filter(None, word.feats.split("|"))], [word.pos]) if len(holding) > 1 else ():
            fitting = self._morphology.tables(word.full_lemma or word.lemma, " ".join(tags))
            titles = {table.title for table in fitting if _holds(table, word)}
            holding = [table for table in holding if table.title in titles] or holding
        return next(iter(holding or tables), None)


def _holds(table: ParadigmTable, word: Annotation) -> bool:
    return any(is_form_of(word, form) for row in table.rows for cell in row.cells for form in cell)


def is_form_of(word: Annotation, form: str) -> bool:
    """A separated verb is known by its first word, and a contraction by any of its words."""
    spelling = form.partition(" ")[0] if word.full_lemma else form
    return spelling.lower() in {word.norm.lower(), *(part.norm.lower() for part in word.words)}
