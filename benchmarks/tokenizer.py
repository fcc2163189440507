"""Measures the tokenizer.

python benchmarks/tokenizer.py agreement FILE... tokens and sentence starts, against SoMaJo; CoNLL-U gives prose
python benchmarks/tokenizer.py time TEXT         CPU time and memory of a fresh process, imports included
python benchmarks/tokenizer.py scaling           CPU time on awkward lines, at two lengths
python benchmarks/tokenizer.py classes VRT       grammars/de/token-classes.tsv against EmpiriST's tags
"""

import argparse
import html
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from pathlib import Path

import regex

from lemmahunt.automata.tables import grammar_path, read_table
from lemmahunt.read.decoding import read_lines
from lemmahunt.read.tokenizer import Tokenizer, clean_form

# Described apart from the tokenizer's own rules, so that a rule that joins too much counts as a fault.
INTENDED = {
    "gender form": r"(?i)[\w-]{2,}(?:[*:#_·•(]|/-?|\(-)(?:in|innen\w*|e?[mnrs]?)\)?",
    "dotted abbreviation": r"\p{L}{1,4}(?:\.\p{L}{1,4})+\.?",
    "contraction": r"[\w-]+(?:['’‘´`′]\p{L}[\w-]*)+",
    "suspended hyphen": r"[\w-]+-",
    "letters in brackets": r"\p{L}*[(\[]\p{L}+[)\]]\p{L}*",
    "full stop after a number, letter or name": r"(?:\d+|\p{Lu}\p{L}*) \.",
}
AWKWARD = [
    "a",
    "Haus",
    "ein Wort ",
    "Ja. ",
    "a.",
    "a-",
    "1.",
    "1,",
    "a@",
    "#a",
    "'a ",
    "(",
    '. "',
    ":",
    "a:",
    "a/",
    "<a",
]
AWKWARD += ["&amp;", "a\u0308", "\u0323\u0308", "a\xad", "😀", "😀\u200d", "🇩", "www.", "a_", "a*", "-", "a'", "A.b "]
CLASS_TAGS = ("$.", "$,", "$(", "CARD", "URL", "EML", "ADR", "HST", "EMOASC", "EMOIMG", "XY")
LONG_LINE = 10_000_000
COLD_RUN = """
import sys, time
from lemmahunt.read.tokenizer import Tokenizer
tokenizer = Tokenizer("de")
tokens = sum(len(s) for line in open(sys.argv[1], encoding="utf-8") for s in tokenizer.sentences(line))
peak = next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM"))  # not the parent's
print(time.process_time(), tokens, int(peak) // 1024, "somajo" in sys.modules)
"""


def edges(forms: Iterable[str]) -> list[int]:
    """Token boundaries, counted in characters other than spaces."""
    return [0, *accumulate(map(len, forms))]


def differences(ours: list[str], theirs: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """The shortest stretches that two tokenizations of the same characters cut differently."""
    our_index, their_index = ({edge: i for i, edge in enumerate(edges(forms))} for forms in (ours, theirs))
    for start, end in pairwise(sorted(our_index.keys() & their_index.keys())):
        pair = ours[our_index[start] : our_index[end]], theirs[their_index[start] : their_index[end]]
        if pair[0] != pair[1]:
            yield pair


def paragraphs(path: Path) -> list[str]:
    """The lines of a text, or the sentences of a treebank, five in a line."""
    if ".conllu" not in path.suffixes:
        return list(read_lines(path))
    texts = [line.removeprefix("# text = ") for line in read_lines(path) if line.startswith("# text = ")]
    return [" ".join(texts[start : start + 5]) for start in range(0, len(texts), 5)]


def agreement(options: argparse.Namespace) -> None:
    from somajo import SoMaJo

    tokenizer, peer = Tokenizer("de"), SoMaJo("de_CMC")
    kinds: Counter[str] = Counter()
    total = shared_starts = all_starts = 0
    for line in (line for path in options.files for line in paragraphs(path)):
        ours = [[token.form for token in sentence] for sentence in tokenizer.sentences(line)]
        # SoMaJo leaves entities unresolved, so it gets the clean text.
        theirs = [["".join(t.text.split()) for t in s] for s in peer.tokenize_text([clean_form(line)]) if s]
        our_forms, their_forms = ([form for sentence in side for form in sentence] for side in (ours, theirs))
        total += len(their_forms)
        our_starts, their_starts = (set(edges(map("".join, side))[1:-1]) for side in (ours, theirs))
        shared_starts += 2 * len(our_starts & their_starts)
        all_starts += len(our_starts) + len(their_starts)
        same_text = "".join(our_forms) == "".join(their_forms)
        for mine, other in differences(our_forms, their_forms) if same_text else [(our_forms, their_forms)]:
            intended = (name for name, shape in INTENDED.items() if regex.fullmatch(shape, " ".join(mine)))
            kind = next(intended, "other")
            kinds[kind] += len(other)
            if options.errors:
                print(kind, " ".join(mine), " ".join(other), sep="\t")
    print(f"SoMaJo's tokens: {total}; cut differently: {dict(kinds)}")
    print(f"agreement: {1 - kinds.total() / total:.3%}; but for intended differences: {1 - kinds['other'] / total:.3%}")
    print(f"sentence boundaries inside lines, F: {shared_starts / max(all_starts, 1):.2%}")


def cold_time(options: argparse.Namespace) -> None:
    text = options.file.read_text(encoding="utf-8")
    long_line = (text.replace("\n", " ") * (LONG_LINE // len(text) + 1))[:LONG_LINE]
    with tempfile.TemporaryDirectory() as folder:
        for name, content, repeat in ("the text", text, 5), ("one word", "Haus", 5), ("one long line", long_line, 1):
            (path := Path(folder, "text")).write_text(content, encoding="utf-8")
            command = [sys.executable, "-c", COLD_RUN, path]
            runs = [subprocess.check_output(command, text=True).split() for _ in range(repeat)]
            seconds, tokens, megabytes, loaded = sorted(runs, key=lambda run: float(run[0]))[repeat // 2]
            print(f"{name}: {tokens} tokens in {float(seconds):.2f} s of CPU, {megabytes} MB; SoMaJo loaded: {loaded}")


def scaling(options: argparse.Namespace) -> None:
    tokenizer = Tokenizer("de")
    print(f"repeated\ts for {options.length // 10} characters\ts for {options.length}")
    for unit in AWKWARD:
        seconds = []
        for length in (options.length // 10, options.length):
            start = time.process_time()
            tokenizer.sentences(unit * (length // len(unit)))
            seconds.append(f"{time.process_time() - start:.3f}")
        print(ascii(unit), *seconds, sep="\t", flush=True)


def classes(options: argparse.Namespace) -> None:
    rows = [row.fields for row in read_table(grammar_path("de", "token-classes.tsv"), 3, 5)]
    patterns = {pattern: regex.compile(pattern) for _, _, pattern, _, _ in rows}
    lines = options.file.read_text(encoding="utf-8").split("\n")
    gold = Counter(tuple(html.unescape(line).split("\t")[:2]) for line in lines if "\t" in line)
    shares: defaultdict[str, Counter[str]] = defaultdict(Counter)
    counts: Counter[str] = Counter()
    for (form, tag), count in gold.items():
        matched = {text for text, pattern in patterns.items() if pattern.fullmatch(form)}
        readings = sorted((row for row in rows if row[2] in matched), key=lambda row: float(row[1]))
        tags = [row[0] for row in readings]
        for text in matched:
            shares[text][tag] += count
        closed = bool(readings) and not any(row[4] for row in readings)
        wanted = tag in CLASS_TAGS and not (tag == "CARD" and form.isalpha())
        for group, member in ("with a class tag, number words aside", wanted), ("left to the table alone", closed):
            counts[group] += count * member
            counts[f"{group}: gold tag among the readings"] += count * (member and tag in tags)
            counts[f"{group}: gold tag first"] += count * (member and tags[:1] == [tag])
        if options.errors and (wanted or closed) and tag not in tags:
            print("miss", form, tag, count, *tags, sep="\t")
    for text, tag_counts in shares.items():
        print(text[:40].ljust(40), *(f"{tag}={count}" for tag, count in tag_counts.most_common()))
    for name, count in counts.items():
        print(f"tokens {name}: {count} ({count / max(counts[name.split(':')[0]], 1):.1%})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(required=True)
    for name, measure in ("agreement", agreement), ("time", cold_time), ("scaling", scaling), ("classes", classes):
        command = commands.add_parser(name)
        command.set_defaults(measure=measure)
        if measure is scaling:
            command.add_argument("--length", type=int, default=1_000_000, help="characters in the longer line")
        elif measure is agreement:
            command.add_argument("files", nargs="+", type=Path)
        else:
            command.add_argument("file", type=Path)
        if measure in (agreement, classes):
            command.add_argument("--errors", action="store_true", help="list every difference")
    options = parser.parse_args()
    options.measure(options)


if __name__ == "__main__":
    main()
