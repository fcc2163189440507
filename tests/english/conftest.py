import pytest

from lemmahunt.pipeline import Analyzer


@pytest.fixture(scope="session")
def english():
    return Analyzer("en")


@pytest.fixture(scope="session")
def normalized(english):
    """A sentence whose tokens are separated by spaces, normalized."""

    def run(text, analyzer=english):
        return " ".join(word.norm for word in analyzer.annotate_sentences([text.split()])[0])

    return run
