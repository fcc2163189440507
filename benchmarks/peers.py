"""What others reach in correction, splitting and hyphenation: python benchmarks/peers.py DATA

It needs the extra `bench`, Debian's hunspell and hunspell-de-de-frami, and npm for the package `hyphen`.
"""

import json
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from functools import cache
from importlib.resources import files
from pathlib import Path

from check import hunspell
from compound_split import char_split
from structure import hyphenation_figures, read_marked, split_figures
from symspellpy import SymSpell, Verbosity

from lemmahunt.read.gold import GoldToken, read_gold

CHARSPLIT_SCORES = (0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8)
TEX_PATTERNS = """
const { hyphenateSync } = require("hyphen/de-1996");
const words = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(words.map((word) => hyphenateSync(word, { hyphenChar: "-", minWordLength: 4 }))));
"""


def tokens_of(path: Path) -> list[GoldToken]:
    return [token for sentence in read_gold(path) for token in sentence.tokens]


def error_reduction(gold: list[GoldToken], norms: list[str]) -> str:
    gain = sum((token.norm == norm) - (token.norm == token.form) for token, norm in zip(gold, norms, strict=True))
    return f"ERR {100 * gain / sum(token.norm != token.form for token in gold):.1f}"


def most_frequent_replacement(training: Path, gold: list[GoldToken]) -> list[str]:
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for token in tokens_of(training):
        seen[token.form][token.norm or ""] += 1
    return [seen[token.form].most_common(1)[0][0] if token.form in seen else token.form for token in gold]


def first_suggestions(gold: list[GoldToken]) -> list[str]:
    pairs = zip(gold, hunspell([token.form for token in gold], suggest=True), strict=True)
    return [found[0] if found and found[0] and token.form.isalpha() else token.form for token, found in pairs]


def with_capitals(path: Path, norms: list[str]) -> list[str]:
    """As `--capitalize-sentences` adds them."""
    starts = (not place for sentence in read_gold(path) for place in range(len(sentence.tokens)))
    pairs = zip(norms, starts, strict=True)
    return [
        norm[:1].upper() + norm[1:] if is_first and not norm.startswith("http") else norm for norm, is_first in pairs
    ]


def symspell_accuracy(gold: list[GoldToken]) -> float:
    speller = SymSpell()
    speller.load_dictionary(str(files("symspellpy") / "frequency_dictionary_en_82_765.txt"), 0, 1)
    found = (speller.lookup(token.form.lower(), Verbosity.TOP, include_unknown=True)[0].term for token in gold)
    return sum(word == (token.norm or "").lower() for word, token in zip(found, gold, strict=True)) / len(gold)


def charsplit(word: str, least: float) -> str:
    """Each part is split again while CharSplit's score is above `least`."""
    score, first, _ = best_cut(word)
    if score <= least or not 0 < len(first) < len(word):
        return word
    return f"{charsplit(word[: len(first)], least)}={charsplit(word[len(first) :], least)}"


@cache
def best_cut(word: str) -> tuple[float, str, str]:
    return char_split.split_compound(word)[0]


def tex_hyphens(words: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["npm", "install", "--silent", "--prefix", folder, "hyphen@1"], check=True)
        command = ["node", "--eval", TEX_PATTERNS]
        return json.loads(subprocess.check_output(command, input=json.dumps(words).encode(), cwd=folder))


def main(data: Path) -> None:
    tweets, stories = tokens_of(data / "lexnorm-de.norm"), tokens_of(data / "litkey.norm")
    replaced = most_frequent_replacement(data / "lexnorm-de-train.norm", tweets)
    for name, norms in ("most frequent replacement", replaced), ("Hunspell", first_suggestions(tweets)):
        print(f"tweets, {name}: {error_reduction(tweets, with_capitals(data / 'lexnorm-de.norm', norms))}")
    replaced = most_frequent_replacement(data / "litkey-train.norm.xz", stories)
    print(f"Litkey, most frequent replacement: {error_reduction(stories, replaced)}")
    print(f"TOEFL-Spell, SymSpell: {symspell_accuracy(tokens_of(data / 'toefl-spell.norm')):.1%}")
    words, marked = read_marked(data / "compounds.tsv")
    for least in CHARSPLIT_SCORES:
        found = [charsplit(word, least) for word in words]
        print(f"CharSplit, scores above {least}: {split_figures([*zip(marked, found, strict=True)])}")
    words, marked = read_marked(data / "hyphenation.tsv")
    print(f"TeX patterns: {hyphenation_figures([*zip(marked, tex_hyphens(words), strict=True)])}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
