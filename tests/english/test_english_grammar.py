"""The English lexicon in both directions, and its sound keys."""

from itertools import groupby

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.apps.morphology import Morphology
from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import grammar_path
from lemmahunt.compile.sounds import sound_keys
from lemmahunt.correct.rewriting import RewriteRules
from lemmahunt.errors import GrammarError
from lemmahunt.propose.speller import sound_key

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
KEYS = {
    "NT": "knight night",
    "KLM": "climb",
    "SN": "sign",
    "NXN": "nation",
    "SKL": "school",
    "QNK": "think",
    "FTKRF": "photograph",
    "KNSNNTS": "consonants",
    "BRTX": "british brittish",
    "KRT": "crowd croud",
    "WT": "what",
    "AN": "enough",
}
SOUND_RULES = RewriteRules(grammar_path("en", "sounds.txt").read_text(encoding="utf-8"), "sounds.txt")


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


@pytest.mark.parametrize(("key", "words"), KEYS.items())
def test_sound_key_example(key, words):
    assert {sound_key(word, load_lexicon("en")) for word in words.split()} == {key}


@given(st.text("aeiyéscthgnkwd", min_size=1, max_size=8))
def test_the_compiled_keys_are_those_of_the_rules(word):
    sounds = (symbol for symbol, _ in groupby(SOUND_RULES.applied(word)) if symbol.isupper())
    assert sound_key(word, load_lexicon("en")) == "".join(sounds)


@pytest.mark.parametrize(
    ("line", "cause"),
    [("c → K / e", "expected"), ("c → K / _ <back>", "<back> is not defined"), ("c → K / _ ж", "'ж' is neither")],
)
def test_a_faulty_sound_rule_is_named_with_its_line(line, cause):
    with pytest.raises(GrammarError, match=f"sounds.txt:2.*{cause}"):
        sound_keys(f"# keys\n{line}\n", "sounds.txt", "ce")
