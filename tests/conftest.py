import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of evaluation data beside the checkout."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("no evaluation data beside the checkout")
    return folder


@pytest.fixture(scope="session")
def cli():
    """Run the program as a user would; bytes in give bytes out."""

    def run(*arguments, stdin="", **more):
        command = [sys.executable, "-m", "lemmahunt", *map(str, arguments)]
        encoding = None if isinstance(stdin, bytes) else "utf-8"
        return subprocess.run(command, input=stdin, capture_output=True, encoding=encoding, **more)

    return run


@pytest.fixture(scope="session")
def analyzer():
    from lemmahunt.pipeline import Analyzer

    return Analyzer()


@pytest.fixture(scope="session")
def morphology():
    from lemmahunt.apps.morphology import Morphology

    return Morphology()


def pytest_collection_modifyitems(items):
    """The slowest files go first, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: item.path.name not in ("test_like_hfst.py", "test_docs.py"))
