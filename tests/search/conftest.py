import pytest

from lemmahunt.apps.search import Searcher


@pytest.fixture(scope="session")
def searcher():
    return Searcher()
