"""A pack in the hands of a user."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.listing import words_of
from lemmahunt.corpus.settings import Settings
from lemmahunt.web import create_app

HINDI = Path("/usr/share/apertium/apertium-hin")
NOUNS = """Multichar_Symbols +N +Sg +Pl
LEXICON Root
hundo N ; ĉevalo N ; kato N ; rato N ; Parizo N ;
LEXICON N
+N+Sg:0 # ; +N+Pl:j # ;
"""


@pytest.fixture(scope="module")
def pack(tmp_path_factory, write_files, cli):
    folder = tmp_path_factory.mktemp("pack")
    files = {"eo.lexc": NOUNS, "frequencies.tsv": "kato\t90\nrato\t2\n", "paradigms.txt": "hundo  +Pl=hundoj\n"}
    done = cli("compile", write_files(folder / "source", files), "-o", folder / "eo")
    assert done.returncode == 0, done.stderr
    shutil.rmtree(folder / "source")
    return folder / "eo"


@pytest.mark.parametrize(
    ("arguments", "stdin", "shown"),
    [
        (["analyze"], "hundoj!", "hundoj\thundoj\thundo\tN\tNumber=Plur"),
        (["normalize"], "cevalo, hnudoj, tato", "ĉevalo, hundoj, kato"),
        (["lookup", "PARIZO"], "", "Parizo\tParizo\tN"),
        (["generate", "kato", "+Pl"], "", "katoj\tkato+N+Pl"),
        (["explain", "hnudo"], "", "slip"),
        (["check"], "hundo hnudo", "hundo"),
        (["search", "kato"], "hundo\nkatoj\n", "katoj"),
        (["missing"], "lito kaj litoj", "2\tlito litoj\tlito N"),
        (["test"], "", "1 of 1 paradigms hold"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_command(pack, cli, arguments, stdin, shown):
    done = cli(*arguments, "--lang", pack, stdin=stdin)
    assert shown in done.stdout, done.stderr


def test_page(pack):
    answer = create_app(Settings(lang=str(pack))).test_client().post("/api/v1/analyze", json={"text": "hnudoj"})
    assert "hundoj" in answer.text


def test_a_failing_paradigm_is_named_in_both_directions(pack, cli, tmp_path):
    (tmp_path / "p.txt").write_text("hundo  +Sg=hundo\nkato  +Pl=katos\n")
    done = cli("test", tmp_path / "p.txt", "--lang", pack)
    assert done.returncode == 1
    assert "p.txt:2: kato+Pl generates katoj; expected katos" in done.stdout
    assert "kato+Pl is no analysis of katos" in done.stdout


def test_diff_names_gains_losses_and_changes(pack, cli, tmp_path, write_files):
    changed = NOUNS.replace("hundo N", "birdo N").replace("rato N", "muso:rato N")
    cli("compile", write_files(tmp_path / "source", {"eo.lexc": changed}), "-o", tmp_path / "new")
    rows = {tuple(line.split("\t")[1:]) for line in cli("diff", pack, tmp_path / "new").stdout.splitlines()}
    assert {("birdo", "gained", "_", "birdo+N+Sg"), ("rato", "changed", "rato+N+Sg", "muso+N+Sg")} < rows
    assert {row[0] for row in rows if row[1] == "lost"} == {"hundo", "hundoj"}
    in_text = cli("diff", pack, tmp_path / "new", "-", stdin="hundo birdo birdo ĉevalo").stdout.splitlines()
    assert [line.split("\t")[:2] for line in in_text] == [["2", "birdo"], ["1", "hundo"]]


def test_a_pack_of_a_later_format_is_refused(pack, cli, tmp_path):
    later = shutil.copytree(pack, tmp_path / "later")
    (later / "pack.json").write_text(json.dumps({"format": 99}))
    done = cli("lookup", "kato", "--lang", later)
    assert (done.returncode, "99" in done.stderr, len(done.stderr.splitlines())) == (2, True, 1)


def test_a_folder_that_is_no_pack_is_not_replaced(cli, tmp_path, write_files):
    write_files(tmp_path, {"source/eo.lexc": NOUNS, "notes/mine.txt": "keep"})
    assert cli("compile", tmp_path / "source", "-o", tmp_path / "notes").returncode == 2
    assert (tmp_path / "notes/mine.txt").read_text() == "keep"


@pytest.mark.parametrize("name", ["broken.att", "broken.hfst", "broken.att.gz"])
def test_a_broken_analyser_gets_one_line(cli, tmp_path, name):
    (tmp_path / name).write_text("0\tone\ta\n")
    done = cli("compile", tmp_path / name, "-o", tmp_path / "pack")
    assert (done.returncode, name in done.stderr, len(done.stderr.splitlines())) == (2, True, 1)
    assert not (tmp_path / "pack").exists()


@pytest.mark.skipif(not (HINDI.is_dir() and shutil.which("lt-proc")), reason="needs apertium-hin and lttoolbox")
def test_hindi_reads_as_in_lt_proc(cli, tmp_path):
    assert cli("compile", HINDI / "hin.automorf.att.gz", "-o", tmp_path / "hin").returncode == 0
    lexicon = load_lexicon(str(tmp_path / "hin"))
    words = [word for word in words_of(lexicon.automaton("forms"), 60_000) if min(word) >= "ऀ"][::10]
    command = ["lt-proc", HINDI / "hin.automorf.bin"]
    lines = subprocess.run(command, input="\n.\n".join(words) + "\n", capture_output=True, encoding="utf-8").stdout
    theirs = {form: set(rest) for form, *rest in (unit.split("/") for unit in re.findall(r"\^(.*?)\$", lines))}
    assert len(words) > 3000
    for word in words:
        ours = set(map(lexicon.shown, lexicon.words(word)))
        assert theirs[word] - {f"*{word}"} <= ours
        # We also match what differs only in a joiner, or in how a letter with a nukta is encoded.
        assert ours == theirs[word] or "\u093c" in word or any("\u200c" in reading for reading in ours)
