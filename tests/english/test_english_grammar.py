"""The English lexicon in both directions, and its sound keys."""

import pytest

from lemmahunt.apps.morphology import Morphology
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.sound_rules import SoundRules
from lemmahunt.automata.tables import grammar_path
from lemmahunt.errors import GrammarError

PARADIGMS = [
    ("city", "+NOUN", "city city's cities cities'"),
    ("child", "+NOUN", "child child's children children's"),
    ("potato", "+NOUN+Plur", "potatoes potatoes'"),
    ("sheep", "+NOUN", "sheep sheep's"),
    ("information", "+NOUN", "information information's"),
    ("stop", "+VERB", "stop stops stopping stopped"),
    ("die", "+VERB", "die dies dying died"),
    ("panic", "+VERB", "panic panics panicking panicked"),
    ("travel", "+VERB+Past", "traveled travelled"),
    ("swim", "+VERB", "swim swims swimming swam swum"),
    ("go", "+VERB", "go goes going went gone"),
    ("be", "+AUX+Past+Fin", "was wasn't were weren't"),
    ("happy", "+ADJ", "happy happier happiest"),
    ("big", "+ADJ", "big bigger biggest"),
    ("good", "+ADJ", "good better best"),
    ("London", "+PROPN", "London London's"),
]


@pytest.fixture(scope="module")
def morphology():
    return Morphology("en")


@pytest.mark.parametrize(("lemma", "tags", "forms"), PARADIGMS)
def test_paradigm_in_both_directions(morphology, lemma, tags, forms):
    assert {cell.form for cell in morphology.generate(lemma, tags)} == set(forms.split())
    for form in forms.split():
        assert (lemma, "lookup") in {(reading.lemma, reading.stage) for reading in morphology.lookup(form)}


def test_regularized_forms_are_generated_on_request_only(morphology):
    assert {cell.form for cell in morphology.generate("swim", "+Reg")} == {"swimmed", "swimed"}


@pytest.mark.parametrize("typo", ["familly", "definately", "developement", "recieve", "swimmed", "knowledges"])
def test_common_misspellings_are_no_words(typo):
    assert load_lexicon("en").form_weight(typo) is None


@pytest.mark.parametrize(("word", "key"), SoundRules(grammar_path("en", "sounds.txt")).examples)
def test_sound_key_example(english, word, key):
    assert english.cascade.stage("sound").sound_key(word.lower()) == key


@pytest.mark.parametrize(("line", "cause"), [("c → K / e", "expected"), ("c → K / _ {Back}", "no set Back")])
def test_a_faulty_sound_rule_is_named_with_its_line(tmp_path, line, cause):
    (path := tmp_path / "sounds.txt").write_text(f"# keys\n{line}\n", encoding="utf-8")
    with pytest.raises(GrammarError, match=f"sounds.txt:2.*{cause}"):
        SoundRules(path)
