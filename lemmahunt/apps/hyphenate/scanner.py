"""Finds the words in a text, and passes over markup, maths and addresses."""

import html
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import regex

_BLOCK, _LARGEST_BLOCK = 1 << 16, 1 << 22
_RAW_ELEMENTS = "script|style|pre|code|kbd|samp|textarea|title|math|svg"
_RAW_ENVIRONMENTS = (
    "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|"
    "[vV]erbatim|lstlisting|minted|comment|tikzpicture|filecontents"
)
_NAMING_COMMANDS = (
    r"begin|end|label|\w*ref|\w*cite\w*|url|path|input|include\w*|usepackage|RequirePackage|documentclass|"
    r"bibliography\w*|addbibresource|bibitem|index|gls\w*|hyphenation|\w*pagestyle|pagenumbering|color|textcolor|"
    r"selectlanguage|foreignlanguage|[hv]space|texttt|lstinline|ensuremath|mbox|use\w+|\w*(?:setup|set)|geometry"
)
_DEFINING_COMMANDS = r"(?:re)?new\w+|providecommand|Declare\w+|set\w+|addto\w+|definecolor|discretionary"
_DEPTH = 6  # bounded, so that unclosed braces take linear time
_GROUP = r"\{(?:[^{}\\]++|\\.|" * _DEPTH + "(?!)" + r")*+\}" * _DEPTH
_OPTIONS = r"(?:\[[^\[\]]{0,1000}\])"
_PARAGRAPH = r"(?:[^$\\\n]|\\.|\n(?![ \t\r]*\n))"

# These may span paragraphs, and run to the end of the text if nothing closes them.
_OPEN_END = r"(?P<open>\Z)"
_HTML_BLOCKS = (
    rf"<!--.*?(?:-->|{_OPEN_END})",
    rf"<(?P<raw>(?i:{_RAW_ELEMENTS}))(?:\s[^<>]*)?(?<!/)>.*?(?:</(?i:(?P=raw))\s*>|{_OPEN_END})",
)
_TEX_BLOCKS = (
    rf"\\begin\{{(?P<environment>(?:{_RAW_ENVIRONMENTS})\*?)\}}.*?(?:\\end\{{(?P=environment)\}}|{_OPEN_END})",
    r"\\\[(?:(?!\\[\[\]]).)*+\\\]",
    r"\\\((?:(?!\\[()]).)*+\\\)",
    rf"\$\${_PARAGRAPH}++\$\$",
)
_TAGS = (r"""<[/!?]?[A-Za-z](?:"[^"]{0,100000}+"|'[^']{0,2000}+'|[^<>])*+>""", r"&#?\w+;")
_COMMANDS = (
    r"\\verb\*?(?P<fence>[^\w\s])[^\n]*?(?P=fence)",
    rf"\\begin\{{(?:tabular\w?|array|longtable|minipage|figure|table)\*?\}}(?:{_OPTIONS}|{_GROUP})*",
    rf"\\(?:{_DEFINING_COMMANDS})(?![A-Za-z])\*?(?:\\[A-Za-z@]+)?(?:{_OPTIONS}|{_GROUP})*",
    rf"\\(?:{_NAMING_COMMANDS})(?![A-Za-z])\*?{_OPTIONS}*{_GROUP}{_OPTIONS}?",
    r"\\[A-Za-z@]+(?:\[[^\[\]=]{0,200}=[^\[\]]{0,1000}\])?",
    r"\\[^\p{L}]",
)
_ADDRESSES = (
    r"(?<![\w+.-])(?:[A-Za-z][\w+.-]*+://|www\.|mailto:)[^\s<>{}]*",
    r"(?<![\w.+-])[\w.+-]++@[\w-]+(?:\.[\w-]+)*",
    r"(?<![\w.-])(?:[\w-]++\.)+[a-z][a-z0-9]{1,3}(?!\w)(?:/[^\s<>{}]*)?",  # hosts and files
    r"(?<![\w/.~])(?:~|\.\.?)?/[\w.-]+/[^\s<>{}]*",
    r"(?<![\w&])[@#]\w+",
)
_TEX_ONLY = (r"%[^\n]*", rf"\${_PARAGRAPH}++\$")
_MATHS_IN_PROSE = (r"\$(?!\s)[^$\n]++(?<!\s)\$(?!\d)",)

_LETTER = (
    r"\p{L}\p{M}*+|&[A-Za-z](?:uml|acute|grave|circ|tilde|cedil|zlig);|&#(?:2[0-5]\d|19\d|[xX][C-Fc-f][0-9A-Fa-f]);"
)
_TEX_LETTER = r"""\{\\["'`^][A-Za-z]\}|\\["'`^](?:[A-Za-z]|\{[A-Za-z]\})|\{\\ss\}|\\ss(?:\{\}|(?![A-Za-z]) ?)"""
_BABEL_LETTER = r'"[aouAOUs]'
_ACCENTS = {'"': "\u0308", "'": "\u0301", "`": "\u0300", "^": "\u0302"}
_BREAK = r'\u00ad|&shy;|&#173;|&#[xX][aA][dD];|\\-|\\discretionary(?:\{[^{}]*\}){3}|(?<=\p{L})"-(?=\p{L})'


class Word(NamedTuple):
    start: int
    end: int
    letters: list[str]
    """Each letter as it is written, such as `&auml;`."""
    plain: str
    """One character for each of them."""


@cache
def _patterns(style: str) -> tuple[regex.Pattern[str], regex.Pattern[str]]:
    is_tex = style == "tex"
    letter = "|".join([_LETTER, _TEX_LETTER, *[_BABEL_LETTER] * is_tex])
    word = rf"(?P<word>(?:{letter})(?:{letter}|(?P<broken>{_BREAK}))*+)"
    maths = _TEX_ONLY if is_tex else _MATHS_IN_PROSE
    parts = (*_ADDRESSES, word, *_HTML_BLOCKS, *_TEX_BLOCKS, *_TAGS, *_COMMANDS, *maths)
    return regex.compile("|".join(parts), regex.DOTALL), regex.compile(letter)


def words(text: str, style: str) -> Iterator[Word]:
    """The runs of letters, except those that the writer has given a break."""
    scanner, letter = _patterns(style)
    for found in scanner.finditer(text):
        if (word := found["word"]) and not found["broken"]:
            letters = list(word) if word.isalpha() else letter.findall(word)
            yield Word(*found.span(), letters, word if word.isalpha() else "".join(map(_plain, letters)))


def _plain(letter: str) -> str:
    if letter.startswith("&"):
        return html.unescape(letter)[0]
    if len(letter) > 1 and not letter[0].isalpha():
        sign, base = list(letter.strip("{}\\ ").replace("{", ""))
        letter = "ß" if base == "s" and sign in 's"' else base + _ACCENTS[sign]
    return unicodedata.normalize("NFC", letter)[0]


def blocks(lines: Iterable[str], style: str) -> Iterator[str]:
    """Runs of lines that can be scanned apart: each ends with a paragraph, outside any environment or comment."""
    held: list[str] = []
    size, wanted = 0, _BLOCK
    for line in lines:
        held.append(line)
        size += len(line)
        if size >= wanted and (not line.strip() or size >= 4 * wanted):
            block = "".join(held)
            if size < _LARGEST_BLOCK and any(
                found["open"] is not None for found in _patterns(style)[0].finditer(block)
            ):
                wanted = 2 * size
                continue
            yield block
            held, size, wanted = [], 0, _BLOCK
    yield "".join(held)
