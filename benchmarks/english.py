"""Prints the tables of docs/english.md: the thesis's Table 5.1 on our data, and what each of our stages adds.

usage: python benchmarks/english.py DATA [--only thesis|cascade] [--sources FOLDER]

On TOEFL-Spell the cascade is cross-validated: the edits, habits and ranker that correct a misspelling were learned
without any token of that misspelling. That needs Debian's fortunes and fortunes-min, which `make corrector` unpacks.
"""

import argparse
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from english_thesis import SYSTEMS, Thesis

from lemmahunt.correct.alignment import aligned
from lemmahunt.correct.progress import silently
from lemmahunt.errors import exit_status
from lemmahunt.learn.corrector.corpora import ErrorCorpus, Sentence, read_corpora
from lemmahunt.learn.corrector.training import Trainer
from lemmahunt.pipeline import Analyzer
from lemmahunt.read.decoding import read_lines

FOLDS = 5
SOURCES = Path(__file__).parents[1] / "build" / "sources"
STEPS = {
    "Learned edits and ranker": ["sound", "split", "regularized", "habit", "neighbours"],
    "+ sound": ["split", "regularized", "habit", "neighbours"],
    "+ splitting": ["regularized", "habit", "neighbours"],
    "+ regularized forms": ["habit", "neighbours"],
    "+ habits": ["neighbours"],
    "+ neighbours (the default)": [],
}
Result = tuple[str, str, str]
"""A token as typed, as it should be, and as it came out, in lower case."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", choices=("thesis", "cascade"))
    parser.add_argument("--sources", type=Path, default=SOURCES, help="where Debian's packages are unpacked")
    options = parser.parse_args()
    corpora = read_corpora("en", [options.data, options.sources]) if options.only != "thesis" else []
    toefl, learner = (sentences(options.data / name) for name in ("toefl-spell.norm", "learner-en.norm"))
    print("| System | TOEFL-Spell accuracy | Learner accuracy | Error reduction | Net |\n|---|--:|--:|--:|--:|")
    print_row("Baseline", *(results(text, lambda forms: forms) for text in (toefl, learner)))
    if options.only != "cascade":
        thesis = Thesis(Analyzer("en").grammar)
        for name, system in SYSTEMS.items():
            normalize = partial(thesis.normalized, system=system)
            print_row(name, results(toefl, normalize), results(learner, normalize))
    if options.only != "thesis":
        print_cascade(corpora, toefl, learner)


def print_cascade(corpora: Sequence[ErrorCorpus], toefl: Sequence[Sentence], learner: Sequence[Sentence]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        profiles = [held_out(corpora, number, Path(folder, str(number))) for number in range(FOLDS)]
        for name, without in STEPS.items():
            unseen = [
                result
                for number, profile in enumerate(profiles)
                for result in results([s for s in toefl if fold_of(s[0][0]) == number], normalizer(without, profile))
            ]
            print_row(name, unseen, results(learner, normalizer(without)))
    print_kinds(unseen)


def normalizer(without: Sequence[str], profile: Path | None = None) -> Callable[[list[str]], list[str]]:
    analyzer = Analyzer("en", without=without, profile=profile)
    return lambda forms: [word.norm for word in analyzer.annotate_sentences([forms])[0]]


def held_out(corpora: Sequence[ErrorCorpus], number: int, folder: Path) -> Path:
    """A profile whose files are learned as by `make corrector`, but without the misspellings of one fold."""

    class Rest(ErrorCorpus):
        def sentences(self) -> list[Sentence]:
            kept = ([(f, n) for f, n in s if f == n or fold_of(f) != number] for s in super().sentences())
            return [sentence for sentence in kept if sentence]

    trainer = Trainer("en", "default", [Rest(*corpus) for corpus in corpora], silently)
    folder.mkdir()
    for path, text in (*trainer.tables(), *trainer.rankers()):
        (folder / path.name).write_text(text, encoding="utf-8")
    rows = "learned-edits\tedits.txt\nhabits\thabits.tsv\nranker\tranker.json\n"
    (profile := folder / "profile.tsv").write_text(rows, encoding="utf-8")
    return profile


def fold_of(misspelling: str) -> int:
    return zlib.crc32(misspelling.lower().encode()) % FOLDS


def sentences(path: Path) -> list[Sentence]:
    found: list[Sentence] = [[]]
    for line in read_lines(path):
        form, _, norm = line.partition("\t")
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
    sys.exit(exit_status(main))
