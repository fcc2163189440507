"""Profiles that users write."""

import pytest

from lemmahunt import Analyzer, LemmahuntError


def written(folder, text):
    (path := folder / "mine.tsv").write_text(text, encoding="utf-8")
    return path


def test_a_profile_adds_edits_from_its_own_folder(tmp_path):
    (tmp_path / "mine.txt").write_text("family cipher unsafe\nqq → e 3.6\n", encoding="utf-8")
    profile, text = written(tmp_path, "format\t1\nmore-edits\tmine.txt\n"), "Wir gqqhqqn nach Hause."
    assert Analyzer(profile=profile).normalize(text) == "Wir gehen nach Hause." != Analyzer().normalize(text)


def test_a_profile_replaces_rows_of_the_one_that_it_is_based_on(tmp_path):
    text = "Er hate Hunger."
    assert Analyzer(profile=written(tmp_path, "based-on\tlearner\n")).normalize(text) == "Er hatte Hunger."
    assert Analyzer(profile=written(tmp_path, "based-on\tlearner\nthreshold\t1\n")).normalize(text) == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("treshold\t1\n", "mine.tsv:1: cascade.tsv has no row 'treshold'"),
        ("format\t2\n", "mine.tsv:1: this release reads profiles of format 1"),
        ("based-on\tpoet\n", "based on one of: default, learner"),
        ("ranker\tmine.tsv\n", "is no ranker"),
        ("more-edits\tnone.txt\n", "cannot read"),
    ],
)
def test_a_faulty_profile_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(LemmahuntError, match=cause):
        Analyzer(profile=written(tmp_path, text)).normalize("Ich habe es fergesen.")


def test_an_unknown_profile_is_refused_with_the_known_ones():
    with pytest.raises(LemmahuntError, match="there are: default, learner"):
        Analyzer(profile="poet")


def test_a_users_correction_wins_under_any_profile(tmp_path):
    (words := tmp_path / "words.tsv").write_text("hate -> Hass\n", encoding="utf-8")
    assert Analyzer(profile="learner", user_words=words).normalize("Er hate Hunger.") == "Er Hass Hunger."
