"""Compiles `gender.tsv` into a transducer from a gender-inclusive spelling to the words that it is built from.

For a noun it writes base, a tab, stem cut, a tab, the suffix's tags, a tab and the rest of a compound. For a word
with two endings it writes the plain form.
"""

import pynini

from lemmahunt.automata.tables import SettingsTable
from lemmahunt.automata.tagset import tag_names
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.engines import acceptor, any_of, any_string, flattened, letter_map, minimized, pair, union
from lemmahunt.errors import InputError

_CHANGE = 1.0
"""The weight of each way in which the typed letters differ from the base."""


def compile_gender(compilation: Compilation) -> None:
    settings = SettingsTable(compilation.table("gender.tsv"))
    letters = any_string(compilation.letters)
    star = settings.words("separators")[0]
    separator = pynini.cross(any_of(settings.words("separators")), acceptor(""))
    vowel = letter_map(_pairs(settings, "base-vowels"), _CHANGE)
    base = minimized(letters + pynini.closure(vowel + letters, 0, 1))
    cut = union(
        pair(typed, f"{own}\t{typed}\t", _CHANGE * (typed != own)) for typed, own in _pairs(settings, "base-endings")
    )
    try:
        suffix = union(
            pair(text, compilation.tagset.encode(tag_names(tags))) for text, tags in _pairs(settings, "suffixes")
        )
    except InputError as error:
        raise settings.rows("suffixes")[0].fault(str(error)) from None
    noun = base + cut + separator + suffix + pair("", "\t") + letters

    def two_forms(name: str) -> pynini.Fst:
        halves = ((*typed.split(star), plain) for typed, plain in _pairs(settings, name))
        return union(pair(left, plain) + separator + pair(right, "") for left, right, plain in halves)

    compilation.save("gender", flattened(minimized(noun | letters + two_forms("endings") | two_forms("words"))))


def _pairs(settings: SettingsTable, name: str) -> list[tuple[str, str]]:
    sides = (word.replace("0", "").partition("=") for word in settings.words(name))
    return [(left, right) for left, _, right in sides]
