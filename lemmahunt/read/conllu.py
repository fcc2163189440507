"""Reads CoNLL-U. The tokens are the syntactic words; the words of a multiword token share its offsets."""

import re

from lemmahunt.annotation import Token
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_RECORD, RecordError
from lemmahunt.read.records import InputOptions, Record, Records, numbered_lines

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_LINE_END = re.compile(r"\r\n?|\n")


def split_lines(raw: str) -> list[str]:
    """The lines of a record. `str.splitlines` would also cut at characters that a form may hold."""
    return _LINE_END.split(raw.rstrip("\r\n"))


def columns(line: str) -> list[str]:
    """The trimmed columns of a row, without the empty ones that a spreadsheet adds."""
    return [column.strip(" ") for column in line.rstrip("\t ").split("\t")]


def read_conllu(text: DecodedText, options: InputOptions) -> Records:
    lines: list[str] = []
    first = size = 0
    broken: RecordError | None = None

    def sentence() -> Record | RecordError:
        raw = "".join(lines)
        try:
            if broken:
                raise broken
            return _parse(raw, text.name, first)
        except RecordError as fault:
            return RecordError(fault.source, fault.line, fault.problem, raw)

    for number, line, fault in numbered_lines(text):
        if not fault and line.isspace():
            if size:
                yield sentence()
                lines, size, broken = [], 0, None
            yield Record(number, line)
            continue
        if not size:
            first = number
        size += len(line) or 1
        broken = broken or fault
        if size <= MAX_RECORD:
            lines.append(line)
        elif not broken:
            broken = RecordError(text.name, first, f"the sentence is longer than {MAX_RECORD:,} characters")
    if size:
        yield sentence()


def _parse(raw: str, name: str, first: int) -> Record:
    comments: dict[str, list[str]] = {}
    tokens: list[Token] = []
    pieces: list[str] = []
    start = end = covered = 0  # the span of the latest surface token, and the last word that it holds
    space = ""
    for number, line in enumerate(split_lines(raw), first):
        if line.startswith("#"):
            key, _, value = (part.strip() for part in line[1:].partition("="))
            comments.setdefault(key, []).append(value)
            continue
        row = columns(line)
        if len(row) != 10:
            raise RecordError(name, number, f"CoNLL-U has 10 tab-separated columns, this line has {len(row)}")
        if not (place := _ID.fullmatch(row[ID])):
            raise RecordError(name, number, f"{row[ID][:20]!r} is not a CoNLL-U word id")
        if place[2] == ".":
            continue
        if int(place[1]) != len(tokens) + 1:
            raise RecordError(name, number, f"expected word {len(tokens) + 1}, found {row[ID]}")
        if not row[FORM].strip():
            raise RecordError(name, number, "the FORM column is empty")
        if len(tokens) >= covered:
            covered = int(place[3] or place[1])
            start = end + len(space)
            end = start + len(row[FORM])
            pieces += space, row[FORM]
            space = "" if "SpaceAfter=No" in row[MISC].split("|") else " "
        if not place[2]:
            tokens.append(Token(row[FORM], start, end))
    if covered > len(tokens):
        raise RecordError(name, number, f"the sentence ends before word {covered} of its multiword token")
    if not tokens:
        return Record(first, raw)
    meta = {key: "\n".join(values) for key, values in comments.items() if key != "text"}
    return Record(first, raw, "".join(pieces), meta.pop("sent_id", ""), meta, tokens=tokens)
