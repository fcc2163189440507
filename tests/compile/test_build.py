"""Builds a tiny language, to see what is compiled again and how faults are named."""

import os
import shutil
import subprocess
import sys

import pytest

from lemmahunt.automata.search import find_paths
from lemmahunt.build import STEPS
from lemmahunt.compile import engines
from lemmahunt.compile.steps import run_steps
from lemmahunt.compile.workshop import Workshop
from lemmahunt.errors import GrammarError

FILES = {
    "lexc/xx/root.lexc": "Multichar_Symbols\n+N ! pos NOUN\n+Pl ! feature Number=Plur\n+Link ! atom\n^Up\n"
    "LEXICON Root\nNouns ;\n",
    "lexc/xx/stems/nouns.lexc": 'LEXICON Nouns\nbaba Noun "weight: 3" ;\nab Noun ;\n',
    "lexc/xx/affixes/nouns.lexc": "LEXICON Noun\n+N:0 # ;\n+N+Pl:^Up # ;\n+Link:0 # ;\n",
    "twolc/xx/alternations.twolc": 'Alphabet a b o %#:0 %^Up:0 ;\nRules\n"Rounding"\na:o <=> _ %^Up: ;\n',
    "grammars/xx/word-formation.txt": "length 2 0 20\nclass First stem +Link\nclass Last stem only +N\n"
    "Start → First → Middle 1\nMiddle → Last → End 1\n",
    "grammars/xx/edits.txt": "set L a b\nfamily swap safe\n{L}{L2} → {L2}{L} 5\n",
}


@pytest.fixture
def shop(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    return Workshop(tmp_path, "xx", tmp_path / "compiled")


def change(shop, name, old, new):
    path = next(shop.checkout.rglob(name))
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_only_what_changed_is_compiled_again(shop, capsys):
    def steps_run():
        run_steps(STEPS, shop)
        return [line.split()[1] for line in capsys.readouterr().err.splitlines()]

    assert steps_run() == ["tags", "lexc", "edits", "twolc", "analyser", "formation", "atoms", "forms"]
    [(analysis, weight, *_)] = find_paths("babo", shop.automaton("analyser"))
    assert (shop.tagset.show(analysis), weight) == ("baba+N+Pl", 3)
    assert steps_run() == []
    change(shop, "word-formation.txt", "End 1", "End 2")
    assert steps_run() == ["formation"]
    change(shop, "stems/nouns.lexc", "ab Noun", "abba Noun")
    assert steps_run() == ["lexc", "analyser", "atoms", "forms"]
    shop.built("edits-safe.flat").write_bytes(b"cut")
    assert steps_run() == ["edits"]


@pytest.mark.skipif(not shutil.which("hfst-twolc"), reason="needs HFST's programs")
def test_hfsts_programs_stand_in_for_the_package(shop, monkeypatch):
    monkeypatch.setattr(engines, "find_spec", lambda name: None)
    run_steps(STEPS, shop)
    assert [shop.tagset.show(path.output) for path in find_paths("babo", shop.automaton("analyser"))] == ["baba+N+Pl"]


def test_two_builds_give_the_same_files(shop):
    code = (
        "import sys, pathlib, lemmahunt.build as b\n"
        "b.run_steps(b.STEPS, b.Workshop(pathlib.Path(sys.argv[1]), 'xx', pathlib.Path(sys.argv[2])))"
    )
    (shop.grammars / "learned").mkdir()
    (shop.grammars / "learned" / "words.tsv").write_text("baba\t3\nabo\t5\t20\t7\nbob\t6\n")
    folders = [shop.checkout / seed for seed in "12"]
    for folder in folders:
        environment = os.environ | {"PYTHONHASHSEED": folder.name}
        subprocess.run([sys.executable, "-c", code, shop.checkout, folder], env=environment, check=True)
    one, other = ({path.name: path.read_bytes() for path in folder.iterdir()} for folder in folders)
    assert "words.keyed" in one
    assert one == other


def test_files_of_an_older_format_are_removed(shop):
    shop.finished.mkdir()
    shop.built("manifest.json").write_text('{"format": 1, "checksums": {}, "steps": {}}')
    shop.built("lookup.fst").touch()
    run_steps(STEPS[:1], shop)
    assert not shop.built("lookup.fst").exists()


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("stems/nouns.lexc", "ab Noun ;", "ab Noun", "nouns.lexc:3: expected an entry"),
        ("stems/nouns.lexc", "ab Noun", "ab Nuon", "nouns.lexc:3: there is no LEXICON Nuon"),
        ("stems/nouns.lexc", "ab Noun", "abc Noun", "nouns.lexc:3: 'c' is in the underlying form"),
        ("stems/nouns.lexc", "LEXICON Nouns\n", "", "nouns.lexc:1: expected LEXICON"),
        ("affixes/nouns.lexc", "+Link:0", "+Lnk:0", r"nouns.lexc:4: \+Lnk is not declared"),
        ("affixes/nouns.lexc", "+Link:0 #", "a Noun", "nouns.lexc:4: Noun leads back to itself"),
        ("affixes/nouns.lexc", "+Link:0 # ;", "LEXICON Noun", "nouns.lexc:4: the class Noun is defined twice"),
        ("root.lexc", "! atom", "", r"root.lexc:4: \+Link needs a comment with its role"),
        ("alternations.twolc", "_ %^Up: ;", '_ %^Up: ;\n"Bad"\nb:o <=> _ _ a ;', "alternations.twolc:6: "),
        ("word-formation.txt", "→ Last", "→ Lost", "word-formation.txt:5: there is no class Lost"),
        ("word-formation.txt", "→ Middle", "→ Muddle", "word-formation.txt:4: no rule leads on from the state Muddle"),
        ("edits.txt", "{L2}{L} 5", "{V} 5", "edits.txt:3: there is no set V"),
        ("edits.txt", " 5", " five", "edits.txt:3: 'five' is not a number"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_with_file_and_line(shop, name, old, new, message):
    change(shop, name, old, new)
    with pytest.raises(GrammarError, match=message):
        run_steps(
            [step for step in STEPS if step.name in ("tags", "lexc", "formation", "edits") or "twolc" in name], shop
        )
