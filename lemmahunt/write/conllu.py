"""Writes CoNLL-U. A colloquial contraction becomes a multiword token."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from lemmahunt.annotation import Annotation
from lemmahunt.read.conllu import DEPS, HEAD, ID, MISC, columns, split_lines
from lemmahunt.read.records import Record
from lemmahunt.read.tokenizer import clean_form
from lemmahunt.write.style import Sentence, Style, meta_text

_OWN_MARKS = ("CorrectForm=", "Confidence=", "FullLemma=", "Parts=", "Flags=")
_RESERVED = re.compile(r"text|sent_id|newdoc.*|newpar.*|global\..*")
_ESCAPES = str.maketrans({"\\": "\\\\", "|": "\\p"})


def write_conllu(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    if style.input_format == "conllu":
        for sentence in sentences:
            yield _updated(record, sentence)
        return
    name = meta_text(record.id).replace(" ", "_")
    text = record.text or ""
    for number, (tokens, words) in enumerate(sentences, 1):
        lines = []
        if record.tokens and style.input_format != "xml":
            lines += [f"# sent_id = {name}", *_comments(record, style)]
        else:
            lines += [f"# newdoc id = {name}", *_comments(record, style)] if number == 1 else []
            lines.append(f"# sent_id = {name}-{number}")
        ends = [*(token.start for token in tokens[1:]), tokens[-1].end + 1]
        glued = [
            token.end < len(text) and not any(map(str.isspace, text[token.end : end]))
            for token, end in zip(tokens, ends, strict=True)
        ]
        surface = "".join(_cell(word.form) + ("" if tight else " ") for word, tight in zip(words, glued, strict=True))
        lines.append(f"# text = {surface.rstrip()}")
        count = 0
        for word, tight in zip(words, glued, strict=True):
            lines += map("\t".join, _rows(count + 1, word, ["SpaceAfter=No"] if tight else []))
            count += len(word.words) if len(word.words) > 1 else 1
        yield _composed(lines)


def write_corrected(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    """The CoNLL-U that came in, with `CorrectForm` on each faulty word and no other change."""
    words = (word for sentence in sentences for word in sentence.annotations)
    for line in re.split(r"(?<=\n)|(?<=\r)(?!\n)", record.raw):
        row = columns(line.rstrip("\r\n"))
        if record.tokens and row[ID].isdecimal() and (word := next(words)).norm != word.form:
            kept = [mark for mark in row[MISC].split("|") if mark != "_" and not mark.startswith("CorrectForm=")]
            row[MISC] = "|".join([*kept, f"CorrectForm={_mark(word.norm)}"])
            line = "\t".join(row) + line[len(line.rstrip("\r\n")) :]
        yield line


def _updated(record: Record, sentence: Sentence) -> str:
    """The sentence that came in, with new lemmas, tags and features. Word ids stay if anything refers to them."""
    given = split_lines(record.raw)
    lines = [line.rstrip() for line in given if line.startswith("#")]
    table = [[cell or "_" for cell in columns(line)] for line in given if not line.startswith("#")]
    may_renumber = all(row[HEAD] == row[DEPS] == "_" and "." not in row[ID] for row in table)
    words = iter(sentence.annotations)
    added = covered = 0
    for row in table:
        kept = [mark for mark in row[MISC].split("|") if mark != "_"]
        if "-" in row[ID]:
            first, covered = map(int, row[ID].split("-"))
            row[ID] = f"{first + added}-{covered + added}"
        if not row[ID].isdecimal():
            lines.append("\t".join(row))
            continue
        word = next(words)
        if not may_renumber or int(row[ID]) <= covered:
            word = word._replace(words=())
        new = _rows(int(row[ID]) + added, word, [mark for mark in kept if not mark.startswith(_OWN_MARKS)])
        if len(new) == 1:
            new[0][HEAD : DEPS + 1] = row[HEAD : DEPS + 1]
        else:
            added += len(new) - 2
        lines += map("\t".join, new)
    return _composed(lines)


def _rows(number: int, word: Annotation, kept: list[str]) -> list[list[str]]:
    marks = [f"CorrectForm={_mark(word.norm)}"] if word.norm != word.form else []
    if word.confidence < 1:
        marks.append(f"Confidence={word.confidence:.3f}")
    for key, value in ("FullLemma", word.full_lemma), ("Parts", "+".join(word.parts)), ("Flags", ",".join(word.flags)):
        if value:
            marks.append(f"{key}={_mark(value)}")
    misc = "|".join(marks + kept) or "_"
    if len(word.words) < 2:
        tags = [word.upos or "_", word.pos or "_", word.feats or "_"]
        return [[str(number), _cell(word.form), _cell(word.lemma), *tags, "_", "_", "_", misc]]
    rows = [[f"{number}-{number + len(word.words) - 1}", _cell(word.form), *"_______", misc]]
    mark = f"Flags={','.join(word.flags)}" if word.flags else "_"
    for place, part in enumerate(word.words, number):
        tags = [part.upos or "_", part.pos or "_", part.feats or "_"]
        rows.append([str(place), _cell(part.norm), _cell(part.lemma), *tags, "_", "_", "_", mark])
    return rows


def _comments(record: Record, style: Style) -> Iterator[str]:
    if style.source:
        yield f"# source_file = {meta_text(style.source)}"
    for name, value in record.meta.items():
        key = meta_text(name.replace("=", " ")).replace(" ", "_") or "_"
        yield f"# {'meta::' if _RESERVED.fullmatch(key) else ''}{key} = {meta_text(value)}".rstrip()


def _cell(text: str) -> str:
    """CoNLL-U allows no empty cell, and no white space but single inner spaces."""
    return text if text.isalnum() else " ".join((clean_form(text) or text).split()) or "_"


def _mark(value: str) -> str:
    return _cell(value).translate(_ESCAPES)


def _composed(lines: list[str]) -> str:
    """UD asks for NFC, and forbids the character that stands for a lost one."""
    return unicodedata.normalize("NFC", "\n".join(lines)).replace("\ufffd", "?") + "\n\n"
