"""Has batches rendered, here or in other processes, and returns the results in order."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from functools import lru_cache
from itertools import islice
from typing import Any

from lemmahunt.corpus.batches import Piece, RecordBatch, render
from lemmahunt.corpus.engine import CorpusEngine
from lemmahunt.corpus.settings import Settings
from lemmahunt.errors import InputError
from lemmahunt.processes import BATCHES_A_WORKER, worker_pool

Results = Generator[tuple[RecordBatch, Iterable[Piece]], None, None]

_ENGINE_LOCK = threading.Lock()


@lru_cache(maxsize=1)
def _engine(settings: Settings, job: str) -> CorpusEngine:
    """The engine of this process. A new job loads anew, since a word list or model may have changed."""
    return CorpusEngine(settings)


def work(settings: Settings, job: str, batch: RecordBatch) -> list[Piece]:
    """What a worker runs. The lock is for Dask workers with several threads: an analyser's caches serve one."""
    with _ENGINE_LOCK:
        return list(render(_engine(settings, job), batch))


def in_this_process(settings: Settings, batches: Iterable[RecordBatch]) -> Results:
    engine = CorpusEngine(settings)
    for batch in batches:
        yield batch, render(engine, batch)


def in_order(batches: Iterable[RecordBatch], submit: Callable[[RecordBatch], Any], ahead: Callable[[], int]) -> Results:
    """`submit` returns a future. An error in the input is raised in its turn, after the results before it."""
    running: deque[tuple[RecordBatch, Any]] = deque()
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


def in_processes(settings: Settings, batches: Iterable[RecordBatch], jobs: int) -> Results:
    job = os.urandom(8).hex()
    try:
        with worker_pool(jobs, lambda: _engine(settings, job)) as pool:
            yield from in_order(
                batches, lambda batch: pool.submit(work, settings, job, batch), lambda: BATCHES_A_WORKER * jobs
            )
    finally:
        _engine.cache_clear()
