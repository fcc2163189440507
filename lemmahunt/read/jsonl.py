"""Reads JSON Lines: an object a line, with the text under a named key."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_DEPTH, RecordError
from lemmahunt.read.fields import matching, no_single_field, text_fields
from lemmahunt.read.prose import LINE_END
from lemmahunt.read.records import Gap, InputOptions, ReaderOptions, Record, Records, TextBuilder, numbered_lines

_ESCAPE = re.compile(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.")
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"(?P<colon>\s*+:)?', re.DOTALL)
_SEPARATORS = re.compile(r"[\s,:]*")
TOO_DEEP = f"the JSON is nested more than {MAX_DEPTH} levels deep"


class NoFieldError(ValueError):
    """An object has no field for its text, or several."""


def _finite(number: str) -> float | None:
    """Python writes NaN for a missing value. It is not JSON, so it must not reach the output."""
    return value if math.isfinite(value := float(number)) else None


DECODER = json.JSONDecoder(parse_constant=_finite, parse_float=_finite, strict=False)


def read_jsonl(text: DecodedText, options: ReaderOptions) -> Records:
    has_texts = False
    for number, line, fault in numbered_lines(text):
        if fault or line.isspace():
            yield fault or Record(number, line)
            continue
        try:
            yield _object_record(number, line, options)
            has_texts = True
        except json.JSONDecodeError as error:
            whole = line.strip() in ("[", "{")
            hint = "; JSON Lines has one object a line, and --input json reads other JSON" if whole else ""
            problem = f"not JSON: {error.msg.removesuffix(' at')} at column {min(error.pos + 1, len(line))}{hint}"
            yield RecordError(text.name, number, problem, line)
        except RecursionError:
            yield RecordError(text.name, number, TOO_DEEP, line)
        except NoFieldError as error:
            if options.needs_field or options.field:
                yield RecordError(text.name, number, str(error), line)
            elif has_texts:
                yield Record(number, line)
            else:
                yield from records_at(string_spans(line), line, text.name, number, options)
        except ValueError as error:
            yield RecordError(text.name, number, str(error), line)


def string_spans(source: str) -> Iterator[tuple[int, int]]:
    """Where the strings stand that are no keys."""
    return (match.span() for match in _STRING.finditer(source) if not match["colon"])


def records_at(spans: Iterable[tuple[int, int]], source: str, name: str, line: int, options: InputOptions) -> Records:
    """A record for the object or string at each span, and for what lies between them."""
    done = 0
    for start, end in spans:
        yield Record(line, source[done:start])
        line += len(LINE_END.findall(source, done, start))
        raw = source[start:end]
        try:
            if raw.startswith('"'):
                yield Record(line, raw, DECODER.decode(raw), gaps=_gaps(raw, 0, len(raw)))
            else:
                yield _object_record(line, raw, options)
        except ValueError as error:
            yield RecordError(name, line, str(error), raw)
        line, done = line + len(LINE_END.findall(raw)), end
    yield Record(line, source[done:])


def _object_record(number: int, line: str, options: InputOptions) -> Record:
    skipped = len(line) - len(line.lstrip("\ufeff"))  # files joined with cat keep their byte-order marks
    fields = DECODER.decode(line[skipped:])
    if not isinstance(fields, dict):
        raise ValueError("expected one JSON object a line; --input json reads a list")
    if line.count("{") + line.count("[") > MAX_DEPTH and is_too_deep(fields):
        raise ValueError(TOO_DEEP)
    holder, path = _find(fields, options.field)
    text = holder.pop(path[-1])
    if not isinstance(text, str | None):
        raise ValueError(f"the field {path[-1]!r} holds no string; name the one that holds the text with --field")
    gaps = _gaps(line, *_value_span(line, skipped, path)) if text else []
    return Record(number, line, text or "", _pop_id(fields, options.id_field), fields, gaps)


def _gaps(line: str, start: int, end: int) -> list[Gap]:
    stored = TextBuilder()
    stored.add(line[: start + 1], "")
    stored.add_escaped(line[start + 1 : end - 1], _ESCAPE, lambda _: "?")  # only the length counts
    return stored.gaps


def has_text(fields: dict[str, Any], wanted: str | None) -> bool:
    """Whether the object has a field for its text, and not just further objects under such a name."""
    try:
        holder, path = _find(fields, wanted)
    except ValueError:
        return bool(text_fields(fields, wanted))
    value = holder[path[-1]]
    return not isinstance(value, dict) and not (
        isinstance(value, list) and all(isinstance(item, dict) for item in value)
    )


def _find(fields: dict[str, Any], wanted: str | None) -> tuple[dict[str, Any], list[str]]:
    """The object that holds the wanted field, and the keys that lead to it. Dots in `wanted` descend."""
    found = [wanted or "text"] if (wanted or "text") in fields else text_fields(fields, wanted)
    if len(found) == 1:
        return fields, found
    outer, _, inner = (wanted or "").partition(".")
    for key in matching(fields, outer) if inner else ():
        if isinstance(fields[key], dict):
            holder, path = _find(fields[key], inner)
            return holder, [key, *path]
    raise NoFieldError(no_single_field(fields, found, wanted))


def _pop_id(fields: dict[str, Any], wanted: str | None) -> str:
    try:
        holder, path = _find(fields, wanted or "id")
    except ValueError:
        if wanted:
            raise ValueError(f"no field {wanted!r}, which --id-field names") from None
        return ""
    return str(holder.pop(path[-1])) if isinstance(holder[path[-1]], str | int | float) else ""


def _value_span(line: str, start: int, path: list[str]) -> tuple[int, int]:
    """Where the value at `path` stands in the valid JSON object at `start`. Of equal keys the last counts."""
    span = (start, start)
    for wanted in path:
        place = line.index("{", span[0]) + 1
        while line[place := after_separators(line, place)] != "}":
            key, place = DECODER.raw_decode(line, place)
            value_start = after_separators(line, place)
            place = DECODER.raw_decode(line, value_start)[1]
            if key == wanted:
                span = value_start, place
    return span


def after_separators(line: str, place: int) -> int:
    separators = _SEPARATORS.match(line, place)
    return separators.end() if separators else place


def is_too_deep(value: Any) -> bool:
    level = [value]
    for _ in range(MAX_DEPTH):
        children = (child for outer in level for child in (outer.values() if isinstance(outer, dict) else outer))
        level = [child for child in children if isinstance(child, dict | list)]
    return bool(level)
