"""Remembers which files of an output folder are finished, so that a killed run can go on."""

import json
from pathlib import Path
from typing import Any

from lemmahunt.errors import InputError
from lemmahunt.write.files import open_output

NAME = ".lemmahunt-journal.jsonl"
VERSION = 1


def stamp(path: Path) -> list[int]:
    """What changes when a file does; nothing for a file that is not there."""
    if not path.exists():
        return []
    status = path.stat()
    return [status.st_size, status.st_mtime_ns]


def earlier_outputs(folder: Path) -> list[str]:
    """The files that runs into this folder have written, by their paths below it."""
    lines = (folder / NAME).read_bytes().splitlines() if (folder / NAME).is_file() else []
    return [name for line in lines if isinstance(name := _parsed(line).get("output"), str)]


class Journal:
    """A line of options, then a line for each finished file.

    The outputs of runs with other options stay listed without a stamp, so that they are never taken for inputs.
    """

    def __init__(self, folder: Path, options: dict[str, Any], resume: bool) -> None:
        self._folder, self._path = folder, folder / NAME
        self._head = json.loads(json.dumps({"version": VERSION, "options": options}, default=str))
        self._finished = self._load() if resume and self._path.exists() else {}
        self._begun = False

    def is_finished(self, source: Path, target: Path) -> bool:
        entry = self._finished.get(self._key(target))
        return bool(entry and target.is_file() and entry == self._entry(stamp(source), target))

    def add(self, source_stamp: list[int], target: Path) -> None:
        if not self._begun:  # only now, so that a run that fails at once leaves the old journal
            older = {name: {"output": name} for name in earlier_outputs(self._folder)}
            with open_output(self._path) as stream:
                stream.writelines(json.dumps(line) + "\n" for line in [self._head, *(older | self._finished).values()])
            self._begun = True
        with self._path.open("a", encoding="utf-8") as stream:
            stream.write(json.dumps(self._entry(source_stamp, target)) + "\n")

    def _key(self, target: Path) -> str:
        return target.relative_to(self._folder).as_posix()

    def _entry(self, source_stamp: list[int], target: Path) -> dict[str, Any]:
        return {"output": self._key(target), "input": source_stamp, "size": target.stat().st_size}

    def _load(self) -> dict[str, Any]:
        head, *entries = [_parsed(line) for line in self._path.read_bytes().splitlines()] or [{}]
        if head.get("version") != VERSION or not isinstance(before := head.get("options"), dict):
            raise InputError(f"{self._path} is damaged or of another version; drop --resume to start again")
        if changed := [name for name, value in self._head["options"].items() if before.get(name) != value]:
            raise InputError(
                f"the run in {self._folder} had another {' and '.join(changed).replace('_', ' ')}; "
                "repeat its options, or drop --resume to start again"
            )
        return {entry["output"]: entry for entry in entries if isinstance(entry.get("output"), str)}


def _parsed(line: bytes) -> dict[str, Any]:
    """A kill may have cut the last line short."""
    try:
        value = json.loads(line)
    except ValueError:
        return {}
    return value if isinstance(value, dict) else {}
