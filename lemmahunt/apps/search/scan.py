"""Searches lines as they are read, with no index."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from lemmahunt.apps.search.query import Hit, Query
from lemmahunt.apps.search.words import WordReader
from lemmahunt.pickling import MadeAgain, WordFiles
from lemmahunt.read.passages import Line
from lemmahunt.texts import as_text, refuse_single_text

_CACHED_TYPES = 200_000


class Searcher(MadeAgain):
    """Finds words by their parts and word families. `user_words` are files with a user's stems and corrections."""

    def __init__(self, lang: str = "de", *, user_words: WordFiles = None) -> None:
        self._reader = WordReader(lang, self._remember(lang, user_words))

    def search(
        self,
        query: str,
        lines: Iterable[str | Line],
        *,
        source: str = "",
        lemma: bool = False,
        any_prefix: bool = False,
    ) -> Iterator[Hit]:
        """The hits in the order of the lines; sort them by `rank` to have the closest first.

        `lemma` finds only forms of the same lemma. With `any_prefix`, `gehen` also finds `Ausgang`.
        """
        refuse_single_text(lines, "lines")
        return self._hits(Query(query, self._reader, lemma, any_prefix), lines, source)

    def atoms(self, word: str) -> tuple[str, ...]:
        """The meaningful atoms of a word's likeliest reading, such as `("Text", "ver+Arbeit")`."""
        words = (self._reader.word(key._replace(initial=False)) for _, key in self._reader.keys(word))
        return tuple(atom for word in words for sense in word.senses[:1] for atom in sense.atoms)

    def _hits(self, query: Query, lines: Iterable[str | Line], source: str) -> Iterator[Hit]:
        fits_of = lru_cache(_CACHED_TYPES)(lambda key: query.fits(self._reader.word(key)))
        for count, item in enumerate(lines, 1):
            line, number = item if isinstance(item, tuple) else (as_text(item), count)
            tokens = list(self._reader.keys(line))
            words = [(place, fits) for place, (_, key) in enumerate(tokens) if (fits := fits_of(key))]
            if words and (match := query.match(words)):
                spans = tuple((tokens[place][0].start, tokens[place][0].end) for place in match[1])
                yield Hit(source, number, line, spans, match[0])
