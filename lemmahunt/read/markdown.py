"""Reads the prose of Markdown. markdown-it-py parses it, and its inline rules are watched to learn their places."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin

from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.html import MARKUP, Page, entity
from lemmahunt.read.prose import Prose
from lemmahunt.read.records import ReaderOptions, Records

_FRONT_MATTER = re.compile(r"\A(?:---[ \t]*\n(?=\S).*?\n(?:---|\.\.\.)|\+\+\+[ \t]*\n.*?\n\+\+\+)[ \t]*$", re.S | re.M)
_CONTAINER = re.compile(r"^(?: {0,3}:::|(?:!!!|\?\?\?\+?) +[a-z]).*", re.M)
_QUOTE_MARKS = re.compile(r"(?<=\n)[ \t>]+")
_EXTENSION = re.compile(
    r"(?P<thing>\[\[[^\[\]\n]{1,200}\]\]|\[-?@[^\[\]]{1,200}\](?!\()|\{\{[^{}]{1,500}\}\}|\{%[^{}]{1,500}%\})"
    r"|\{(?:[#.:=-]|\w+=)[^{}\n]{0,300}\}|\[(?:![A-Z]+|[ xX]|TOC)\](?=\s|$)|\[\^[^\s\[\]]{1,100}\]"
)
"""Wiki links, citations, templates, attributes, alerts, task boxes and marks of notes: what common dialects add."""
_THINGS = ("backticks", "autolink", "math_inline")
_Rule = Callable[[StateInline, bool], bool]


class _Mark(NamedTuple):
    """A stretch of a paragraph that an inline rule has taken."""

    start: int
    end: int
    rule: str
    tokens: list[Token] | None = None


def read_markdown(text: DecodedText, options: ReaderOptions) -> Records:
    prose = Prose(text.whole())
    # What is parsed has the length of the source, so that its offsets hold there too.
    view = prose.source.replace("\r\n", " \n").replace("\r", "\n").replace("\0", "\ufffd")
    view = _CONTAINER.sub(_blank, _FRONT_MATTER.sub(_blank, view))
    starts = [0, *(match.end() for match in re.finditer("\n", view)), len(view) + 1]
    page, env, done, before = Page(prose, options), dict[str, Any](), 0, ""
    for token in _parser().parse(view, env):
        if token.map and token.type == "html_block":
            start, end = max(starts[token.map[0]], done), starts[token.map[1]] - 1
            page.scan(view.find("<", start), done := min(end, len(view)))
            prose.end()
        elif token.map and token.type == "inline" and token.content:
            start, end = _located(token, view, starts, done, is_cell=before in ("th_open", "td_open"))
            if start >= 0:
                _read_inline(_QUOTE_MARKS.sub(_blank, view[start:end]), start, env, prose, page)
                done = end
                yield from prose.take()
        before = token.type
    yield from prose.finish()


def _blank(match: re.Match[str]) -> str:
    return re.sub(".", " ", match[0])


def _located(token: Token, view: str, starts: list[int], done: int, is_cell: bool) -> tuple[int, int]:
    """A token knows its lines, and its content lacks only the marks at their edges."""
    number = token.map[0] if token.map else 0
    first, *others = token.content.replace("|", "\\|" if is_cell else "|").split("\n")
    within = first.strip(), max(starts[number], done), starts[number + 1]
    start = view.find(*within) if is_cell else view.rfind(*within)
    return start, starts[number + len(others) + 1] - 1 if others else start + len(first.strip())


def _read_inline(content: str, offset: int, env: dict[str, Any], prose: Prose, page: Page) -> None:
    env.update(marks=[], offset=offset)
    _parser().inline.parse(content, _parser(), env, [])
    done, end = offset, offset + len(content)
    for mark in _in_order(env["marks"]):
        if mark.start < done:
            continue
        if page.is_read:
            prose.text(done, mark.start)
        done = mark.end
        if mark.rule == "html_inline" and (match := MARKUP.match(prose.source, mark.start, mark.end)):
            done = max(done, page.markup(match, end))
        elif page.is_read:
            _read_mark(mark, prose)
    if page.is_read:
        prose.text(done, end)
    prose.is_fixed = False
    prose.end()
    page.leave_phrases()


def _in_order(marks: list[_Mark]) -> Iterator[_Mark]:
    """Without the stars and underscores that have found no partner, and so are text."""
    for mark in sorted(marks, key=lambda mark: mark[:2]):
        if mark.tokens is None or any(token.type != "text" or not token.content for token in mark.tokens):
            yield mark


def _read_mark(mark: _Mark, prose: Prose) -> None:
    start, end, rule, _ = mark
    raw = prose.source[start:end]
    if rule in _THINGS:
        prose.thing(start, end)
    elif rule == "newline" or rule == "escape" and "\n" in raw:
        prose.letter(start, end, "\n")
    elif rule == "escape" and raw[-1].isalnum():
        prose.text(start, end)
    elif rule == "escape":
        prose.letter(start, end, raw[-1])
    elif rule == "entity":
        prose.letter(start, end, entity(raw))
    elif rule in ("image", "image-name"):
        prose.space(start)
    if rule.endswith("-name") or rule == "target":
        prose.is_fixed = rule != "target"


def _watched(name: str, rule: _Rule) -> _Rule:
    def watched(state: StateInline, silent: bool) -> bool:
        if silent:
            return rule(state, silent)
        start, offset, count = state.pos, state.env["offset"], len(state.tokens)
        state.env["offset"] += start + 2 if name == "image" else 0  # its description is parsed apart
        matches = rule(state, silent)
        state.env["offset"] = offset
        if not matches:
            return False
        marks, end = state.env["marks"], state.pos
        if name in ("link", "image"):
            bracket = start + (name == "image")
            closing = state.md.helpers.parseLinkLabel(state, bracket)
            # In [text] and [text][] the text is also the name of the target, and so must stay.
            is_name = state.src[closing:end] in ("]", "][]")
            marks.append(_Mark(offset + start, offset + bracket + 1, name + "-name" * is_name))
            marks.append(_Mark(offset + closing, offset + end, "target"))
        elif name in ("emphasis", "strikethrough"):
            marks.append(_Mark(offset + start, offset + end, name, state.tokens[count:]))
        elif name == "extension":
            is_thing = (match := _EXTENSION.match(state.src, start)) and match["thing"]
            marks.append(_Mark(offset + start, offset + end, _THINGS[0] if is_thing else name))
        elif name != "backticks" or len(state.tokens) > count:
            marks.append(_Mark(offset + start, offset + end, name))
        return True

    return watched


def _extension(state: StateInline, silent: bool) -> bool:
    if match := _EXTENSION.match(state.src, state.pos, state.posMax):
        state.pos = match.end()
    return match is not None


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": 40}).enable(["table", "strikethrough"])
    parser.use(footnote_plugin, inline=False, move_to_end=False).use(deflist_plugin)
    parser.use(dollarmath_plugin, allow_space=False, allow_digits=False, double_inline=True)
    parser.core.ruler.enableOnly(["block"])
    parser.inline.ruler2.disable("fragments_join")
    parser.validateLink = lambda url: True  # type: ignore[method-assign]
    ruler = parser.inline.ruler
    ruler.disable("footnote_ref")  # it takes quadratic time
    ruler.after("image", "extension", _extension)
    for name, rule in list(zip(ruler.get_active_rules(), ruler.getRules(""), strict=True)):
        if name != "text":
            ruler.at(name, _watched(name, rule))
    return parser
