import subprocess
import sys
from pathlib import Path

import pytest

from lemmahunt.apps.check import Checker
from lemmahunt.apps.check.dictionary_names import language_and_orthography
from lemmahunt.apps.check.ispell import Session


def test_a_line_a_fault_with_columns_in_characters(cli, tmp_path):
    (path := tmp_path / "brief.txt").write_text("Alles gut.\r\nÜber den Fluß.\r\n", encoding="utf-16")
    done = cli("check", path)
    assert (done.returncode, done.stdout) == (1, f"{path}:2:10\tFluß\tFluss\n")


def test_sound_text_gives_status_0(cli):
    done = cli("check", "-d", "de_CH", "--tex", stdin="Die \\textbf{Strasse} hat $xqz$ Spuren.\n")
    assert (done.returncode, done.stdout) == (0, "")


def test_list_gives_status_0_for_any_region(cli):
    done = cli("check", "-l", "-Tlatin1", "-d", "deutsch8", stdin='{"a": "Fluß"}\n{"b')
    assert (done.returncode, done.stdout) == (0, "Fluß\n")


def test_the_listed_dictionaries_are_there(cli):
    paths = [Path(line) for line in cli("check", "-D").stdout.splitlines() if not line.endswith(":")]
    assert "de_DE" in {path.name for path in paths} and all(path.with_suffix(".aff").is_file() for path in paths)


@pytest.mark.parametrize(
    ("name", "meant"),
    [("ogerman", ("de", "old")), ("de_CH.UTF-8", ("de", "swiss")), ("british", ("en", "new")), (None, ("eo", "new"))],
)
def test_names_of_dictionaries(name, meant):
    assert language_and_orthography(name, "eo") == meant


def test_bad_line_of_a_word_list_is_named(cli, tmp_path):
    (path := tmp_path / "own.dic").write_text("Knorbel\nKnurbel like Löffel\n", encoding="utf-8")
    done = cli("check", "-p", path)
    assert done.returncode == 2 and f"{path}:2: expected one word a line" in done.stderr


def test_pipe_answers_each_line_before_the_next():
    command = [sys.executable, "-m", "lemmahunt", "check", "-a", "-m", "-d", "de_DE", "-i", "latin1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="latin1") as process:
        assert process.stdout.readline().startswith("@(#) International Ispell Version 3.")
        print("^Der Fluß xqzrtlpf", file=process.stdin, flush=True)
        assert [process.stdout.readline() for _ in range(4)] == ["*\n", "& Fluß 1 5: Fluss\n", "# xqzrtlpf 10\n", "\n"]
    assert process.returncode == 0


def test_pipe_commands(tmp_path):
    (personal := tmp_path / "own.dic").write_text("# meine Wörter\nalt\n", encoding="utf-8")
    session = Session(Checker(), personal)

    def say(*lines):
        return [row for line in lines for row in session.answer(line)]

    assert say("") == [""]
    assert say("!", "gut xqvjy") == ["# xqvjy 4", ""]
    assert say("@xqzrt", "*Qwrtzp", "&Pfrxq", "Xqzrt QWRTZP pfrxq") == [""]
    assert say("%", "+", "\\xqzpf gut", "-", "~tex") == ["*", ""]
    assert say("^*gut") == ["*", ""]
    assert say("^gut:so", "^Fluß:daß") == ["*", "", "& Fluß:daß 1 1: Fluss:dass", ""]
    assert say("#") == []
    assert personal.read_text(encoding="utf-8") == "# meine Wörter\nalt\nQwrtzp\npfrxq\n"
