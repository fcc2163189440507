"""Has batches rendered, here or in other processes, and returns the results in order."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from typing import Any

from lemmahunt.corpus.batches import Batch, Piece, render
from lemmahunt.corpus.engine import Engine
from lemmahunt.corpus.settings import Settings
from lemmahunt.errors import InputError, LemmahuntError

Results = Generator[tuple[Batch, Iterable[Piece]], None, None]
BATCHES_A_WORKER = 4
"""Batches under way for each worker: enough to keep it busy, and a bound on memory."""

_ENGINE_LOCK = threading.Lock()


@lru_cache(maxsize=1)
def _engine(settings: Settings, job: str) -> Engine:
    """The engine of this process. A new job loads anew, since a word list or model may have changed."""
    return Engine(settings)


def work(settings: Settings, job: str, batch: Batch) -> list[Piece]:
    """What a worker runs. The lock is for Dask workers with several threads: an analyser's caches serve one."""
    with _ENGINE_LOCK:
        return list(render(_engine(settings, job), batch))


def in_this_process(settings: Settings, batches: Iterable[Batch]) -> Results:
    engine = Engine(settings)
    for batch in batches:
        yield batch, render(engine, batch)


def in_order(batches: Iterable[Batch], submit: Callable[[Batch], Any], ahead: Callable[[], int]) -> Results:
    """`submit` returns a future. An error in the input is raised in its turn, after the results before it."""
    running: deque[tuple[Batch, Any]] = deque()
    source, failure = iter(batches), None
    while True:
        try:
            wanted = [] if failure else islice(source, max(0, ahead() - len(running)))
            for batch in wanted:
                running.append((batch._replace(records=()), submit(batch._replace(archive=None))))
        except (InputError, OSError) as error:
            failure = error
        if not running:
            break
        batch, future = running.popleft()
        yield batch, future.result()
    if failure:
        raise failure


def in_processes(settings: Settings, batches: Iterable[Batch], jobs: int) -> Results:
    from concurrent.futures.process import BrokenProcessPool

    job = os.urandom(8).hex()
    try:
        with _pool(settings, job, jobs) as pool:
            yield from in_order(
                batches, lambda batch: pool.submit(work, settings, job, batch), lambda: BATCHES_A_WORKER * jobs
            )
    except BrokenProcessPool:
        raise LemmahuntError("a worker process was killed, perhaps for lack of memory; try fewer --jobs") from None


@contextmanager
def _pool(settings: Settings, job: str, jobs: int) -> Iterator[Any]:
    import gc
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Forked workers start sooner, but a fork is safe only without other threads. A program may also have forbidden it.
    is_allowed = multiprocessing.get_start_method(allow_none=True) in (None, "fork")
    forks = sys.platform == "linux" and threading.active_count() == 1 and is_allowed
    if forks:
        _engine(settings, job)
        gc.freeze()
    context = multiprocessing.get_context("fork" if forks else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _follow_parent, (gc.get_threshold(),))
    try:
        pool.submit(int).result()  # forks now, before any output is open
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
        gc.unfreeze()
        _engine.cache_clear()


def _follow_parent(gc_threshold: tuple[int, int, int]) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it is killed."""
    import gc
    import multiprocessing

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    gc.set_threshold(*gc_threshold)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()
