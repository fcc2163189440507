"""Learns `learned/structure.tsv` from the lexicon's own words: `python -m lemmahunt.structure.training LANG...`.

No word comes with its parts. Expectation maximization shares each among its constructions, and counts their events.
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.paradigms import without_boundaries
from lemmahunt.automata.tables import grammar_path
from lemmahunt.errors import exit_status
from lemmahunt.structure.constructions import Constructions, cell_of
from lemmahunt.structure.inventory import VERB, Inventory, Lexeme
from lemmahunt.structure.weights import (
    BOUND_ROOT,
    FILE,
    OWN_COUNT,
    SPARE,
    TOTAL,
    Event,
    Outcome,
    SlotFiller,
    SpelledRoot,
    Weights,
    letter_grams,
)
from lemmahunt.write.files import open_output

ROUNDS = 8
_NEGLIGIBLE = 0.01
_HEADER = """\
# Written by `make structure`, from the lexicon alone. Columns: context, outcome, expected count.
# `*` is a context's total, `?` its share for shorter contexts; `mean` rows have the count for one word of a cell.
"""


def listed_lexemes(inventory: Inventory) -> list[Lexeme]:
    texts = set()
    for entry in inventory.lexicon.all_entries():
        letters = inventory.lexicon.tagset.split(without_boundaries(entry.upper))[0].lower()
        is_front = not entry.upper or entry.upper != without_boundaries(entry.upper[:-1]) + entry.upper[-1:]
        is_front = is_front or not entry.upper[-1].isalpha()
        texts.update([letters, *(letters + root for root in entry.inflection.split("_") if is_front)])
    return [lexeme for text in sorted(texts) if text.isalpha() for lexeme in inventory.lexemes(text)]


def cell_sizes(inventory: Inventory, lexemes: Iterable[Lexeme]) -> Counter[str]:
    loans = filter(None, map(inventory.foreign, inventory.usage.words()))
    return Counter(map(cell_of, [*lexemes, *loans]))


def learned_counts(
    words: Iterable[Sequence[Sequence[Event]]], sizes: Counter[str], rounds: int = ROUNDS
) -> dict[str, float]:
    """`words` has the events of each construction of each word."""
    numbers: dict[tuple[type, Event], int] = {}
    word_of: list[int] = []
    option_of: list[int] = []
    event_of: list[int] = []
    for word, options in enumerate(words):
        for events in options:
            event_of += [numbers.setdefault((type(event), event), len(numbers)) for event in events]
            option_of += [len(word_of)] * len(events)
            word_of.append(word)
    distinct = [event for _, event in numbers]
    word_ids, option_ids, event_ids = (np.array(ids, dtype=np.intp) for ids in (word_of, option_of, event_of))
    counts: dict[str, float] = {}
    for _ in range(rounds):
        weights = np.fromiter(map(Weights(counts).of, distinct), float, len(distinct))
        mass = np.exp(-np.minimum(np.bincount(option_ids, weights[event_ids]), 600))
        shares = mass / np.bincount(word_ids, mass)[word_ids]
        expected = np.bincount(event_ids, shares[option_ids]).tolist()
        counts = _counts(((e, n) for e, n in zip(distinct, expected, strict=True) if n > _NEGLIGIBLE), sizes)
    return counts


def _counts(expected: Iterable[tuple[Event, float]], sizes: Counter[str]) -> dict[str, float]:
    choices: dict[tuple[str, str], float] = defaultdict(float)
    discounted: dict[tuple[str, str], float] = defaultdict(float)
    grams: dict[str, float] = defaultdict(float)
    for event, count in expected:
        if isinstance(event, SpelledRoot):
            if event.is_bound:
                choices[BOUND_ROOT, TOTAL] += count
                discounted[BOUND_ROOT, event.text] += count
            for gram in letter_grams(event.text):
                grams[gram] += min(count, OWN_COUNT)
        elif isinstance(event, Outcome):
            choices[event] += count
            choices[event.context, TOTAL] += count
        elif isinstance(event, SlotFiller) and event.is_evidence:
            choices[event.slot, TOTAL] += count
            choices[f"mean {event.slot}", event.cell] += count / (sizes[event.cell] + 1)
            if event.key:
                discounted[event.slot, event.key] += count
    for gram, count in grams.items():
        for start in range(len(gram)):
            discounted[f"letters {gram[start:-1]}", gram[-1]] += count
    letters: dict[tuple[str, str], float] = defaultdict(float)
    for (context, _), count in discounted.items():
        if context.startswith("letters "):
            letters[context, TOTAL] += count
            letters[context, SPARE] += min(count, OWN_COUNT)
    # A context whose counts are all discounted away says no more than the shorter one.
    kept = {key: n for key, n in letters.items() if letters[key[0], TOTAL] > letters[key[0], SPARE] + 1}
    kept |= {
        (c, o): n
        for (c, o), n in discounted.items()
        if n > OWN_COUNT + 0.3 and (c[:8] != "letters " or (c, TOTAL) in kept)
    }
    return {f"{context}\t{outcome}": float(f"{count:.3g}") for (context, outcome), count in (choices | kept).items()}


def train(lang: str) -> None:
    inventory = Inventory(load_lexicon(lang))
    constructions, lexemes = Constructions(inventory), listed_lexemes(inventory)
    unmarked = (w for w in lexemes if w.kind != VERB or len(inventory.verb_pieces(w.lemma)) == 1)
    words = ([option.events for option in constructions.of(word)] for word in unmarked if not word.lemma.isupper())
    counts = learned_counts(words, cell_sizes(inventory, lexemes))
    (path := grammar_path(lang, FILE)).parent.mkdir(exist_ok=True)
    with open_output(path) as file:
        file.write(_HEADER + "".join(f"{key}\t{count:g}\n" for key, count in sorted(counts.items())))
    print(f"{path}: {len(counts)} counts from {len(lexemes)} words", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m lemmahunt.structure.training", description=__doc__.split(":")[0])
    parser.add_argument("languages", nargs="+", metavar="LANG")
    for lang in parser.parse_args().languages:
        train(lang)


if __name__ == "__main__":
    sys.exit(exit_status(main))
