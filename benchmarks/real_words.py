"""How often the rules for real-word errors agree with the gold: python benchmarks/real_words.py GOLD..."""

import sys
from pathlib import Path

from lemmahunt import Analyzer
from lemmahunt.propose.tables import REAL_WORD
from lemmahunt.read.gold import read_gold


def main(paths: list[Path]) -> None:
    gold = [sentence.tokens for path in paths for sentence in read_gold(path)]
    found = Analyzer().annotate_sentences([[token.form for token in tokens] for tokens in gold])
    pairs = (pair for tokens, words in zip(gold, found, strict=True) for pair in zip(tokens, words, strict=True))
    agree = [word.norm.lower() == (token.norm or "").lower() for token, word in pairs if REAL_WORD in word.flags]
    print(f"{sum(agree)} of {len(agree)} corrections agree with the gold")


if __name__ == "__main__":
    main([*map(Path, sys.argv[1:])])
