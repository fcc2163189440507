"""A pool of worker processes that start quickly and end with their parent."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from lemmahunt.errors import LemmahuntError

BATCHES_A_WORKER = 4
"""Batches under way for each worker: enough to keep it busy, and a bound on memory."""


@contextmanager
def worker_pool(jobs: int, before_fork: Callable[[], object]) -> Iterator[Any]:
    """`before_fork` loads what the workers are to inherit, where they can."""
    import gc
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool

    # Forked workers start sooner, but a fork is safe only without other threads. A program may also have forbidden it.
    is_allowed = multiprocessing.get_start_method(allow_none=True) in (None, "fork")
    forks = sys.platform == "linux" and threading.active_count() == 1 and is_allowed
    if forks:
        before_fork()
        gc.freeze()
    context = multiprocessing.get_context("fork" if forks else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _follow_parent, (gc.get_threshold(),))
    try:
        pool.submit(int).result()  # forks now, before any output is open
        yield pool
    except BrokenProcessPool:
        raise LemmahuntError("a worker process was killed, perhaps for lack of memory; try fewer --jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)
        gc.unfreeze()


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
