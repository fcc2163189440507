"""Analyses and normalizes files and folders, in one process, in several, or on a Dask cluster."""

from lemmahunt.corpus.files import Document, analyze_files, normalize_files, read_documents
from lemmahunt.corpus.job import Report, RunOptions
from lemmahunt.corpus.settings import Settings
from lemmahunt.read.records import InputOptions
from lemmahunt.write.style import Sentence

__all__ = [
    "Document",
    "InputOptions",
    "Report",
    "RunOptions",
    "Sentence",
    "Settings",
    "analyze_files",
    "normalize_files",
    "read_documents",
]
