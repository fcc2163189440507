"""Reads a JSON file that is one value: a list of posts, perhaps within an object, or texts under any keys."""

import json
from collections.abc import Iterator
from typing import Any

from lemmahunt.errors import InputError
from lemmahunt.read.decoding import DecodedText
from lemmahunt.read.faults import RecordError
from lemmahunt.read.fields import no_single_field
from lemmahunt.read.jsonl import DECODER, TOO_DEEP, after_separators, has_text, is_too_deep, records_at, string_spans
from lemmahunt.read.records import ReaderOptions, Records


def read_json(text: DecodedText, options: ReaderOptions) -> Records:
    source = text.whole()
    try:
        value = DECODER.decode(source) if source.strip() else []
        if isinstance(value, dict | list) and is_too_deep(value):
            raise RecursionError
    except json.JSONDecodeError as error:
        raise RecordError(
            text.name, error.lineno, f"not JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
        ) from None
    except RecursionError:
        raise InputError(f"{text.name}: {TOO_DEEP}") from None
    except ValueError as error:
        raise InputError(f"{text.name}: {error}") from None
    if _has_posts(value, options):
        spans = _posts(source, after_separators(source, 0), value, options)
    elif not options.field and (not options.needs_field or _has_no_objects(value)):
        spans = string_spans(source)
    else:
        names = next((item for item in (value if isinstance(value, list) else [value]) if isinstance(item, dict)), {})
        raise InputError(f"{text.name}: {no_single_field(names, [], options.field)}")
    yield from records_at(spans, source, text.name, 1, options)


def _has_no_objects(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(item, dict | list) for item in value)


def _has_posts(value: Any, options: ReaderOptions) -> bool:
    if isinstance(value, dict):
        return has_text(value, options.field) or any(_has_posts(inner, options) for inner in value.values())
    return isinstance(value, list) and any(_has_posts(item, options) for item in value)


def _posts(source: str, start: int, value: Any, options: ReaderOptions) -> Iterator[tuple[int, int]]:
    """Where the objects with a text stand within the value at `start`, not counting those within such an object."""
    if isinstance(value, dict) and has_text(value, options.field):
        yield start, DECODER.raw_decode(source, start)[1]
        return
    place = start + 1
    while source[place := after_separators(source, place)] not in "]}":
        if isinstance(value, dict):
            place = after_separators(source, DECODER.raw_decode(source, place)[1])
        inner, end = DECODER.raw_decode(source, place)
        if _has_posts(inner, options):
            yield from _posts(source, place, inner, options)
        place = end
