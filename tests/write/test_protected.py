"""No command writes over a file that it reads."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lemmahunt.cli import main
from lemmahunt.errors import InputError
from lemmahunt.write.files import open_output
from lemmahunt.write.protected import protecting

RELEASED = Path(__file__).parents[1] / "released" / "v1"


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASED, tmp_path / "work"))
    Path("d/sub").mkdir(parents=True)
    for name, text in ("d/a.txt", "Die Wachstube.\n"), ("d/sub/a.txt", "Ein Haus.\n"), ("d/empty.txt", ""):
        Path(name).write_text(text)
    Path("soft").symlink_to("d/a.txt")
    Path("door").symlink_to("d")
    os.link("d/a.txt", "hard")


@pytest.mark.parametrize(
    "command",
    [
        *(f"{name} d -o d/a.txt" for name in ("analyze", "normalize", "check", "search Haus", "missing", "hyphenate")),
        *(f"{name} d/a.txt -o hard" for name in ("analyze", "normalize", "split", "variants find", "train")),
        *(
            f"{name} --words words.txt -o words.txt"
            for name in ("analyze d", "hyphenate soft", "lookup x", "explain x")
        ),
        "normalize d -o d/sub/",
        "normalize d -o door/",
        "check door -o soft",
        "check d -p words.txt -o words.txt",
        "hyphenate --unsafe d/a.txt -o d/a.txt",
        "hyphenate d/a.txt d/sub/a.txt -o d/a.txt",
        "hyphenate soft --decisions decisions.txt -o decisions.txt",
        "normalize d --model normalizer.model -o normalizer.model",
        "variants find soft --model variants.model -o variants.model",
        "variants find soft --rules words.txt -o words.txt",
        "variants train hard --corpus words.txt -o words.txt",
        "evaluate d/a.txt --errors soft",
        "search Maus --index posts.index -o posts.index",
        "index d -o d/empty.txt",
    ],
)
def test_an_input_is_no_output(folder, capsys, command):
    before = contents()
    assert main(command.split()) == 2
    assert "would replace an input" in capsys.readouterr().err
    assert contents() == before


def test_nor_is_the_file_on_standard_input(folder):
    with Path("d/a.txt").open() as text:
        done = subprocess.run(
            [sys.executable, "-m", "lemmahunt", "split", "-o", "soft"], stdin=text, capture_output=True
        )
    assert done.returncode == 2 and b"standard input" in done.stderr


def test_the_writer_itself_refuses(folder):
    with protecting([Path("d")]), pytest.raises(InputError, match="d/a.txt"), open_output(Path("hard")):
        pass


def test_a_text_is_hyphenated_onto_itself(folder):
    assert main(["hyphenate", "d/sub/a.txt", "-o", "door/sub/a.txt", "--style", "tex"]) == 0
    assert main(["hyphenate", "d/a.txt", "-o", "d/a.txt", "--decisions", "decisions.txt"]) == 0
    assert Path("d/a.txt").read_text() == "Die Wachs=tu-be.\n"


@pytest.mark.parametrize("output", ["d/", "d/sub/", "d/out/"])
def test_outputs_in_the_input_folder_never_become_inputs(folder, capsys, output):
    for flags in "--format conllu", "--format tsv", "--format conllu", "--format conllu --resume":
        assert main(f"analyze d -o {output} {flags}".split()) == 0
    assert "finished earlier: 3; now: 0" in capsys.readouterr().err
    assert len([*Path("d").rglob("*.txt*")]) == 9


def test_the_outputs_of_one_run_are_inputs_where_their_folder_is_named(folder):
    assert main(["normalize", "d", "-o", "n/"]) == main(["analyze", "n", "-o", "n/"]) == 0
    assert Path("n/sub/a.txt.tsv").read_text().startswith("Ein\t")
