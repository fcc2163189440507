"""Runs a job over files: reads batches, has them rendered, and writes the results in order."""

import logging
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

from lemmahunt.corpus import workers
from lemmahunt.corpus.batches import RecordBatch, gather, render_changes
from lemmahunt.corpus.journal import Journal, stamp
from lemmahunt.corpus.outputs import BROKEN_SUFFIX, Output, not_inputs, targets_in
from lemmahunt.corpus.progress import ProgressBar
from lemmahunt.corpus.settings import Settings
from lemmahunt.errors import InputError
from lemmahunt.read.folders import Member, list_files
from lemmahunt.read.formats import OFFICE, InputFile
from lemmahunt.read.records import PRE_TOKENIZED, InputOptions
from lemmahunt.read.streams import is_keyboard
from lemmahunt.write.changes import Changer
from lemmahunt.write.document import style_of
from lemmahunt.write.files import is_stream, remove_leftovers
from lemmahunt.write.formats import NORMALIZED, format_for
from lemmahunt.write.grid import terminal_width
from lemmahunt.write.protected import identity, protecting, refuse_protected
from lemmahunt.write.style import Style

_FAULTS_SHOWN = 10
_WHOLE_FILES = ("xml", "csv", "tsv", "json", *OFFICE)
"""Two files in one of these formats do not add up to a third."""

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
    skip_unreadable: bool = False
    """Among several files, name those that cannot be read and go on, instead of stopping at the first."""


@dataclass
class Report:
    """What a job has done."""

    files: int = 0
    tokens: int = 0
    broken: int = 0
    """Records that were set aside."""
    resumed: int = 0
    """Files that an earlier run had finished; the other counts leave them out."""
    unreadable: int = 0
    """Files that were skipped."""


class TextRewrite(NamedTuple):
    """Changes to running text that this process makes without the analyser."""

    changer: Changer
    plain: str
    """The format to read plain text in."""
    office: str = ""
    """Why these changes cannot go into an Office file, if so."""


class Job:
    def __init__(
        self,
        output_format: str,
        extra: tuple[str, ...],
        settings: Settings,
        reading: InputOptions,
        running: RunOptions,
        rewrite: TextRewrite | None = None,
        head: str = "",
    ) -> None:
        self._head = head
        self._format, self._extra, self._rewrite = output_format, extra, rewrite
        self._settings, self._reading, self._running = settings, reading, running
        self._report = Report()
        self._skips = self._on_terminal = self._keeps_format = False

    def to_stream(self, paths: Sequence[Path | None], path: Path | None) -> Report:
        """Write the results for all files to one file, or to standard output for `None`."""
        members = list_files(paths)
        self._on_terminal, shared = path is None and sys.stdout.isatty(), len(members) > 1
        with (
            self._guarding(members, [path] if path else []),
            self._started(members, shared) as results,
            Output(path, shared) as output,
        ):
            for _ in members:
                with self._skipping():
                    self._write_file(results, output)
                output.end_file()
            if not self._report.files:
                raise InputError("none of the files could be read")
        return self._report

    def to_folder(self, paths: Sequence[Path | None], folder: Path) -> Report:
        """Write a file for each input."""
        members = list_files(paths, leave_out=not_inputs(folder, paths))
        targets = targets_in(folder, members, self._format)
        with self._guarding(members, targets):
            journal = Journal(folder, self._options(), self._running.resume)
            todo = [
                (member, target, stamp(member.path) if member.path else [])
                for member, target in zip(members, targets, strict=True)
                if not (member.path and member.path.is_file() and journal.is_finished(member.path, target))
            ]
            self._report.resumed = len(members) - len(todo)
            remove_leftovers(*(Path(f"{target}{end}") for _, target, _ in todo for end in ("", BROKEN_SUFFIX)))
            with self._started([member for member, _, _ in todo]) as results:
                for _, target, source_stamp in todo:
                    with self._skipping():
                        target.parent.mkdir(parents=True, exist_ok=True)
                        with Output(target, shared=False) as output:
                            self._write_file(results, output)
                        journal.add(source_stamp, target)
        return self._report

    def in_place(self, paths: Sequence[Path | None]) -> Report:
        """Replace each file that changes."""
        if None in paths or any(path and path.exists() and is_stream(path) and not path.is_dir() for path in paths):
            raise InputError("--in-place needs files or folders, and no stream")
        named = {identity(member.path) or member.path: member for member in list_files(paths) if member.path}
        members, self._keeps_format = list(named.values()), True
        files = [member.path for member in members if member.path]
        with protecting(self._settings.files()):
            refuse_protected(*files)
        self._skips, stamps = self._running.skip_unreadable and len(members) > 1, list(map(stamp, files))
        with self._started(members) as results:
            for path, before in zip(files, stamps, strict=True):
                with self._skipping(), Output(path, shared=False, updating=True) as output:
                    self._write_file(results, output)
                    if stamp(path) != before:
                        raise _UnreadableError(f"{path} was changed meanwhile, and is left as it is")
                    if not os.access(path, os.W_OK):
                        raise _UnreadableError(f"{path} is write-protected")
        return self._report

    def to_scratch(self, members: Sequence[Member], scratch: Path, use: Callable[[Member], object]) -> Report:
        """Write each file's result to the same scratch file, and call `use` before the next."""
        self._skips = self._running.skip_unreadable and len(members) > 1
        with self._started(members) as results:
            for member in members:
                with self._skipping():
                    with Output(scratch, shared=False, updating=True) as output:
                        self._write_file(results, output)
                    use(member)
        return self._report

    def open(
        self, source: Path | bytes | None, name: str = "", advance: Callable[[int], object] | None = None
    ) -> InputFile:
        plain = self._rewrite.plain if self._rewrite else "text"
        more = {"lang": self._settings.lang, "needs_field": not self._rewrite, "escapes_cdata": self._format == "tei"}
        return InputFile(source, self._reading, advance, name=name, plain=plain, **more)

    @contextmanager
    def _guarding(self, members: Sequence[Member], targets: Sequence[Path]) -> Iterator[None]:
        self._skips = self._running.skip_unreadable and len(members) > 1
        with protecting([*(member.path for member in members), *self._settings.files()]):
            refuse_protected(*targets)
            yield

    @contextmanager
    def _skipping(self) -> Iterator[None]:
        try:
            yield
        except _UnreadableError as error:
            if not self._skips:
                raise
            self._report.unreadable += 1
            self._progress.clear()
            _log.warning("%s; skipped", error)

    @contextmanager
    def _started(self, members: Sequence[Member], shared: bool = False) -> Iterator[workers.Results]:
        self._progress = ProgressBar([member.path for member in members], self._running.progress)
        with closing(self._progress), closing(self._results(members, shared)) as results:
            yield results

    def _write_file(self, results: workers.Results, output: Output) -> None:
        for batch, pieces in results:
            if batch.failure:
                raise _UnreadableError(str(batch.failure))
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

    def _results(self, members: Sequence[Member], shared: bool) -> workers.Results:
        batches = (batch for member in members for batch in self._tried_batches(member, shared))
        jobs, dask = self._running.jobs, self._running.dask
        if rewrite := self._rewrite:
            return ((batch, render_changes(rewrite.changer, batch)) for batch in batches)
        if any(is_keyboard(member.path) for member in members) or not dask and (jobs or 1) == 1:
            return workers.in_this_process(self._settings, batches)
        if dask:
            from lemmahunt.corpus.cluster import on_cluster

            return on_cluster(self._settings, batches, dask, jobs or os.cpu_count() or 1)
        return workers.in_processes(self._settings, batches, jobs or 1)

    def _tried_batches(self, member: Member, shared: bool) -> Iterator[RecordBatch]:
        try:
            yield from self._batches(member, shared)
        except InputError as error:
            if not self._skips:
                raise
            yield RecordBatch(self._format, Style("text"), (), (), b"", True, self._progress.read, failure=error)

    def _batches(self, member: Member, shared: bool) -> Iterator[RecordBatch]:
        file = self.open(member.path, member.alias, self._progress.count_read)
        self._refuse_misfit(file, shared)
        keeps_encoding = format_for(self._format, file.format).keeps_encoding and not shared
        if keeps_encoding:
            file.look_ahead()
        source = file.name if shared else ""
        prefix = f"{source.replace('/', ':')}:" if shared else ""  # a slash has a meaning in CoNLL-U ids
        colour = self._on_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        is_normalized, width = self._format == NORMALIZED, terminal_width() if self._on_terminal else None
        for records, faults, last in gather(file, prefix, self._running.skip_broken, is_normalized, self._skips):
            style, mark = (style_of(file), file.text.mark) if keeps_encoding else (Style(file.format), b"")
            style = style._replace(extra=self._extra, colour=colour, source=source, head=self._head, width=width)
            archive = file.archive if last and is_normalized and file.format in OFFICE else None
            yield RecordBatch(self._format, style, records, faults, mark, last, self._progress.read, archive)

    def _refuse_misfit(self, file: InputFile, shared: bool) -> None:
        """Refuse a file whose result cannot go where it is to go."""
        name, kind, is_normalized = file.name, file.format, self._format == NORMALIZED
        if shared and (is_normalized and kind in _WHOLE_FILES or (self._format, kind) == ("tei", "xml")):
            raise InputError(f"{name} cannot be joined with other files; write to a folder with -o FOLDER/")
        if is_normalized and kind in OFFICE and self._on_terminal:
            raise InputError(f"{name} comes out as a {kind} file; give -o, --in-place or --diff")
        if self._keeps_format and kind in ("pdf", "tokens"):
            raise InputError(f"{name} is read as {kind} and comes out in another format, so it cannot be replaced")
        if self._rewrite and kind in PRE_TOKENIZED:
            raise InputError(f"{name} is read as {kind}, which has no running text; give --input text to read it so")
        if self._rewrite and self._rewrite.office and kind in OFFICE:
            raise InputError(f"{name}: {self._rewrite.office}")

    def _options(self) -> dict[str, Any]:
        """All that decides the output."""
        settings = asdict(self._settings)
        settings["user_words"] = [stamp(path) for path in self._settings.user_words]
        settings["model"] = self._settings.model and stamp(self._settings.model)
        settings["context_model"] = self._settings.context_model and stamp(self._settings.context_model)
        settings["header"] = self._head or None
        if isinstance(self._settings.profile, Path):
            settings["profile"] = stamp(self._settings.profile)
        reading = {f"input_{name}": value for name, value in asdict(self._reading).items()}
        return {"format": "rewritten" if self._rewrite else self._format, "extra": self._extra, **settings, **reading}


class _UnreadableError(InputError):
    """One file cannot be used; the others can."""
