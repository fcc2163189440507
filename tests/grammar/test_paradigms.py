"""Each inflection class against `paradigms/de.txt`, in both directions."""

from pathlib import Path

import pytest

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.paradigms import load_paradigms
from lemmahunt.automata.store import open_database
from lemmahunt.automata.tagset import FIRST_TAG

OPEN_FILES = ("nouns", "-verbs", "/verbs", "adjectives", "names", "new-words")


def read_cases():
    """Lines of `entry class | tags=forms ... | other forms`."""
    for line in (Path(__file__).parent / "paradigms" / "de.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            head, *cells = line.split("  ")
            yield pytest.param(*head.split(), dict(cell.split("=") for cell in cells), id=head.replace(" ", "-"))


def cells_of(entry, name):
    """The standard forms of the entry's own lemma, by tags."""
    upper, _, lower = entry.replace("0", "").partition(":")
    lexicon = load_lexicon("de")
    for labels, surface, _ in load_paradigms("de").spellings(upper, lower or upper, name):
        analysis = lexicon.parsed(labels, 0)
        if not (analysis.tags.is_atom or analysis.tags.is_variant or analysis.tags.is_conversion):
            yield surface, analysis


@pytest.mark.parametrize(("entry", "name", "wanted"), list(read_cases()))
def test_class_gives_these_forms_and_no_others(entry, name, wanted):
    cells = list(cells_of(entry, name))
    for tags, forms in wanted.items():
        needed = {tag for tag in tags.split("+") if tag}
        found = [(surface, a) for surface, a in cells if needed <= set(a.tags.names)]
        assert {surface for surface, _ in found} == set(forms.split()), tags
        for surface, analysis in found:
            assert analysis.labels in {a.labels for a in load_lexicon("de").analyses(surface.lower())}, surface


@pytest.fixture(scope="module")
def entries():
    """The open-class entries that are a lemma with a class, and no single form."""
    query = "SELECT key, class, path, upper FROM entries JOIN files ON file = files.number WHERE path LIKE '%/stems/%'"
    rows = (row for row in open_database("de", "entries").execute(query) if max(row[3] or " ") < chr(FIRST_TAG))
    return [row[:3] for row in rows if row[2].removesuffix(".lexc").endswith(OPEN_FILES)]


def test_every_class_in_use_has_a_paradigm(entries):
    tested = {case.values[1] for case in read_cases()}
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
