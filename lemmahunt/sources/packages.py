"""Finds the data files of the Python packages that `make import` installs."""

import importlib.metadata
from pathlib import Path

from lemmahunt.errors import InputError


def packaged(package: str, name: str) -> Path:
    try:
        return Path(str(importlib.metadata.distribution(package).locate_file(f"{package.replace('-', '_')}/{name}")))
    except importlib.metadata.PackageNotFoundError:
        raise InputError(f"the package {package} is not installed: run make import") from None
