"""Reads the two plain formats: a post a line, and a token a line."""

from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_RECORD, RecordError
from lemmahunt.read.records import InputOptions, Record, Records, numbered_lines, spaced
from lemmahunt.read.tokenizer import MAX_SENTENCE


def read_text(text: DecodedText, options: InputOptions) -> Records:
    for number, line, fault in numbered_lines(text):
        yield fault or Record(number, line, None if line.isspace() else line.rstrip("\r\n"))


def read_tokens(text: DecodedText, options: InputOptions) -> Records:
    forms: list[str] = []
    first = size = 0

    def sentence(unfinished: bool = False) -> Record:
        joined, tokens = spaced(forms)
        forms.clear()
        return Record(first, "", joined, tokens=tokens, unfinished=unfinished)

    for number, line, fault in numbered_lines(text):
        form = line.rstrip("\r\n").partition("\t")[0]
        if fault:
            yield fault
        elif not line.strip(" \t\r\n"):
            if forms:
                yield sentence()
        elif not form:
            yield RecordError(text.name, number, "the first column, which holds the token, is empty", line)
        else:
            if forms and (len(forms) == MAX_SENTENCE or size > MAX_RECORD):
                yield sentence(unfinished=True)
            if not forms:
                first, size = number, 0
            forms.append(form)
            size += len(form)
    if forms:
        yield sentence()
