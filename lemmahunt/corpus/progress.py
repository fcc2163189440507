"""Shows how far a long job has come."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any


class ProgressBar:
    """A bar on standard error, in stored bytes. It appears after a second, so short jobs stay silent."""

    def __init__(self, paths: Sequence[Path | None], shown: bool) -> None:
        self._bar: Any = None
        if shown:
            from tqdm import tqdm

            class Bar(tqdm):
                monitor_interval = 0  # no thread, so that workers can be forked

            sizes = [path.stat().st_size for path in paths if path and path.is_file()]
            total = sum(sizes) if len(sizes) == len(paths) else None
            # nrows: tqdm would hide the bar on a terminal that reports no size
            self._bar = Bar(total=total, unit="B", unit_scale=True, delay=1, leave=False, miniters=0, nrows=24)
        self.read = 0

    def count_read(self, size: int) -> None:
        self.read += size

    def show(self, read: int, tokens: int) -> None:
        """`read` is what had been read when the batch that is now written was cut."""
        if self._bar is not None:
            self._bar.set_postfix_str(f"{tokens:,} tokens", refresh=False)
            self._bar.update(read - self._bar.n)

    def clear(self) -> None:
        """Make room for a message."""
        if self._bar is not None:
            self._bar.clear()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
