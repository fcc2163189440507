"""Times `lemmahunt-fst analyze` beside its peers: whole processes, from a cold start, in one run.

    python benchmarks/speed.py TEXT

The peers come with the `bench` extra. Rates are per second of CPU (user and system), which a busy machine disturbs
less than the clock. Every program's rate is for the same number of tokens: the rows that lemmahunt wrote.
"""

import argparse
import os
import random
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from lemmahunt.errors import LemmahuntError
from lemmahunt.read.decoding import read_lines

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
PEER = """
import sys
from somajo import SoMaJo
{setup}
posts = (line for line in open(sys.argv[1], encoding="utf-8-sig") if line.strip())
for sentence in SoMaJo("de_CMC").tokenize_text(posts):
    forms = [token.text for token in sentence]
    sys.stdout.write("".join("\\t".join(row) + "\\n" for row in {rows}) + "\\n")
"""
PEERS = {
    "HanTa": PEER.format(
        setup="from HanTa.HanoverTagger import HanoverTagger; tagger = HanoverTagger('morphmodel_ger.pgz')",
        rows="(tagger.tag_sent(forms) if forms else ())",
    ),
    "simplemma": PEER.format(
        setup="import simplemma", rows="((form, simplemma.lemmatize(form, lang='de')) for form in forms if form)"
    ),
}
OWN_WORDS = "Glumpf like Topf\nZwirbe like Rose\nSelfie like Auto\nchillen like sagen\nglg -> ganz liebe Grüße\n"
WORD = re.compile(r"[^\W\d_]{4,}")


class Run(NamedTuple):
    """What one process used, and the token rows it wrote."""

    cpu: float
    wall: float
    megabytes: float
    rows: int


def run_once(command: list[str], text: Path) -> Run:
    # Unbuffered output would charge each program for a system call per write.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"} | ONE_THREAD
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        try:
            process = subprocess.Popen([*command, text], stdout=output, stderr=errors, env=environment)
        except OSError as error:
            sys.exit(f"cannot start {command[0]}: {error.strerror}")
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            last_line = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
            sys.exit(f"{command[0]} exited with status {process.returncode}: {last_line}")
        output.seek(0)
        rows = sum(bool(line.strip()) for line in output)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(usage.ru_utime + usage.ru_stime, wall, megabytes, rows)


def median(runs: list[Run]) -> Run:
    return Run(*map(statistics.median_low, zip(*runs, strict=True)))


def text_of(path: Path, parser: argparse.ArgumentParser) -> str:
    try:
        return "".join(f"{line}\n" for line in read_lines(path))
    except LemmahuntError as error:
        parser.error(str(error))


def write_grown(text: str, times: int, path: Path) -> tuple[int, int]:
    """Write `times` copies of the text; return the number of word types in one copy and in all.

    In each further copy, the words that occur once become new ones, half by a typo and half by compounding.
    Types so grow in step with the text, which is faster than in a real corpus.
    """
    chance = random.Random(0)
    counts = Counter(WORD.findall(text))
    heads = [word for word in counts if word.istitle()] or list(counts)
    types = set(counts)

    def renew(match: re.Match[str]) -> str:
        word = match[0]
        if counts[word] > 1:
            return word
        if chance.random() < 0.5:
            place = chance.randrange(1, len(word))
            word = word[:place] + chance.choice(word.lower()) + word[place + chance.randrange(2) :]
        else:
            word = chance.choice(heads) + word.lower()
        types.add(word)
        return word

    with path.open("w", encoding="utf-8") as grown:
        for copy in range(times):
            grown.write((WORD.sub(renew, text) if copy else text).rstrip("\n") + "\n")
    return len(counts), len(types)


def compare(programs: dict[str, list[str]], text: Path, repeat: int) -> Run:
    """Print the table of rates and return the first program's run. Programs take turns, so they share any load."""
    rounds = [[run_once(command, text) for command in programs.values()] for _ in range(repeat)]
    runs = [median(list(column)) for column in zip(*rounds, strict=True)]
    ours = runs[0]
    print(f"{ours.rows:,} tokens; median of {repeat}")
    print(f"{'':20}{'CPU s':>8}{'wall s':>8}{'tokens/s':>10}{'peak MB':>9}  speed of lemmahunt")
    for name, run in zip(programs, runs, strict=True):
        figures = f"{run.cpu:8.2f}{run.wall:8.2f}{ours.rows / run.cpu:10,.0f}{run.megabytes:9.0f}"
        print(f"{name:20}{figures}  {run.cpu / ours.cpu:.2f}x", flush=True)
    return ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("text", type=Path, help="German text in UTF-8, a post or paragraph a line")
    parser.add_argument("--command", help="the program to time (default: lemmahunt in this Python)")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS), help="default: all")
    parser.add_argument("--repeat", type=int, default=3, help="runs of each program (default: 3)")
    parser.add_argument("--times", type=int, default=10, help="size of the grown input; 1 skips it (default: 10)")
    parser.add_argument("--uncompiled", action="store_true", help="also time the search without its C extensions")
    options = parser.parse_args()
    if min(options.repeat, options.times) < 1:
        parser.error("--repeat and --times must be at least 1")
    if missing := [name for name in options.peers if find_spec(name) is None]:
        parser.error(f"{' and '.join(missing)} not installed: pip install '.[bench]', or choose --peers")
    text = text_of(options.text, parser)
    if not WORD.search(text):
        parser.error(f"{options.text} has no words")

    program = shlex.split(options.command) if options.command else [sys.executable, "-m", "lemmahunt"]
    analyze = [*program, "analyze", "--format", "tsv", "--jobs", "1"]
    peers = {f"SoMaJo + {name}": [sys.executable, "-c", PEERS[name]] for name in options.peers}
    with tempfile.TemporaryDirectory() as folder:
        sample, words = Path(folder, "sample.txt"), Path(folder, "words.txt")
        sample.write_text(text, encoding="utf-8")
        words.write_text(OWN_WORDS, encoding="utf-8")
        ways = {"lemmahunt": analyze, "with --words": [*analyze, "--words", str(words)]}
        ways |= {"uncompiled": ["env", "LEMMAHUNT_UNCOMPILED=1", *analyze]} if options.uncompiled else {}
        base = compare(ways | peers, sample, options.repeat)
        for word in "Häuser", "müllsäkke":
            sample.write_text(f"{word}\n", encoding="utf-8")
            run = median([run_once(analyze, sample) for _ in range(options.repeat)])
            print(f"one word, {word}: {run.cpu:.2f} s of CPU, {run.wall:.2f} s wall, {run.megabytes:.0f} MB")
        if options.times > 1:
            types = write_grown(text, options.times, sample)
            grown = run_once(analyze, sample)
            for size, run, count in zip((1, options.times), (base, grown), types, strict=True):
                print(
                    f"{size}x input, {run.rows:,} tokens, {count:,} types of four letters or more: {run.cpu:.2f} s of"
                    f" CPU ({run.cpu / base.cpu:.1f}x), {run.megabytes:.0f} MB ({run.megabytes / base.megabytes:.2f}x)"
                )


if __name__ == "__main__":
    main()
