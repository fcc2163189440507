"""Makes lines of words from the glyphs that PDFium finds on a page."""

import ctypes
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from statistics import median_low
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

_HYPHEN_MARKS = "\x02\ufffe"
"""PDFium has one of these in place of a hyphen at the end of a line, and then no line end."""
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
_TEX_PLACES = dict(zip(range(0x1B, 0x20), ["ff", "fi", "fl", "ffi", "ffl"], strict=True))
_TEX_PLACES |= dict(zip([0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16], "“”„«»–—", strict=True))
"""TeX's bitmap fonts name no characters, so these come by their places in its encoding."""
_PLAIN = dict.fromkeys([*range(32), 0xFFFF], "\ufffd") | _LIGATURES | _TEX_PLACES | {2: "-", 0xFFFE: "-"}
_TEX_SHARP_S = re.compile("(?<=[aeiouäöü])ÿ")
_ACCENTS = dict(zip("¨´`ˆ˜", "\u0308\u0301\u0300\u0302\u0303", strict=True))
_RAISED = dict(zip("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹", strict=True))
_MONOSPACED = re.compile(rb"(?i)mono(?!type)|courier|consol|menlo|cmtt|sftt|typewriter")
_NARROWEST_SPACE, _RAISED_BY, _NEXT_LINE = 0.13, 0.2, 0.65
"""In heights of a glyph."""


class PdfLine(NamedTuple):
    text: str
    code: list[tuple[int, int]]
    """The words in a typewriter font."""
    right: float
    baseline: float
    size: float
    page: int = 0
    number: int = 0


class _Glyph(NamedTuple):
    text: str
    place: int
    before: str
    """The white space that PDFium has before it."""
    left: float
    right: float
    baseline: float
    size: float


def lines_of(layer: Any) -> Iterator[PdfLine]:
    """`layer` is the raw handle of a text page. PDFium also ends a line at a raised or lowered glyph."""
    held: list[_Glyph] = []
    for glyph in _with_accents(list(_glyphs(layer))):
        if held and ("\n" in glyph.before or held[-1].text in _HYPHEN_MARKS) and _is_elsewhere(glyph, held[-1]):
            yield _line(held, layer)
            held = []
        held.append(glyph)
    if held:
        yield _line(held, layer)


def _glyphs(layer: Any) -> Iterator[_Glyph]:
    box, x, y, space = pdfium.FS_RECTF(), ctypes.c_double(), ctypes.c_double(), ""
    for place in range(pdfium.FPDFText_CountChars(layer)):
        letter = chr(min(pdfium.FPDFText_GetUnicode(layer, place), 0x10FFFF))
        if letter.isspace() and not "\x1c" <= letter <= "\x1f":
            space += letter
            continue
        pdfium.FPDFText_GetLooseCharBox(layer, place, box)
        pdfium.FPDFText_GetCharOrigin(layer, place, x, y)
        yield _Glyph(letter, place, space, box.left, box.right, y.value, box.top - box.bottom)
        space = ""


def _with_accents(glyphs: list[_Glyph]) -> list[_Glyph]:
    """TeX's older fonts set an accent as a glyph of its own, which may come anywhere in its line."""
    accents = [index for index, glyph in enumerate(glyphs) if glyph.text in _ACCENTS]
    vowels: dict[tuple[int, int], list[int]] = defaultdict(list)
    for index, glyph in enumerate(glyphs) if accents else ():
        if glyph.text in "AEIOUaeinouı":
            vowels[_square(glyph)].append(index)
    used = set()
    for index in accents:
        accent = glyphs[index]
        (column, row), middle = _square(accent), (accent.left + accent.right) / 2
        for other in (n for x in (-1, 0, 1) for y in (-1, 0, 1) for n in vowels[column + x, row + y][:20]):
            letter = glyphs[other]
            if letter.left < middle < letter.right and abs(accent.baseline - letter.baseline) < 0.45 * letter.size:
                composed = unicodedata.normalize("NFC", letter.text.replace("ı", "i") + _ACCENTS[accent.text])
                glyphs[other] = letter._replace(text=composed)
                used.add(index)
                break
    kept: list[_Glyph] = []
    for index, glyph in enumerate(glyphs):
        if index - 1 in used or glyph.text > "~" and used:  # the spaces that PDFium has guessed here are no guide
            is_apart = kept and abs(glyph.left - kept[-1].right) > _NARROWEST_SPACE * max(glyph.size, kept[-1].size)
            glyph = glyph._replace(before="\n" * bool(is_apart))
        kept += [glyph] * (index not in used)
    return kept


def _square(glyph: _Glyph) -> tuple[int, int]:
    return int(glyph.left // 20), int(glyph.baseline // 20)


def _is_elsewhere(glyph: _Glyph, last: _Glyph) -> bool:
    size = max(glyph.size, last.size)
    return abs(glyph.baseline - last.baseline) > _NEXT_LINE * size or glyph.right < last.left - size


def _line(glyphs: list[_Glyph], layer: Any) -> PdfLine:
    baseline = median_low(glyph.baseline for glyph in glyphs)
    size = sorted(glyph.size for glyph in glyphs)[3 * len(glyphs) // 4]
    words: list[list[_Glyph]] = []
    for glyph in glyphs:
        if glyph.text in _RAISED and glyph.baseline - baseline > _RAISED_BY * size:
            glyph = glyph._replace(text=_RAISED[glyph.text])
        is_shifted = words and "\n" in glyph.before and glyph.left - words[-1][-1].right < _NARROWEST_SPACE * size
        if not words or glyph.before and not is_shifted:
            words.append([])
        words[-1].append(glyph)
    text, code, font = [], [], ctypes.create_string_buffer(100)
    start = 0
    for word in words:
        letters = "".join(glyph.text for glyph in word).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        text.append(_TEX_SHARP_S.sub("ß", letters.translate(_PLAIN)))
        font.value = b""
        pdfium.FPDFText_GetFontInfo(layer, word[len(word) // 2].place, font, len(font), None)
        if _MONOSPACED.search(font.value):
            code.append((start, start + len(text[-1])))
        start += len(text[-1]) + 1
    return PdfLine(" ".join(text), code, glyphs[-1].right, baseline, size)
