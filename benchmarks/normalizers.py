"""Compares the methods of `train`.

    python benchmarks/normalizers.py DATA_DIR                 train on NAME-train.norm, measure on NAME.norm
    python benchmarks/normalizers.py DATA_DIR --held-out      measure on every fifth training sentence, for tuning

Prints a Markdown row for each corpus and method. Times are CPU seconds on one thread.
"""

import argparse
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from lemmahunt.correct.alignment import Pair
from lemmahunt.learn import METHODS, load_model
from lemmahunt.learn.pairs import read_pairs

LANGUAGES = {"ridges": "de", "lexnorm-en": "en"}
COLUMNS = ("Corpus", "Method", "Accuracy", "ERR", "New forms", "Training", "Memory", "File", "Tokens/s")


def train(sentences: list[list[Pair]], model: Path, flags: list[str]) -> tuple[float, float]:
    """CPU seconds and peak megabytes of the command."""
    pairs = model.with_suffix(".tsv")
    pairs.write_text("\n".join("".join(f"{form}\t{norm}\n" for form, norm in s) for s in sentences), encoding="utf-8")
    process = subprocess.Popen([sys.executable, "-m", "lemmahunt", "train", str(pairs), "-o", str(model), *flags])
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("training failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def measure(training: list[list[Pair]], gold: list[list[Pair]], flags: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model"
        seconds, megabytes = train(training, path, flags)
        size, model = path.stat().st_size, load_model(path)
    start = time.process_time()
    found = [norm for sentence in gold for norm in model.normalize_sentence([form for form, _ in sentence])]
    speed = len(found) / (time.process_time() - start)
    pairs = [pair for sentence in gold for pair in sentence]
    right = [norm == got for (_, norm), got in zip(pairs, found, strict=True)]
    seen = {form.lower() for sentence in training for form, _ in sentence}
    new = [is_right for (form, _), is_right in zip(pairs, right, strict=True) if form.lower() not in seen]
    changed = sum(form != norm for form, norm in pairs)
    shares = (sum(right) / len(right), 1 - right.count(False) / changed, sum(new) / len(new))
    costs = (f"{seconds:.0f} s", f"{megabytes:.0f} MB", f"{size / 1e6:.1f} MB", f"{speed:,.0f}")
    return [*(f"{100 * share:.1f}" for share in shares), *costs]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA_DIR")
    parser.add_argument("--corpora", nargs="+", choices=LANGUAGES, default=list(LANGUAGES))
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    parser.add_argument("--held-out", action="store_true")
    parser.add_argument("--no-lexicon", action="store_true")
    options = parser.parse_args()
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print("|", " | ".join(COLUMNS), "|\n" + "|---" * len(COLUMNS) + "|")
    for name in options.corpora:
        training = read_pairs(options.data / f"{name}-train.norm")
        gold = training[::5] if options.held_out else read_pairs(options.data / f"{name}.norm")
        if options.held_out:
            del training[::5]
        for method in options.methods:
            flags = ["--lang", LANGUAGES[name], "--method", method, *["--no-lexicon"] * options.no_lexicon]
            # A child inherits its parent's peak memory, so each row gets a fresh parent.
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                row = pool.apply(measure, (training, gold, flags))
            print("|", " | ".join([name, method, *row]), "|", flush=True)


if __name__ == "__main__":
    main()
