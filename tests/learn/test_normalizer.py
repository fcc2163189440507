import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.errors import InputError
from lemmahunt.learn import load_model, train_model


def share_right(model, pairs):
    return sum(model.normalize_sentence([form]) == [norm] for form, norm in pairs) / len(pairs)


def test_new_words_follow_the_learned_spelling(model, unseen_pairs):
    assert share_right(model, unseen_pairs) > 0.95


def test_the_memory_method_changes_seen_words_only(sentences, unseen_pairs):
    model = train_model(sentences, method="memory")
    assert model.normalize_sentence(["wanna", unseen_pairs[0][0]]) == ["want to", unseen_pairs[0][0]]


def test_the_neighbour_decides_between_two_norms(model):
    assert model.normalize_sentence(["ur", "cat"]) == ["your", "cat"]
    assert model.normalize_sentence(["ur", "late"]) == ["you're", "late"]


def test_splits_and_merges(model):
    assert model.normalize_sentence(["idk", "note", "book", "2"]) == ["i do not know", "notebook", "", "to"]


def test_a_run_that_mostly_stays_apart_is_not_merged():
    apart, merged = [("may", "may"), ("be", "be")], [("may", "maybe"), ("be", "")]
    assert train_model([apart, apart, merged]).normalize_sentence(["may", "be"]) == ["may", "be"]
    assert train_model([apart, merged, merged]).normalize_sentence(["may", "be"]) == ["maybe", ""]


def test_the_writers_capitals_stay_if_the_pairs_change_none(model):
    assert model.normalize_sentence(["Wanna", "NAP", "WANNA", "nAp"]) == ["Want to", "NAP", "WANT TO", "nAp"]


def test_capitals_are_learned_from_the_word_before(made_up_words):
    words = made_up_words
    model = train_model(
        [
            [("das", "das"), (a, a.title()), ("wir", "wir"), (b, b)]
            for a, b in zip(words[:60], words[60:120], strict=True)
        ]
    )
    assert model.normalize_sentence(["wir", words[150], "das", words[151]]) == [
        "wir",
        words[150],
        "das",
        words[151].title(),
    ]


@pytest.mark.parametrize(
    "token", ["@thyme", "#thycka", "http://thy.example/cka", "thy@cka.example", "1999", "🙂", "thy" * 99]
)
def test_addresses_numbers_and_signs_stay(model, token):
    assert model.normalize_sentence([token]) == [token]


def test_a_word_list_decides_what_the_letters_leave_open(made_up_words):
    norms = [word + "ds"[place % 3 % 2] for place, word in enumerate(made_up_words)]
    pairs = [(norm[:-1] + "z", norm) for norm in norms]
    training, unseen = [[pair] for pair in pairs[:150]], pairs[150:]
    assert share_right(train_model(training), unseen) < 0.8
    assert share_right(train_model(training, words=norms), unseen) == 1


def test_one_pair_is_enough_to_train():
    assert train_model([[("vnd", "und")]]).normalize_sentence(["vnd", "so", "."]) == ["und", "so", "."]


def test_pairs_without_letters_train():
    assert train_model([[("&", "+")]] * 3).normalize_sentence(["&", "so"]) == ["+", "so"]


@pytest.mark.parametrize(("sentences", "method", "message"), [([], "memory", "no pairs"), ([[("a", "b")]], "x", "'x'")])
def test_wrong_use_is_named(sentences, method, message):
    with pytest.raises(InputError, match=message):
        train_model(sentences, method=method)


@given(forms=st.lists(st.text(max_size=8) | st.text("thyck [\\İẞ", max_size=8), max_size=5))
def test_any_token_gets_one_norm_and_an_explanation(model, forms):
    norms = model.normalize_sentence(forms)
    assert [bool(norm) for norm in norms] == [bool(form) for form in forms]
    assert all("candidate" in model.explain(form) for form in forms)


def test_explain_shows_the_path_and_the_rivals(model, unseen_pairs):
    form, norm = next(pair for pair in unseen_pairs if "y" in pair[0])
    head, table = model.explain(form).split("\n\n")
    assert head.startswith(f"{form} → {norm}\n")
    assert "y:i" in head
    rivals = [line.split()[0] for line in table.splitlines()[1:]]
    assert rivals[0] == norm
    assert form in rivals


def test_explain_follows_the_context(model):
    assert model.explain("ur", ["ur", "cat"]).startswith("ur → your\n")
    assert model.explain("ur", ["ur", "late"]).startswith("ur → you're\n")
    assert model.explain("book", ["note", "book"]).startswith("note book → notebook\n")


def test_the_network_learns_the_spelling_and_survives_its_file(sentences, unseen_pairs, tmp_path):
    pytest.importorskip("torch")
    train_model(sentences, method="neural").save(tmp_path / "model")
    model = load_model(tmp_path / "model")
    assert share_right(model, unseen_pairs) > 0.7
    assert model.normalize_sentence(["λόγος", "wanna"]) == ["λόγος", "want to"]
    assert "  letters   " in model.explain(unseen_pairs[0][0])


def test_importing_the_package_loads_no_engine():
    check = "import sys, lemmahunt.learn; print({'numpy', 'pynini', 'torch'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", check], capture_output=True, text=True).stdout == "set()\n"
