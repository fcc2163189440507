"""The functions that analyse and normalize files."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from lemmahunt.corpus.batches import gather
from lemmahunt.corpus.engine import CorpusEngine
from lemmahunt.corpus.job import Job, Report, RunOptions, TextRewrite
from lemmahunt.corpus.settings import Settings
from lemmahunt.errors import InputError
from lemmahunt.read.folders import list_files
from lemmahunt.read.formats import DOCUMENTS, InputFile, plain_suffix
from lemmahunt.read.records import PRE_TOKENIZED, InputOptions
from lemmahunt.write.formats import ALIASES, FORMATS, NORMALIZED
from lemmahunt.write.protected import protecting
from lemmahunt.write.style import Sentence
from lemmahunt.write.tabular import EXTRA_COLUMNS, header_row

Name = str | os.PathLike[str]
Inputs = Name | None | Iterable[Name | None]
"""Files and folders; `None` is standard input."""

_SETTINGS, _READING, _RUNNING = Settings(), InputOptions(), RunOptions()


class Document(NamedTuple):
    """A post, paragraph or pre-tokenized sentence. The offsets of its tokens refer to `text`."""

    source: str
    line: int
    id: str
    meta: Mapping[str, Any]
    text: str
    sentences: list[Sentence]


def read_documents(
    inputs: Inputs, *, settings: Settings = _SETTINGS, reading: InputOptions = _READING
) -> Iterator[Document]:
    """Analyse files a document at a time, without writing anything."""
    members = list_files(_paths(inputs))
    engine = CorpusEngine(settings)
    for member in members:
        file = InputFile(member.path, reading, lang=settings.lang)
        for records, _, _ in gather(file):
            for record, sentences in engine.annotate(records, file.format in PRE_TOKENIZED, file.format in DOCUMENTS):
                if record.text is not None:
                    yield Document(file.name, record.line, record.id, dict(record.meta), record.text, list(sentences))


def analyze_files(
    inputs: Inputs,
    output: Name | None = None,
    *,
    format: str | None = None,
    extra: Sequence[str] = (),
    header: bool = False,
    settings: Settings = _SETTINGS,
    reading: InputOptions = _READING,
    running: RunOptions = _RUNNING,
) -> Report:
    """Do what `lemmahunt-fst analyze` does.

    `output` is a file, `None` for standard output, or a folder: one that exists, or a name that ends in a slash.
    Without `format`, the output's name decides, and TSV is the default. With `header`, TSV begins with the
    names of its columns.
    """
    if format is None:
        suffix = plain_suffix(Path(output)) if output and not _is_folder(output) else ""
        format = next((name for name, known in FORMATS.items() if suffix in known.suffixes), "tsv")
    format = ALIASES.get(format, format)
    if format not in FORMATS:
        raise InputError(f"unknown output format '{format}'; the formats are {', '.join(FORMATS)}")
    if unknown := [name for name in extra if name not in EXTRA_COLUMNS]:
        raise InputError(f"unknown column '{unknown[0]}'; --extra takes {', '.join(EXTRA_COLUMNS)}")
    if extra and format not in ("tsv", "table", "vertical"):
        raise InputError(f"--extra adds columns to tsv, table and vertical, but not to {format}")
    if header and format not in ("tsv", "table"):
        raise InputError(f"--header names the columns of tsv, but {format} has no place for it")
    settings = replace(settings, tags_norms=True) if settings.model else settings
    job = Job(format, tuple(extra), settings, reading, running, head=header_row(extra) * (header and format == "tsv"))
    return _run(job, inputs, output, running)


def normalize_files(
    inputs: Inputs,
    output: Name | None = None,
    *,
    settings: Settings = _SETTINGS,
    reading: InputOptions = _READING,
    running: RunOptions = _RUNNING,
    in_place: bool = False,
    diff: bool = False,
    rewrite: TextRewrite | None = None,
) -> Report:
    """Do what `lemmahunt-fst normalize` does. The other arguments are those of `analyze_files`.

    `in_place` replaces the files. `diff` writes only what would change, with or without `in_place`.
    A `rewrite` makes its own changes in place of the corrections.
    """
    job = Job(NORMALIZED, (), settings, reading, running, rewrite)
    if not (in_place or diff):
        return _run(job, inputs, output, running)
    if running.resume or output and (_is_folder(output) or not diff):
        problem = "--diff writes one file" if diff else "--in-place replaces the inputs"
        raise InputError(f"{problem}; drop {'--resume' if running.resume else '-o'}")
    if diff:
        from lemmahunt.corpus.preview import preview

        with protecting(settings.files()):
            return preview(job, _paths(inputs), Path(output) if output else None)
    return job.in_place(_paths(inputs))


def _run(job: Job, inputs: Inputs, output: Name | None, running: RunOptions) -> Report:
    if running.jobs is not None and running.jobs < 1:
        raise InputError("a job needs at least one process")
    if output and _is_folder(output):
        if Path(output).is_file():
            raise InputError(f"{output} is a file, but a folder is needed to hold an output for each input")
        return job.to_folder(_paths(inputs), Path(output))
    if running.resume:
        raise InputError("--resume goes on file by file, so it needs an output folder: -o FOLDER/")
    return job.to_stream(_paths(inputs), Path(output) if output else None)


def _is_folder(output: Name) -> bool:
    return os.fspath(output).endswith(("/", os.sep)) or Path(output).is_dir()


def _paths(inputs: Inputs) -> list[Path | None]:
    names = [inputs] if inputs is None or isinstance(inputs, str | os.PathLike) else inputs
    return [None if name is None else Path(name) for name in names]
