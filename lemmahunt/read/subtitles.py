"""Reads subtitles in SRT and WebVTT, a cue a record."""

import re

from lemmahunt.errors import InputError
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.html import entity
from lemmahunt.read.prose import Prose
from lemmahunt.read.records import ReaderOptions, Records

_TIME = r"\d++(?::\d++){1,2}(?:[.,]\d++)?"
TIMING = rf"[ \t]*+(?P<start>{_TIME})[ \t]*+-->[ \t]*+(?P<end>{_TIME})[^\r\n]*+"
_EOL = r"(?:\r\n?+|\n)"
# Where the blank line is missing, the next cue's number and times still end the text.
_CUE = re.compile(
    rf"(?<![^\r\n]){TIMING}(?P<text>(?:{_EOL}(?!(?:\d++[ \t]*+{_EOL})?[^\r\n]{{0,30}}?\d[ \t]*+-->)[ \t]*+[^\r\n]++)*+)"
)
_MARKUP = re.compile(r"</?[A-Za-z\d][^<>\r\n]*+>|\{\\[^{}\r\n]*+\}|\\[Nh]|&\#?\w{1,31};")
_SPEAKER = re.compile(r"<v(?:\.[^\s>]*+)?[ \t]++([^<>\r\n]++)>")
_LANGUAGE = re.compile(r"<lang(?:\.[^\s>]*+)?[ \t]++([\w-]++)")


def read_subtitles(text: DecodedText, options: ReaderOptions) -> Records:
    prose, cues, is_open = Prose(source := text.whole()), 0, False
    for cue in _CUE.finditer(source):
        cues += 1
        prose.resume(is_open)
        _read_cue(*cue.span("text"), prose, options)
        speaker = _SPEAKER.search(cue["text"])
        prose.end(meta={"start": cue["start"], "end": cue["end"]} | ({"speaker": speaker[1]} if speaker else {}))
        last = _MARKUP.sub("", cue["text"]).rstrip()[-1:]
        is_open = last.isalpha() or last == ","
        yield from prose.take()
    if not cues and source.strip() and not source.startswith("WEBVTT"):
        raise InputError(f"{text.name} has no line of times such as 00:00:01,000 --> 00:00:02,000; try --input text")
    yield from prose.finish()


def _read_cue(start: int, end: int, prose: Prose, options: ReaderOptions) -> None:
    is_read = True
    for markup in _MARKUP.finditer(prose.source, start, end):
        if is_read:
            prose.text(start, markup.start())
        raw, start = markup[0], markup.end()
        if language := _LANGUAGE.match(raw):
            if not (is_read := not options.is_foreign(language[1])):
                prose.thing(*markup.span())
        elif raw in ("<rt>", "</rt>", "</lang>"):
            is_read = raw != "<rt>"
        elif is_read and raw.startswith(("&", "\\", "<br")):
            prose.letter(*markup.span(), entity(raw) if raw[0] == "&" else " ")
    if is_read:
        prose.text(start, end)
