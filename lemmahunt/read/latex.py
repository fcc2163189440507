"""Reads the prose of LaTeX.

Sources are full of unbalanced definitions and of verbatim text, on which a parser that builds a tree loses the rest of
the file. This scanner only follows groups, and knows from `latex_commands` which arguments are prose.
"""

import re
import unicodedata
from typing import NamedTuple

from lemmahunt.read import latex_commands as known
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.prose import SOFT_HYPHEN, Prose
from lemmahunt.read.records import ReaderOptions, Records

_BLANK_LINE = r"(?:\r\n?+|\n)[ \t]*+[\r\n]"
_ACCENT = r"""\\(?:["'`^~=.][ ]?|[cvuHkr](?:[ ]|(?=\{)))(?:[A-Za-z]|\{(?:[A-Za-z]|\\i)\}|\\i\b[ ]?)"""
_LETTER = rf"\\(?:{'|'.join(known.LETTERS)})(?![A-Za-z@])"
COMMAND = rf"""
      (?P<letter>\{{(?:{_ACCENT}|{_LETTER})\}}|{_ACCENT}|{_LETTER}(?:\{{\}}|[ ]*+))
    | (?P<maths>\\\[(?:(?!\\[\[\]]).)*+\\\] | \\\((?:(?!\\[()]).)*+\\\) | \$\$(?:(?!{_BLANK_LINE})[^$\\]|\\.)++\$\$)
    | (?P<verbatim>\\(?:verb\*?|(?:lstinline|mintinline)(?:\[[^\]\n]{{0,200}}\])?(?:\{{\w+\}}(?=[^\w\s.,;:!?)}}]))?)
        (?:\{{[^\n}}]{{0,2000}}+\}}|(?P<fence>[^\w\s])[^\n]{{0,2000}}?(?P=fence)))
    | (?P<discretionary>\\discretionary(?:\{{[^{{}}]*+\}}){{2}}\{{(?P<unbroken>[^{{}}]*+)\}})
    | \\(?P<edge>begin|end)[ ]*\{{(?P<environment>[\w*@]++)\}}
    | \\(?P<command>[A-Za-z@]++)\*?
    | (?P<newline>\\\\\*?(?:\[[^\]\n]{{0,30}}\])?) | \\(?P<sign>[^\w\r\n]|_) | (?P<brace>[{{}}])
"""
"""What is TeX wherever it stands."""
SPECIAL = re.compile(
    rf"""{COMMAND} | (?P<formula>\$(?:(?!{_BLANK_LINE})[^$\\]|\\.)++\$)
    | (?P<comment>%[^\r\n]*+(?:(?!{_BLANK_LINE})(?:\r\n?|\n)[ \t]*+)?) | (?P<paragraph>{_BLANK_LINE}\s*+|&)
    | (?P<shorthand>"[aouAOUsz`'<>=~|"-]) | (?P<ligature>---?|``?|''|~) | (?P<bracket>\])""",
    re.VERBOSE | re.DOTALL,
)
_LIGATURES = {"--": "–", "---": "—", "`": "‘", "``": "“", "''": "”", "~": "\u00a0"}
_BEFORE_ARGUMENT = re.compile(r"(?:<[\d+,.-]{1,20}>)?[ \t]*+(?:(?:%[^\r\n]*+)?(?:\r\n?|\n)[ \t]*+)?")
_OPTIONAL = re.compile(r"\[(?:[^\[\]{}]|\{(?:[^{}]|\{[^{}]{0,300}+\}){0,300}+\}){0,1000}+\]")
_BARE_ARGUMENT = re.compile(r"=?\\[A-Za-z@]++|[\w./-]++")
_DEFINITION = re.compile(r"[^{\r\n]{0,200}+(?=\{)")
_LENGTH = re.compile(r"(?:[ =]*+(?:plus|minus)?[ ]?-?[\d.,]++[ ]?(?:[bs]p|p[ct]|[cm]m|e[mx]|in|fill*)\b)*+")
_LIKE_PROSE = re.compile(r"\{(?=[^{}=]{0,200}?[^\W\d_]{2}[,.]?\s++[^\W\d_]{2})(?![a-z-]++,)(?![^{}]{0,200}?=)")
_MACRO = re.compile(r"\\(?:re)?newcommand\*?\{?\\(\w++)\}?\[1\]\{(?:\\\w++(?:\{\w++\})?\{){0,3}?\\(\w++)\{#1\}")
_NOT_PROSE = re.compile(rf"(?:{known.NOT_PROSE})\*?")
_IN_GROUP = {
    "m": re.compile(r"\\.|%[^\r\n]*+|[{}]", re.DOTALL),
    "u": re.compile(r"\\.|[{}]", re.DOTALL),
}
_TO_BLANK_LINE = {kind: re.compile(f"{marks.pattern}|{_BLANK_LINE}", re.DOTALL) for kind, marks in _IN_GROUP.items()}
_CLOSED_BY = {"}": ("{", "t", "b", "p", "n", "?"), "]": ("O",)}
_START_OF_TEXT = re.compile(r"(?<![^\r\n])[^%\r\n]{0,200}?\\begin\{document\}")


class _Group(NamedTuple):
    kind: str
    """The letter of the argument that it is, `{` for a plain group, or the name of an environment."""
    rest: str
    """The signature of the arguments after it."""
    was_read: bool
    was_foreign: bool
    sentence_is_open: bool = False


class LatexScanner:
    def __init__(
        self, prose: Prose, options: ReaderOptions, has_shorthands: bool = True, fragment: bool = False
    ) -> None:
        self._prose, self._source, self._options = prose, prose.source, options
        self._has_shorthands = has_shorthands
        self._groups: list[_Group] = []
        self._in_body, self._is_foreign = fragment or not _START_OF_TEXT.search(self._source), False
        self._tables = 0
        self._has_open_group = False
        self._own = {name: "t" for name, inner in _MACRO.findall(self._source) if known.COMMANDS.get(inner) == "t"}
        self.is_unfinished = False
        """Whether the source ends in an environment that is no prose."""

    @property
    def is_read(self) -> bool:
        return self._in_body and not self._is_foreign

    @property
    def is_in_command(self) -> bool:
        return bool(self._groups)

    def scan(self) -> None:
        place = 0
        while match := SPECIAL.search(self._source, place):
            self.text(place, match.start())
            place = self.special(match)
        self.text(place, len(self._source))

    def text(self, start: int, end: int) -> None:
        if self.is_read:
            self._prose.text(start, end)

    def special(self, match: re.Match[str]) -> int:
        """Take in a match of `SPECIAL` or `COMMAND`, and return where the text goes on."""
        kind, raw, (start, end) = match.lastgroup, match[0], match.span()
        if kind == "command":
            return self._command(match["command"], start, end)
        if kind == "environment":
            return (self._begin if match["edge"] == "begin" else self._end)(match["environment"], start, end)
        if raw == "{":
            self._open("{", "")
        elif kind in ("brace", "bracket") and self._groups and self._groups[-1].kind in _CLOSED_BY[raw]:
            return self._close(end)
        elif kind == "paragraph" or kind == "newline" and self._tables:
            self._prose.end()
        elif self.is_read:
            self._in_sentence(match)
        return end

    def _in_sentence(self, match: re.Match[str]) -> None:
        prose, kind, raw, (start, end) = self._prose, match.lastgroup, match[0], match.span()
        if kind in ("maths", "formula", "verbatim"):
            prose.thing(start, end)
        elif kind == "letter":
            prose.letter(start, end, _letter(raw))
        elif kind == "discretionary":
            prose.letter(start, match.start("unbroken"), SOFT_HYPHEN)
            prose.text(*match.span("unbroken"))
        elif kind == "newline" or kind == "comment" and prose.last.isspace():
            prose.letter(start, end, "\n")
        elif kind == "sign" and raw[1] not in "/@":
            prose.letter(start, end, SOFT_HYPHEN if raw[1] == "-" else " " if raw[1] in ",;:!" else raw[1])
        elif kind == "ligature":
            prose.letter(start, end, _LIGATURES[raw])
        elif kind == "shorthand" and self._has_shorthands:
            prose.letter(start, end, known.SHORTHANDS[raw[1]])
        elif kind in ("shorthand", "bracket"):
            prose.text(start, end)

    def _command(self, name: str, start: int, end: int) -> int:
        if name in known.SIGNS:
            if self.is_read:
                self._prose.letter(start, end, known.SIGNS[name])
            return end
        if name == "hspace":
            self._prose.space(start)
        elif name == "iffalse":
            return self._past(r"\\(?:fi|else)\b", end)
        if name in ("def", "gdef", "edef", "xdef"):
            return (
                self._arguments("m", definition.end()) if (definition := _DEFINITION.match(self._source, end)) else end
            )
        signature = self._own.get(name, known.COMMANDS.get(name))
        if name.startswith("text") and name[4:] in known.LANGUAGES:
            return self._arguments("ot", end, name[4:])
        if signature is None:
            if self.is_read and not _LIKE_PROSE.match(self._source, end):
                self._prose.thing(start, end)
            length = _LENGTH.match(self._source, end)
            return self._arguments("?", length.end() if length else end)
        if signature.startswith("/"):
            self._prose.end()
        elif signature.startswith("#") and self.is_read:
            self._prose.thing(start, end)
        return self._arguments(signature.lstrip("/#"), end, is_title=name in known.TITLES)

    def _arguments(self, signature: str, place: int, language: str | None = None, is_title: bool = False) -> int:
        """Pass over the arguments that are no prose, and enter the first that is."""
        source = self._source
        if signature == "?":
            return self._unknown_arguments(place)
        for index, kind in enumerate(signature):
            start = space.end() if (space := _BEFORE_ARGUMENT.match(source, place)) else place
            if kind in "oO" and not (optional := _OPTIONAL.match(source, start)):
                continue
            if kind == "o" and optional:
                place = optional.end()
            elif kind != "O" and not source.startswith("{", start):
                if kind not in "mu" or not (bare := _BARE_ARGUMENT.match(source, start)):
                    break
                place = bare.end()
            elif kind in "mul":
                place = self._past_group(start, "u" if kind == "u" else "m")
                language = source[start + 1 : place - 1] if kind == "l" else language
            else:
                self._open(kind, signature[index + 1 :])
                self._in_body |= is_title
                self._speak(language, start)
                return start + 1
        self._speak(language, place)
        return place

    def _unknown_arguments(self, place: int) -> int:
        """Of a command that is not known, those arguments are prose that look it."""
        while True:
            if optional := _OPTIONAL.match(self._source, place):
                place = optional.end()
            elif _LIKE_PROSE.match(self._source, place):
                self._prose.space(place)
                self._open("?", "?")
                return place + 1
            elif self._source.startswith("{", place):
                place = self._past_group(place, "m")
            else:
                return place

    def _speak(self, language: str | None, place: int) -> None:
        if language is not None:
            is_foreign = self._options.is_foreign(known.LANGUAGES.get(language.strip(), language))
            if is_foreign and self.is_read:
                self._prose.thing(place, place)
            self._is_foreign = is_foreign

    def _open(self, kind: str, rest: str) -> None:
        self._prose.is_bare |= kind == "b"
        if kind in ("p", "O"):
            self._prose.end()
        self._groups.append(
            _Group(kind, rest, self._in_body, self._is_foreign, kind == "n" and self._prose.interrupt())
        )

    def _close(self, end: int) -> int:
        kind, rest, self._in_body, self._is_foreign, sentence_is_open = self._groups.pop()
        self._prose.is_bare &= kind != "b"
        if kind in ("p", "O", "n"):
            self._prose.resume(sentence_is_open)
        return self._arguments(rest, end)

    def _begin(self, name: str, start: int, end: int) -> int:
        if _NOT_PROSE.fullmatch(name):
            end = self._past(re.escape(f"\\end{{{name}}}"), end)
            if self.is_read and self._prose.last:
                self._prose.thing(start, end)
            return end
        self._prose.end()
        self._in_body |= name == "document"
        self._tables += name.startswith(known.TABLES)
        self._open(f"\\{name}", "")
        return self._arguments(known.ENVIRONMENTS.get(name, "?"), end)

    def _end(self, name: str, start: int, end: int) -> int:
        self._prose.end()
        self._tables -= bool(self._tables and name.startswith(known.TABLES))
        if self._groups and self._groups[-1].kind == f"\\{name}":
            self._close(end)
        return len(self._source) if name == "document" else end

    def _past(self, closing: str, start: int) -> int:
        found = re.compile(closing).search(self._source, start)
        self.is_unfinished = not found
        return found.end() if found else len(self._source)

    def _past_group(self, start: int, kind: str) -> int:
        """A group that is never closed ends with its paragraph. That is looked for only once, to keep time linear."""
        source, depth = self._source, 0
        for mark in (_TO_BLANK_LINE if self._has_open_group else _IN_GROUP)[kind].finditer(source, start):
            depth += (mark[0] == "{") - (mark[0] == "}")
            if not depth or mark[0].isspace():
                return mark.end() if not depth else mark.start()
        if self._has_open_group:
            return len(source)
        self._has_open_group = True
        return self._past_group(start, kind)


def _letter(raw: str) -> str:
    name = re.sub(r"[\\{} ]", "", raw)
    if name in known.LETTERS:
        return known.LETTERS[name]
    return unicodedata.normalize("NFC", name[-1] + known.ACCENTS[name[0]])[0]


def read_latex(text: DecodedText, options: ReaderOptions) -> Records:
    prose = Prose(source := text.whole())
    text.wants_escapes = source.isascii() and "utf8" not in source and bool(re.search(r'\\"|\w"[aous]', source))
    # A chapter in a file of its own cannot say which packages are loaded.
    has_shorthands = "\\documentclass" not in source or bool(re.search("german|austrian", source))
    LatexScanner(prose, options, has_shorthands).scan()
    yield from prose.finish()
