"""Measures `check` beside Hunspell in one run.

    python benchmarks/check.py CLEAN.conllu ERRORS.norm [--every N] [--errors]

Both see the same tokens. Hunspell checks each by itself; `check` also sees its neighbours.
It needs Debian's hunspell, hunspell-de-de-frami and wngerman.
"""

import argparse
import subprocess
import time
from pathlib import Path

from lemmahunt.apps.check import Checker
from lemmahunt.read.columns import read_sentences
from lemmahunt.read.gold import read_gold

WORD_LIST = Path("/usr/share/dict/ngerman")
Results = list[tuple[str, ...] | None]
"""For each token its suggestions, or None if it passes."""


def hunspell(forms: list[str], suggest: bool) -> Results:
    """A token that Hunspell cuts in pieces fails if a piece does."""
    types = sorted(set(forms))
    command = ["hunspell", "-d", "de_DE_frami", "-i", "utf-8", "-a" if suggest else "-L"]
    lines = "".join(f"{'^' * suggest}{form}\n" for form in types)
    output = subprocess.run(command, input=lines, capture_output=True, encoding="utf-8", check=True).stdout
    if not suggest:
        failed = set(output.split("\n"))
        return [() if form in failed else None for form in forms]
    found: dict[str, tuple[str, ...]] = {}
    place = 0
    for line in output.split("\n")[1:-1]:
        if not line:
            place += 1
        elif line[0] in "&#":
            found.setdefault(types[place], tuple(line.partition(": ")[2].split(", ")))
    return [found.get(form) for form in forms]


def own(checker: Checker, sentences: list[list[str]]) -> Results:
    return [fault and fault.suggestions for forms in sentences for fault in checker.check_tokens(forms)]


def is_word(form: str) -> bool:
    return form.replace("-", "").isalpha()


def false_alarms(checkers: dict[str, Checker], options: argparse.Namespace) -> None:
    gold = [sentence.tokens for sentence in read_gold(options.clean)][:: options.every]
    sentences = [[token.form for token in tokens] for tokens in gold]
    tokens = [token for tokens in gold for token in tokens]
    results = {"hunspell": hunspell([token.form for token in tokens], suggest=False)}
    for name, checker in checkers.items():
        start = time.process_time()
        results[name] = own(checker, sentences)
        print(f"{name}: {len(tokens) / (time.process_time() - start):.0f} tokens/s of CPU")
    print(f"false alarms in {sum(is_word(token.form) for token in tokens)} words: all, without names and foreign words")
    for name, found in results.items():
        alarms = [(t, meant) for t, meant in zip(tokens, found, strict=True) if meant is not None and is_word(t.form)]
        print(f"  {name}\t{len(alarms)}\t{sum(token.upos not in ('PROPN', 'X') for token, _ in alarms)}")
        if options.errors and name == "check":
            print("   ", *(f"{token.form}>{''.join(meant[:1])}" for token, meant in alarms))


def non_words(checkers: dict[str, Checker], options: argparse.Namespace) -> None:
    """A non-word error is a word that the gold changes by more than case, and that the word list has in no casing."""
    words = set(WORD_LIST.read_text(encoding="utf-8").lower().split())
    gold = [[(row.fields + [""])[:2] for row in rows] for rows in read_sentences(options.norm)][:: options.every]

    def is_error(form: str, norm: str) -> bool:
        return form.isalpha() and form.lower() not in words and norm.lower() not in ("", form.lower())

    gold = [pairs for pairs in gold if any(is_error(*pair) for pair in pairs)]
    pairs = [pair for pairs in gold for pair in pairs]
    places = [place for place, pair in enumerate(pairs) if is_error(*pair)]
    results = {"hunspell": hunspell([pairs[place][0] for place in places], suggest=True)}
    for name, checker in checkers.items():
        found = own(checker, [[form for form, _ in pairs] for pairs in gold])
        results[name] = [found[place] for place in places]
    print(f"{len(places)} non-word errors: detected, first suggestion right, right among five (case aside)")
    for name, found in results.items():
        rows = [(pairs[p][0], pairs[p][1], [s.lower() for s in m or ()], m) for p, m in zip(places, found, strict=True)]
        first, five = (sum(norm.lower() in lowered[:most] for _, norm, lowered, _ in rows) for most in (1, 5))
        print(f"  {name}\t{sum(meant is not None for meant in found)}\t{first}\t{five}")
        if options.errors and name == "check":
            print("    missed:", *(f"{form}>{norm}" for form, norm, _, meant in rows if meant is None))
            print("    wrong:", *(f"{f}>{m[0]}({n})" for f, n, low, m in rows if m and low[0] != n.lower()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("clean", type=Path, help="edited prose in CoNLL-U")
    parser.add_argument("norm", type=Path, help="a token and its norm a line")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth sentence")
    parser.add_argument("--tolerances", action="store_true", help="measure the strict and the lenient checker too")
    parser.add_argument("--errors", action="store_true", help="list the misses")
    options = parser.parse_args()
    checkers = {
        "check": Checker(),
        **{name: Checker(tolerance=name) for name in ("strict", "lenient") * options.tolerances},
    }
    false_alarms(checkers, options)
    non_words(checkers, options)


if __name__ == "__main__":
    main()
