"""Reads text of no known format in which HTML or TeX may stand, such as a fragment on standard input."""

import re
from collections.abc import Iterable, Iterator

from lemmahunt.read import html, latex
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.prose import LINE_END, Prose
from lemmahunt.read.records import ReaderOptions, Record, Records

_BLOCK, _LARGEST_BLOCK = 1 << 16, 1 << 22
# In prose a lone < or $ is just that, so a tag must be closed, and a formula must hug its signs.
_HTML = r"""(?P<entity>&\#?\w+;)
    | (?P<tag><(?:!--|[/!?]?[A-Za-z](?=(?:"[^"]{0,2000}+"|'[^']{0,2000}+'|[^<>]){0,100000}+>)))"""
_IN_PROSE = rf"{latex.COMMAND} | (?P<formula>\$(?!\s)[^$\n]++(?<!\s)\$(?!\d)) | (?P<paragraph>[\r\n]++)"


def mixed_records(
    source: str, options: ReaderOptions, is_tex: bool = False, line: int = 1
) -> tuple[list[Record], bool]:
    """The records, and whether the text ends in something that is no prose and has not been closed.

    With `is_tex`, all of TeX's signs count, such as % and the quotation mark.
    """
    prose = Prose(source, line)
    page, tex = html.Page(prose, options), latex.LatexScanner(prose, options, fragment=True)
    special = re.compile(f"{_HTML} | {latex.SPECIAL.pattern if is_tex else _IN_PROSE}", re.VERBOSE | re.DOTALL)
    place, ends_in_markup = 0, False
    while match := special.search(source, place):
        if page.is_read:
            tex.text(place, match.start())
        place = match.end()
        if match["tag"] and (tag := html.MARKUP.match(source, match.start())):
            place = page.markup(tag, len(source))
            ends_in_markup = place == len(source)
        elif page.is_read and match["entity"]:
            prose.letter(match.start(), place, html.entity(match[0]))
        elif page.is_read and match["brace"] and not tex.is_in_command and not is_tex:
            prose.text(match.start(), place)
        elif page.is_read and not match["tag"]:
            place = tex.special(match)
    if page.is_read:
        tex.text(place, len(source))
    return prose.finish(), ends_in_markup or not page.is_read or tex.is_unfinished


def blocks(lines: Iterable[str], options: ReaderOptions, is_tex: bool = False) -> Iterator[list[Record]]:
    """The records of runs of lines that can be read apart: each ends with a paragraph, outside any markup."""
    held: list[str] = []
    size, wanted, number = 0, _BLOCK, 1
    for line in lines:
        held.append(line)
        size += len(line)
        if size >= wanted and (not line.strip() or size >= 4 * wanted):
            records, is_open = mixed_records(block := "".join(held), options, is_tex, number)
            if is_open and size < _LARGEST_BLOCK:
                wanted = 2 * size
                continue
            yield records
            held, size, wanted, number = [], 0, _BLOCK, number + len(LINE_END.findall(block))
    yield mixed_records("".join(held), options, is_tex, number)[0]


def read_mixed(text: DecodedText, options: ReaderOptions) -> Records:
    for records in blocks(text.lines(), options):
        yield from records
