"""What a new user types first."""

import re
import shlex
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt import Hyphenator, errors
from lemmahunt.choose.model import Model
from lemmahunt.cli import main
from lemmahunt.write.grid import aligned, display_width

POST = "die müllsäkke der Donaudampfschifffahrtskapitäne da, kannste helfen? 🙂 https://example.org/" + "a" * 90


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """The command's status, output and complaints, in a folder with the file `post.txt`."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "post.txt").write_text(f"{POST}\n", encoding="utf-8")
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def test_an_argument_is_a_word_unless_it_is_or_looks_like_a_file(run, tmp_path):
    assert run("split Wandhalterung Haus")[1] == "Wandhalterung\tWand=halterung\nHaus\tHaus\n"
    assert run("hyphenate Wandhalterung --style tex 'Die Tasse.'")[1] == "Wand\\-hal\\-te\\-rung\nDie Tas\\-se.\n"
    (tmp_path / "Haus").write_text("Haustür\n", encoding="utf-8")
    assert run("split Haus")[1] == "Haustür\tHaus=tür\n"
    for line in "split lost.txt", "hyphenate texts/", "hyphenate post.txt lost", "hyphenate --in-place lost":
        status, output, complaint = run(line)
        assert (status, output) == (2, "") and "No such file" in complaint


def test_options_may_stand_between_the_query_and_the_files(run):
    assert run("search helfen -n post.txt")[1] == f"1:{POST}\n"
    assert run("search helfen post.txt -c post.txt")[0] == 0
    with pytest.raises(SystemExit, match="2"):
        run("search helfen --nonsense post.txt")


@pytest.mark.parametrize(
    "line",
    [
        "analyze post.txt --extra confidence",
        "lookup müllsäkke Montage",
        "search helfen --kwic -nH post.txt",
        "explain Donaudampfschiffahrtskapitän",
        "explain frage --context 'Ich habe eine frage.'",
    ],
)
def test_tables_fit_a_terminal(run, monkeypatch, line):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    output = run(line)[1]
    assert 60 < max(map(display_width, re.sub(r"\x1b\[[\d;]*m", "", output).splitlines())) <= 80


@given(
    st.integers(1, 9).flatmap(
        lambda n: st.lists(st.lists(st.text("aü日 ,+", max_size=60), min_size=n, max_size=n), min_size=1, max_size=3)
    ),
    st.integers(20, 100),
)
def test_a_fitted_table_loses_nothing(rows, width):
    lines = aligned(rows, width)
    assert max(map(display_width, lines)) <= width
    assert "".join(lines).replace(" ", "") == "".join(map("".join, rows)).replace(" ", "")


def test_the_header_stands_once_in_each_output(run, tmp_path):
    (tmp_path / "empty.txt").touch()
    head = "form\tnorm\tlemma\tpos\tfeats\tparts\tflags\tupos\n"
    plain = run("analyze empty.txt post.txt --extra upos")[1]
    assert run("analyze empty.txt post.txt --extra upos --header")[1] == head + plain
    run("analyze empty.txt post.txt --extra upos --header -o out/")
    assert [path.read_text(encoding="utf-8") for path in sorted(tmp_path.glob("out/*.tsv"))] == [head, head + plain]
    assert "another header" in run("analyze empty.txt post.txt --extra upos -o out/ --resume")[2]
    assert "no place" in run("analyze post.txt --header --format conllu")[2]


def test_a_context_model_chooses_the_readings(run, tmp_path):
    (tmp_path / "post.txt").write_text("Das Essen, das wir essen, ist der Frau zu teuer, um es zu kaufen.\n", "utf-8")
    with (tmp_path / "odd.npz").open("wb") as file:
        Model(np.arange(1 << 18), np.random.default_rng(0).normal(0, 30, 1 << 18)).save(file)
    usual, odd = (
        [row.split("\t")[3] for row in run(f"analyze post.txt {more}")[1].splitlines() if row]
        for more in ("", "--model odd.npz")
    )
    assert len(usual) == len(odd) and usual != odd
    assert "neither a context model" in run("analyze post.txt --model post.txt")[2]
    assert "No such file" in run("analyze post.txt --model lost.npz")[2]


def test_a_normalizer_spells_and_the_analyser_tags(run, tmp_path):
    (tmp_path / "pairs.tsv").write_text("vnnd\tund\nhastu\thast du\nHeuser\tHäuser\n\n" * 3, encoding="utf-8")
    (tmp_path / "post.txt").write_text("vnnd hastu Heuser\n", encoding="utf-8")
    run("train pairs.tsv --method memory --no-lexicon -q -o old.model")
    rows = [row.split("\t") for row in run("analyze post.txt --model old.model")[1].splitlines() if row]
    assert [(*row[:3], row[6]) for row in rows] == [
        ("vnnd", "und", "und", "corrected"),
        ("hastu", "hast du", "haben", "corrected"),
        ("Heuser", "Häuser", "Haus", "corrected"),
    ]


def test_shortest_word_and_pieces(run):
    assert run("hyphenate --shortest-word 6 Tasse Tassen")[1] == "Tasse\nTas-sen\n"
    assert run("hyphenate --shortest-left 3 --shortest-right 4 Lokomotive")[1] == "Loko-mo-tive\n"
    assert Hyphenator().ambiguities("Wachstube") and not Hyphenator(shortest_left=6).ambiguities("Wachstube")


@pytest.mark.parametrize("is_checkout", [True, False])
def test_a_missing_extra_is_named_with_its_command(run, monkeypatch, tmp_path, is_checkout):
    monkeypatch.setattr(errors, "find_spec", lambda name: name != "pygls")
    monkeypatch.setattr(errors, "_CHECKOUT", tmp_path)
    if is_checkout:
        (tmp_path / "pyproject.toml").touch()
        (tmp_path / "lexc").mkdir()
    status, _, complaint = run("lsp")
    target = ["-e", f"{tmp_path}[lsp]"] if is_checkout else ["lemmahunt[lsp]"]
    assert status == 2
    assert shlex.split(complaint.partition("extra 'lsp': ")[2]) == [sys.executable, "-m", "pip", "install", *target]


def test_the_program_alone_lists_its_commands(run, capsys):
    with pytest.raises(SystemExit, match="2"):
        run("")
    assert "hyphenate" in capsys.readouterr().err


def test_a_short_text_does_not_make_a_missing_word_common(run, tmp_path):
    (tmp_path / "short.txt").write_text("Der Gnorf lacht.", encoding="utf-8")
    assert '"weight: 13.8"' in run("missing short.txt")[1]


@pytest.mark.parametrize(
    ("line", "word"),
    [("fÃ¼r", "fÃ¼r → für"), ("essant --context 'Das ist inter essant'", "inter essant → interessant")],
)
def test_explain_reads_a_word_as_analyze_does(run, line, word):
    assert run(f"explain {line}")[1].splitlines()[0].endswith(word)
