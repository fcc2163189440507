"""What rules, model and agreement together make of German sentences."""

import pytest

from lemmahunt.choose import Chooser


def choice(analyzer, text):
    """That of the word in brackets."""
    forms = text.split()
    place = next(place for place, form in enumerate(forms) if form[0] == "[")
    return Chooser("de").choose([analyzer.cohorts([form.strip("[]") for form in forms])])[0][place]


@pytest.mark.parametrize(
    ("text", "feats"),
    [
        ("Wir spielen mit [der] kleinen Katze .", "Case=Dat Gender=Fem Number=Sing"),
        ("[Der] Hund schläft .", "Case=Nom Gender=Masc Number=Sing"),
        ("Die [Katze] sieht der Hund .", "Case=Acc Number=Sing"),
        ("Die [Lehrer] kommen .", "Case=Nom Number=Plur"),
        ("Das ist das Haus der [Frau] .", "Case=Gen Number=Sing"),
        ("Sie ist eine gute [Ärztin] .", "Case=Nom"),
        ("Er kommt mit Hunden und [Katzen] .", "Case=Dat Number=Plur"),
        ("Wir [kommen] morgen .", "Number=Plur Person=1"),
        ("Morgen [kann] ich nicht .", "Number=Sing Person=1"),
        ("Ich lese und die Kinder [spielen] .", "Number=Plur Person=3"),
    ],
)
def test_agreement(analyzer, text, feats):
    assert set(feats.split()) <= set(choice(analyzer, text).feats.split("|"))


@pytest.mark.parametrize(
    ("text", "norm", "lemma", "pos"),
    [
        ("Der Esel [tritt] nach dem Hund .", "tritt", "treten", "VVFIN"),
        ("Das soll wohl ein Witz [sein] .", "sein", "sein", "VAINF"),
        ("Die [Montage] des Regals war leicht .", "Montage", "Montage", "NN"),
        ("Auf den [Bergen] ist es kalt .", "Bergen", "Berg", "NN"),
        ("Ich [liebe] lange Abende .", "liebe", "lieben", "VVFIN"),
        ("Sie hat den Knall [gehört] .", "gehört", "hören", "VVPP"),
        ("Das Rad [gehört] mir .", "gehört", "gehören", "VVFIN"),
        ("danke für die schnelle [antwort]", "Antwort", "Antwort", "NN"),
        ("das [essen] war gut", "Essen", "Essen", "NN"),
        ("wir [essen] um acht", "essen", "essen", "VVFIN"),
        ("Ich weiß , dass sie heute [kommen] .", "kommen", "kommen", "VVFIN"),
        ("Das ist der Mann , [der] hier wohnt .", "der", "der", "PRELS"),
    ],
)
def test_reading(analyzer, text, norm, lemma, pos):
    assert choice(analyzer, text).reading[:3] == (norm, lemma, pos)


def test_a_correction_that_a_rule_chooses_is_sure(analyzer):
    word = analyzer.annotate_sentences([["Ich", "hoffe", "das", "du", "bald", "kommst"]])[0][2]
    assert word.norm == "dass"
    assert word.confidence > 0.9


@pytest.mark.parametrize(
    ("text", "pos"),
    [
        ("[Studierende] zahlen weniger .", "NN"),
        ("[Geflüchtete] brauchen Hilfe .", "NN"),
        ("[Wütend] ging er hinaus .", "ADJD"),
        ("[Leise] schloss er die Tür .", "ADJD"),
        ("[Würde] er kommen , wäre ich froh .", "VAFIN"),
        ("3. [Falls] es regnet , bleiben wir .", "KOUS"),
        ("[Frank] kommt morgen .", "NE"),
    ],
)
def test_first_word(analyzer, text, pos):
    assert choice(analyzer, text).reading.pos == pos
