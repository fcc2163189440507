"""Each inflection class against the `paradigms.txt` of its language, in both directions."""

import pytest

from lemmahunt.apps.workbench.paradigm_tests import FILE, read_paradigm_tests
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.store import open_database
from lemmahunt.automata.tables import GRAMMARS
from lemmahunt.automata.tagset import FIRST_TAG

OPEN_FILES = ("nouns", "-verbs", "/verbs", "adjectives", "names", "new-words")
PARADIGMS = [
    (path.parent.name, test) for path in sorted(GRAMMARS.glob(f"*/{FILE}")) for test in read_paradigm_tests(path)
]


@pytest.mark.parametrize(("lang", "test"), [pytest.param(*p, id=f"{p[1].entry}-{p[1].inflection}") for p in PARADIGMS])
def test_class_gives_these_forms_and_no_others(lang, test):
    assert list(test.failures(load_lexicon(lang))) == []


@pytest.fixture(scope="module")
def entries():
    """The open-class entries that are a lemma with a class, and no single form."""
    query = "SELECT key, class, path, upper FROM entries JOIN files ON file = files.number WHERE path LIKE '%/stems/%'"
    rows = (row for row in open_database("de", "entries").execute(query) if max(row[3] or " ") < chr(FIRST_TAG))
    return [row[:3] for row in rows if row[2].removesuffix(".lexc").endswith(OPEN_FILES)]


def test_every_class_in_use_has_a_paradigm(entries):
    tested = {test.inflection for _, test in PARADIGMS}
    assert {name for _, name, _ in entries} - tested == set()


def test_every_lemma_generates_itself(entries):
    lexicon, missing = load_lexicon("de"), []
    for key, name, path in entries:
        lemma = key + name.removeprefix("V_") if name.startswith("V_") and name[2].islower() else key
        own = [a.tags for a in lexicon.words(lemma.lower()) if a.lemma == lemma]
        if all(tags.is_variant or tags.is_conversion for tags in own):
            missing.append((lemma, name, path))
    assert len({key for key, *_ in entries}) > 120_000
    assert missing == []
