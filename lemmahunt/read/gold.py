"""Reads labelled text: CoNLL-U, or a token a line with tab-separated labels, with or without structure tags."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from lemmahunt.errors import InputError
from lemmahunt.read import conllu
from lemmahunt.read.columns import InputRow, read_rows
from lemmahunt.read.markup import unescape
from lemmahunt.read.vertical import STRUCTURE

UNLABELLED = "_"
_SENTENCE_TAGS = ("s", "p", "posting", "text", "doc")
_DOCUMENT_TAGS = ("text", "doc")
_WORD_ID = re.compile(r"[0-9]{1,9}(?:([-.])([0-9]{1,9}))?")


class GoldToken(NamedTuple):
    """A token and its labels; `None` where the file has none."""

    form: str
    norm: str | None = None
    """Empty for a token that is merged with the one before it."""
    lemma: str | None = None
    pos: str | None = None
    upos: str | None = None
    feats: str | None = None


class GoldSentence(NamedTuple):
    tokens: list[GoldToken]
    document: int
    """Counts the `<text>` tags or `# newdoc` comments so far."""


def parse_columns(text: str) -> list[str]:
    """The names in a list such as `form,pos,_,lemma`."""
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name != UNLABELLED and (name not in GoldToken._fields or names.count(name) > 1):
            raise InputError(f"the column '{name}' is named twice, or is none of {', '.join(GoldToken._fields)} and _")
    if "form" not in names:
        raise InputError("one of the columns must be 'form'")
    return names


def read_gold(
    path: Path | None, columns: Sequence[str] | None = None, encoding: str | None = None
) -> Iterator[GoldSentence]:
    """The sentences of a file, or of standard input for `None`.

    Without `columns`, a header may name them. Else the file is CoNLL-U, or has the columns of `analyze`,
    of which the first two are enough.
    """
    rows = read_rows(path, encoding=encoding)
    head: list[InputRow] = []
    for row in rows:
        head.append(row)
        if any(row.fields[1:]):
            break
    else:
        if text := next((row for row in head if row.fields), None):
            raise text.fault("expected a token and its labels, separated by tabs")
        return
    names = [field.lower() for field in _unquoted(head[-1].fields)]
    if "form" in names and len(set(names) & set(GoldToken._fields)) > 1:
        head, columns = [], columns or names
    elif not columns and len(names) >= 10 and _WORD_ID.fullmatch(names[0]):
        yield from _read_conllu(chain(head, rows))
        return
    is_vertical = any(_structure(row) for row in head)
    if is_vertical and not columns:
        raise head[-1].fault("name the columns of a vertical file, as in --columns form,pos,lemma")
    default = ("form", "norm", "lemma", "pos", "feats")[: len(names)]
    yield from _read_columns(chain(head, rows), columns or default, is_vertical)


def _structure(row: InputRow) -> re.Match[str] | None:
    return STRUCTURE.fullmatch(row.fields[0]) if row.fields and not any(row.fields[1:]) else None


def _read_columns(rows: Iterator[InputRow], columns: Sequence[str], is_vertical: bool) -> Iterator[GoldSentence]:
    places = {name: place for place, name in enumerate(columns) if name in GoldToken._fields}
    # Editors strip the tab before the empty norm of a merged token.
    least = max((place for name, place in places.items() if name != "norm" or len(columns) > 2), default=0) + 1
    tokens: list[GoldToken] = []
    document = 0
    for row in rows:
        tag = _structure(row) if is_vertical else None
        if tag or not row.fields:
            if tokens and (not tag or tag[2] in _SENTENCE_TAGS):
                yield GoldSentence(tokens, document)
                tokens = []
            document += bool(tag and tag[2] in _DOCUMENT_TAGS and not tag[1])
            continue
        if len(row.fields) < least:
            raise row.fault(f"expected {least} tab-separated columns, found {len(row.fields)}")
        if len(columns) > 2 and not any(row.fields[1:]):
            raise row.fault("the line has no labels; remove it if it is a title, or write _ for each label")
        fields = [*(map(unescape, row.fields) if is_vertical else _unquoted(row.fields)), ""]
        if not (form := fields[places["form"]]):
            raise row.fault("the token is empty")
        labels = {name: _label(fields[place], form) for name, place in places.items() if name != "form"}
        if "norm" in places and not fields[places["norm"]]:
            labels["norm"] = ""
        tokens.append(GoldToken(form, **labels))
    if tokens:
        yield GoldSentence(tokens, document)


def _unquoted(fields: list[str]) -> list[str]:
    """Some spreadsheets quote every field."""
    is_quoted = all(len(field) > 2 and field[0] == '"' == field[-1] for field in fields)
    return [field[1:-1] for field in fields] if is_quoted else fields


def _label(field: str, form: str) -> str | None:
    return None if not field or field == UNLABELLED != form else field


def _read_conllu(rows: Iterator[InputRow]) -> Iterator[GoldSentence]:
    """Tokens are those of the text: a multiword token is one, and has the lemma of its first word."""
    tokens: list[GoldToken] = []
    document = covered = 0
    lacks_lemma = False
    for row in rows:
        if not row.fields:
            if tokens:
                yield GoldSentence(tokens, document)
            tokens, covered, lacks_lemma = [], 0, False
        elif row.fields[0].startswith("#"):
            document += row.fields[0][1:].lstrip().startswith("newdoc")
        elif len(row.fields) < 10 or not (word := _WORD_ID.fullmatch(row.fields[0])) or not row.fields[conllu.FORM]:
            raise row.fault("expected a word id, a form and 8 more tab-separated columns, as in CoNLL-U")
        elif word[1] == "-":
            tokens.append(_conllu_token(row.fields))
            covered, lacks_lemma = int(word[2]), True
        elif word[1] != ".":
            if int(word[0]) > covered:
                tokens.append(_conllu_token(row.fields))
            elif lacks_lemma:
                tokens[-1], lacks_lemma = tokens[-1]._replace(lemma=_conllu_token(row.fields).lemma), False
    if tokens:
        yield GoldSentence(tokens, document)


def _conllu_token(fields: list[str]) -> GoldToken:
    form = fields[conllu.FORM]
    misc = dict(item.partition("=")[::2] for item in fields[conllu.MISC].split("|"))
    lemma = _label(fields[conllu.LEMMA], form)
    pos, upos, feats = (_label(fields[column], "") for column in (conllu.XPOS, conllu.UPOS, conllu.FEATS))
    return GoldToken(form, misc.get("CorrectForm", form), lemma, pos, upos, feats)
