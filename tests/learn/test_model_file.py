import io
import json
import pickle
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.errors import ModelError
from lemmahunt.learn import load_model, train_model


@pytest.fixture(scope="module")
def stored(model):
    return model.to_bytes()


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("models") / "model"


def with_member(data, name, content):
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(changed, "w") as new:
        for member in old.namelist():
            new.writestr(member, content if member == name else old.read(member))
    return changed.getvalue()


def with_manifest(data, **changes):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return with_member(data, "manifest.json", json.dumps(json.loads(archive.read("manifest.json")) | changes))


def test_a_loaded_model_weighs_as_the_trained_one(model, path, unseen_pairs):
    model.save(path)
    loaded = load_model(path)
    for form in ["ur", *(form for form, _ in unseen_pairs[:8])]:
        assert loaded.explain(form) == model.explain(form)
    assert loaded.normalize_sentence(["note", "book"]) == ["notebook", ""]


def test_training_twice_gives_the_same_file(sentences, stored):
    assert train_model(sentences).to_bytes() == stored


@pytest.mark.parametrize("content", [b"", b"vnd\tund\n", pickle.dumps({}), b"PK\x05\x06" + bytes(18)])
def test_a_foreign_file_is_refused(path, content):
    path.write_bytes(content)
    with pytest.raises(ModelError, match="not a model"):
        load_model(path)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"version": 3}, "format 3"),
        ({"format": "other"}, "not a model"),
        ({"method": "other"}, "damaged"),
        ({"lexicon": "tlh"}, "needs the lexicon"),
    ],
)
def test_the_manifest_is_checked(stored, path, changes, message):
    path.write_bytes(with_manifest(stored, **changes))
    with pytest.raises(ModelError, match=message):
        load_model(path)


@pytest.mark.parametrize(
    ("member", "content"),
    [("pairs.json", "[[1, 2, 3]]"), ("spelling.json", "{}"), ("groups.fst", "x"), ("groups.json", "[]")],
)
def test_a_member_of_the_wrong_shape_is_refused(stored, path, member, content):
    path.write_bytes(with_member(stored, member, content))
    with pytest.raises(ModelError, match="damaged"):
        load_model(path)


@given(place=st.floats(0, 1, exclude_max=True), cut=st.booleans())
def test_damage_is_refused_or_harmless(stored, path, place, cut):
    at = int(place * len(stored))
    path.write_bytes(stored[:at] if cut else stored[:at] + bytes([stored[at] ^ 0x55]) + stored[at + 1 :])
    try:
        loaded = load_model(path)
    except ModelError as error:
        assert str(path) in str(error)
    else:
        assert loaded.to_bytes() == stored


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ModelError, match="cannot read .*absent"):
        load_model(tmp_path / "absent")


def test_without_torch_the_neural_method_names_the_extra(sentences, monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    with pytest.raises(ModelError, match=r"\[neural\]"):
        train_model(sentences, method="neural")
