"""Times `analyze` in one process, with --jobs and on Dask, and checks that all give the same bytes.

    python benchmarks/jobs.py TEXT                  the text is grown with new word types first
    python benchmarks/jobs.py TEXT --long-lines     time and memory on single lines of growing length

Wall time means something only on an idle machine. The last column is the gain that the CPU time allows
with a free core for each worker, which a busy machine disturbs less.
"""

import argparse
import filecmp
import os
import sys
import tempfile
from pathlib import Path

from speed import run_once, write_grown

ANALYZE = [sys.executable, "-m", "lemmahunt", "analyze", "--format", "tsv"]


def compare_jobs(text: str, folder: Path, times: int, jobs: int, dask: bool) -> None:
    source, outputs = folder / "grown.txt", []
    write_grown(text, times, source)
    ways = [["--jobs", "1"], ["--jobs", str(jobs)], *([["--dask", "--jobs", str(jobs)]] if dask else [])]
    print(f"load average at the start: {os.getloadavg()[0]:.1f}; cores: {os.cpu_count()}")
    print(f"{'':18}{'tokens':>10}{'wall s':>8}{'CPU s':>8}{'peak MB':>9}{'tokens/CPU s':>14}{'gain':>7}{'by CPU':>8}")
    single = None
    for flags in ways:
        outputs.append(folder / f"{len(outputs)}.tsv")
        run = run_once([*ANALYZE, *flags, "-o", str(outputs[-1])], source)
        single = single or run
        if not filecmp.cmp(outputs[0], outputs[-1], shallow=False):
            sys.exit(f"{' '.join(flags)} gave other output than one process")
        with outputs[-1].open("rb") as rows:
            tokens = sum(row != b"\n" for row in rows)
        print(
            f"{' '.join(flags):18}{tokens:10,}{run.wall:8.1f}{run.cpu:8.1f}{run.megabytes:9.0f}"
            f"{tokens / run.cpu:14,.0f}{single.wall / run.wall:7.2f}{int(flags[-1]) * single.cpu / run.cpu:8.2f}",
            flush=True,
        )


def time_long_lines(text: str, folder: Path) -> None:
    source = folder / "line.txt"
    print(f"{'one line of':14}{'characters':>12}{'tokens':>11}{'CPU s':>8}{'peak MB':>9}")
    for name, unit in ("a", "a"), ("Haushaus", "haus"), ("the text", " ".join(text.split()) + " "):
        for size in 10_000, 1_000_000, 10_000_000:
            line = (unit * (size // len(unit) + 1))[:size]
            source.write_text(f"{line.capitalize() if name == 'Haushaus' else line}\n", encoding="utf-8")
            run = run_once(ANALYZE, source)
            print(f"{name:14}{size:12,}{run.rows:11,}{run.cpu:8.1f}{run.megabytes:9.0f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("text", type=Path, help="German text in UTF-8, a post or paragraph a line")
    parser.add_argument("--times", type=int, default=10, help="copies of the text in the input (default: 10)")
    parser.add_argument("--jobs", type=int, default=2, help="workers (default: 2)")
    parser.add_argument("--dask", action="store_true", help="also run on a local Dask cluster")
    parser.add_argument("--long-lines", action="store_true", help="time single long lines instead")
    options = parser.parse_args()
    try:
        text = options.text.read_text(encoding="utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        parser.error(f"cannot read {options.text}: {error}")
    with tempfile.TemporaryDirectory() as folder:
        if options.long_lines:
            time_long_lines(text, Path(folder))
        else:
            compare_jobs(text, Path(folder), options.times, options.jobs, options.dask)


if __name__ == "__main__":
    main()
