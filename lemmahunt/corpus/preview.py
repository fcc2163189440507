"""Shows what a job would change in its files, and changes none of them."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from lemmahunt.corpus.job import Job, Report
from lemmahunt.read.folders import Member, list_files
from lemmahunt.read.formats import OFFICE, InputFile
from lemmahunt.read.passages import passages
from lemmahunt.read.records import PRE_TOKENIZED, InputOptions
from lemmahunt.read.streams import read_chunks, source_name
from lemmahunt.write.difference import by_passage, unified
from lemmahunt.write.files import open_output
from lemmahunt.write.protected import protecting


def preview(job: Job, paths: Sequence[Path | None], output: Path | None) -> Report:
    members = list_files(paths)
    with (
        protecting(member.path for member in members),
        open_output(output) as stream,
        tempfile.TemporaryDirectory(prefix="lemmahunt-") as folder,
    ):
        result = Path(folder, "result")
        members = [_readable_twice(member, Path(folder, str(number))) for number, member in enumerate(members)]
        return job.to_scratch(members, result, lambda member: stream.writelines(_difference(job, member, result)))


def _readable_twice(member: Member, copy: Path) -> Member:
    if member.path and not member.path.is_fifo() and not member.path.is_char_device():
        return member
    with open_output(copy, binary=True) as stream:
        stream.writelines(read_chunks(member.path, documents=True))
    return Member(copy, member.name, source_name(member.path))


def _difference(job: Job, member: Member, result: Path) -> Iterator[str]:
    old = job.open(member.path, member.alias)
    if old.format in OFFICE:
        return by_passage(old.name, passages(old), passages(job.open(result, old.name)))
    if old.format == "pdf":
        return by_passage(old.name, passages(old), passages(InputFile(result, InputOptions(format="text"))))
    old.look_ahead()
    encoding = "utf-8" if old.format in PRE_TOKENIZED else old.text.encoding
    new = InputFile(result, InputOptions(format="text", encoding=encoding))
    return unified(old.name, old.text.lines(lambda _: None), new.text.lines(lambda _: None))
