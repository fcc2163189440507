import pytest

from lemmahunt.apps.hyphenate import Hyphenator


@pytest.fixture(scope="session")
def new():
    return Hyphenator()


@pytest.fixture(scope="session")
def old():
    return Hyphenator(orthography="old")
