"""Removes what saving and scraping add to a text, and remembers where each character came from."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import groupby

import regex

from lemmahunt.annotation import Token

# Latin letters and common punctuation need no cleaning, so most lines skip every step.
_SUSPECT = re.compile("[^\t\n\r -%'-~\xa0-\xac\xae-\u02ff\u2010-\u2027\u20ac]")
_ENTITY = regex.compile(r"&(?:amp;)*(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,31});")
_INVISIBLE = regex.compile(
    r"""\x1b\[[0-9;]{0,20}m                                  # terminal colour
    | [\p{Default_Ignorable_Code_Point}\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f]
    (?<! \p{ExtPict}[\ufe0e\ufe0f]                         # presentation of an emoji
       | (?:[ÃÂÅ]|â\x80?|â€)[\x80-\x9f]                     # a byte of UTF-8 that was read as a character
       | [0-9\#*]\ufe0f(?=\u20e3)                          # keycap
       | \p{ExtPict}[\ufe0f\p{EMod}]?\u200d(?=\p{ExtPict}) # joiner between emoji
       | \U0001f3f4[\U000e0020-\U000e007f]{1,8}            # flag of a region
    )""",
    regex.VERBOSE,
)
_SURROGATE = re.compile("[\ud800-\udfff]")
_COMPOSABLE = regex.compile(r"\S?[\p{M}\u1160-\u11ff\U00016d67\U00016d68]+|[^\x00-\u02ff]")
_MARK_PILE = regex.compile(r"\p{M}{32}")


class _Rewrite:
    """One substitution over a text, with the way back from new offsets to old ones."""

    def __init__(self, text: str, pattern: "regex.Pattern[str]", replace: Callable[["regex.Match[str]"], str]) -> None:
        self._starts: list[int] = []
        self._edits: list[tuple[int, int, int]] = []  # new end, old start, old end
        parts: list[str] = []
        copied = growth = 0
        for match in pattern.finditer(text):
            replacement = replace(match)
            if replacement != match[0]:
                start, end = match.span()
                self._starts.append(start + growth)
                growth += len(replacement) - (end - start)
                self._edits.append((end + growth, start, end))
                parts += text[copied:start], replacement
                copied = end
        self.text = "".join(parts) + text[copied:]

    def old_span(self, start: int, end: int) -> tuple[int, int]:
        """The shortest old stretch that gave the new one."""
        if index := bisect_right(self._starts, start):
            new_end, old_start, old_end = self._edits[index - 1]
            start = old_start if start < new_end else start + old_end - new_end
        if index := bisect_left(self._starts, end):
            new_end, _, old_end = self._edits[index - 1]
            end = old_end + max(end - new_end, 0)
        return start, end


class CleanText:
    """A text in NFC, with HTML entities resolved and without invisible characters."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._rewrites: list[_Rewrite] = []
        if not _SUSPECT.search(text):
            return
        self.text = _SURROGATE.sub("\ufffd", text)
        if "&" in text:
            self._apply(_ENTITY, _resolve)
        self._apply(_INVISIBLE, lambda _: "")
        if _MARK_PILE.search(self.text) or not unicodedata.is_normalized("NFC", self.text):
            self._apply(_COMPOSABLE, _compose)

    def _apply(self, pattern: "regex.Pattern[str]", replace: Callable[["regex.Match[str]"], str]) -> None:
        rewrite = _Rewrite(self.text, pattern, replace)
        if rewrite.text != self.text:
            self.text, rewrite.text = rewrite.text, ""  # only the offsets are needed from here on
            self._rewrites.insert(0, rewrite)

    def original_span(self, start: int, end: int) -> tuple[int, int]:
        for rewrite in self._rewrites:
            start, end = rewrite.old_span(start, end)
        return start, end

    def restore(self, sentences: list[list[Token]]) -> list[list[Token]]:
        """The sentences with offsets into the original text; the given lists are used up.

        Tokens that share an original character become one.
        """
        if not self._rewrites:
            return sentences
        restored: list[list[Token]] = []
        latest: list[Token] = []
        for sentence in sentences:
            tokens: list[Token] = []
            for form, start, end in sentence:
                start, end = self.original_span(start, end)
                if latest and start < latest[-1].end:
                    latest[-1] = Token(unicodedata.normalize("NFC", latest[-1].form + form), latest[-1].start, end)
                else:
                    tokens.append(Token(form, start, end))
                    latest = tokens
            sentence.clear()
            if tokens:
                restored.append(tokens)
        return restored


def clean_form(form: str) -> str:
    """The form in NFC, with HTML entities resolved and without invisible characters; empty if it has no others."""
    return CleanText(form).text if _SUSPECT.search(form) else form


def _resolve(match: "regex.Match[str]") -> str:
    import html.entities

    name = match[1]
    if name.startswith("#"):
        return html.unescape(f"&{name};")
    return html.entities.html5.get(f"{name};", f"&{name};")


def _compose(match: "regex.Match[str]") -> str:
    cluster = match[0]
    if _MARK_PILE.search(cluster):
        # Python puts marks in order in quadratic time, unless they are in order already.
        characters = "".join(unicodedata.normalize("NFD", character) for character in cluster)
        runs = groupby(characters, lambda character: unicodedata.combining(character) > 0)
        cluster = "".join("".join(sorted(run, key=unicodedata.combining)) for _, run in runs)
    return unicodedata.normalize("NFC", cluster)
