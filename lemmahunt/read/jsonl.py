"""Reads JSON Lines: an object a line, with the text under a named key."""

import json
import math
import re
from typing import Any

from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import MAX_DEPTH, RecordError
from lemmahunt.read.fields import matching, no_single_field, text_fields
from lemmahunt.read.records import InputOptions, Record, Records, TextBuilder, numbered_lines

_ESCAPE = re.compile(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.")
_SEPARATORS = re.compile(r"[\s,:]*")
_TOO_DEEP = f"the JSON is nested more than {MAX_DEPTH} levels deep"


def _finite(number: str) -> float | None:
    """Python writes NaN for a missing value. It is not JSON, so it must not reach the output."""
    return value if math.isfinite(value := float(number)) else None


_DECODER = json.JSONDecoder(parse_constant=_finite, parse_float=_finite, strict=False)


def read_jsonl(text: DecodedText, options: InputOptions) -> Records:
    for number, line, fault in numbered_lines(text):
        if fault or line.isspace():
            yield fault or Record(number, line)
            continue
        try:
            yield _record(number, line, options)
        except json.JSONDecodeError as error:
            whole = line.strip() in ("[", "{")
            hint = "; JSON Lines has one object a line (jq -c converts)" if whole else ""
            problem = f"not JSON: {error.msg.removesuffix(' at')} at column {min(error.pos + 1, len(line))}{hint}"
            yield RecordError(text.name, number, problem, line)
        except RecursionError:
            yield RecordError(text.name, number, _TOO_DEEP, line)
        except ValueError as error:
            yield RecordError(text.name, number, str(error), line)


def _record(number: int, line: str, options: InputOptions) -> Record:
    skipped = len(line) - len(line.lstrip("\ufeff"))  # files joined with cat keep their byte-order marks
    fields = _DECODER.decode(line[skipped:])
    if not isinstance(fields, dict):
        raise ValueError("expected one JSON object a line (jq -c '.[]' unpacks a list)")
    if line.count("{") + line.count("[") > MAX_DEPTH and _is_too_deep(fields):
        raise ValueError(_TOO_DEEP)
    holder, path = _find(fields, options.field)
    text = holder.pop(path[-1])
    if not isinstance(text, str | None):
        raise ValueError(f"the field {path[-1]!r} holds no string; name the one that holds the text with --field")
    stored = TextBuilder()
    if text:
        start, end = _value_span(line, skipped, path)
        stored.add(line[: start + 1], "")
        stored.add_escaped(line[start + 1 : end - 1], _ESCAPE, lambda _: "?")  # only the length counts
    return Record(number, line, text or "", _pop_id(fields, options.id_field), fields, stored.gaps)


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
    raise ValueError(no_single_field(fields, found, wanted))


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
        while line[place := _after_separators(line, place)] != "}":
            key, place = _DECODER.raw_decode(line, place)
            value_start = _after_separators(line, place)
            place = _DECODER.raw_decode(line, value_start)[1]
            if key == wanted:
                span = value_start, place
    return span


def _after_separators(line: str, place: int) -> int:
    separators = _SEPARATORS.match(line, place)
    return separators.end() if separators else place


def _is_too_deep(value: Any) -> bool:
    level = [value]
    for _ in range(MAX_DEPTH):
        children = (child for outer in level for child in (outer.values() if isinstance(outer, dict) else outer))
        level = [child for child in children if isinstance(child, dict | list)]
    return bool(level)
