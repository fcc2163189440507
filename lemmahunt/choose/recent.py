"""A table of bounded size that keeps what is in use."""

from typing import Any


class Recent:
    """It has two generations of `size` items. One that is used moves to the younger, and the older is dropped whole."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._young: dict[object, Any] = {}
        self._old: dict[object, Any] = {}

    def get(self, key: object) -> Any:
        """None if the key is not there."""
        value = self._young.get(key)
        if value is None and (value := self._old.get(key)) is not None:
            self.put(key, value)
        return value

    def put(self, key: object, value: Any) -> Any:
        if len(self._young) >= self._size:
            self._old, self._young = self._young, {}
        self._young[key] = value
        return value
