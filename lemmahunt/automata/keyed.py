"""A table from strings to plain values in one mapped file. A lookup takes a tenth of the time of one in SQLite.

The file has the number of buckets, the place of each, and then each bucket as a marshalled dict.
"""

import marshal
from array import array
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any
from zlib import crc32

_MARSHAL_VERSION = 2
"""Later ones write the same value in several ways, so that two builds would differ."""


class KeyedTable:
    def __init__(self, data: Any) -> None:
        self._data = data
        self._buckets = memoryview(data)[:4].cast("I")[0]
        self._places = memoryview(data)[4 : 8 + 4 * self._buckets].cast("I")

    def get(self, key: str) -> Any:
        encoded = key.encode("utf-8", "surrogatepass")
        bucket = crc32(encoded) % self._buckets
        chunk = self._data[self._places[bucket] : self._places[bucket + 1]]
        return marshal.loads(chunk).get(key) if chunk and encoded in chunk else None

    def items(self) -> Iterator[tuple[str, Any]]:
        for start, end in zip(self._places, self._places[1:], strict=False):
            if end > start:
                yield from marshal.loads(self._data[start:end]).items()


def keyed_bytes(rows: Mapping[str, Any]) -> bytes:
    buckets: list[dict[str, Any]] = [{} for _ in range(2 * len(rows) + 1)]
    for key in sorted(rows):
        buckets[crc32(key.encode()) % len(buckets)][key] = rows[key]
    chunks = [marshal.dumps(bucket, _MARSHAL_VERSION) if bucket else b"" for bucket in buckets]
    places = accumulate(map(len, chunks), initial=8 + 4 * len(buckets))
    return array("I", [len(buckets), *places]).tobytes() + b"".join(chunks)
