import json

import numpy as np
import pytest

from lemmahunt.errors import InputError, ModelError
from lemmahunt.variants import METHODS, VariantFinder

pytest.importorskip("sklearn")

NEW_WORDS = ["gvalit", "gvalyt", "gvolit", "wzopim", "wzophim", "wzapim"]


@pytest.mark.parametrize("method", ["boosted", "svm", "union", "spsim"])
def test_what_is_learned_carries_over_to_new_words(trained, method):
    found = trained.find(NEW_WORDS, method=method, distance=1)
    assert {variant[:2] for variant in found} == {("gvalit", "gvalyt"), ("wzophim", "wzopim")}


def test_a_stored_model_gives_the_same_scores(trained, model):
    loaded = VariantFinder.load(model)
    for method in METHODS:
        assert loaded.find(NEW_WORDS, method=method, threshold=0) == trained.find(NEW_WORDS, method=method, threshold=0)
    assert loaded.validation == trained.validation


def test_a_score_does_not_depend_on_the_other_types(trained):
    among_all = [variant for variant in trained.find(NEW_WORDS, threshold=0) if "gvalyt" in variant]
    assert trained.find(NEW_WORDS, of=["gvalyt"], threshold=0) == among_all != []


@pytest.mark.parametrize("method", METHODS)
def test_odd_types_do_no_harm(trained, method):
    assert trained.find([], method=method) == []
    assert trained.find(["", "x" * 500, "x" * 501, "[", "\\\0\\"], method=method, distance=1) == []


def test_the_stored_trees_predict_as_scikit_learn_does(monkeypatch):
    from sklearn.ensemble import GradientBoostingClassifier

    from lemmahunt.variants.trees import Trees

    fitted, fit = [], GradientBoostingClassifier.fit
    monkeypatch.setattr(GradientBoostingClassifier, "fit", lambda *a, **k: fitted.append(fit(*a, **k)) or fitted[0])
    rows = np.random.default_rng(0).normal(size=(300, 5))
    labels = rows[:, 0] * rows[:, 1] > 0.3
    trees = Trees.learn(rows, labels, np.where(labels, 1, 3))
    assert trees.probabilities(rows) == pytest.approx(fitted[0].predict_proba(rows)[:, 1])


def test_averaged_trees_give_the_mean_of_the_odds_in_logarithms():
    from scipy.special import logit

    from lemmahunt.variants.trees import Trees

    rows = np.random.default_rng(0).normal(size=(100, 5))
    forests = [Trees.learn(rows, rows[:, 0] > 0.3, np.ones(100), seed) for seed in range(2)]
    first, second = (logit(forest.probabilities(rows)) for forest in forests)
    assert first != pytest.approx(second)
    assert logit(Trees.averaged(forests).probabilities(rows)) == pytest.approx((first + second) / 2)


def test_a_word_seen_once_is_near_the_words_with_its_contexts():
    from lemmahunt.variants.vectors import Corpus, rare_word_vectors

    corpus = Corpus.of(("de man sprak vnde he gaf dat " * 20 + "de mann sprak").split())
    vectors = rare_word_vectors(corpus, corpus, (-1, 1), 8)
    alike, unlike, unknown = vectors.cosines([("mann", "man"), ("mann", "gaf"), ("mann", "nowhere")])
    assert alike > 0.9 > 0.2 > unlike
    assert unknown == 0


def test_the_threshold_is_the_one_with_the_best_f_score():
    from lemmahunt.variants.boosted import best_threshold

    threshold, reached = best_threshold(np.array([0.9, 0.4, 0.2, 0.1]), np.array([True, True, False, False]), 3)
    assert 0.2 < threshold <= 0.4
    assert reached.f == 80


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("", "no variants"),
        ("ik\tik\tPPER\t1\nyk\tik\tPPER\t1\n", "too little to learn from"),
        ("ik,ik,PPER,1\n", ":1: expected 3 tab-separated columns"),
        ("\tik\tPPER\t1\n", ":1: the first column"),
    ],
)
def test_useless_training_data_is_named(tmp_path, rows, cause):
    (path := tmp_path / "rows.tsv").write_text(rows)
    with pytest.raises(InputError, match=cause):
        VariantFinder.train(path, rules="none")


def test_an_empty_corpus_is_named(annotated, tmp_path):
    (path := tmp_path / "corpus.txt").write_text("... 12\n")
    with pytest.raises(InputError, match="corpus has no words"):
        VariantFinder.train(annotated, path, rules="none")


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-99], lambda b: b[:900] + b"?" + b[901:], bytes.hex])
def test_a_damaged_model_is_refused(model, tmp_path, damage):
    data = damage(model.read_bytes())
    (path := tmp_path / "model").write_bytes(data.encode() if isinstance(data, str) else data)
    with pytest.raises(ModelError, match="damaged"):
        VariantFinder.load(path)


@pytest.mark.parametrize(
    ("header", "arrays", "cause"),
    [
        ({"version": 99}, {}, "model format 99"),
        ({"format": "other"}, {}, "no model"),
        ({}, {"surface": np.zeros((3, 2))}, "damaged"),
        ({}, {"surface": np.array([{}], object)}, "damaged"),
    ],
)
def test_newer_foreign_and_pickled_models_are_refused(model, tmp_path, header, arrays, cause):
    with np.load(model) as stored:
        text = json.dumps(json.loads(stored["header"].tobytes()) | header)
        np.savez(tmp_path / "m.npz", **{**stored, **arrays, "header": np.frombuffer(text.encode(), np.uint8)})
    with pytest.raises(ModelError, match=cause):
        VariantFinder.load(tmp_path / "m.npz")
