import os
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from lemmahunt import native
from lemmahunt.cli import COMMANDS, PROGRAM, build_parser


def test_version(cli):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert cli("--version").stdout == f"lemmahunt-fst {project['version']}\nsearch: {native.STATUS}\n"
    assert "search: uncompiled" in cli("--version", env=os.environ | {native.SWITCH: "1"}).stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example_that_the_program_accepts(command, capsys):
    parser = build_parser([command])
    with pytest.raises(SystemExit):
        parser.parse_args([command, "--help"])
    words = shlex.split(capsys.readouterr().out.partition("example:\n")[2].split("\n")[0])
    words = words[words.index(PROGRAM) + 1 :]
    end = next((place for place, word in enumerate(words) if word in ("<", ">", "|", "&&")), None)
    assert parser.parse_args(words[:end]).command == command


def test_help_imports_no_library():
    code = "import sys; from lemmahunt.cli import build_parser; build_parser([]).format_help(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {"pynini", "numpy", "flask", "shtab", "importlib.metadata"}.isdisjoint(loaded)


@pytest.fixture(scope="module")
def bash_script(cli):
    return cli("--completion", "bash").stdout


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ana", "analyze"),
        ("explain --sv", "--svg"),
        ("analyze --format con", "conllu"),
        ("analyze pos", "posts.txt"),
        ("serve --words pos", "posts.txt"),
        ("variants tr", "train"),
    ],
)
def test_bash_completes(bash_script, tmp_path, typed, offered):
    (tmp_path / "posts.txt").touch()
    script = f"""{bash_script}
        COMP_WORDS=({PROGRAM} {typed}); COMP_CWORD={len(typed.split())}
        $(complete -p {PROGRAM} | sed 's/.*-F \\([^ ]*\\).*/\\1/'); echo "${{COMPREPLY[@]}}"
    """
    done = subprocess.run(["bash"], input=script, capture_output=True, text=True, cwd=tmp_path)
    assert done.stdout.split() == [offered]
