"""Literals: what a text quotes from a computer. Each is one token, and is never checked, corrected or hyphenated."""

import re

from lemmahunt.read.records import OBJECT

MASK = "\ud800"
"""Stands for each character of a token that no rule may cut. Clean text never holds it."""

_EXTENSIONS = (
    "7z|aac|apk|asc|avi|bak|bat|bib|bmp|bz2|cfg|cgi|cls|cmd|conf|conllu|cpp|crt|cs|css|csv|dat|db|deb|desktop|dll|dmg|dtd"
    "|eml|env|eps|epub|exe|flac|gz|heic|hpp|html?|ico|ics|img|ini|ipynb|iso|jar|java|jpeg|js|jsonl?|jsx|kt|lexc|lock|log"
    "|lua|m4a|md|mkv|mov|mp[34]|mpe?g|msi|od[gpst]|ogg|otf|pem|php|pkg|pptx?|properties|ps1|psd|pyc?|rar|rb|rpm|rs|rst"
    "|rtf|scss|service|sh|sql|sqlite|srt|sty|svg|sys|tar|tex|tgz|tiff?|tmp|toml|tsv|tsx?|ttf|vbs|vcf|vtt|wav|web[mp]|whl"
    "|config|go|local|pl|wm[av]|xhtml|xls[mx]?|xml|xs[dl]|xz|ya?ml|zip|zst"
)
_NAME = r"\.?[\w$%~+*-]++(?:\.[\w*-]++)*+"
_PLACES = (
    rf"(?:[A-Za-z]:|%\w++%|\\|\.\.?|{_NAME}(?=\\[\w-]++[\\.]\w))(?:\\{_NAME})++\\? | [A-Za-z]:\\",
    rf"(?:~|\.\.?|\$\w++|\$\{{\w++\}}|[A-Z]:)(?:/(?:{_NAME}|\.\.))++/? | (?:/{_NAME}){{2,}}+/?",
    r"/(?:bin|boot|dev|etc|home|lib|media|mnt|opt|proc|root|s?bin|srv|sys|tmp|usr|var)\b/?",
    rf"\.?[\w-]++/(?:{_NAME}/)*+(?:[\w*-]++\.)+(?i:{_EXTENSIONS}|[ch]|docx?|gif|jpg|pdf|png|txt)",
    rf"(?:bin|docs?|etc|home|lib|src|tmp|usr|var)(?:/{_NAME})++/?",
    rf"(?!www\.)\.?(?:[\w*-]++\.)+(?:{_EXTENSIONS}|{_EXTENSIONS.upper()}) | [a-z_][a-z\d_]++\.[ch]",
    rf"\.(?:{_EXTENSIONS}|docx?|gif|jpg|pdf|png|txt|git\w*+|[a-z]{{2,}}rc|htaccess|config|profile|ssh|venv)(?:\.[a-z]++)?",
    r"(?!(?i:https?|ftp|svn):)(?:[a-z][a-z\d+]{1,15}+://|mailto:)[\w~%+=&?@:/.\#-]*[\w/]",
    r"--(?=[a-z-]{4})[a-z]++(?:-[a-z]++)*+(?:=[\w./:-]*\w)? | [A-Za-z_][\w.]*+\(\)",
)
_PLACEHOLDERS = (
    r"%\(\w++\)[-#0+]?\d*+(?:\.\d++)?[a-z]",
    r"(?<![\d%])%(?:\d\$)?[-#0+]?\d*+(?:\.\d++)?l?[dfisux](?!\w) | %[A-Z_]{2,}+%",
    r"[%$\#]?\{\w[\w.:!,<>%-]{0,60}+\} | (?<![\w$])\$[A-Za-z_]\w++ | (?<![\w\\])\\[A-Za-z]{2,}+",
    r"\[\[\w[\w .-]{0,60}+\]\] | @@\w++@@",
    rf"{OBJECT}[\w{OBJECT}]*+",
)
_OVER_SPACES = (
    r"(?<![\w`])(?P<fence>`{1,3}+)[^`\s](?:[^`\r\n]{0,190}[^`\s])?(?P=fence)(?![\w`])",
    r"\{\{[^{}\r\n]{1,190}+\}\} | \{%[^{}%\r\n]{1,190}+%\} | <%[^%\r\n]{1,190}+%> | \$\([^()\r\n]{1,190}+\)",
    r"<(?P<element>code|kbd|samp|tt|var)(?:[ ][^<>\r\n]{0,100}+)?>[^<\r\n]{1,190}+</(?P=element)>",
    r"""<(?=[^<>]{0,300}?=["'])"""
    r"""[A-Za-z][\w:-]*+(?:[ ]++[\w:-]++=(?:"[^"<>\r\n]{0,300}+"|'[^'<>\r\n]{0,300}+'|[^\s<>"']{1,300}+))++[ ]?/?>""",
)
_EDGE = r"""(?<![^\s(\[<>"'„“‚‘»«›‹*=])"""
_IN_CHUNK = f"{_EDGE}(?:{'|'.join(_PLACES)})(?![\\w@/]|[.-]\\w) | {'|'.join(_PLACEHOLDERS)}"
_SIGNS = re.compile(rf"[/\\%${{{OBJECT}]|[.:]\w|--|\(\)|\[\[|@@")
_OPENERS = re.compile(r"[`{<]|\$\(")


def masked_over_spaces(text: str) -> str:
    """The text with `MASK` for each character of its code spans, template fields and tags with attributes."""
    return re.sub("|".join(_OVER_SPACES), masked, text, flags=re.VERBOSE) if _OPENERS.search(text) else text


def masked_in_chunk(chunk: str) -> str:
    """The same for file names, paths, options and placeholders, in a stretch without spaces."""
    return re.sub(_IN_CHUNK, masked, chunk, flags=re.VERBOSE) if _SIGNS.search(chunk) else chunk


def masked(match: re.Match[str]) -> str:
    return MASK * len(match[0])


def is_literal(form: str) -> bool:
    if not _SIGNS.search(form) and not _OPENERS.match(form):
        return False
    return not masked_in_chunk(masked_over_spaces(form)).strip(MASK)
