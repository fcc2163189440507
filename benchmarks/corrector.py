"""Measures the German corrector: error reduction, how far its confidence can be trusted, and harm to edited prose.

python benchmarks/corrector.py DATA                 the tables of docs/correction.md
python benchmarks/corrector.py --prose FILE.html... lists what is respelt in pages that should need nothing
"""

import argparse
import time
from collections import Counter
from pathlib import Path

from lxml import html

from lemmahunt import Analyzer
from lemmahunt.read.gold import read_gold

SETS = {
    "litkey.norm": {"profile": "learner"},
    "merlin.norm": {"profile": "learner"},
    "dyslist.norm": {"profile": "learner"},
    "lexnorm-de.norm": {"capitalize_sentences": True},
}
WITHOUT_CASE = ("dyslist.norm",)
BOUNDS = (0.0, 0.7, 0.85, 0.95)


def measure(data: Path) -> None:
    bands = [f"from {bound}" for bound in BOUNDS]
    print("| Set | Fixed | ERR | Tokens/s |", " | ".join(bands), "|")
    for name, options in SETS.items():
        gold = [sentence.tokens for sentence in read_gold(data / name)]
        fold, start = str.lower if name in WITHOUT_CASE else str, time.process_time()
        annotated = Analyzer(**options).annotate_sentences([[token.form for token in tokens] for tokens in gold])
        seconds, counts = time.process_time() - start, Counter()
        for tokens, annotations in zip(gold, annotated, strict=True):
            for token, annotation in zip(tokens, annotations, strict=True):
                form, right, got = map(fold, (token.form, token.norm, annotation.norm))
                counts.update(tokens=1, faults=form != right, fixed=form != right == got, broken=form == right != got)
                if got != form and annotation.confidence < 1:
                    band = max(bound for bound in BOUNDS if annotation.confidence >= bound)
                    counts.update({(band, "all"): 1, (band, "right"): got == right})
        shares = [f"{counts[b, 'right'] / max(counts[b, 'all'], 1):.0%} of {counts[b, 'all']}" for b in BOUNDS]
        fixed, net = (100 * n / counts["faults"] for n in (counts["fixed"], counts["fixed"] - counts["broken"]))
        print(f"| {name} | {fixed:.1f} | {net:.1f} | {counts['tokens'] / seconds:.0f} |", " | ".join(shares), "|")


def list_changes(pages: list[Path]) -> None:
    analyzer, tokens = Analyzer(), 0
    for page in pages:
        paragraphs = html.parse(page).xpath("//p | //div[@class='para']")
        text = "\n".join(" ".join(paragraph.text_content().split()) for paragraph in paragraphs)
        for sentence in analyzer.analyze(text):
            tokens += len(sentence)
            for _, word in sentence:
                if word.norm.lower() != word.form.lower():
                    print(word.form, word.norm, ",".join(word.flags), f"{word.confidence:.2f}", sep="\t")
    print(f"in {tokens} tokens")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", nargs="?", type=Path)
    parser.add_argument("--prose", nargs="+", type=Path)
    arguments = parser.parse_args()
    list_changes(arguments.prose) if arguments.prose else measure(arguments.data)
