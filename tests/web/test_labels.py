import pytest

from lemmahunt.apps.glossary import Glossary
from lemmahunt.apps.word_labels import WordLabels
from lemmahunt.automata.tagset import load_tagset


@pytest.mark.parametrize("lang", ["de", "en"])
def test_every_tag_is_described(lang):
    assert {tag.name for tag in load_tagset(lang).tags if tag.role} - set(Glossary(lang).tags) == set()


def test_a_tag_and_its_features_are_spelt_out():
    glossary = Glossary()
    assert glossary.described("NN", "Case=Dat|Number=Plur|Odd=Yes") == "noun: dative, plural"
    assert glossary.described("VVINF", "VerbForm=Inf") == "full verb, infinitive"
    assert glossary.described("", "") == ""


def test_the_tables_are_those_of_the_words_own_class(entry_of):
    labels = WordLabels()

    def forms(word, context):
        tables = labels.tables(entry_of(word, context).derivation.annotation)
        return {form for table in tables for row in table.rows for cell in row.cells for form in cell}

    verb, possessive = forms("ist", "Das ist gut."), forms("seinem", "Mit seinem Hund.")
    assert {"war", "gewesen"} <= verb and "seinem" not in verb
    assert "seines" in possessive and "war" not in possessive
    assert forms("https://example.org", None) == set()
