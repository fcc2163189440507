"""The stored cohorts of frequent forms change the speed and nothing else."""

import random

from lemmahunt.automata.store import open_database
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose import frequent


def test_stored_and_fresh_cohorts_give_the_same_annotations(analyzer):
    assert frequent.load_frequent("de") is not None
    forms = [form for (form,) in open_database("de", "frequent").execute("SELECT form FROM cohorts")]
    chance = random.Random(1)
    sentences = [chance.choices(forms, k=6) for _ in range(300)]
    assert analyzer.annotate_sentences(sentences) == Analyzer(traced=True).annotate_sentences(sentences)


def test_a_table_that_is_older_than_the_grammar_is_not_used(monkeypatch, tmp_path):
    (tmp_path / "error-forms.tsv").write_text("new\trow\tmisspelling\n")
    monkeypatch.setattr(frequent, "grammar_path", lambda *_: tmp_path)
    assert frequent.load_frequent.__wrapped__("de") is None
