"""Measures `split` and `hyphenate` on the odd and the even lines of their lists: python benchmarks/structure.py DATA"""

import subprocess
import sys
from pathlib import Path


def breaks(word: str, signs: str) -> set[int]:
    """How many letters stand before each of these signs."""
    return {sum(c not in "-=·" for c in word[:place]) for place, sign in enumerate(word) if sign in signs}


def read_marked(path: Path) -> tuple[list[str], list[str]]:
    """The words of a list, and the same with their marks."""
    rows = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines() if line]
    return [word for word, _ in rows], [marked for _, marked in rows]


def halves(path: Path, command: str) -> dict[str, list[tuple[str, str]]]:
    words, gold = read_marked(path)
    program = [sys.executable, "-m", "lemmahunt", command]
    output = subprocess.run(program, input="\n".join(words) + "\n", capture_output=True, encoding="utf-8", check=True)
    pairs = list(zip(gold, (line.split("\t")[-1] for line in output.stdout.splitlines()), strict=True))
    return {"odd": pairs[::2], "even": pairs[1::2]}


def split_figures(pairs: list[tuple[str, str]]) -> str:
    right = sum(breaks(gold, "=") <= breaks(got, "=") <= breaks(gold, "=·") for gold, got in pairs)
    return f"{right / len(pairs):.2%} right"


def hyphenation_figures(pairs: list[tuple[str, str]]) -> str:
    counts = [(len(a & b), len(b), len(a)) for a, b in ((breaks(g, "-"), breaks(o, "-=")) for g, o in pairs)]
    hits, found, wanted = map(sum, zip(*counts, strict=True))
    return f"precision {hits / found:.2%}, recall {hits / wanted:.2%}"


def main(data: Path) -> None:
    for name, pairs in halves(data / "compounds.tsv", "split").items():
        print(f"split, {name} lines: {split_figures(pairs)}")
    for name, pairs in halves(data / "hyphenation.tsv", "hyphenate").items():
        print(f"hyphenate, {name} lines: {hyphenation_figures(pairs)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
