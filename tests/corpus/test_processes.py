"""The program as a process, with the real analyser."""

import os
import pty
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from lemmahunt.corpus import RunOptions, analyze_files
from lemmahunt.corpus.batches import BATCH_SIZE

POSTS = "Das geht nich so schnell, Nummer {}.\nDie Kinder spielen im Garten. Kannste morgen kommen?\n"


def start(*arguments, **more):
    command = [sys.executable, "-m", "lemmahunt", *map(str, arguments)]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    # A shell that runs the tests in the background would pass on that Ctrl-C is to be ignored.
    heed_interrupts = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    return subprocess.Popen(command, start_new_session=True, **pipes | heed_interrupts | more)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def read_terminal(terminal):
    shown = b""
    with suppress(OSError):  # the far end has closed
        while data := os.read(terminal, 4096):
            shown += data
    os.close(terminal)
    return shown.decode()


@pytest.fixture(scope="module")
def posts(tmp_path_factory):
    """More batches than two workers have under way. The spaces fill them at no cost."""
    path = tmp_path_factory.mktemp("posts") / "posts.txt"
    path.write_text("".join(POSTS.format(number) + " " * (BATCH_SIZE // 15) + "\n" for number in range(300)))
    return path


@pytest.fixture(scope="module")
def expected(cli, posts):
    done = cli("analyze", posts, stdin=b"")
    assert (done.returncode, done.stderr, done.stdout.count(b"\nnich\tnicht\tnicht\tPTKNEG\t")) == (0, b"", 300)
    return done.stdout


def test_normalize_changes_only_the_faulty_word(cli):
    text = "Das  geht nich so schnell.\r\n"
    assert cli("normalize", stdin=text.encode("utf-16")).stdout == text.replace("nich", "nicht").encode("utf-16")


def test_jobs_give_the_same_output_up_to_the_same_fault(cli, posts, expected):
    done = cli("analyze", "--jobs", 2, stdin=posts.read_bytes() + "größer\n".encode() + b"\xff\n")
    assert done.stdout.startswith(expected + "größer\t".encode())
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"<stdin>:902: " in done.stderr


def test_jobs_need_no_fork_no_fcntl_and_no_utf8_locale(tmp_path, posts, expected):
    (script := tmp_path / "program.py").write_text(
        "import multiprocessing, os, sys\n"
        "from lemmahunt.cli import run\n"
        "del os.fork\n"
        "sys.modules.update(fcntl=None, pynini=None)\n"
        "if __name__ == '__main__':\n"
        "    multiprocessing.set_start_method('spawn')\n"
        "    run()\n"
    )
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command, text = [sys.executable, script, "analyze", "--jobs", "2"], posts.read_bytes() + "größer\n".encode()
    done = subprocess.run(command, input=text, env=ascii_only, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.startswith(expected + "größer\tgrößer\tgroß\t".encode())


def test_dask_gives_the_same_output_when_a_worker_is_killed(posts, expected):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        start("analyze", posts, "--scheduler", cluster.scheduler_address) as program,
    ):
        output = os.read(program.stdout.fileno(), 100)  # the full pipe now holds the run midway
        workers = cluster.scheduler.workers
        wait_until(lambda: any(worker.has_what for worker in list(workers.values())))
        victim = max(list(workers.values()), key=lambda worker: len(worker.has_what))
        os.kill(victim.pid, signal.SIGKILL)
        wait_until(lambda: victim.address not in workers)
        assert program.poll() is None
        rest, errors = program.communicate(timeout=120)
    assert program.returncode == 0, errors
    assert output + rest == expected


def test_dask_starts_a_local_cluster_by_default(tmp_path, posts, expected):
    pytest.importorskip("distributed")
    analyze_files(posts, tmp_path / "out.tsv", running=RunOptions(dask="local", jobs=1))
    assert (tmp_path / "out.tsv").read_bytes() == expected


def test_a_killed_run_resumes(cli, tmp_path, posts, expected):
    out, slow = tmp_path / "out", tmp_path / "slow.txt"
    os.mkfifo(slow)
    with start("analyze", posts, slow, "-o", f"{out}/") as program, slow.open("wb") as pipe:
        pipe.write(posts.read_bytes()[:200_000])
        wait_until(lambda: list(out.glob(".slow*.part")))
        program.kill()
    assert [path.name for path in out.glob("*.tsv")] == ["posts.txt.tsv"]
    slow.unlink()
    slow.write_bytes(posts.read_bytes())
    done = cli("analyze", posts, slow, "-o", out, "--resume")
    assert "finished earlier: 1; now: 1" in done.stderr
    assert [path.read_bytes() for path in out.glob("*.tsv")] == [expected] * 2
    assert not list(out.glob(".*.part"))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_output_and_no_worker(tmp_path, posts, number):
    with start("analyze", "-o", tmp_path / "out.tsv", "--jobs", 2) as program:
        program.stdin.write(posts.read_bytes())
        program.stdin.flush()
        wait_until(lambda: list(tmp_path.iterdir()))
        (os.killpg if number == signal.SIGINT else os.kill)(program.pid, number)  # Ctrl-C reaches the workers too
        assert program.stderr.read() == b""  # ends only when no worker holds the pipe
    assert program.returncode == (-number if number == signal.SIGKILL else 128 + number)
    assert [path.suffix for path in tmp_path.iterdir()] == ([".part"] if number == signal.SIGKILL else [])


def test_a_closed_pipe_ends_the_run_quietly(posts):
    with start("analyze", posts, "--jobs", 2) as program:
        program.stdout.readline()
        program.stdout.close()
        assert (program.stderr.read(), program.wait()) == (b"", 141)


def test_a_full_disk_gives_one_line_and_no_file(cli, tmp_path, posts):
    target = tmp_path / "out.tsv"
    done = cli(
        "analyze", posts, "-o", target, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999))
    )
    assert (done.returncode, done.stderr) == (2, f"lemmahunt-fst: {target}: File too large\n")
    assert list(tmp_path.iterdir()) == []


def test_a_terminal_gets_a_coloured_table():
    terminal, far_end = pty.openpty()
    with start("analyze", stdout=far_end, env=os.environ | {"TERM": "xterm", "NO_COLOR": ""}) as program:
        os.close(far_end)
        program.communicate(b"Das geht nich.\n")
    shown = read_terminal(terminal)
    assert "\x1b[1mlemma" in shown
    assert "\x1b[32mnicht\x1b[0m" in shown


def test_long_work_shows_progress_on_a_terminal(tmp_path, posts):
    terminal, far_end = pty.openpty()
    with start("analyze", "-o", tmp_path / "out.tsv", stderr=far_end) as program:
        os.close(far_end)
        program.stdin.write(posts.read_bytes()[:200_000])
        wait_until(lambda: list(tmp_path.iterdir()))
        time.sleep(1.1)
        program.communicate(POSTS.encode())
    assert " tokens" in read_terminal(terminal)
