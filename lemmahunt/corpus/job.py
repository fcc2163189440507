"""Runs a job over files: reads batches, has them rendered, and writes the results in order."""

import logging
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from lemmahunt.corpus import workers
from lemmahunt.corpus.batches import Batch, gather
from lemmahunt.corpus.journal import Journal, earlier_outputs, stamp
from lemmahunt.corpus.outputs import BROKEN_SUFFIX, Output, targets_in
from lemmahunt.corpus.progress import Progress
from lemmahunt.corpus.settings import Settings
from lemmahunt.errors import InputError
from lemmahunt.read.folders import Member, list_files
from lemmahunt.read.formats import InputFile
from lemmahunt.read.records import InputOptions
from lemmahunt.read.streams import is_keyboard, source_name
from lemmahunt.write.files import remove_leftovers
from lemmahunt.write.formats import NORMALIZED, format_for
from lemmahunt.write.protected import protecting, refuse_protected
from lemmahunt.write.style import Style

_FAULTS_SHOWN = 10

_log = logging.getLogger("lemmahunt")


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """How a job runs. None of this changes what a sound record becomes."""

    jobs: int | None = None
    """Worker processes: one by default, or one a core on a local Dask cluster."""
    dask: str | None = None
    """`local`, or the address of a Dask scheduler."""
    skip_broken: bool = False
    """Set broken records aside and count them, instead of stopping at the first."""
    resume: bool = False
    """Leave out the files that an earlier run into the same folder has finished."""
    progress: bool = False


@dataclass
class Report:
    """What a job has done."""

    files: int = 0
    tokens: int = 0
    broken: int = 0
    """Records that were set aside."""
    resumed: int = 0
    """Files that an earlier run had finished; the other counts leave them out."""


class Job:
    def __init__(
        self, output_format: str, extra: tuple[str, ...], settings: Settings, reading: InputOptions, running: RunOptions
    ) -> None:
        self._format, self._extra = output_format, extra
        self._settings, self._reading, self._running = settings, reading, running
        self._report = Report()

    def to_stream(self, paths: Sequence[Path | None], path: Path | None) -> Report:
        """Write the results for all files to one file, or to standard output for `None`."""
        members = list_files(paths)
        with self._guarding(members, [path] if path else []):
            return self._to_stream(members, path)

    def _to_stream(self, members: Sequence[Member], path: Path | None) -> Report:
        self._progress = Progress([member.path for member in members], self._running.progress)
        colour = path is None and sys.stdout.isatty() and not os.environ.get("NO_COLOR")
        shared = len(members) > 1
        results = self._results(members, shared, colour and os.environ.get("TERM") != "dumb")
        with closing(self._progress), closing(results), Output(path, shared) as output:
            for _ in members:
                self._write_file(results, output)
        return self._report

    def to_folder(self, paths: Sequence[Path | None], folder: Path) -> Report:
        """Write a file for each input."""
        earlier = {folder.resolve() / f"{name}{end}" for name in earlier_outputs(folder) for end in ("", BROKEN_SUFFIX)}
        members = list_files(paths, leave_out=earlier)
        targets = targets_in(folder, members, self._format)
        with self._guarding(members, targets):
            return self._to_folder(members, targets, folder)

    @contextmanager
    def _guarding(self, members: Sequence[Member], targets: Sequence[Path]) -> Iterator[None]:
        with protecting([*(member.path for member in members), *self._settings.files()]):
            refuse_protected(*targets)
            yield

    def _to_folder(self, members: Sequence[Member], targets: Sequence[Path], folder: Path) -> Report:
        journal = Journal(folder, self._options(), self._running.resume)
        todo = [
            (member, target, stamp(member.path) if member.path else [])
            for member, target in zip(members, targets, strict=True)
            if not (member.path and member.path.is_file() and journal.is_finished(member.path, target))
        ]
        self._report.resumed = len(members) - len(todo)
        remove_leftovers(*(Path(f"{target}{end}") for _, target, _ in todo for end in ("", BROKEN_SUFFIX)))
        self._progress = Progress([member.path for member, _, _ in todo], self._running.progress)
        with closing(self._progress), closing(self._results([member for member, _, _ in todo])) as results:
            for _, target, source_stamp in todo:
                target.parent.mkdir(parents=True, exist_ok=True)
                with Output(target, shared=False) as output:
                    self._write_file(results, output)
                journal.add(source_stamp, target)
        return self._report

    def _write_file(self, results: workers.Results, output: Output) -> None:
        for batch, pieces in results:
            self._report.tokens += output.write(batch, pieces)
            for fault in batch.faults:
                self._report.broken += 1
                output.set_aside(fault)
                if self._report.broken <= _FAULTS_SHOWN or not output.broken_path:
                    self._progress.clear()
                    _log.warning("%s; set aside", fault)
            self._progress.show(batch.read, self._report.tokens)
            if batch.last:
                self._report.files += 1
                return

    def _results(self, members: Sequence[Member], shared: bool = False, colour: bool = False) -> workers.Results:
        batches = (batch for member in members for batch in self._batches(member.path, shared, colour))
        jobs, dask = self._running.jobs, self._running.dask
        if any(is_keyboard(member.path) for member in members) or not dask and (jobs or 1) == 1:
            return workers.in_this_process(self._settings, batches)
        if dask:
            from lemmahunt.corpus.cluster import on_cluster

            return on_cluster(self._settings, batches, dask, jobs or os.cpu_count() or 1)
        return workers.in_processes(self._settings, batches, jobs or 1)

    def _batches(self, path: Path | None, shared: bool, colour: bool) -> Iterator[Batch]:
        file = InputFile(path, self._reading, self._progress.count_read)
        if shared and (self._format, file.format) in (
            ("tei", "xml"),
            *((NORMALIZED, f) for f in ("xml", "csv", "tsv")),
        ):
            raise InputError(f"{file.name} cannot be joined with other files; write to a folder with -o FOLDER/")
        keeps_encoding = format_for(self._format, file.format).keeps_encoding and not shared
        if keeps_encoding:
            file.look_ahead()
        source = source_name(path) if shared else ""
        prefix = f"{source.replace('/', ':')}:" if shared else ""  # a slash has a meaning in CoNLL-U ids
        for records, faults, last in gather(file, prefix, self._running.skip_broken, self._format == NORMALIZED):
            encoding, mark = (file.text.encoding, file.text.mark) if keeps_encoding else ("utf-8", b"")
            style = Style(file.format, self._extra, colour, encoding, source)
            yield Batch(self._format, style, records, faults, mark, last, self._progress.read)

    def _options(self) -> dict[str, Any]:
        """All that decides the output."""
        settings = asdict(self._settings)
        settings["user_words"] = [stamp(path) for path in self._settings.user_words]
        settings["model"] = self._settings.model and stamp(self._settings.model)
        reading = {f"input_{name}": value for name, value in asdict(self._reading).items()}
        return {"format": self._format, "extra": self._extra, **settings, **reading}
