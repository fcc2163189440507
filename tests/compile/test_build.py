"""Builds a tiny language, to see what is compiled again and how faults are named."""

import os
import shutil
import subprocess
import sys
from itertools import product

import pytest

from lemmahunt.automata.search import find_paths
from lemmahunt.build import STEPS
from lemmahunt.compile import hfst
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.steps import run_steps
from lemmahunt.errors import GrammarError


def change(compilation, name, old, new):
    path = next(compilation.finished.parent.rglob(name))
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_only_what_changed_is_compiled_again(compilation, capsys):
    def steps_run():
        run_steps(STEPS, compilation)
        return [line.split()[1] for line in capsys.readouterr().err.splitlines()]

    assert steps_run() == [
        "lexc",
        "classes",
        "alphabet",
        "twolc",
        "atoms",
        "lexicon",
        "formation",
        "words",
        "letters",
        "edits",
    ]
    [(analysis, weight, *_)] = find_paths("babo", compilation.automaton("analyser"))
    assert (compilation.tagset.show(analysis), weight) == ("baba+N+Pl", 3)
    assert steps_run() == []
    change(compilation, "word-formation.txt", "End 1", "End 2")
    assert steps_run() == ["atoms", "formation"]
    change(compilation, "stems/nouns.lexc", "ab Noun", "abba Noun")
    assert steps_run() == ["lexc", "alphabet", "lexicon", "letters"]
    compilation.built("edits-safe.flat").write_bytes(b"cut")
    assert steps_run() == ["edits"]


@pytest.mark.skipif(not shutil.which("hfst-twolc"), reason="needs HFST's programs")
def test_hfsts_programs_stand_in_for_the_package(compilation, monkeypatch):
    monkeypatch.setattr(hfst, "find_spec", lambda name: None)
    run_steps(STEPS, compilation)
    assert [compilation.tagset.show(path.output) for path in find_paths("babo", compilation.automaton("analyser"))] == [
        "baba+N+Pl"
    ]


def test_two_builds_give_the_same_files(compilation):
    code = (
        "import sys, pathlib, lemmahunt.build as b\n"
        "sources = b.Sources.of_language(pathlib.Path(sys.argv[1]), 'xx')\n"
        "b.run_steps(b.STEPS, b.Compilation('xx', sources, pathlib.Path(sys.argv[2])))"
    )
    (compilation.sources.tables / "learned").mkdir()
    (compilation.sources.tables / "learned" / "words.tsv").write_text("baba\t3\nabo\t5\t20\t7\nbob\t6\n")
    folders = [compilation.finished.parent / seed for seed in "12"]
    for folder in folders:
        environment = os.environ | {"PYTHONHASHSEED": folder.name}
        subprocess.run([sys.executable, "-c", code, compilation.finished.parent, folder], env=environment, check=True)
    one, other = ({path.name: path.read_bytes() for path in folder.iterdir()} for folder in folders)
    assert "words.keyed" in one
    assert one == other


def test_patched_stems_give_the_results_of_a_full_build(compilation, capsys):
    run_steps(STEPS, compilation)
    for old, new in ("ab Noun", 'obo Noun "weight: 7" ;\nabo Noun'), ("weight: 3", "weight: 5"), ("obo", "babo"):
        change(compilation, "stems/nouns.lexc", old, new)
        run_steps(STEPS, compilation, quick=True)
        assert "patched" in capsys.readouterr().err
    full = Compilation("xx", compilation.sources, compilation.finished.with_name("full"))
    run_steps(STEPS, full)
    texts = ["".join(letters) for size in range(1, 8) for letters in product("abo", repeat=size)]
    analyses = [f"{stem}+N{end}" for stem in ("ab", "abo", "obo", "baba", "babo") for end in ("", "+Pl")]
    for name in ("analyser", "generator", "forms", "atoms"):
        inputs = [compilation.tagset.labels(text) for text in analyses] if name == "generator" else texts
        patched, built = (
            {(text, p.output, round(p.weight, 2)) for text in inputs for p in find_paths(text, s.automaton(name))}
            for s in (compilation, full)
        )
        assert patched == built != set()


def test_files_of_an_older_format_are_removed(compilation):
    compilation.finished.mkdir()
    compilation.built("manifest.json").write_text('{"format": 1, "checksums": {}, "steps": {}}')
    compilation.built("lookup.fst").touch()
    run_steps(STEPS[:1], compilation)
    assert not compilation.built("lookup.fst").exists()


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("stems/nouns.lexc", '4" ;', '4"', "nouns.lexc:3: "),
        ("stems/nouns.lexc", "LEXICON Nouns", "LEXICON Nuons", "nouns.lexc:1: no entry leads to LEXICON Nuons"),
        (
            "stems/nouns.lexc",
            "LEXICON Nouns",
            "LEXICON Nuons",
            "root.lexc:7: there is no LEXICON Nouns; did you mean N",
        ),
        (
            "alternations.twolc",
            "_ %^Up: ;",
            '_ %^Up: ;\n"No b"\nb:b /<= .#. a _ ;',
            "nouns.lexc:3: ab Noun generates nothing",
        ),
        (
            "alternations.twolc",
            "_ %^Up: ;",
            '_ %^Up: ;\n"Other"\na:b <= _ %^Up: ;',
            "alternations.twolc:[35]: .*conflict",
        ),
        ("stems/nouns.lexc", "ab Noun", "ab Nuon", "nouns.lexc:3: there is no LEXICON Nuon; did you mean Noun"),
        ("stems/nouns.lexc", "ab Noun", "abc Noun", "nouns.lexc:3: 'c' is in the underlying form"),
        ("stems/nouns.lexc", "LEXICON Nouns\n", "", "nouns.lexc:1: expected LEXICON"),
        ("affixes/nouns.lexc", "+Link:0", "+Lnk:0", r"nouns.lexc:4: \+Lnk is not declared.*did you mean \+Link"),
        ("root.lexc", "! atom", "", r"root.lexc:4: \+Link needs a comment with its role"),
        ("alternations.twolc", "_ %^Up: ;", '_ %^Up: ;\n"Bad"\nb:o <=> _ _ a ;', "alternations.twolc:6: "),
        ("word-formation.txt", "→ Last", "→ Lost", "word-formation.txt:5: there is no class Lost"),
        ("word-formation.txt", "→ Middle", "→ Muddle", "word-formation.txt:4: no rule leads on from the state Muddle"),
        ("edits.txt", "{L2}{L} 5", "{V} 5", "edits.txt:3: there is no set V"),
        ("edits.txt", " 5", " five", "edits.txt:3: 'five' is not a number"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_with_file_and_line(compilation, name, old, new, message):
    change(compilation, name, old, new)
    with pytest.raises(GrammarError, match=message):
        run_steps(STEPS, compilation)
