"""What users stored with a release opens whole. The files in `v1/` were written by commit dcce57b, and never change."""

import json
import os
import shutil
from pathlib import Path

import pytest


@pytest.fixture
def run(cli, tmp_path):
    shutil.copytree(Path(__file__).with_name("v1"), tmp_path, dirs_exist_ok=True)

    def output(command, stdin=""):
        done = cli(*command.split(), stdin=stdin, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return output


def test_word_list(run):
    rows = run("analyze --words words.txt", "Glümpfe und Zwirben sind zerknorft , glg").split("\n")
    assert [rows[place].split("\t")[2] for place in (0, 2, 4)] == ["Glumpf", "Zwirbe", "zerknorfen"]
    assert rows[6].startswith("glg\tganz liebe Grüße\t")


def test_index_is_brought_up_to_date_from_its_own_text(run):
    assert run("search Maus --index posts.index") == "Zwei Mäuse und drei Glümpfe!\nDie Mausefalle steht im Keller.\n"
    assert run("search Glumpf --index posts.index -n") == "2:Zwei Mäuse und drei Glümpfe!\n"
    assert run("search anrufen --index posts.index") == "Er rief gestern an.\n"


def test_hyphenation_decisions(run):
    assert run("hyphenate --decisions decisions.txt", "Wachstube\n") == "Wachs=tu-be\n"


def test_normalizer_model(run, tmp_path):
    expected = (tmp_path / "old-spelling.normalized.txt").read_text(encoding="utf-8")
    assert run("normalize --model normalizer.model old-spelling.txt") == expected


def test_variants_model(run, tmp_path):
    expected = (tmp_path / "variants.found.txt").read_text(encoding="utf-8")
    assert run("variants find --model variants.model variants.txt") == expected


def test_resume_journal(run, tmp_path):
    entry = json.loads((tmp_path / "journal.jsonl").read_bytes().splitlines()[1])
    (tmp_path / "post.txt").write_bytes(b"x" * entry["input"][0])
    os.utime(tmp_path / "post.txt", ns=(entry["input"][1],) * 2)
    (tmp_path / "out").mkdir()
    (tmp_path / "journal.jsonl").rename(tmp_path / "out" / ".lemmahunt-journal.jsonl")
    (tmp_path / "out" / entry["output"]).write_bytes(finished := b"y" * entry["size"])
    run("analyze post.txt -o out --resume")
    assert (tmp_path / "out" / entry["output"]).read_bytes() == finished
