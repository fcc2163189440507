"""Which Python compiles the grammars."""

import runpy
import sys
from pathlib import Path

import pytest

grammar_python = runpy.run_path(str(Path(__file__).parents[1] / "toolchain.py"))["grammar_python"]


@pytest.fixture
def install(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 13, 0))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path))

    def program(name, status=0):
        (tmp_path / name).write_text(f"#!/bin/sh\nexit {status}\n")
        (tmp_path / name).chmod(0o755)
        return str(tmp_path / name)

    return program


def test_hfsts_programs_let_a_new_python_build(install):
    install("hfst-lexc"), install("hfst-twolc"), install("python3.12")
    assert grammar_python() == sys.executable


def test_without_them_an_older_python_that_works_is_used(install):
    install("python3.12", status=127)
    assert install("python3.11") == grammar_python()


def test_otherwise_one_line_says_what_to_install(install):
    with pytest.raises(SystemExit, match=r"^[^\n]*install Python 3\.12[^\n]*apt install hfst[^\n]*$"):
        grammar_python()
