import pytest

from lemmahunt.apps.hyphenate import Hyphenator
from lemmahunt.errors import InputError, LemmahuntError


def test_a_decision_is_remembered_and_carries_over(tmp_path):
    path = tmp_path / "decisions.tsv"
    Hyphenator(decisions=path).decide("Wachstube", "Wachs=tu-be")
    assert path.read_text() == "# lemmahunt hyphenation 1\nWachstube\tWachs=tu-be\tnew\n"
    assert Hyphenator(decisions=path).text("WACHSTUBE Wachstuben") == "WACHS=TU-BE Wachs=tu-ben"
    assert Hyphenator(decisions=path, orthography="old").word("Wachstube") == "Wachstu-be"


@pytest.mark.parametrize(("word", "marked"), [("Bettuch", "Bett=tuch"), ("Bettuch", "Bet=tuch"), ("Zucker", "Zuk-ker")])
def test_old_decisions_may_change_letters(tmp_path, word, marked):
    Hyphenator(orthography="old", decisions=tmp_path / "d").decide(word, marked)
    assert Hyphenator(orthography="old", decisions=tmp_path / "d").word(word) == marked


@pytest.mark.parametrize("marked", ["Wachs=tu-ba", "=Wachstube", "Wachstube-", "Wachs==tube", "", "Wachs=stube"])
def test_a_decision_must_spell_the_word(marked):
    with pytest.raises(InputError, match="is not the word"):
        Hyphenator().decide("Wachstube", marked)


@pytest.mark.parametrize(
    ("content", "problem"),
    [("# lemmahunt hyphenation 2\n", "1.*format 2"), ("Stau=be-cken\nHaus\tMa-us\n", "2.*not the word")],
)
def test_a_bad_line_is_named(tmp_path, content, problem):
    (path := tmp_path / "decisions.tsv").write_text(content)
    with pytest.raises(LemmahuntError, match=problem):
        Hyphenator(decisions=path)


def test_a_word_is_asked_about_once():
    asked = []
    assert Hyphenator(ask=asked.append).text("Wachstube Garten Wachstube") == "Wachstu-be Gar-ten Wachstu-be"
    assert [ambiguity.word for ambiguity in asked] == ["Wachstube"]


def test_command_keeps_line_ends(cli):
    done = cli("hyphenate", "--orthography", "old", stdin="Bäcker\r\n\r\nkosten".encode())
    assert (done.returncode, done.stdout.decode()) == (0, "Bäk-ker\r\n\r\nko-sten")


def test_command_lists_unsafe_points(cli):
    place, word, safe, readings = cli("hyphenate", "--unsafe", stdin="Garten\nDie Wachstube\n").stdout.split("\t")
    assert (place, word, safe) == ("<stdin>:2:5", "Wachstube", "Wachstu-be")
    assert set(readings.strip().split(",")) == {"Wach=stu-be", "Wachs=tu-be"}


def test_command_asks_until_the_answer_fits(cli, tmp_path):
    (text := tmp_path / "text.txt").write_text("Die Wachstube\n")
    done = cli("hyphenate", text, "--ask", "--decisions", tmp_path / "d.tsv", stdin="9\n2\n")
    chosen = done.stdout.split()[1]
    assert f"2) {chosen}" in done.stderr
    assert "'9' is not the word" in done.stderr
    assert chosen in (tmp_path / "d.tsv").read_text()


def test_command_refuses_missing_decisions(cli, tmp_path):
    done = cli("hyphenate", "--decisions", tmp_path / "absent.tsv")
    assert done.returncode == 2
    assert "absent.tsv" in done.stderr
