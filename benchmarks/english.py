"""Prints the tables of docs/english.md: the thesis's Table 5.1 on our data, and what each of our stages adds.

usage: python benchmarks/english.py DATA [--only thesis|cascade]

On TOEFL-Spell the cascade is cross-validated: the weights that correct a misspelling were learned without any token
of that misspelling.
"""

import argparse
import zlib
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from pathlib import Path

from english_thesis import SYSTEMS, Thesis

from lemmahunt.automata.lexicon import Lexicon, load_lexicon
from lemmahunt.compile.neighbours import weighted_words
from lemmahunt.correct.alignment import aligned
from lemmahunt.correct.channel import channel
from lemmahunt.correct.edit_weights import as_rules, hard_lemmas, learn_edits
from lemmahunt.correct.progress import silently
from lemmahunt.correct.rules import EditRules
from lemmahunt.learn.corrector.corpora import read_corpora
from lemmahunt.learn.corrector.training import Trainer
from lemmahunt.pipeline import Analyzer
from lemmahunt.read.decoding import read_lines

FOLDS = 5
STEPS = {
    "Distance, learned edits, frequency": ["sound", "split", "regularized", "neighbours"],
    "+ sound": ["split", "regularized", "neighbours"],
    "+ splitting": ["regularized", "neighbours"],
    "+ regularized forms": ["neighbours"],
    "+ neighbours (the default)": [],
}
Sentence = list[tuple[str, str]]
Result = tuple[str, str, str]
"""A token as typed, as it should be, and as it came out, in lower case."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", choices=("thesis", "cascade"))
    options = parser.parse_args()
    toefl, learner = (sentences(options.data / name) for name in ("toefl-spell.norm", "learner-en.norm"))
    print("| System | TOEFL-Spell accuracy | Learner accuracy | Error reduction | Net |\n|---|--:|--:|--:|--:|")
    print_row("Baseline", *(results(text, lambda forms: forms) for text in (toefl, learner)))
    if options.only != "cascade":
        thesis = Thesis(Analyzer("en").grammar)
        for name, system in SYSTEMS.items():
            normalize = partial(thesis.normalized, system=system)
            print_row(name, results(toefl, normalize), results(learner, normalize))
    if options.only != "thesis":
        shipped, folds = Ablation(load_lexicon("en")), [Ablation(lexicon) for lexicon in held_out(options.data)]
        for name, without in STEPS.items():
            unseen = [
                result
                for number, fold in enumerate(folds)
                for result in results([s for s in toefl if fold_of(s[0][0]) == number], fold.normalizer(without))
            ]
            print_row(name, unseen, results(learner, shipped.normalizer(without)))
        print_kinds(unseen)


class Ablation:
    """Analyzers that leave stages out, and share the searches of the others."""

    def __init__(self, lexicon: Lexicon) -> None:
        whole = Analyzer("en")
        whole.grammar.lexicon = lexicon
        self._stage = whole.cascade.stage
        for stage in map(self._stage, ("distance", "sound", "split")):
            for name in ("within", "sounding_like", "edit_weight"):
                setattr(stage, name, cache(getattr(stage, name)))

    def normalizer(self, without: Sequence[str]) -> Callable[[list[str]], list[str]]:
        analyzer = Analyzer("en", without=without)
        analyzer.cascade.stage = self._stage
        return lambda forms: [word.norm for word in analyzer.annotate_sentences([forms])[0]]


def held_out(data: Path) -> Iterable[Lexicon]:
    lexicon = load_lexicon("en")
    errors = Trainer("en", "default", read_corpora("en", [data]), silently).errors()
    letters = "".join(sorted(filter(str.isalpha, lexicon.letters)))
    for number in range(FOLDS):
        rest = {pair: count for pair, count in errors.items() if fold_of(pair[0]) != number}
        rules = EditRules(Path("learned"), letters, as_rules(learn_edits(rest)).splitlines())
        makers = {
            "channel": partial(channel, [rules], lexicon.letters),
            "hard-lemmas": partial(weighted_words, hard_lemmas(rest, lexicon)),
        }
        yield Lexicon("en", makers)


def fold_of(misspelling: str) -> int:
    return zlib.crc32(misspelling.lower().encode()) % FOLDS


def sentences(path: Path) -> list[Sentence]:
    found: list[Sentence] = [[]]
    for line in read_lines(path):
        form, _, norm = line.rstrip("\n").partition("\t")
        if form:
            found[-1].append((form, norm))
        else:
            found.append([])
    return [sentence for sentence in found if sentence]


def results(text: Iterable[Sentence], normalize: Callable[[list[str]], list[str]]) -> list[Result]:
    return [
        (form.lower(), norm.lower(), got.lower())
        for sentence in text
        for (form, norm), got in zip(sentence, normalize([form for form, _ in sentence]), strict=True)
    ]


def accuracy(found: Sequence[Result]) -> float:
    return 100 * sum(norm == got for _, norm, got in found) / len(found)


def print_row(name: str, toefl: Sequence[Result], learner: Sequence[Result]) -> None:
    faulty = [result for result in learner if result[0] != result[1]]
    broken = 100 * sum(form == norm != got for form, norm, got in learner) / len(faulty)
    figures = f"{accuracy(learner):.2f} | {accuracy(faulty):.1f} | {accuracy(faulty) - broken:.1f}"
    print(f"| {name} | {accuracy(toefl):.1f} | {figures} |", flush=True)


def print_kinds(found: Sequence[Result]) -> None:
    kinds: dict[str, list[Result]] = {}
    for form, norm, got in found:
        edits = sum(typed != meant for typed, meant in aligned(form, norm))
        kind = "run-on" if " " in norm else ("1 edit", "2 edits", "3 or more edits")[max(min(edits, 3) - 1, 0)]
        kinds.setdefault(kind, []).append((form, norm, got))
    print("\n| Kind of misspelling | Tokens | Accuracy |\n|---|--:|--:|")
    for kind, some in sorted(kinds.items()):
        print(f"| {kind} | {len(some)} | {accuracy(some):.1f} |")


if __name__ == "__main__":
    main()
