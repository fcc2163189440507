import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.apps.check.buffer import Buffer
from lemmahunt.apps.check.proofreader import Proofreader
from lemmahunt.apps.hyphenate.styles import applied
from lemmahunt.errors import InputError
from lemmahunt.read.records import InputOptions

NOISE = [
    "Fluß",
    "der",
    "🙂",
    "\n",
    "\r\n",
    "\r",
    "\n\n",
    "\x0c",
    "\u2028",
    "<b>",
    "</b>",
    "*",
    "&amp;",
    "{",
    "}",
    "$x$",
    "> ",
]


def proofreader(folder, *user_words):
    settings = {"orthography": "new", "tolerance": "normal", "profile": None}
    return Proofreader("de", user_words=user_words, personal=folder / "new" / "own.dic", **settings)


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    return proofreader(tmp_path_factory.mktemp("lists"))


def read(reader, text, name):
    buffer = Buffer(text, name, InputOptions(), "de")
    return buffer, [finding for passage in buffer.passages for finding in buffer.findings(passage, reader.check)]


@pytest.mark.parametrize("name", ["a.txt", "a.md", "a.html", "a.tex"])
@given(mark=st.sampled_from(["", "\ufeff"]), pieces=st.lists(st.sampled_from(NOISE), max_size=15))
def test_places_and_fixes_hit_the_word(reader, name, mark, pieces):
    buffer, findings = read(reader, text := mark + " ".join(pieces), name)
    assert name != "a.txt" or len(findings) >= pieces.count("Fluß")
    for finding in (finding for finding in findings if finding.word == "Fluß"):
        assert text[finding.start : finding.end] == "Fluß"
        assert (
            applied(text, buffer.replacement(finding, "Fluss")) == f"{text[: finding.start]}Fluss{text[finding.end :]}"
        )
        assert reader.derivation_at(buffer, finding.start)[1:] == (finding.start, finding.end)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.srt", "1\n00:00:01,000 --> 00:00:02,000\n<i>Der Fluß</i>\n"),
        ("a.csv", 'id,text\n1,"Der ""Fluß"" hier"\n'),
        ("a.json", '[\n{"text": "\\u00dcber den Fluß"}]'),
        ("a.tok", "Der\tx\nFluß\tx\n"),
    ],
)
def test_fixes_in_other_formats(reader, name, text):
    buffer, [finding] = read(reader, text, name)
    assert applied(text, buffer.replacement(finding, "Fluss")) == text.replace("Fluß", "Fluss")


def test_what_precedes_a_broken_place_is_checked(reader):
    buffer, findings = read(reader, '{"text": "Der Fluß"}\n{"text": "Der', "a.jsonl")
    assert ([finding.word for finding in findings], buffer.problem[0]) == (["Fluß"], 1)


def test_lists_are_followed_and_a_faulty_one_does_no_harm(tmp_path):
    (words := tmp_path / "words.txt").touch()
    reader = proofreader(tmp_path, words)
    assert len(reader.check("Glümpfe und Xqzrt")) == 2 and not reader.refresh()
    reader.add_word("Xqzrt")
    words.write_text("Glumpf like Topf\n", encoding="utf-8")
    assert reader.refresh() and not reader.check("Glümpfe und Xqzrt")
    words.write_text("Glumpf\n", encoding="utf-8")
    with pytest.raises(InputError, match="words.txt:1"):
        reader.refresh()
    assert not reader.refresh() and not reader.check("Glümpfe und Xqzrt")
    with pytest.raises(InputError, match="not one word"):
        reader.add_word("zwei\nZeilen")
