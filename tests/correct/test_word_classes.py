"""The model of word classes."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.correct.habits import Habits
from lemmahunt.correct.word_classes import ClassModel

NAMES = st.sampled_from("abcd")


def test_a_class_fits_best_where_it_was_seen():
    model = ClassModel.of({(".", "er", "+V3"): 50, (".", "ich", "+V1"): 50})
    stop, er, first, third = map(model.symbol, (".", "er", "+V1", "+V3"))
    assert model.fit(stop + er, third, "") > model.fit(stop + er, first, "") + 2


@given(st.dictionaries(st.tuples(NAMES, NAMES, NAMES), st.integers(1, 9), min_size=1), NAMES, NAMES)
def test_an_unknown_class_falls_back_and_has_a_finite_fit(trigrams, before, after):
    model = ClassModel.of(trigrams)
    known = next(iter(trigrams))[0]
    assert model.symbol("unknown", known) == model.symbol(known) != model.symbol("unknown")
    assert math.isfinite(model.fit(model.symbol(before), model.symbol("unknown"), model.symbol(after)))


@pytest.mark.parametrize("counts", [{("hin ter", "hinter"): 2, ("hinter", "hinter"): 5, ("inder", "in der"): 1}])
def test_habits_are_read_as_they_were_written(tmp_path, counts):
    (path := tmp_path / "habits.tsv").write_text(Habits(counts).table(), encoding="utf-8")
    assert Habits.read(path).meanings == Habits(counts).meanings
