"""Marks that typesetting, markup and wrong decoding leave in and around words."""

import re
import unicodedata

from lemmahunt.read.token_literals import masked

FILLER = "q"
"""Stands for a sign that counts as a letter."""
HYPHENS = "\u2010\u2011"
LINE_END_HYPHENS = "¬⸗"
OLD_LETTERS = str.maketrans({"\u0364": "\u0308"} | {sign: unicodedata.normalize("NFKC", sign) for sign in "ſﬀﬁﬂﬃﬄﬅﬆ"})
_LETTER = r"[^\W\d_²³¹⁰-⁹]"
_NEXT_BYTE = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]"
_GARBLED_LETTER = f"ÃƒÂ{_NEXT_BYTE}|Ãƒâ€{_NEXT_BYTE}|ÃƒÅ{_NEXT_BYTE}|[ÃÅ]{_NEXT_BYTE}|√[§∂ºüÑñú©®]|ï¿½"
_GARBLED_SIGN = f"â[€‚„\x80\x82]{_NEXT_BYTE}|Â[¡-¿]|ðŸ{_NEXT_BYTE}{{2}}"
GARBLED = re.compile(f"{_GARBLED_LETTER}|{_GARBLED_SIGN}")
"""UTF-8 that was read as Windows-1252, Latin-1 or Mac Roman."""

_SIGNS = re.compile("[_²³¹¬ÂÃÅâïð√\u2010\u2011⁰-⁹⸗\ufffd]")
_AS_LETTERS = re.compile(
    f"{_GARBLED_LETTER}|(?<={_LETTER})(?:â€™(?={_LETTER})|\ufffd++)|(?<!\ufffd)\ufffd++(?={_LETTER})"
)
_AS_HYPHEN = re.compile(f"[{HYPHENS}]|(?<={_LETTER}{{2}})[{LINE_END_HYPHENS}]")
# After a unit or a short number a raised number is a power, as in km².
_APART = re.compile(
    f'{_GARBLED_SIGN}|(?:(?<={_LETTER}{{3}})|(?<=[A-Z][A-Za-z])|(?<=\\d{{4}})|(?<=[.,;:!?)“”«"])|^)[²³¹⁰⁴-⁹]++'
)
_EMPHASIS = re.compile(r"(?<![\w@#/=])_{1,3}+(?=[^\W_][\w-])|(?<=[^\W_]{2})_{1,3}+(?![\w@/])")


def with_plain_marks(chunk: str) -> str:
    """A chunk of the same length, in which each mark looks like what it does: a letter, a hyphen or a token."""
    if not _SIGNS.search(chunk):
        return chunk
    chunk = _APART.sub(masked, _AS_HYPHEN.sub("-", _AS_LETTERS.sub(lambda match: FILLER * len(match[0]), chunk)))
    if "_" in chunk and not any(sign in chunk for sign in ("@", "#", "://", "www.")):
        chunk = _EMPHASIS.sub(masked, chunk)
    return chunk
