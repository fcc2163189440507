"""What each stage of the German cascade adds: python benchmarks/ablation.py DATA_DIR

The first row has lookup and guesses only, and each further row adds a stage. The context model stays the same.
"""

import sys
from pathlib import Path

from lemmahunt.apps.evaluate import Evaluation
from lemmahunt.pipeline import Analyzer
from lemmahunt.read.gold import read_gold

MEASURES = (
    ("lexnorm-de.norm", None, ["correction_err"]),
    ("empirist.vrt", ["form", "pos", "_", "_", "norm", "_", "lemma"], ["lemma", "lemma_nonstandard"]),
)


def figures(folder: Path, without: list[str]) -> list[str]:
    analyzer, cells = Analyzer(without=without, capitalize_sentences=True), []
    for name, columns, wanted in MEASURES:
        gold, evaluation = list(read_gold(folder / name, columns)), Evaluation(True)
        found = analyzer.annotate_sentences([[token.form for token in sentence.tokens] for sentence in gold])
        for sentence, words in zip(gold, found, strict=True):
            evaluation.add(sentence.tokens, words)
        cells += [f"{evaluation.figures()[measure] or 0:.1f}" for measure in wanted]
    return cells


def main() -> None:
    folder = Path(sys.argv[1])
    stages = [name for name in Analyzer().grammar.settings.pairs("stages") if name not in ("lookup", "guess")]
    print("| Stages |", " | ".join(measure for *_, wanted in MEASURES for measure in wanted), "|")
    for count in range(len(stages) + 1):
        name = f"+ {stages[count - 1]}" if count else "lookup, guess"
        print(f"| {name} |", " | ".join(figures(folder, stages[count:])), "|", flush=True)


if __name__ == "__main__":
    main()
