"""The model file: a zip archive of JSON, OpenFst and NumPy members, with a manifest that names format and version."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lemmahunt.errors import ModelError

FORMAT, VERSION = "lemmahunt-normalizer", 2
_MANIFEST = "manifest.json"
_MOST_BYTES = 1 << 31


def packed(manifest: Mapping[str, Any], parts: Mapping[str, bytes]) -> bytes:
    """The bytes of a model file. Members carry no date, so equal models are equal files."""
    head = json.dumps({"format": FORMAT, "version": VERSION, **manifest}, indent=1).encode()
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in {_MANIFEST: head, **parts}.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def unpacked(path: Path) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The manifest and the members of a model file, checked against their checksums."""
    foreign = ModelError(f"{path} is not a model made by `lemmahunt-fst train`")
    try:
        with path.open("rb") as stream:
            if stream.read(2) != b"PK":
                raise foreign
            data = b"PK" + stream.read()
    except OSError as error:
        raise ModelError(f"cannot read {path}: {error.strerror}") from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if _MANIFEST not in archive.namelist() or sum(m.file_size for m in archive.infolist()) > _MOST_BYTES:
                raise foreign
            manifest = json.loads(archive.read(_MANIFEST))
            if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
                raise foreign
            if manifest.get("version") not in range(1, VERSION + 1):
                raise ModelError(
                    f"{path} has model format {manifest.get('version')!r}, and this program reads up to "
                    f"{VERSION}; update lemmahunt, or train the model again"
                )
            return manifest, {name: archive.read(name) for name in archive.namelist()}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise damaged(path) from None


def damaged(path: Path) -> ModelError:
    return ModelError(f"{path} is damaged or cut short; copy it or train it again")
