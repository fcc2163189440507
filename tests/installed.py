"""Tests a wheel as users get it: `python tests/installed.py WHEEL`.

It is installed apart, with the lowest declared version of each dependency and without pynini or hfst. Tests run on it
outside the checkout, and its output must equal that of the checkout, whose search is compiled.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
EXTRAS = ("variants",)
TESTS = (
    "released",
    "read/test_tokenizer.py",
    "corpus/test_xml.py",
    "documents/test_markup.py",
    "documents/test_office.py",
    "read/test_document_text.py",
    "learn/test_train_command.py",
    "variants/test_variants_command.py",
    "search/test_search_command.py",
    "check/test_check_command.py",
    "hyphenate/test_hyphenate_words.py",
    "words/test_word_commands.py",
    "web/test_serve_command.py",
    "bridges/test_shell.py",
)
MOST_MEGABYTES = 300


def lowest(requirements):
    return [re.sub(r">=([^,]+).*", r"==\1", requirement) for requirement in requirements]


def main(wheel):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        python = folder / "venv" / "bin" / "python"

        def install(*packages):
            pip = [sys.executable, "-m", "pip", "--python", python, "--disable-pip-version-check"]
            subprocess.run([*pip, "install", "--quiet", *packages], check=True)

        subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "venv"], check=True)
        install(wheel, *lowest(project["dependencies"]))
        megabytes = sum(path.lstat().st_size for path in folder.rglob("*")) / 1e6
        print(f"installed: {megabytes:.0f} MB")
        assert megabytes <= MOST_MEGABYTES
        extras = [one for extra in EXTRAS for one in project["optional-dependencies"][extra]]
        install(
            "--no-compile",
            "pytest",
            "pytest-xdist",
            "hypothesis",
            "openpyxl",
            *lowest(extras + project["dependencies"]),
        )
        for lang, page in ("de", "tags.md"), ("en", "english.md"):
            command = ["-m", "lemmahunt", "analyze", "--lang", lang, "--input", "text", ROOT / "docs" / page]
            assert len({subprocess.check_output([one, *command], cwd=folder) for one in (python, sys.executable)}) == 1
        shutil.copytree(ROOT / "tests", folder / "tests")
        shutil.copy(ROOT / "pyproject.toml", folder)
        environment = os.environ | {"PATH": f"{python.parent}{os.pathsep}{os.environ['PATH']}"}
        command = [python, "-m", "pytest", "-q", "-n", "auto", "--dist", "loadfile", *(f"tests/{t}" for t in TESTS)]
        return subprocess.run(command, cwd=folder, env=environment).returncode


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
