"""How each format stores new text within a record."""

import html
import html.entities
import json
import re
import unicodedata

from lemmahunt.read import latex_commands
from lemmahunt.read.formats import OFFICE
from lemmahunt.read.prose import SOFT_HYPHEN
from lemmahunt.read.records import Record
from lemmahunt.read.spreadsheet import DELIMITERS
from lemmahunt.write.style import Style

_WITH_OWN_MARKUP = ("html", "markdown", "latex", "mixed", "srt", "vtt")
_TEX_ACCENTS = {mark: name for name, mark in latex_commands.ACCENTS.items()}
_TEX_LETTERS = {letter: name for name, letter in latex_commands.LETTERS.items()}
_TEXT_ELEMENT = re.compile(r"<(?:\w+:)?t>(?=\s|[^<]*\s(?:<|\Z))")


def stored(text: str, is_markup: bool, record: Record, place: int, style: Style) -> str | None:
    """The text as it must stand at this place of `record.raw`, or `None` if the file cannot hold it."""
    kind, encoding = style.input_format, style.encoding
    fits = _fits(text, encoding)
    if kind in ("jsonl", "json"):
        is_escaped = style.escapes or record.raw.isascii() and "\\u" in record.raw
        return json.dumps(text, ensure_ascii=is_escaped or not fits)[1:-1]
    if kind in ("csv", "tsv"):
        if record.raw[: record.raw_span(0, 0)[0]].endswith('"'):
            text = text.replace('"', '""')
        elif any(sign in text for sign in f'{DELIMITERS}"'):
            return None
    elif is_markup and kind in _WITH_OWN_MARKUP:
        pass
    elif kind == "latex":
        text = "".join(_in_tex(letter, style) for letter in text)
        # After \ss a letter would lengthen the command's name.
        return "{}" * bool(text[:1].isalpha() and re.search(r"\\\w+\Z", record.raw[max(place - 3, 0) : place])) + text
    elif kind in ("html", "markdown", "vtt"):
        text = html.escape(text, quote=False)
        text = re.sub(r"[\\`*_\[\]|]", r"\\\g<0>", text) if kind == "markdown" else text
        return "".join(letter if _is_plain(letter, style) else _entity(letter) for letter in text)
    elif kind == "xml" or kind in OFFICE:
        return _in_xml(html.unescape(text) if is_markup else text, record, style)
    return text if fits else None


def with_kept_spaces(raw: str) -> str:
    """Word and Excel drop the spaces at the edges of a text element that does not ask for them."""
    return _TEXT_ELEMENT.sub(lambda tag: f'{tag[0][:-1]} xml:space="preserve">', raw)


def _fits(text: str, encoding: str) -> bool:
    return text.encode(encoding, "ignore").decode(encoding) == text


def _is_plain(letter: str, style: Style) -> bool:
    return letter.isascii() or not style.escapes and _fits(letter, style.encoding)


def _entity(letter: str) -> str:
    return f"&{html.entities.codepoint2name.get(ord(letter), f'#{ord(letter)}')};"


def _in_tex(letter: str, style: Style) -> str:
    if letter in "#$%&_{}":
        return f"\\{letter}"
    if _is_plain(letter, style._replace(escapes=style.escapes and letter != SOFT_HYPHEN)):
        return letter
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if letter in _TEX_LETTERS:
        return f"\\{_TEX_LETTERS[letter]}{{}}"
    if len(marks) == 1 and (accent := _TEX_ACCENTS.get(marks[0])):
        return f"\\{accent}{{{base}}}" if accent.isalpha() else f"\\{accent}{base}"
    return "\\-" if letter == SOFT_HYPHEN else letter if _fits(letter, style.encoding) else f"\\symbol{{{ord(letter)}}}"


def _in_xml(text: str, record: Record, style: Style) -> str | None:
    escaped = html.escape(text, quote=False).encode(style.encoding, "xmlcharrefreplace").decode(style.encoding)
    if "<![CDATA[" in record.raw:  # where an escape is none
        return text if text == escaped and (style.input_format != "docx" or SOFT_HYPHEN not in text) else None
    if style.input_format == "docx" and SOFT_HYPHEN in text:  # Word would show the character as a hyphen
        w = record.prefix
        return escaped.replace(SOFT_HYPHEN, f'</{w}t><{w}softHyphen/><{w}t xml:space="preserve">')
    return escaped
