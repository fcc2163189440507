"""Learning the weights without a single word whose parts are given."""

import math
from collections import Counter

import pytest

from lemmahunt.errors import GrammarError
from lemmahunt.structure import weights
from lemmahunt.structure.training import learned_counts
from lemmahunt.structure.weights import Outcome, SlotFiller, SpelledRoot, Weights

FIRSTS, HEADS = ["garten", "winter", "kinder", "wasser"], ["fenster", "schrank", "lampe", "teppich"]


def options(first, head):
    parts = [SlotFiller("first", first, "noun 6 10", True), SlotFiller("head", head, "noun 6 10", True)]
    return [[Outcome("pattern", "root"), SpelledRoot(first + head)], [Outcome("pattern", "compound"), *parts]]


@pytest.fixture(scope="module")
def learned():
    words = [options(first, head) for first in FIRSTS for head in HEADS]
    words += [options("kap", "elle")]
    words += [
        [[Outcome("pattern", "root"), SpelledRoot(f"{root}elle")]] for root in ("tab", "lib", "for", "gaz", "nov")
    ]
    return Weights(learned_counts(words, Counter({"noun 6 10": 2000})))


def test_parts_that_recur_win_and_a_chance_part_loses(learned):
    root, compound = map(learned.total, options("garten", "lampe"))
    assert compound < root
    root, compound = map(learned.total, options("kap", "elle"))
    assert root < compound


def test_letters_have_a_distribution(learned):
    letters = "abcdefghijklmnopqrstuvwxyz"
    words = [first + second for first in letters for second in ["", *letters]]
    assert 0 < sum(math.exp(-learned.of(SpelledRoot(word))) for word in words) < 1


def test_a_damaged_table_is_named(tmp_path, monkeypatch):
    (path := tmp_path / "structure.tsv").write_text("# counts\npattern noun\troot\tmany\n", encoding="utf-8")
    monkeypatch.setattr(weights, "grammar_path", lambda lang, name: path)
    with pytest.raises(GrammarError, match="structure.tsv:2: expected a context"):
        weights.load_weights.__wrapped__("de")
