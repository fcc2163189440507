"""Reads the vertical format of the Corpus Workbench: a token or a structure tag a line."""

import re

from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_DEPTH, MAX_RECORD, RecordError
from lemmahunt.read.markup import attributes, unescape
from lemmahunt.read.records import InputOptions, Record, Records, numbered_lines, spaced
from lemmahunt.read.tokenizer import MAX_SENTENCE

STRUCTURE = re.compile(r" *<(?:[?!].*|(/?)([^\W\d][\w:.-]*+)(?: [^\t]*?)?(/?))>\s*")
_SENTENCE_ENDS = (".", "!", "?")


def is_token(line: str) -> bool:
    return bool(line.strip(" \t\r\n")) and not STRUCTURE.fullmatch(line)


def read_vertical(text: DecodedText, options: InputOptions) -> Records:
    """A sentence is an `<s>` element. Outside one, it ends at any tag, blank line or full stop."""
    opened: dict[str, dict[str, str]] = {}
    lines: list[str] = []
    forms: list[str] = []
    glued: list[int] = []
    first = size = 0

    def sentence(unfinished: bool = False) -> Records:
        if forms:
            joined, tokens = spaced(forms, glued)
            meta = {f"{name}.{key}": value for name, given in opened.items() for key, value in given.items()}
            own_id = "" if "s" not in opened else opened["s"].pop("id", "")  # only for the first of several windows
            meta.pop("s.id", None)
            yield Record(first, "".join(lines), joined, own_id, meta, tokens=tokens, unfinished=unfinished)
            for held in (lines, forms, glued):
                held.clear()

    for number, line, fault in numbered_lines(text):
        tag = STRUCTURE.fullmatch(line)
        if fault or size > MAX_RECORD:
            yield from sentence()
        if fault:
            yield fault
        elif is_token(line):
            form = unescape(line.rstrip("\r\n").partition("\t")[0])
            if len(forms) == MAX_SENTENCE or not form:
                yield from sentence(unfinished=bool(form))
            if not form:
                yield RecordError(text.name, number, "the first column, which holds the token, is empty", line)
                continue
            if forms and "s" not in opened and forms[-1] in _SENTENCE_ENDS and form[0].isupper():
                yield from sentence()
            if not forms:
                first, size = number, 0
            forms.append(form)
            lines.append(line)
        elif forms and (tag and tag[2] == "g" or "s" in opened and not (tag and tag[2] in opened)):
            lines.append(line)
            if tag and tag[2] == "g":
                glued.append(len(forms))
        else:
            yield from sentence()
            yield Record(number, line)
            if tag and tag[2] and not tag[3]:
                opened.pop(tag[2], None)
                if not tag[1]:
                    opened[tag[2]] = attributes(line)
                if len(opened) > MAX_DEPTH:
                    raise RecordError(text.name, number, f"more than {MAX_DEPTH} structures are open")
        size += len(line)
    yield from sentence()
