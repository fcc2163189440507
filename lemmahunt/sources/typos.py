"""How often a string is a misspelling of a frequent word, so that a rare word does not live on such tokens."""

import re
from collections import defaultdict
from collections.abc import Mapping

from lemmahunt.automata.tables import SettingsTable

_LEAST_FREQUENCY, _MOST_FREQUENCY = 1e-6, 2e-4
"""The commonest words are misspelt less than their frequency suggests."""
_SHORTEST_SLIP = 5


def typo_frequencies(words: Mapping[str, float], settings: SettingsTable) -> dict[str, float]:
    """`words` are case-folded standard forms with their frequencies."""
    rules = [
        (re.compile(old), new) for rule in settings.words("misspellings") for old, _, new in [rule.rpartition("=")]
    ]
    misspelt, slipped = settings.number("misspelling-rate"), settings.number("slip-rate")
    found: dict[str, float] = defaultdict(float)
    for word, frequency in words.items():
        if frequency < _LEAST_FREQUENCY:
            continue
        typos = {}
        for place in range(1, len(word) - 1) if len(word) >= _SHORTEST_SLIP else ():
            front, letter, rest = word[:place], word[place], word[place + 1 :]
            typos[front + rest] = typos[front + rest[0] + letter + rest[1:]] = slipped
        for pattern, new in rules:
            for match in pattern.finditer(word):
                typos[word[: match.start()] + match.expand(new) + word[match.end() :]] = misspelt
        for typo in typos.keys() - {word}:
            found[typo] += typos[typo] * min(frequency, _MOST_FREQUENCY)
    return dict(found)
