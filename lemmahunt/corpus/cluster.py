"""Has batches rendered on a Dask cluster. Only this process reads and writes files."""

import logging
import os
import signal
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from lemmahunt.corpus.batches import RecordBatch
from lemmahunt.corpus.settings import Settings
from lemmahunt.corpus.workers import Results, in_order, work
from lemmahunt.errors import InputError, LemmahuntError, require_extra
from lemmahunt.processes import BATCHES_A_WORKER

LOCAL = "local"
_SECONDS_BETWEEN_COUNTS = 2

_log = logging.getLogger("lemmahunt")


def on_cluster(settings: Settings, batches: Iterable[RecordBatch], address: str, jobs: int) -> Results:
    """Dask gives the batches of a lost worker to the others."""
    job = os.urandom(8).hex()
    with _client(address, jobs) as client:
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        workers, counted = 0, 0.0

        def ahead() -> int:
            nonlocal workers, counted
            if time.monotonic() > counted + _SECONDS_BETWEEN_COUNTS:  # workers may come and go
                before, workers = workers if counted else 1, len(client.nthreads())
                counted = time.monotonic()
                if before and not workers:
                    _log.warning("the cluster has no workers; waiting for one")
            return BATCHES_A_WORKER * max(workers, 1)

        def submit(batch: RecordBatch) -> Any:
            return client.submit(_Task(settings, job, batch), key=f"lemmahunt-{os.urandom(16).hex()}")

        try:
            yield from in_order(batches, submit, ahead)
        except KilledWorker:
            raise LemmahuntError("one batch has killed several Dask workers; give them more memory") from None
        except CancelledError:
            raise LemmahuntError("the Dask scheduler is gone, or has cancelled the job") from None


class _Task:
    """Hides the batch from Dask, which would search all its records for tasks and futures."""

    def __init__(self, settings: Settings, job: str, batch: RecordBatch) -> None:
        self._arguments = settings, job, batch

    def __call__(self) -> Any:
        return work(*self._arguments)


@contextmanager
def _client(address: str, jobs: int) -> Iterator[Any]:
    require_extra("cluster", "running on Dask", "distributed")
    from distributed import Client
    from distributed.comm.addressing import resolve_address

    with ExitStack() as stack:
        if address == LOCAL:
            address = stack.enter_context(_local_cluster(jobs)).scheduler_address
        try:
            resolve_address(address)  # a client with a malformed address hangs when it is closed
            client = stack.enter_context(Client(address, set_as_default=False))
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        yield client


def _local_cluster(jobs: int) -> Any:
    """A cluster on loopback. Its workers inherit that Ctrl-C is ignored, and are stopped by this process."""
    from distributed import LocalCluster

    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.SIG_IGN))
        return LocalCluster(
            n_workers=jobs,
            threads_per_worker=1,
            host="127.0.0.1",
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
        )
