"""Writes TEI: `<w>` and `<pc>` inside the markup that came in, or in a new document."""

import html
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate

from lemmahunt.annotation import Annotation, Token
from lemmahunt.read.markup import TAG, tag_name, without_attributes
from lemmahunt.read.records import Record, overlaps
from lemmahunt.write.style import Sentence, Style, meta_text

HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><fileDesc>
<titleStmt><title>Annotated text</title></titleStmt>
<publicationStmt><p>Unpublished.</p></publicationStmt>
<sourceDesc><p>Normalized, lemmatized and tagged with lemmahunt.</p></sourceDesc>
</fileDesc></teiHeader>
<text><body>
"""
TAIL = "</body></text>\n</TEI>\n"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MARKUP = re.compile(rf"({TAG}|<!--.*?-->|<\?.*?\?>)", re.DOTALL)
_DECLARED_ENCODING = re.compile(r"""\A\s*(<\?xml\s[^>]*?encoding\s*=\s*["'])(?!(?i:utf-8))[^"']*""")
_EDITORIAL = "abbr|add|am|c|choice|corr|damage|del|ex|expan|g|orig|redo|reg|restore|sic|subst|supplied|surplus|unclear"
_ANYWHERE = "anchor|app|cb|fw|gap|gb|hi|lb|lem|m|milestone|note|pb|q|rdg|seg|space"
_WITHIN = {"w": re.compile(f"{_EDITORIAL}|{_ANYWHERE}"), "pc": re.compile(_EDITORIAL)}
_WORD_TAG = re.compile(r"<(?:[^\s/>:]*:)?(?i:w|pc)[\s>]")


def write_tei(record: Record, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    if style.input_format == "xml":
        yield from _within_markup(record, sentences)
    elif record.text is not None:
        yield from _division(record, record.text, sentences, style)


def _division(record: Record, text: str, sentences: Iterable[Sentence], style: Style) -> Iterator[str]:
    meta = {**({"source_file": style.source} if style.source else {}), **record.meta}
    features = "".join(
        f"<f {_feature_name(meta_text(key))}><string>{_escaped(meta_text(value))}</string></f>"
        for key, value in meta.items()
    )
    yield f'<div n="{_escaped(meta_text(record.id))}">{f"<fs>{features}</fs>" if meta else ""}<p>'
    end = None
    for tokens, words in sentences:
        pieces: list[str] = []
        for token, word in zip(tokens, words, strict=True):
            space = end is not None and (token.start < end or any(map(str.isspace, text[end : token.start])))
            name = _element(word)
            pieces += " " if space else "", f"<{name}{_attributes(word)}>{_escaped(word.form)}</{name}>"
            end = token.end
        yield f"{pieces[0]}<s>{''.join(pieces[1:])}</s>"
    yield "</p></div>\n"


def _feature_name(key: str) -> str:
    """TEI asks for an XML name. A key that is none is kept in `n`."""
    name = re.sub(r"^(?![A-Za-z_À-ÖØ-öø-ÿ])|[^0-9A-Za-z_.À-ÖØ-öø-ÿ-]+", "_", key)
    return f'name="{name}"' if name == key else f'name="{name}" n="{_escaped(key)}"'


def _within_markup(record: Record, sentences: Iterable[Sentence]) -> Iterator[str]:
    raw, copied = record.raw, 0
    if record.text is None:
        yield _DECLARED_ENCODING.sub(r"\1UTF-8", raw)
        return
    given = {token.start for token in record.tokens}
    for sentence in sentences:
        pieces: list[str] = []
        for token, word in zip(*sentence, strict=True):
            start, end = record.raw_span(token.start, token.end)
            if token.start in given:
                *_, opening = (tag for tag in _MARKUP.finditer(raw, copied, start) if _WORD_TAG.match(tag[0]))
                kept = without_attributes(opening[0], {"norm", "lemma", "pos", "msd"})
                pieces += raw[copied : opening.start()], f"{kept}{_attributes(word)}>", raw[opening.end() : end]
            else:
                start, end, element = _wrapped(record, copied, token, word)
                pieces += raw[copied:start], element
            copied = end
        yield "".join(pieces)
    yield raw[copied:]


def _wrapped(record: Record, copied: int, token: Token, word: Annotation) -> tuple[int, int, str]:
    """A token's element, and the span that it replaces. Elements that begin or end inside the token are taken in
    if they reach no further than its edges and TEI allows them there; otherwise the token is cut into parts."""
    raw, name, (start, end) = record.raw, record.prefix + _element(word), record.raw_span(token.start, token.end)
    tag = f"<{name}{_attributes(word)}"
    pieces = _MARKUP.split(raw[start:end])
    if len(pieces) == 1:
        is_bare = overlaps(record.bare, token.start, token.end)
        return start, end, pieces[0] if is_bare else f"{tag}>{pieces[0]}</{name}>"
    unopened = unclosed = 0
    for markup in pieces[1::2]:
        if _depth_change(markup) < 0 and not unclosed:
            unopened += 1
        else:
            unclosed += _depth_change(markup)
    first, last = start, end
    while unopened and (place := raw.rfind("<", copied, first)) >= 0 and _depth_change(raw[place:first]) > 0:
        first, unopened = place, unopened - 1
    while unclosed and (after := _MARKUP.match(raw, last)) and _depth_change(after[0]) < 0:
        last, unclosed = after.end(), unclosed - 1
    tags = [markup for markup in _MARKUP.findall(raw, first, last) if not markup.startswith(("<!", "<?"))]
    allowed = _WITHIN[_element(word)]
    is_enclosed = all(overlaps(record.bare, place, place + 1) for place in range(token.start, token.end))
    if not (unopened or unclosed or is_enclosed) and all(allowed.fullmatch(tag_name(inner)[1]) for inner in tags):
        return first, last, f"{tag}>{raw[first:last]}</{name}>"
    starts = list(accumulate(map(len, pieces), initial=start))
    letters = (place for place in range(token.start, token.end) if not overlaps(record.bare, place, place + 1))
    holders = {bisect_right(starts, record.raw_span(place, place + 1)[0]) - 1 for place in letters}
    filled = [index for index in range(0, len(pieces), 2) if index in holders and pieces[index].strip()]
    for index in filled:
        part = "I" if index == filled[0] else "F" if index == filled[-1] else "M"
        pieces[index] = f'{tag if part == "I" else f"<{name}"} part="{part}">{pieces[index]}</{name}>'
    return start, end, "".join(pieces)


def _depth_change(markup: str) -> int:
    if not re.fullmatch(TAG, markup) or markup.endswith("/>"):
        return 0
    return -1 if markup.startswith("</") else 1


def _element(word: Annotation) -> str:
    return "pc" if word.upos == "PUNCT" else "w"


def _attributes(word: Annotation) -> str:
    features = f' msd="{_escaped(word.feats)}"' if word.feats else ""
    return f' norm="{_escaped(word.norm)}" lemma="{_escaped(word.lemma)}" pos="{_escaped(word.pos)}"{features}'


def _escaped(text: str) -> str:
    return text if text.isalnum() else _NOT_IN_XML.sub("\ufffd", html.escape(text, quote=False).replace('"', "&quot;"))
