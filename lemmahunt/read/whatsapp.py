"""Reads the chats that WhatsApp exports, a line of a message a record."""

import re

from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.records import Gap, InputOptions, Record, Records, numbered_lines

_DATE = r"(?P<date>\d{1,4}[./-]\d\d?[./-]\d{1,4})"
_TIME = r"(?P<time>\d\d?[:.]\d\d(?:[:.]\d\d)?(?:\s?[^\W\d_][\w. ]{1,11}?)?)"
HEAD = re.compile(
    rf"[\u200e\ufeff]*(?P<iphone>\[)?{_DATE}(?:,?\s|\sum\s|\sat\s){_TIME}(?(iphone)\]\s|(?:\s[-–]\s|:\s))"
)
_AUTHOR = re.compile(r"""([^:"„“\r\n]{1,80}):(?:\s|$)""")
# The app writes these itself, in the language of the phone. An iPhone marks them with U+200E.
_NOTICE = re.compile(r"(?:\u200e.*|<[^<>]{1,100}>|^null|^\S++(?:(?<=\.\w{3})|(?<=\.\w{4})) \([^()]{1,40}\))\s*$")


def is_message(line: str) -> bool:
    return bool((head := HEAD.match(line)) and _AUTHOR.match(line, head.end()))


def read_whatsapp(text: DecodedText, options: InputOptions) -> Records:
    meta: dict[str, str] = {}
    for number, line, fault in numbered_lines(text):
        start, is_notice = 0, False
        if head := HEAD.match(line):
            author = _AUTHOR.match(line.rstrip("\r\n"), head.end())
            start, is_notice = (author or head).end(), not author
            name = author[1].strip("\u200e\u202a\u202c~\u202f ") if author else ""
            meta = {"date": head["date"], "time": head["time"], "author": name}
        message = "" if is_notice else _NOTICE.sub("", line[start:].rstrip("\r\n"))
        yield fault or Record(number, line, message if message.strip() else None, "", meta, [Gap(0, 0, 0, start)])
