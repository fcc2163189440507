import pytest

from lemmahunt.apps.check import Checker


@pytest.fixture(scope="session")
def checker():
    return Checker()
