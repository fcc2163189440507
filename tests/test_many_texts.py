"""What a program with a column of texts and a pool of processes does."""

import multiprocessing
import pickle
from itertools import count, islice

import pytest

import lemmahunt
from lemmahunt import Analyzer, Checker, Explainer, Hyphenator, LemmahuntError, Morphology, Searcher

TEXTS = ["Die müllsäkke sind voll. Er hört auf.", "", "Das ist inter essant gut\nund schoen", "<b>fett</b> & $x$"]


def test_a_pickled_analyser_keeps_its_arguments_in_another_folder(tmp_path, monkeypatch):
    (tmp_path / "words.txt").write_text("glg -> ganz liebe Grüße\n", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    own = Analyzer(user_words="words.txt", orthography="swiss")
    monkeypatch.chdir(tmp_path.parent)
    copy = pickle.loads(pickle.dumps(own))
    assert copy is not own
    assert copy.normalize("glg") == "ganz liebe Grüsse"


def test_a_method_can_be_sent_to_a_pool(analyzer):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(analyzer.normalize, TEXTS, 1) == [*map(analyzer.normalize, TEXTS)]


@pytest.mark.parametrize("jobs", [1, 2])
def test_many_texts_give_what_each_gives_alone(analyzer, jobs, capsys):
    assert list(analyzer.analyze_many(TEXTS * 3, jobs, progress=True)) == [*map(analyzer.analyze, TEXTS)] * 3
    assert "12/12" in capsys.readouterr().err


def test_texts_are_read_as_results_are_asked_for(analyzer):
    endless = (f"Haus {number}" for number in count())
    assert [text.lemmas() for text in islice(analyzer.analyze_many(endless), 2)] == [["Haus", "0"], ["Haus", "1"]]


def test_a_frame_keeps_the_index_of_a_column_with_empty_cells(analyzer):
    pandas = pytest.importorskip("pandas")
    column = pandas.Series(["Zwei Häuser", float("nan"), pandas.NA, None, 42], index=[*"abcde"], dtype=object)
    assert analyzer.frame(column)[["text", "lemma"]].values.tolist() == [["a", "zwei"], ["a", "Haus"], ["e", "42"]]
    assert column.map(analyzer.normalize).isna().tolist() == column.isna().tolist()


def test_a_notebook_shows_text_as_text(analyzer):
    page = analyzer.analyze(TEXTS[-1] + " Häuser")._repr_html_()
    assert ">Haus<" in page
    assert "<b>" not in page


@pytest.mark.parametrize(
    ("method", "argument", "cause"),
    [
        ("annotate_sentences", ["Ein Satz"], "a list of tokens"),
        ("annotate_sentences", [["Ein", float("nan")]], "one is a float"),
        ("analyze", ["Ein Satz"], "use analyze_many"),
        ("analyze", b"Ein Satz", "decode it"),
        ("analyze_many", "Ein Satz", "a list or a column"),
    ],
)
def test_the_wrong_kind_of_argument_is_named(analyzer, method, argument, cause):
    with pytest.raises(LemmahuntError, match=cause):
        getattr(analyzer, method)(argument)


def test_the_other_tools_go_to_a_pool_with_what_they_were_told(tmp_path):
    (words := tmp_path / "words.txt").write_text("Glumpf like Topf\n", encoding="utf-8")
    checker, hyphenator = Checker(orthography="swiss", user_words=iter([words])), Hyphenator(shortest_left=3)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert [fault.word for fault in pool.apply(checker.check, ["Xqzrt, Glümpfe, Fuß"])] == ["Xqzrt", "Fuß"]
        checker.accept("Xqzrt")
        assert [fault.word for fault in pool.apply(checker.check, ["Xqzrt, Glümpfe, Fuß"])] == ["Fuß"]
        hyphenator.decide("Wachstube", "Wachs=tu-be")
        assert pool.apply(hyphenator.text, ["Wachstube Hase"]) == "Wachs=tu-be Hase"
        assert pool.apply(Morphology(user_words=words).split, ["Glumpfdeckel"]) == ["Glumpf", "deckel"]
        assert pool.apply(Searcher().atoms, ["Mäuse"]) == ("Maus",)
        assert pool.apply(Explainer().explain, ["Häuser"]).annotation.lemma == "Haus"


@pytest.mark.parametrize("empty", [None, float("nan")])
def test_the_other_tools_take_empty_cells(empty, morphology):
    assert Checker().check(empty) == []
    assert (hyphenator := Hyphenator()).text(empty) is empty
    assert hyphenator.ambiguities(empty) == []
    assert morphology.split(empty) == [""]
    assert [hit.line for hit in Searcher().search("Maus", [empty, "Zwei Mäuse"])] == [2]


def test_one_string_is_not_taken_for_many():
    with pytest.raises(LemmahuntError, match="a column of lines"):
        Searcher().search("Maus", "Zwei Mäuse")
    with pytest.raises(LemmahuntError, match="a column of tokens"):
        Checker().check_tokens("Zwei Mäuse")


def test_a_notebook_can_complete_the_public_names():
    assert set(lemmahunt.__all__) <= set(dir(lemmahunt))
    assert lemmahunt.__version__[0].isdigit()
