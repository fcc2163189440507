"""Dictionary headwords in place of the corpus's lemmas."""

import pytest

from lemmahunt.choose.headwords import Headwords


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Die Abgeordneten helfen ihm beim Lesen", "der Abgeordnete helfen er bei Lesen"),
        ("Ich freue mich auf den ersten Tag", "ich freuen ich auf der erst Tag"),
        ("Wir danken den Reisenden und vielen anderen Leuten", "wir danken der Reisende und viel ander Leute"),
        ("Er hilft ihr in letzter Minute", "er helfen sie in letzt Minute"),
        ("Ein alter Mann mit bitterer Miene", "ein alt Mann mit bitter Miene"),
        ("Wem gehören die Lehrer*innen", "wer gehören der Lehrer*in"),
    ],
)
def test_headwords(analyzer, text, expected):
    words = map(Headwords("de").apply, analyzer.annotate_sentences([text.split()])[0])
    assert " ".join(word.lemma for word in words) == expected


def test_a_language_without_a_table_keeps_its_lemmas():
    assert Headwords("en").headword("him", "him", "PRON") == "him"
