"""Writes the vertical format of the Corpus Workbench."""

import html
import re
import unicodedata
from collections.abc import Iterable, Iterator

from lemmahunt.read.conllu import split_lines
from lemmahunt.read.records import Record
from lemmahunt.read.vertical import is_token
from lemmahunt.write.style import Sentence, Style, meta_text
from lemmahunt.write.tabular import rows


def write_vertical(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    if style.input_format == "vertical":
        added = (row.partition("\t")[2] for sentence in sentences for row in rows(record, sentence, style.extra))
        yield from _extended(record, added)
    elif record.text is not None:
        is_sentence = style.input_format in ("tokens", "conllu")
        yield f"<{'s' if is_sentence else 'text'}{attributes(record, style)}>\n"
        for sentence in sentences:
            lines = html.escape("\n".join(rows(record, sentence, style.extra)), quote=False)
            yield f"{lines}\n" if is_sentence else f"<s>\n{lines}\n</s>\n"
        yield "</s>\n" if is_sentence else "</text>\n"


def write_with_norms(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    """The vertical file that came in, with the norm as a last column."""
    return _extended(record, (word.norm or "_" for sentence in sentences for word in sentence.annotations))


def _extended(record: Record, added: Iterator[str]) -> Iterator[str]:
    for line in split_lines(record.raw) if record.raw else ():
        if record.tokens and is_token(line):
            yield f"{line}\t{html.escape(next(added), quote=False)}\n"
        else:
            yield f"{line.strip()}\n"


def attributes(record: Record, style: Style) -> str:
    """The Workbench allows only lower-case ASCII names."""
    named = {"id": record.id, **({"source_file": style.source} if style.source else {})}
    for key, value in record.meta.items():
        plain = unicodedata.normalize("NFKD", key.casefold()).encode("ascii", "ignore").decode()
        name = re.sub(r"^(?![a-z])|[^a-z0-9]+", "_", plain)
        named[f"{name}_{len(named)}" if name in named else name] = value
    return "".join(f' {name}="{_quoted(meta_text(value))}"' for name, value in named.items())


def _quoted(value: str) -> str:
    return html.escape(value, quote=False).replace('"', "&quot;")
