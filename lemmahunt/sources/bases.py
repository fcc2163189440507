"""Finds the verbs and adjectives that listed nouns are derived from, where the dictionaries lack them.

The noun is the evidence that the base exists. The frequency list only picks the right guess about its shape.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from lemmahunt.sources.stems import Stem

_LEAST_FORMS = 2


def candidates(nouns: Iterable[str], patterns: Iterable[str]) -> list[str]:
    """Each pattern is `noun ending=base ending`."""
    endings = [pattern.partition("=")[::2] for pattern in patterns]
    words = {noun.lower() for noun in nouns if noun.isalpha()}
    return sorted({word.removesuffix(end) + base for word in words for end, base in endings if word.endswith(end)})


def attested(
    options: Iterable[Stem], forms_of: Callable[[Stem], set[str]], seen: Mapping[str, float], taken: Collection[str]
) -> Iterator[Stem]:
    """The option with the most forms that occur and that no listed word has, if there are enough."""
    counts = [(sum(form.casefold() in seen and form not in taken for form in forms_of(stem)), stem) for stem in options]
    count, best = max(counts, key=lambda pair: pair[0], default=(0, None))
    if best and count >= _LEAST_FORMS:
        yield best
