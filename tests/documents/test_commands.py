"""Every command on a folder of documents."""

import argparse
import doctest
import io
import json
import shutil
import subprocess
from pathlib import Path

import pytest

from lemmahunt.cli import main
from lemmahunt.cli.options import text_lines
from lemmahunt.web.app import create_app

NAMES = ["brief.md", "libreoffice.docx", "libreoffice.html", "pandoc.odt", "pandoc.tex", "tex-t1.pdf"]


@pytest.fixture
def run(files, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("d").mkdir()
    for name in NAMES:
        shutil.copy(files / name, "d")

    def run(command):
        return main(command.split()), *capsys.readouterr()

    return run


def contents():
    return {path.name: path.read_bytes() for path in Path("d").iterdir()}


def test_check_gives_the_place_in_the_file(run):
    status, out, _ = run("check d")
    assert [row.split("\t")[0] for row in out.splitlines() if "\tErgebniss\t" in row] == [
        "d/brief.md:29:11",
        "d/libreoffice.docx:footnote 1:5",
        "d/libreoffice.html:86:6",
        "d/pandoc.odt:note or frame in paragraph 3:5",
        "d/pandoc.tex:121:41",
        "d/tex-t1.pdf:page 2 line 3:5",
    ]
    assert status == 1 and "verzeichnis" not in out and "groesse" not in out


@pytest.mark.parametrize(
    "command", ["check d", "search Bäckerei d", "analyze d", "analyze d -j 2", "hyphenate d -o out/"]
)
def test_an_unreadable_file_is_named_and_skipped(run, caplog, command):
    status, whole, _ = run(command)
    Path("d/kaputt.docx").write_bytes(b"PK\x03\x04")
    assert status < 2
    status, out, error = run(command)
    assert (status, out) == (2, whole) and "d/kaputt.docx is a damaged" in error + caplog.text


def test_an_index_gives_the_hits_and_places_of_the_files(run):
    Path("d/posts.jsonl").write_text(json.dumps({"Ergebnis": 1, "text": "Das Müsli"}) + '\n{"text": "Ergebnisse"}')
    assert run("index d -o d.index")[0] == 0
    for flags in "-n", "-n --in-order":
        assert run(f"search Ergebnis --index d.index {flags}") == run(f"search Ergebnis d {flags}")
    assert "d/libreoffice.docx:footnote 1:Das Ergebniss steht" in run("search Ergebnis d -n")[1]
    assert run("search Ergebnis d/posts.jsonl -n")[1] == "2:Ergebnisse\n"
    assert run("search Müsli d")[1] == "d/posts.jsonl:Das Müsli\n"


@pytest.mark.parametrize("command", ["normalize", "hyphenate --style soft"])
def test_in_place_does_what_diff_has_shown(run, command):
    Path("d/gut.txt").write_text("Gut so.\n")
    before, untouched = contents(), Path("d/gut.txt").stat().st_ino
    status, shown, _ = run(f"{command} d --in-place --diff")
    assert (status, contents()) == (0, before) and "@@ paragraph 3 @@\n-Wir backen" in shown and "gut.txt" not in shown
    patch = run(f"{command} d/brief.md d/pandoc.tex --diff")[1]
    assert run(f"{command} d -o out/")[0] == 0 and "Bundes" in Path("out/tex-t1.pdf.txt").read_text("utf-8").replace(
        "\xad", ""
    )
    assert run(f"{command} d --in-place")[0] == 2  # a PDF cannot be written
    after = contents()
    assert [name for name in before if after[name] == before[name]] in (["gut.txt", NAMES[-1]], [NAMES[-1], "gut.txt"])
    assert all(after[name] == Path("out", name).read_bytes() for name in NAMES[:-1])
    assert Path("d/gut.txt").stat().st_ino == untouched
    if shutil.which("patch"):
        subprocess.run(["patch", "-R", "-p0"], input=patch.encode(), check=True)
        assert contents()["brief.md"] == before["brief.md"]


def test_workers_write_the_same_files(run):
    assert run("normalize d -o one/")[0] == run("normalize d -o two/ -j 2")[0] == 0
    assert [Path("one", name).read_bytes() for name in NAMES[:-1]] == [Path("two", n).read_bytes() for n in NAMES[:-1]]


def test_a_diff_of_standard_input(cli):
    done = cli("normalize", "--diff", stdin="a\nDas Ergebniss")
    ending = "\n\\ No newline at end of file\n"
    assert done.stdout == f"--- <stdin>\n+++ <stdin>\n@@ -1,2 +1,2 @@\n a\n-Das Ergebniss{ending}+Das Ergebnis{ending}"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("normalize --in-place", "needs files"),
        ("normalize d --in-place -o out", "drop -o"),
        ("normalize d/brief.md --input tokens --in-place", "cannot be replaced"),
        ("normalize d/brief.md --in-place --words d/brief.md", "would replace an input"),
        ("hyphenate d/pandoc.odt --style tex --in-place", "give --style soft"),
        ("hyphenate d/tex-t1.pdf -o d/tex-t1.pdf", "cannot be replaced"),
        ("check d/pandoc.odt --input text", "cannot be read as text"),
    ],
)
def test_wrong_use_changes_nothing(run, command, message):
    before = contents()
    status, _, error = run(command)
    assert (status, contents()) == (2, before) and message in error


def test_analyze_has_only_the_words_of_the_prose(run):
    Path("a.md").write_text("`x` ist gut, sagt $y$.\n")
    assert [row.split("\t")[0] for row in run("analyze a.md")[1].split("\n") if row] == ["ist", "gut", ",", "sagt", "."]
    assert run("normalize a.md --capitalize-sentences")[1] == "`x` ist gut, sagt $y$.\n"


def test_the_page_reads_a_word_file(files):
    upload = {"file": (io.BytesIO((files / "pandoc.docx").read_bytes()), "brief.docx")}
    answer = create_app().test_client().post("/api/v1/analyze", data=upload).json
    assert (answer["input"], answer["documents"][1]["place"]) == ("docx", "paragraph 2")


def test_split_cuts_decomposed_letters_and_passes_a_huge_line(run):
    Path("a.txt").write_text(f"Mu\u0308llsa\u0308cke\n{'Haus' * 10_000}\n", encoding="utf-8")
    assert [row.split("\t")[1] for row in run("split a.txt")[1].splitlines()] == [
        "Mu\u0308ll=sa\u0308cke",
        "Haus" * 10_000,
    ]


def test_the_workbench_counts_only_prose(files):
    lines = list(text_lines(argparse.Namespace(files=[files / "brief.md"], encoding=None)))
    assert lines[0] == "Die Lage der Bäckerei" and "verzeichnis" not in "".join(lines)


def test_the_example_in_the_manual():
    page = Path(__file__).parents[2] / "docs" / "documents.md"
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)
