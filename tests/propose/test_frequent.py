"""The stored cohorts of frequent forms change the speed and nothing else."""

import random

import pytest

from lemmahunt.automata.store import read_keyed
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose import frequent


@pytest.fixture(scope="module")
def forms():
    return sorted(form for form, _ in read_keyed("de", frequent.FILE).items() if form.isalpha())


def test_stored_and_fresh_cohorts_give_the_same_annotations(analyzer, forms):
    assert frequent.load_frequent(analyzer.grammar) is not None
    chance = random.Random(1)
    sentences = [chance.choices(forms, k=6) for _ in range(300)]
    assert analyzer.annotate_sentences(sentences) == Analyzer(traced=True).annotate_sentences(sentences)


def test_stored_cohorts_give_way_to_a_users_words(analyzer, forms, tmp_path):
    (words := tmp_path / "words.txt").write_text("Bahn like Topf\nParla like Kamera\nMent like Topf\nHaus -> Maus\n")
    sentences = [[form] for form in forms if any(part in form.lower() for part in ("bahn", "parla", "haus"))]
    found = Analyzer(user_words=words).annotate_sentences(sentences)
    assert found == Analyzer(user_words=words, traced=True).annotate_sentences(sentences)
    assert found != analyzer.annotate_sentences(sentences)


def test_a_table_that_is_older_than_the_grammar_is_not_used(monkeypatch, tmp_path):
    (tmp_path / "error-forms.tsv").write_text("new\trow\tmisspelling\n")
    monkeypatch.setattr(frequent, "grammar_path", lambda *_: tmp_path)
    assert frequent._stored.__wrapped__("de") is None
