import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("pre_commit")
pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")
HOOKS = Path(__file__).parents[2] / ".pre-commit-hooks.yaml"


def test_the_hook_stops_a_commit_with_a_fault(tmp_path):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")} | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PRE_COMMIT_HOME": str(tmp_path / "cache"),
        "GIT_CONFIG_GLOBAL": os.devnull,
    }

    def run(folder, *command):
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")

    def commit(folder, files):
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        run(folder, "git", "add", ".")
        return run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "Test")

    source, project = tmp_path / "source", tmp_path / "project"
    for folder in source, project:
        run(tmp_path, "git", "init", folder)
    commit(source, {HOOKS.name: HOOKS.read_text(encoding="utf-8")})
    revision = run(source, "git", "rev-parse", "HEAD").stdout.strip()
    hook = "{id: lemmahunt-check-installed, args: [--personal, words.dic]}"
    run(project, sys.executable, "-m", "pre_commit", "install")
    files = {
        ".pre-commit-config.yaml": f"repos: [{{repo: '{source}', rev: '{revision}', hooks: [{hook}]}}]",
        "words.dic": "Qwürtzpf\n",
        "requirements.txt": "xqzpf\n",
        "mein Brief.md": "Ein Qwürtzpf ist `xqzpf` verswunden.\n",
    }
    refused = commit(project, files)
    assert refused.returncode == 1
    assert [line.split("\t")[:2] for line in refused.stderr.splitlines() if "\t" in line] == [
        ["mein Brief.md:1:26", "verswunden"]
    ]
    assert commit(project, {"mein Brief.md": "Ein Qwürtzpf ist `xqzpf` verschwunden.\n"}).returncode == 0
