"""Learns a speller's weights from real errors: `python -m lemmahunt.learn.edit_weights LANG PAIRS[=SHARE]...`.

An edit's weight is -ln of how often its letters are typed in this way, among the words that were misspelt. As in
Brill and Moore (2000), an edit is also counted together with the letters beside it.
"""

import argparse
import math
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from lemmahunt.automata.edit_rules import WORD_END, WORD_START
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.lexicon import Lexicon, load_lexicon
from lemmahunt.automata.tables import grammar_path
from lemmahunt.compile.channel import ANY, EditWeights, channel, weighted_words
from lemmahunt.errors import InputError, LemmahuntError
from lemmahunt.read.decoding import read_lines
from lemmahunt.write.files import open_output

Pair = tuple[str, str]
Errors = Mapping[Pair, float]
"""How often each word was typed for another."""
_WINDOW = 3
"""The most aligned letters that one edit spans."""
_DISCOUNT = 0.7
_UNSEEN_CHANCES = 12.0
"""Letters count as meant this much more often than they were, so that rare ones get no light edits by chance."""
_SINGLE_PRIOR = 60.0
_SHORTEST, _MOST_EDITS = 3, 4
_PLAIN_SHAPES = {(0, 1): ("", ANY), (1, 0): (ANY, ""), (1, 1): (ANY, ANY), (2, 2): (ANY * 2, ANY * 2)}


class Learned(NamedTuple):
    edits: EditWeights
    lemmas: Mapping[str, float]
    """For each lemma, the number of different ways in which its forms were misspelt."""

    def automata(self, letters: str) -> dict[str, Callable[[], Automaton]]:
        """What the build makes of these weights, for a `Lexicon` to use in place of its own."""
        return {"channel": lambda: channel(self.edits, letters), "hard-lemmas": lambda: weighted_words(self.lemmas)}


def misspellings(pairs: Iterable[Pair], lexicon: Lexicon) -> Counter[Pair]:
    """The pairs in which a non-word stands for a similar listed word, in lower case."""
    counts = Counter((typed.lower(), meant.lower()) for typed, meant in pairs)
    return Counter({pair: count for pair, count in counts.items() if _is_misspelling(*pair, lexicon)})


def _is_misspelling(typed: str, meant: str, lexicon: Lexicon) -> bool:
    if typed == meant or len(typed) < _SHORTEST or not lexicon.can_spell(typed):
        return False
    if lexicon.form_weight(typed) is not None or lexicon.form_weight(meant) is None:
        return False
    return sum(one != other for one, other in aligned(typed, meant)) <= min(_MOST_EDITS, len(meant) // 2)


def aligned(typed: str, meant: str) -> list[Pair]:
    """The columns of a shortest Damerau-Levenshtein alignment. Of two equal letters, the second is the edited one."""
    best: dict[tuple[int, int], tuple[int, int, int]] = {(0, 0): (0, 0, 0)}
    for i in range(len(typed) + 1):
        for j in range(not i, len(meant) + 1):
            moves = [(1, 0), (0, 1), (1, 1)] + [(2, 2)] * (min(i, j) > 1 and typed[i - 2 : i] == meant[j - 2 : j][::-1])
            best[i, j] = min(
                (
                    (best[i - read, j - written][0] + (typed[i - read : i] != meant[j - written : j]), read, written)
                    for read, written in moves
                    if read <= i and written <= j
                ),
                key=lambda move: move[0],
            )
    columns, i, j = [], len(typed), len(meant)
    while i or j:
        _, read, written = best[i, j]
        columns.append((typed[i - read : i], meant[j - written : j]))
        i, j = i - read, j - written
    return columns[::-1]


def learn(errors: Errors, lexicon: Lexicon) -> Learned:
    made: dict[Pair, float] = defaultdict(float)
    chances: dict[str, float] = defaultdict(float)
    lemmas: dict[str, float] = defaultdict(float)
    for (typed, meant), count in errors.items():
        # A misspelling that comes again says less about edits than a new one does.
        count = min(count, math.sqrt(count))
        for edit in _edits(typed, meant):
            made[edit] += count
        word = WORD_START + meant + WORD_END
        for length in range(2 * _WINDOW + 1):
            for start in range(len(word) - length + 1):
                chances[word[start : start + length]] += count
        lemmas[lexicon.words(meant)[0].lemma] += count
    return Learned(_weights(made, chances), lemmas)


def _edits(typed: str, meant: str) -> Iterator[Pair]:
    columns = [(WORD_START, WORD_START), *aligned(typed, meant), (WORD_END, WORD_END)]
    for length in range(1, _WINDOW + 1):
        for start in range(len(columns) - length + 1):
            read, written = map("".join, zip(*columns[start : start + length], strict=True))
            if read != written:
                yield read, written


def _weights(made: Mapping[Pair, float], chances: Mapping[str, float]) -> dict[Pair, float]:
    """A plain edit is smoothed towards the mean of its kind; one with context is discounted."""
    letters = sum(len(group) == 1 for group in chances)
    kinds = {edit: kind for edit in made if (kind := _plain_kind(*edit))}
    means = {}
    for kind in _PLAIN_SHAPES.values():
        choices = letters if kind in ((ANY, ""), (ANY, ANY)) else 1
        means[kind] = (1 + sum(made[edit] for edit in kinds if kinds[edit] == kind)) / chances[""] / choices
    shares = {kind: mean / 8 for kind, mean in means.items()}
    for edit, count in made.items():
        if edit in kinds:
            shares[edit] = (count - _DISCOUNT * min(count, 1) + _SINGLE_PRIOR * means[kinds[edit]]) / (
                chances[edit[1]] + _SINGLE_PRIOR
            )
        elif count > _DISCOUNT:
            shares[edit] = (count - _DISCOUNT) / (chances[edit[1]] + _UNSEEN_CHANCES)
    return {edit: max(round(-math.log(share), 1), 0.1) for edit, share in shares.items()}


def _plain_kind(typed: str, meant: str) -> Pair | None:
    return None if len(typed) == 2 and typed != meant[::-1] else _PLAIN_SHAPES.get((len(typed), len(meant)))


def read_errors(path: Path, lexicon: Lexicon, share: float = 1.0) -> dict[Pair, float]:
    """The misspellings in a file of `form<TAB>norm` lines, each counted `share` times.

    A share below 1 marks another kind of text, whose repeats are habits such as `goin`; they count once.
    """
    rows = (line.rstrip("\r\n").split("\t") for line in read_lines(path))
    found = misspellings(((row[0], row[1]) for row in rows if len(row) > 1), lexicon)
    if not found:
        raise InputError(f"{path} has no line with a misspelling, a tab and a listed word")
    return {pair: share * min(count, 1 if share < 1 else count) for pair, count in found.items()}


def _write(learned: Learned, folder: Path, credit: str) -> None:
    head = f"# Learned by `make edit-weights` from {credit}; docs/english.md has the credits.\n"
    with open_output(folder / "edit-weights.tsv") as file:
        file.write(f"{head}# Typed, meant, weight. 0 is nothing, < and > are the edges, {ANY} is any other letter.\n")
        for (typed, meant), weight in sorted(learned.edits.items()):
            file.write(f"{typed or 0}\t{meant or 0}\t{weight}\n")
    with open_output(folder / "hard-lemmas.tsv") as file:
        file.write(f"{head}# Lemma, and how often it was misspelt; repeats of one misspelling count less.\n")
        for lemma, count in sorted(learned.lemmas.items()):
            file.write(f"{lemma}\t{count:.1f}\n")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m lemmahunt.learn.edit_weights", description=__doc__)
    parser.add_argument("lang", metavar="LANG")
    parser.add_argument("files", nargs="+", metavar="PAIRS[=SHARE]", help="lines of form, tab and norm")
    options = parser.parse_args()
    try:
        lexicon, errors, names = load_lexicon(options.lang), defaultdict[Pair, float](float), []
        for name, _, share in (file.partition("=") for file in options.files):
            if share and not (share.replace(".", "", 1).isdecimal() and float(share)):
                raise InputError(f"the share of {name} must be a number above 0")
            names.append(Path(name).name)
            for pair, count in read_errors(Path(name), lexicon, float(share or 1)).items():
                errors[pair] += count
        _write(learn(errors, lexicon), grammar_path(options.lang, "learned"), " and ".join(names))
    except LemmahuntError as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
