"""Reads the fields of a request, and names the one that is wrong."""

import json
from collections.abc import Collection, Mapping
from typing import Any

from flask import request
from werkzeug.exceptions import UnsupportedMediaType

from lemmahunt.errors import InputError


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
