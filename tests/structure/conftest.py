import pytest

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.structure import Parser


@pytest.fixture(scope="session")
def parser():
    return Parser(load_lexicon("de"))
