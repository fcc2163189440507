"""What `normalize --lang en` corrects, and what it leaves."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.apps.explain import Explainer
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.pipeline import Analyzer
from lemmahunt.propose.listed import listed_readings

CORRECTED = [
    ("Tell me [waht] happened", "what"),
    ("the road [wich] leads home", "which"),
    ("a [Brittish] passport", "British"),
    ("a large [croud] gathered", "crowd"),
    ("our [familly] is large", "family"),
    ("she studies [sikolojy]", "psychology"),
    ("general [nollege] helps", "knowledge"),
    ("a [fenomenal] result", "phenomenal"),
    ("I [definately] agree", "definitely"),
    ("many [countrys] agree", "countries"),
    ("the next [schoolyear] begins", "school year"),
    ("a course in [childrenlitterature]", "children literature"),
    ("he is [infact] right", "in fact"),
    ("[Ofcourse] we came", "Of course"),
    ("thanks [alot]", "a lot"),
    ("a [selfconfident] speaker", "self-confident"),
    ("a [well-knwon] author", "well-known"),
    ("yesterday we [swimmed] far", "swam"),
    ("we have never [swimmed] there", "swum"),
    ("it was [writed] by hand", "written"),
    ("she [teached] us", "taught"),
    ("three [childs] played", "children"),
    ("more [informations] follow", "information"),
    ("I [dont] mind", "don't"),
    ("we [cant] come", "can't"),
    ("it [dosen’t] matter", "doesn’t"),
    ("[Becuase] it rained", "Because"),
    ("SEE YOU [TOMOROW]", "TOMORROW"),
]
KEPT = [
    "She studied in Uppsala in 1984 .",
    "We met Anna Lindqvist and Okonkwo at McFlurry's",
    "It isn't late , and it isn’t John’s or the students' turn",
    "We ca n't say that it 's ours",
    "colour color realise realize travelled traveled centre center learnt learned",
    "i love london and my iPhone and NATO and THe end",
    "she said je ne sais quoi",
    "we ate kanelbullar",
    "He wrote ich habe keine Ahnung at the Gare du Nord",
    "Use scipy and softmax , then run chmod and grep the stderr logs",
    "the 3rd b4 http://exmaple.com @jhon #wierd 😀",
    "an unadvertised and overengineered co-operative",
]


@pytest.mark.parametrize(("text", "meant"), CORRECTED)
def test_only_the_faulty_word_changes(normalized, text, meant):
    assert normalized(re.sub(r"[\[\]]", "", text)) == re.sub(r"\[.*\]", meant, text)


@pytest.mark.parametrize("text", KEPT)
def test_right_text_stays(normalized, text):
    assert normalized(text) == text


@pytest.mark.xfail(strict=True, reason="a commoner word wins; docs/english.md names both limits")
@pytest.mark.parametrize(
    ("text", "meant"), [("vowels and consinates", "vowels and consonants"), ("we bought godis", "we bought godis")]
)
def test_a_rare_word_is_not_taken_for_a_common_one(normalized, text, meant):
    assert normalized(text) == meant


def test_neighbours_decide_between_corrections(normalized):
    texts = ["over ther is", "with ther own money"]
    assert [normalized(text).split()[1] for text in texts] == ["there", "their"]
    alone = Analyzer("en", without=["neighbours"])
    assert len({normalized(text, alone).split()[1] for text in texts}) == 1


@pytest.mark.parametrize(
    ("stage", "typed", "meant"),
    [
        ("sound", "sikolojy", "psychology"),
        ("split", "schoolyear", "school year"),
        ("regularized", "bringed", "brought"),
    ],
)
def test_a_stage_is_needed_for_its_kind(normalized, stage, typed, meant):
    assert normalized(typed) == meant != normalized(typed, Analyzer("en", without=[stage]))


@pytest.mark.parametrize("typed", ["recieve", "nollege", "goverment", "wich"])
def test_explained_edits_add_up(typed):
    reading = Explainer("en").explain(typed).reading
    mended = typed
    for edit in reversed(reading.edits):
        assert typed.startswith(edit.typed, edit.position)
        mended = mended[: edit.position] + edit.meant + mended[edit.position + len(edit.typed) :]
    assert mended == reading.norm != typed
    word = min(listed.weight for listed in listed_readings(mended, load_lexicon("en"), "", variants=False))
    assert reading.weight == pytest.approx(word + sum(edit.weight for edit in reading.edits), abs=0.2)


@given(st.lists(st.text("aeinrstT'’-é[\\1", min_size=1, max_size=8), min_size=1, max_size=3))
def test_a_token_changes_only_when_it_is_flagged(english, forms):
    for word in english.annotate_sentences([forms])[0]:
        assert word.norm == word.form or "corrected" in word.flags


def test_own_corrections_win(normalized, tmp_path):
    (path := tmp_path / "own.tsv").write_text("wich\twitch\n", encoding="utf-8")
    assert normalized("wich", Analyzer("en", user_words=path)) == "witch"


def test_the_command_keeps_punctuation_and_spacing(cli):
    done = cli("normalize", "--lang", "en", stdin='"Teh  end," she  siad (twice)...\n')
    assert (done.returncode, done.stdout) == (0, '"The  end," she  said (twice)...\n')
