from pathlib import Path

import pytest

from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import passages
from lemmahunt.read.records import InputOptions


@pytest.fixture(scope="session")
def files():
    """Written by pandoc 2.17, LibreOffice 7.4 and pdfTeX from `brief.md`, `schmal.tex` and a small table."""
    return Path(__file__).with_name("files")


@pytest.fixture(scope="session")
def prose():
    """The passages of a document in memory, with … for what stands in a sentence but is no prose."""

    def read(content, name, **options):
        file = InputFile(content, InputOptions(**options), name=name, needs_field=False)
        return " ¶ ".join(passage.shown for passage in passages(file))

    return read
