"""The manual's examples do what it says."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:(Append to|Write) `(\S+)`:\n\n)?```(\w+)\n(.*?)```", re.S)
COMMON_STEM = re.compile(r'weight: (?:\d|10)\.\d"|^LEXICON|^Pflanze ')


def run_console(block, folder):
    """Each line after a command must be part of its output."""
    program = f"{sys.executable} -m lemmahunt"
    environment = {name: value for name, value in os.environ.items() if name != "LEMMAHUNT_AUTOMATA" or folder == ROOT}
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        command = command.replace("make quick", f"{program}.build --quick").replace("lemmahunt-fst", program)
        done = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == (" check" in command), done.stderr
        for line in shown.splitlines():
            assert line in done.stdout, command


@pytest.fixture
def small_checkout(tmp_path):
    """A copy with only the common German words, which builds in seconds."""
    for name in ("lemmahunt", "lexc/de", "twolc/de", "grammars"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("compiled"))
    for path in (*tmp_path.glob("lexc/de/stems/imported/*"), *tmp_path.glob("lexc/de/stems/more-*")):
        lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
        path.write_text("".join(filter(COMMON_STEM.search, lines)), encoding="utf-8")
    for path in (tmp_path / "grammars/de/learned").glob("*words.tsv"):
        path.write_text("".join(path.read_text(encoding="utf-8").splitlines(keepends=True)[::50]), encoding="utf-8")
    return tmp_path


def test_grammar_guide(small_checkout):
    folder = ROOT
    for verb, name, kind, text in BLOCK.findall((ROOT / "docs/grammar-guide.md").read_text(encoding="utf-8")):
        if verb:
            folder = small_checkout
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with (folder / name).open("a", encoding="utf-8") as file:
                file.write(text)
        else:
            assert kind == "console"
            run_console(text, folder)
    assert (small_checkout / "eo/pack.json").exists()


def blocks_of(page, wanted):
    return [text for *_, kind, text in BLOCK.findall(page.read_text(encoding="utf-8")) if kind == wanted]


def pages_with(kind, *tested_elsewhere):
    pages = [page for page in PAGES if blocks_of(page, kind) and page.name not in tested_elsewhere]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with("console", "grammar-guide.md", "bridges.md")
def test_shown_output_is_real(page):
    for block in blocks_of(page, "console"):
        run_console(block.replace(".venv/bin/", ""), ROOT)


@pages_with("pycon")
def test_python_sessions(page):
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


@pages_with("python", "bridges.md", "documents.md")
def test_python_programs_run_and_give_the_values_in_their_comments(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in ("posts.csv", "id,body\n1,Zwei maeuse\n"), ("a.txt", "Haus\n"), ("b.txt", "Hof\n"):
        Path(name).write_text(text, encoding="utf-8")
    for block in blocks_of(page, "python"):
        exec(re.sub(r"^(\w+[.(].*[)\]\w])  # ([\[('].*)$", r"assert repr(\1) == '''\2 '''[:-1]", block, flags=re.M), {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_make_figures_runs_each_benchmark_that_the_manual_names():
    named = {name for page in PAGES for name in re.findall(r"benchmarks/(\w+\.py)", page.read_text(encoding="utf-8"))}
    table = (ROOT / "benchmarks/figures.py").read_text(encoding="utf-8")
    assert [name for name in sorted(named) if f'"{name}' not in table] == []
