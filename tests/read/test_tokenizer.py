import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lemmahunt.automata import tables
from lemmahunt.errors import GrammarError
from lemmahunt.read.token_chunks import ChunkSplitter
from lemmahunt.read.token_literals import is_literal
from lemmahunt.read.token_rules import TokenRules
from lemmahunt.read.token_scanner import Scanner
from lemmahunt.read.tokenizer import MAX_SENTENCE, MAX_TOKEN, Tokenizer, clean_form

TOKENIZERS = {lang: Tokenizer(lang) for lang in ("de", "en", "xx")}
FRAGMENTS = [
    *"aZäß19 .,:;!?-–'’‘´\"()[]<>/*#@_|^&\t\n\xa0\xad\u200b\u200d\ufe0f\u0308\u0323\ud800😀🏽🇩ಠİ",
    *["&amp;", "&#776;", "&nbsp;", "&#173;", "&fjlig;", "innen", "z.B.", "www.", ".de", "12.", "5 m.", "Art. ", "<b>"],
    *["`", "{{", "}}", "Ã¼", "â€", "\ufffd", "\ufffc", "²", "¬", "\u2011", "(en)", "Platz 3. ", "Er ", "a.md", "\\"],
]
WHOLE_TOKENS = """
    Maler*innen Maler_innen Maler/innen Maler/-innen Maler#innen Maler:innen Maler(innen) MalerInnen Maler*in
    Bürger:innenrat jede*r ein*e Angestellte/r z.b. z.B z.B. i.d.R. z.Zt. n.Chr. usw. Hauptstr. Dipl.-Ing. 3. XIV.
    gibt's für´s hab’s geht`s war‘s 'ne Hans' an- -verstecke Ü-Ei 3-Zimmer-Wohnung 1,5-fach 80er R/3 H&M C++ C# CO₂
    1.000,50 -12 3/4 14:30 20,- 2.1.3. 192.168.0.1 #a-b @a_b a.b@example.org example.org example.org/a/b.html?c=1
    https://example.org/a_(b) :-) :D xD <3 ^^ *_* :wink: 👨‍👩‍👧 👍🏽 🇩🇪 1️⃣ --> ?! ... <b> ¯\\_(ツ)_/¯
"""
ANY_TEXT = st.text() | st.lists(st.sampled_from(FRAGMENTS), max_size=25).map("".join)


def cut(text, lang="de"):
    return " ¶ ".join(" ".join(token.form for token in sentence) for sentence in TOKENIZERS[lang].sentences(text))


@pytest.mark.parametrize("token", WHOLE_TOKENS.split())
def test_stays_one_token(token):
    assert cut(f"so {token} eben") == f"so {token} eben"
    assert cut(f"so {token}, eben") == f"so {token} , eben"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Wir nutzen R/3.", "Wir nutzen R/3 ."),
        ("am 24.12.2017, am 3.4. und 2017-12-24", "am 24. 12. 2017 , am 3. 4. und 2017 -12 -24"),
        ("10-12 Stück, 3x4, 20cm, 3,5% von 9€", "10 - 12 Stück , 3 x 4 , 20 cm , 3,5 % von 9 €"),
        ("im WS17/18 nach Art.5 und Art. 6", "im WS 17/18 nach Art. 5 und Art. 6"),
        ("(siehe www.example.org/a).", "( siehe www.example.org/a ) ."),
        ("rot/grün, An-/Abreise, gegen#Innenminister", "rot / grün , An- / Abreise , gegen #Innenminister"),
        ("ein 'gutes Buch' und ‚eins’", "ein ' gutes Buch ' und ‚ eins ’"),
        ("*lach* ja😀😀nein #a#b", "* lach * ja 😀 😀 nein #a #b"),
        ("Plan B... oder usw....", "Plan B ... oder usw. ..."),
        ("Es regnet.Wir bleiben! du auch?", "Es regnet . ¶ Wir bleiben ! du auch ?"),
        ("Dr. Lang kommt am 3. Mai. Gut.", "Dr. Lang kommt am 3. Mai . ¶ Gut ."),
        ("Das war 1999. Dann nicht.", "Das war 1999 . ¶ Dann nicht ."),
        ("Auf diese Art. Oder so.", "Auf diese Art . ¶ Oder so ."),
        ("Es sind 5 m. Mehr nicht, s. Anhang.", "Es sind 5 m . ¶ Mehr nicht , s. Anhang ."),
        ("Brot usw. Dann Käse.", "Brot usw. ¶ Dann Käse ."),
        ('"Komm!" Er kam. :) XD „Gut.“', '" Komm ! " ¶ Er kam . :) XD ¶ „ Gut . “'),
        (" \t\u200b", ""),
    ],
)
def test_german(text, expected):
    assert cut(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It isn't Mr. Lee's. So do I. We’re off.", "It isn't Mr. Lee's . ¶ So do I . ¶ We’re off ."),
        ("‘Get 'em’, e.g. the dogs' toys", "‘ Get 'em ’ , e.g. the dogs' toys"),
        ("No. 5 costs $5.99. No. Really.", "No. 5 costs $ 5.99 . ¶ No . ¶ Really ."),
        ("a U.S.-based Ph.D. at AT&T by 10:30am", "a U.S.-based Ph.D. at AT&T by 10:30am"),
    ],
)
def test_english(text, expected):
    assert cut(text, "en") == expected


@pytest.mark.parametrize(
    "messy",
    [
        "Schö\xadne Grü\xadße\xad, z.B. für Ärzt*innen & Co.",
        "\ufeffSchöne\xa0Grüße,\u202fz.\u200bB. \u200bfür Ärzt*\u2060innen & Co.",
        "\x1b[1;32mSchöne\x1b[0m Grüße, z.B. für Ärzt*innen & Co.",
        unicodedata.normalize("NFD", "Schöne Grüße, z.B. für Ärzt*innen & Co."),
        "Sch&ouml;ne&nbsp;Gr&#252;&szlig;e, z.B. fu&#x308;r &amp;Auml;rzt*in&shy;nen &amp; Co.",
    ],
)
def test_messy_text_gives_the_forms_of_clean_text(messy):
    assert cut(messy) == "Schöne Grüße , z.B. für Ärzt*innen & Co."


def test_offsets_span_the_original_spelling():
    text = "Gru\u0308\xadße &amp; K&uuml;sse!"
    [tokens] = TOKENIZERS["de"].sentences(text)
    assert [text[token.start : token.end] for token in tokens] == ["Gru\u0308\xadße", "&amp;", "K&uuml;sse", "!"]


def test_an_address_keeps_what_only_looks_like_an_entity():
    assert clean_form("example.org/?a=1&copy=2&nix;") == "example.org/?a=1&copy=2&nix;"


@pytest.mark.parametrize("lang", TOKENIZERS)
@settings(max_examples=400)
@given(text=ANY_TEXT)
def test_offsets_give_back_any_text(lang, text):
    sentences = TOKENIZERS[lang].sentences(text)
    assert all(sentences)
    tokens, end = [token for sentence in sentences for token in sentence], 0
    for token in tokens:
        assert end <= token.start < token.end <= len(text)
        assert not clean_form(text[end : token.start]).strip()
        assert token.form.split() == [token.form] or is_literal(token.form)
        end = token.end
    assert not clean_form(text[end:]).strip()
    assert "".join(token.form for token in tokens).replace(" ", "") == "".join(clean_form(text).split())


@settings(max_examples=300)
@given(
    st.sampled_from(["", "@", "#"]),
    st.lists(st.sampled_from(["Haus", "usw", "z", "D", "xD", "www", "IV", "Art", "str", "-"]), min_size=1, max_size=3),
    st.sampled_from(["", ",", ".", ":", "?!"]),
)
def test_the_shortcut_agrees_with_the_scanner(prefix, parts, mark):
    rules = TOKENIZERS["de"]._rules
    chunk = prefix + "".join(parts) + mark
    assert ChunkSplitter(rules).split(chunk) == Scanner(rules).split(chunk)


def test_a_text_without_stops_is_cut_into_windows():
    sentences = TOKENIZERS["de"].sentences("und " * (2 * MAX_SENTENCE + 1))
    assert [len(sentence) for sentence in sentences] == [MAX_SENTENCE, MAX_SENTENCE, 1]


def test_an_overlong_token_passes_whole():
    word = "a" * 50 * MAX_TOKEN
    assert cut(f"({word}).") == f"( {word} ) ."


def test_somajo_is_loaded_only_for_hard_shapes():
    script = """
import sys
from lemmahunt.read.tokenizer import Tokenizer
for text in "Haus", "Am 3.4. gibt's z.B. 20cm Schnee :-) #toll https://example.org 😀 <b>a</b>", "doi:10.1000/1":
    Tokenizer("de").sentences(text)
    print("somajo" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["False", "False", "True"]


@pytest.mark.parametrize(("row", "problem"), [("tokn\ta", "unknown key 'tokn'"), ("token\t(a", "bad pattern")])
def test_a_fault_in_the_table_names_its_line(tmp_path, monkeypatch, row, problem):
    (tmp_path / "xx").mkdir()
    (tmp_path / "xx" / "tokenizer.tsv").write_text(f"token\tb\n{row}\n")
    monkeypatch.setattr(tables, "GRAMMARS", tmp_path)
    with pytest.raises(GrammarError, match=f"tokenizer.tsv:2: {problem}"):
        Scanner(TokenRules("xx")).split("a+b")


def test_agrees_with_somajo_on_tweets(shared):
    command = [sys.executable, "-m", "benchmarks.tokenizer", "agreement", shared / "data" / "tweets.txt"]
    report = subprocess.check_output(command, text=True, cwd=tables.CHECKOUT)
    assert float(report.split("intended differences: ")[1].split("%")[0]) >= 99.9
