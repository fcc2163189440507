"""Exports the part of the German lexicon that holds a few lemmas, and reads it with HFST's own programs."""

import shutil
import subprocess
from importlib.util import find_spec

import pytest

from lemmahunt.automata.lexicon import cased, load_lexicon
from lemmahunt.bridges.hfst_export import export
from lemmahunt.compile.engines import any_of, any_string, as_fst

pytestmark = pytest.mark.skipif(not (shutil.which("hfst-lookup") and find_spec("hfst")), reason="needs hfst")
LEMMAS = "Sack Apfel Arbeit GmbH E-Mail Berlin Straße gehen essen aufstehen gut sie dass"


@pytest.fixture(scope="module")
def lookup(tmp_path_factory):
    lexicon, folder = load_lexicon("de"), tmp_path_factory.mktemp("hfst")
    analyses = any_of(LEMMAS.split()) + any_string(lexicon.tagset.label.values())
    export(analyses.optimize() @ as_fst(lexicon.automaton("generator")), lexicon.tagset, folder)

    def run(name, *inputs):
        """For each input, its outputs with their weights."""
        command = ["hfst-lookup", "--quiet", folder / name]
        done = subprocess.run(
            command, input="\n".join(inputs) + "\n", capture_output=True, encoding="utf-8", check=True
        )
        rows = [line.split("\t") for line in done.stdout.split("\n") if line.count("\t") == 2]
        return [
            {out: float(weight) for typed, out, weight in rows if typed == one and weight != "inf"} for one in inputs
        ]

    return run


@pytest.mark.parametrize("suffix", ["hfstol", "hfst"])
def test_each_analysis_has_one_value_for_a_feature_and_generates_its_form(lookup, suffix):
    [analyses] = lookup(f"analyser.{suffix}", "Äpfel")
    assert set(analyses) == {f"Apfel+NN+Masc+{case}+Plur" for case in ("Nom", "Acc", "Gen")}
    assert [list(forms) for forms in lookup(f"generator.{suffix}", *analyses)] == [["Äpfel"]] * 3


def test_weights_are_the_lexicons(lookup):
    [analyses] = lookup("analyser.hfstol", "Säcken")
    assert analyses == {"Sack+NN+Masc+Dat+Plur": pytest.approx(load_lexicon("de").words("säcken")[0].weight, abs=0.02)}


def test_capitals_matter_and_atoms_are_no_words(lookup):
    polite, plain, *unknown = lookup("analyser.hfstol", "Sie", "sie", "säcke", "Gmbhs", "Ging", "Arbeits")
    assert {"+Polite" in analysis for analysis in polite} == {True}
    assert {"+Polite" in analysis for analysis in plain} == {False}
    assert unknown == [{}] * 4


def test_every_form_is_read_in_the_casing_that_generate_gives_it(lookup):
    lexicon = load_lexicon("de")
    cells = [cell for lemma in LEMMAS.split() for cell in lexicon.paradigm(lemma) if not cell[1].tags.is_atom]
    forms = [cased(form, analysis.lemma, analysis.tags.is_capital) for form, analysis in cells]
    assert {"GmbHs", "E-Mails", "Essens", "aufzustehen", "daß"} <= set(forms)
    for (form, analysis), found in zip(cells, lookup("analyser.hfstol", *forms), strict=True):
        assert any(one.startswith(f"{analysis.lemma}+{analysis.tags.pos}") for one in found), form
