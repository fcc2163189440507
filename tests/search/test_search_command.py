import pytest

from lemmahunt.cli import main

TEXT = "Die Mausefalle steht.\nEin Hund.\nZwei Mäuse!\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_text(TEXT, encoding="utf-8")
    return tmp_path


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", "Zwei Mäuse!\nDie Mausefalle steht.\n"),
        ("--in-order -n", "1:Die Mausefalle steht.\n3:Zwei Mäuse!\n"),
        ("-m 1 -H --color always", "a.txt:Zwei \x1b[1;31mMäuse\x1b[0m!\n"),
        ("--lemma --kwic -n", "Zwei\tMäuse\t!\t3\n"),
        ("-c", "2\n"),
    ],
)
def test_files_and_index_print_the_same(folder, capsys, flags, expected):
    assert main(["index", "a.txt", "-o", "a.index"]) == 0
    for where in (["a.txt"], ["--index", "a.index"]):
        assert main(["search", "Maus", *where, *flags.split()]) == 0
        assert capsys.readouterr().out == expected


def test_nothing_found_gives_status_1(cli):
    done = cli("search", "Katze", stdin=TEXT)
    assert (done.returncode, done.stdout) == (1, "")


def test_standard_input_is_indexed_and_kept(folder, cli, capsys):
    assert cli("index", "-o", "a.index", stdin="Ein Hündchen.\n").returncode == 0
    assert main(["index", "a.txt", "-o", "a.index"]) == 0
    (folder / "a.txt").write_text("anders\n")
    assert main(["search", "Hund", "--index", "a.index"]) == 0
    printed = capsys.readouterr()
    assert printed.out == "a.txt:Ein Hund.\n<stdin>:Ein Hündchen.\n"
    assert "out of date for a.txt" in printed.err
