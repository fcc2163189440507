"""The trainer learns context from partial labels, and its file is checked on loading."""

import io
import subprocess

import numpy as np
import pytest

from lemmahunt.automata.tables import CHECKOUT
from lemmahunt.choose import Chooser
from lemmahunt.choose.chooser import Rules
from lemmahunt.choose.features import Templates
from lemmahunt.choose.model import MODEL_FILE, Model
from lemmahunt.errors import ModelError
from lemmahunt.learn.tagger import label, train
from lemmahunt.learn.tagger_examples import Corpus, make_examples, read_corpora
from lemmahunt.read.gold import GoldSentence, GoldToken

READINGS = {
    "die": ["der ART 3"],
    "ich": ["ich PPER 4"],
    "frage": ["fragen VVFIN 9", "Frage NN 10 >Frage !recased"],
    "Frage": ["Frage NN 8"],
    "bitte": ["bitten VVFIN 9", "Bitte NN 10 >Bitte !recased"],
}


def corpus(labels, copies=0.0, conventions=()):
    return Corpus(0, "toy", "followed", "auto", frozenset(labels.split()), 1.0, copies, frozenset(), list(conventions))


@pytest.fixture(scope="module")
def trained(cohort):
    def cohorts(forms):
        return [cohort(form, *READINGS[form]) for form in forms]

    def run(corpus, sentences):
        rules = Rules("de")
        gold = [GoldSentence(tokens, 0) for tokens in sentences * 150]
        model = train(label(list(make_examples(corpus, gold)), cohorts, rules))
        return model, lambda text: Chooser("de", rules, model).choose([cohorts(text.split())])[0][-1].reading.norm

    return run


TAGGED = [
    [GoldToken("die", pos="ART"), GoldToken("frage", pos="NN")],
    [GoldToken("ich", pos="PPER"), GoldToken("frage", pos="VVFIN")],
]


def test_context_carries_over_to_an_unseen_word(trained):
    _, norm = trained(corpus("pos"), TAGGED)
    assert (norm("die bitte"), norm("ich bitte")) == ("Bitte", "bitte")


def test_casing_is_learned_from_unlabelled_text(trained):
    _, norm = trained(corpus("casing", copies=1.0), [[GoldToken("die"), GoldToken("Frage")]])
    assert norm("die frage") == "Frage"


def test_a_foreign_tag_set_is_mapped(trained):
    conventions = [(frozenset(["N", "SG"]), frozenset(["NN"]))]
    _, norm = trained(corpus("pos", conventions=conventions), [[GoldToken("ich"), GoldToken("frage", feats="SG;N")]])
    assert norm("ich frage") == "Frage"


def saved(model):
    model.save(file := io.BytesIO())
    return file.getvalue()


def test_training_repeats_and_the_file_keeps_every_weight(trained, tmp_path):
    path = tmp_path / "model.npz"
    path.write_bytes(saved(trained(corpus("pos"), TAGGED)[0]))
    assert saved(Model.load(path)) == path.read_bytes() == saved(trained(corpus("pos"), TAGGED)[0])


@pytest.mark.parametrize("size", [0, 10, 200, -10])
def test_a_cut_file_is_refused(size, tmp_path):
    path = tmp_path / "model.npz"
    path.write_bytes(saved(Model(np.arange(50), np.ones(50)))[:size])
    with pytest.raises(ModelError, match="damaged"):
        Model.load(path)


@pytest.mark.parametrize(("change", "message"), [({"format": 99}, "format 99"), ({"features": "[]"}, "other features")])
def test_a_file_of_another_version_is_refused(change, message, tmp_path):
    stored = dict(np.load(io.BytesIO(saved(Model(np.arange(5), np.ones(5))))))
    np.savez(tmp_path / "model.npz", **stored | change)
    with pytest.raises(ModelError, match=message):
        Model.load(tmp_path / "model.npz")


def test_a_model_with_unknown_templates_is_refused(tmp_path):
    stored = dict(np.load(io.BytesIO(saved(Model(np.arange(5), np.ones(5))))))
    np.savez(tmp_path / "model.npz", **stored | {"features": str(stored["features"]).replace("suffix3", "_places")})
    with pytest.raises(ModelError, match="other features"):
        Model.load(tmp_path / "model.npz")


def test_the_released_model_opens_and_chooses(analyzer, tmp_path):
    done = subprocess.run(["git", "show", f"dcce57b:grammars/de/{MODEL_FILE}"], cwd=CHECKOUT, capture_output=True)
    if done.returncode:
        pytest.skip("the history of the checkout is not at hand")
    (tmp_path / "model.npz").write_bytes(done.stdout)
    model = Model.load(tmp_path / "model.npz")
    assert model.templates.by_label != Templates().by_label
    sentences = [analyzer.cohorts(text.split()) for text in ("das essen war gut", "wir essen um acht")]
    assert [one[1].reading.norm for one in Chooser("de", Rules("de"), model).choose(sentences)] == ["Essen", "essen"]


def test_the_measuring_sets_are_not_trained_on():
    files = {one.file for one in read_corpora("de")}
    assert "empirist.vrt" in files
    assert not files & {"clean.conllu", "lexnorm-de.norm"}
