"""Times `analyze` in one process, with --jobs and on Dask, and checks that all give the same bytes.

    python benchmarks/jobs.py TEXT                  the text is grown with new word types first
    python benchmarks/jobs.py TEXT --long-lines     time and memory on single lines of growing length

Wall time means something only on an idle machine. The last column is the gain that the CPU time allows
with a free core for each worker, which a busy machine disturbs less.
"""

import argparse
import filecmp
import os
import signal
import sys
import tempfile
import threading
from pathlib import Path

from speed import run_once, text_of, write_grown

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
    if dask:
        lose_a_worker(source, outputs[0], jobs, run.wall / 2)


def lose_a_worker(source: Path, expected: Path, jobs: int, seconds: float) -> None:
    from distributed import LocalCluster

    output = expected.with_name("killed.tsv")
    with LocalCluster(n_workers=jobs, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        victim = next(iter(cluster.scheduler.workers.values()))
        (timer := threading.Timer(seconds, os.kill, (victim.pid, signal.SIGKILL))).start()
        run = run_once([*ANALYZE, "--scheduler", cluster.scheduler_address, "-o", str(output)], source)
        timer.cancel()
        if victim.address in cluster.scheduler.workers:
            sys.exit("the run ended before the worker was killed")
    if not filecmp.cmp(expected, output, shallow=False):
        sys.exit("the run that lost a worker gave other output than one process")
    print(f"Dask, with a worker killed after {seconds:.0f} s: {run.wall:.1f} s, and the same output")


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
    text = text_of(options.text, parser)
    with tempfile.TemporaryDirectory() as folder:
        if options.long_lines:
            time_long_lines(text, Path(folder))
        else:
            compare_jobs(text, Path(folder), options.times, options.jobs, options.dask)


if __name__ == "__main__":
    main()
