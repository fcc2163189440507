import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt import Analyzer, Checker
from lemmahunt.apps.check.ispell import Session
from lemmahunt.apps.check.personal import read_personal
from lemmahunt.propose.user_words import read_user_words

WORDS = """# lemmahunt words 2
"Fluß Verlag"
"carpe diehm"
Saint Glumpf like Topf
Qwot Zwirbe Fem_0_en
zu mindest -> zumindest
vor allen dingens\tvor allem
im vorraus -> im Voraus
"""


@pytest.fixture(scope="module")
def word_file(tmp_path_factory):
    (path := tmp_path_factory.mktemp("words") / "words.txt").write_text(WORDS, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def own(word_file):
    return Analyzer(user_words=word_file)


@pytest.fixture(scope="module")
def checker(word_file):
    return Checker(user_words=word_file, tolerance="strict")


@pytest.mark.parametrize(
    ("typed", "standard"),
    [
        ("Der Fluß Verlag liegt am Fluß.", "Der Fluß Verlag liegt am Fluss."),
        ("Carpe diehm, sagt er zu mindest.", "Carpe diehm, sagt er zumindest."),
        ("Zu mindest sind es zwei qwot zwirben.", "Zumindest sind es zwei Qwot Zwirben."),
        ("VOR ALLEN DINGENS", "VOR ALLEM"),
        ("Danke im vorraus, vor allen dingens dir.", "Danke im Voraus, vor allem dir."),
    ],
)
def test_normalize_and_check_agree_on_phrases(own, checker, typed, standard):
    assert own.normalize(typed) == standard
    for fault in reversed(checker.check(typed)):
        typed = typed[: fault.start] + fault.suggestions[0] + typed[fault.end :]
    assert typed == standard


def test_the_last_word_inflects_and_the_others_pass_only_with_it(own, checker):
    assert [fault.start for fault in checker.check("Die Qwot Zwirben sind Qwot.")] == [22]
    [words] = own.annotate_sentences([["mit", "Saint", "Glümpfen"]])
    assert [word.lemma for word in words[1:]] == ["Saint", "Glumpf"]


@given(
    st.lists(
        st.sampled_from(
            [
                "zu",
                "mindest",
                "vor",
                "allen",
                "dingens",
                "im",
                "vorraus",
                "Fluß",
                "Verlag",
                "Ver-",
                "lag",
                "carpe",
                "diehm",
                ",",
            ]
        )
    )
)
def test_each_token_keeps_its_row(own, checker, forms):
    assert [word.form for word in own.annotate_sentences([forms])[0]] == forms
    assert len(checker.check_tokens(forms)) == len(forms)


def test_a_personal_dictionary_has_phrases(tmp_path):
    (path := tmp_path / "own.dic").write_text("Qwot Xqzrt\n", encoding="utf-8")
    checker = Checker(tolerance="strict")
    checker.accept(read_personal(path))
    assert [fault.start for fault in checker.check("Ein Qwot Xqzrt ist kein Xqzrt.")] == [24]


def test_the_pipe_gives_no_word_with_a_space(checker):
    assert list(Session(checker).answer("^gut zu mindest")) == ["*", "# mindest 8", ""]


def test_lines_of_format_1_keep_their_meaning(tmp_path):
    lines = "# lemmahunt words 1\nilikeit\tI like it\nglg->ganz liebe Grüße\nmfg;mit Gruß\nGlumpf\tlike\tTopf\n"
    (path := tmp_path / "words.txt").write_text(lines, encoding="utf-8")
    lexicon, corrections = read_user_words("de", [path])
    assert corrections == [("ilikeit", "I like it"), ("glg", "ganz liebe Grüße"), ("mfg", "mit Gruß")]
    assert "glümpfe" in lexicon.own_forms
