"""Reads the fields of a request, and names the one that is wrong."""

import json
import re
from collections.abc import Collection, Mapping
from typing import Any

from flask import request
from werkzeug.exceptions import UnsupportedMediaType

from lemmahunt.errors import InputError

_NUMBERS = re.compile(r"(?:[0-9]{1,9}(?:, ?[0-9]{1,9})*+)?")


class Fields:
    def __init__(self, values: Mapping[str, Any], known: Collection[str]) -> None:
        if unknown := [name for name in values if name not in known]:
            raise InputError(f"unknown field '{unknown[0]:.40}'; the fields are {', '.join(known)}")
        self._values = {name: value for name, value in values.items() if value is not None}

    @classmethod
    def from_json(cls, known: Collection[str]) -> "Fields":
        if not request.is_json:
            raise UnsupportedMediaType("send a JSON object, with the header Content-Type: application/json")
        try:
            values = json.loads(request.get_data())
        except (ValueError, RecursionError) as error:
            raise InputError(f"the body is not valid JSON: {error}") from None
        if not isinstance(values, dict):
            raise InputError("the body must be a JSON object")
        return cls(values, known)

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def text(self, name: str) -> str:
        return _checked_text(name, self._required(name))

    def optional_text(self, name: str) -> str | None:
        """An empty field of a form counts as absent."""
        return self.text(name) or None if name in self else None

    def texts(self, name: str) -> list[str]:
        if not isinstance(values := self._required(name), list) or not values:
            raise InputError(f"'{name}' must be a list of one string or more")
        return [_checked_text(f"{name}[{index}]", value) for index, value in enumerate(values)]

    def number(self, name: str, least: int, most: int, default: int | None = None) -> int:
        value = self._required(name) if default is None else self._values.get(name, default)
        if type(value) is not int or not least <= value <= most:
            raise InputError(f"'{name}' must be a whole number from {least} to {most}")
        return value

    def numbers(self, name: str) -> list[int]:
        """A list in JSON, and separated by commas in a form; empty if it is absent."""
        values = self._values.get(name, [])
        if isinstance(values, str) and _NUMBERS.fullmatch(values):
            values = [int(value) for value in values.split(",") if value]
        if not isinstance(values, list) or not all(type(value) is int and value >= 0 for value in values):
            raise InputError(f"'{name}' must be a list of whole numbers from 0, such as 0,3,4")
        return values

    def _required(self, name: str) -> Any:
        if name not in self:
            raise InputError(f"the field '{name}' is missing")
        return self._values[name]


def _checked_text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"'{name}' must be a string")
    try:
        value.encode()
    except UnicodeEncodeError as error:
        raise InputError(f"'{name}' has half a surrogate pair at character {error.start + 1}") from None
    return value
