from functools import cache

import pytest
import regex
from hypothesis import given, settings
from hypothesis import strategies as st

from lemmahunt.automata.tables import grammar_path, read_table
from lemmahunt.read.token_literals import is_literal
from lemmahunt.read.tokenizer import Tokenizer

TOKENIZERS = {lang: Tokenizer(lang) for lang in ("de", "en")}
EXAMPLES = {
    ("$.", "PUNCT"): ". ! ?! ; : ... …",
    ("$,", "PUNCT"): ",",
    ("$(", "PUNCT"): '( ] " „ » - – / *',
    ("CARD", "NUM"): "7 -12 4,1 300.000 14:30 3/4 ½ XIV",
    ("NN", "SYM"): "€ $ % §",
    ("KON", "CCONJ"): "&",
    ("URL", "X"): "https://example.org/a?b=1 www.example.org example.org example.be/a",
    ("EML", "X"): "a.b@example.org",
    ("ADR", "PROPN"): "@anna_1",
    ("HST", "X"): "#Wahl2017 #a-b",
    ("EMOASC", "SYM"): ":) ;-))) :D xD <3 ^^ *_* -.- ಠ_ಠ",
    ("EMOIMG", "SYM"): "😀 👍🏽 👨‍👩‍👧 🇩🇪 1️⃣ ❤️ :wink:",
    ("XY", "SYM"): "--> <- = → ~ ©",
    ("NE", "PROPN"): "G20 anna87 H&M C++",
}


@cache
def table(lang):
    rows = read_table(grammar_path(lang, "token-classes.tsv"), 3, 5)
    return [(row.number(1), row.fields[0], regex.compile(row.fields[2]), row.fields[4]) for row in rows]


def readings(lang, token):
    """The tag and the `word` mark of each matching row, best first."""
    rows = sorted(table(lang), key=lambda row: row[0])
    return [(tag, mark) for _, tag, pattern, mark in rows if pattern.fullmatch(token)]


@pytest.mark.parametrize(("tags", "tokens"), EXAMPLES.items())
def test_best_tag(tags, tokens):
    for lang, tag in zip(("de", "en"), tags, strict=True):
        best = {token: readings(lang, token)[0][0] for token in tokens.split()}
        assert best == dict.fromkeys(best, tag)


def test_ordinals():
    assert {readings("de", token)[0][0] for token in ("3.", "24.", "24.12.", "XIV.", "80er", "3ten")} == {"ADJA"}
    assert readings("en", "21st")[0][0] == "ADJ"


@pytest.mark.parametrize("lang", TOKENIZERS)
@pytest.mark.parametrize("word", ["Haus", "DM", "MIX", "an-", "gibt's", "'ne", "z.B.", "Maler_innen", "20-jährige"])
def test_words_have_no_class(lang, word):
    assert readings(lang, word) == []


@pytest.mark.parametrize("token", ["xD", "VI", "u", "B.", "n8"])
def test_tokens_that_may_be_words_are_marked(token):
    assert {mark for _, mark in readings("de", token)} == {"word"}


@pytest.mark.parametrize("lang", TOKENIZERS)
@settings(max_examples=300)
@given(text=st.text("12.,:;!?-–'\"()[]<>/*=+^|~°%€&§\\ 😀") | st.text(st.characters(categories=["P", "S"])))
def test_every_token_of_signs_has_a_class(lang, text):
    tokens = [token.form for sentence in TOKENIZERS[lang].sentences(text) for token in sentence]
    signs = [token for token in tokens if not regex.search(r"\w", token) and not is_literal(token)]
    assert [token for token in signs if not readings(lang, token)] == []
