"""Phrases, clauses and case: the examples of `case.tsv`, further German sentences, and faults in the tables."""

import random
import re

import pytest

from lemmahunt.automata.tables import grammar_path, read_table
from lemmahunt.choose import Chooser
from lemmahunt.choose.case_rules import VALENCY_FILE, WEIGHTS_FILE, CaseRules
from lemmahunt.choose.chooser import load_rules
from lemmahunt.choose.clauses import KINDS, find_clauses
from lemmahunt.errors import GrammarError

EXAMPLES = [row.fields[2] for row in read_table(grammar_path("de", WEIGHTS_FILE), 2, 3) if row.fields[2]]


def words(text):
    return re.findall(r"[\w\[\]]+|\S", text)


def annotation(analyzer, text):
    """That of the word in brackets."""
    forms = words(text)
    place = next(place for place, form in enumerate(forms) if form[0] == "[")
    return analyzer.annotate_sentences([[form.strip("[]") for form in forms]])[0][place]


@pytest.mark.parametrize(
    "example",
    [
        *EXAMPLES,
        "Ich sehe den [Studenten]. => Acc",
        "Das [Buch] liest der Lehrer. => Acc",
        "Ich weiß, dass er das [Auto] verkauft hat. => Acc",
        "Sie hat [Peter] gestern geholfen. => Dat",
        "Wir hören [Maria] gern zu. => Dat",
        "Die [Frau], die dort wohnt, kennt Peter. => Nom",
        "Die Frau, die dort wohnt, kennt [Peter]. => Acc",
        "Das ist die Stadt, [die] wir besuchen. => Acc",
        "Er hat Brot gekauft und [Maria] geholfen. => Dat",
        "Wir sprechen mit einer in Berlin lebenden [Ärztin]. => Dat",
        "Sie wohnt in Peters [Haus]. => Dat",
        "Den [Berichten] zufolge regnet es. => Dat",
        "Das ist die Chefin der [Berliner] Polizei. => Gen",
        "Er rechnet mit über zehn [Frauen]. => Dat",
        "Er spricht mit großen, alten [Frauen]. => Dat",
    ],
)
def test_case(analyzer, example):
    text, case = example.split(" => ")
    assert f"Case={case}" in annotation(analyzer, text).feats.split("|")


@pytest.mark.parametrize(
    ("text", "full_lemma"),
    [
        ("Sie [hört] morgen damit auf.", "aufhören"),
        ("Sie [hört] auf ihren Arzt.", ""),
        ("Er [kauft] Brot, Milch und Eier ein.", "einkaufen"),
        ("Er [gibt] das Buch, das er gelesen hat, zurück.", "zurückgeben"),
        ("Er gibt das Buch, das er [liest], zurück.", ""),
        ("Sie [lädt] Freunde, die sie mag, und Kollegen ein.", "einladen"),
        ("Er [kocht] und räumt danach auf.", ""),
        ("Er kocht und [räumt] danach auf.", "aufräumen"),
        ("Er [reist], glaube ich, morgen ab.", "abreisen"),
        ("Wann [holst] du Peter, Paul und Maria ab?", "abholen"),
        ("Sie [ruft] den Mann, der das Haus, das dort steht, gebaut hat, morgen an.", "anrufen"),
    ],
)
def test_particle(analyzer, text, full_lemma):
    assert annotation(analyzer, text).full_lemma == full_lemma


def roles_of(analyzer, forms):
    cohorts = analyzer.cohorts(forms)
    entries = load_rules("de").describer.entries(cohorts)
    pairs = zip(entries, Chooser("de").choose([cohorts])[0], strict=True)
    return [entry.profiles[entry.readings.index(choice.reading)].role for entry, choice in pairs]


def test_an_interrupted_clause_goes_on(analyzer):
    forms = words("Der Mann, der dort wohnt, hat versucht, uns zu helfen.")
    clauses = find_clauses(roles_of(analyzer, forms))
    assert clauses[1] is clauses[7] is not clauses[3]
    found = [(KINDS[clause.kind], forms[clause.verb]) for clause in dict.fromkeys(clauses[:-1])]
    assert found == [("main", "versucht"), ("subordinate", "wohnt"), ("infinitive", "helfen")]


def test_any_order_of_words_gives_each_token_a_clause_and_possible_features(analyzer):
    dice = random.Random(0)
    forms = [form.strip("[]") for example in EXAMPLES for form in words(example.split(" => ")[0])]
    forms += [*'(),,,-"', "und", "dass", "zu", "die", "zufolge", "auf", "3"] * 8
    sentences = [dice.choices(forms, k=dice.randint(1, 25)) for _ in range(600)]
    for sentence in sentences[:100]:
        clauses = find_clauses(roles := roles_of(analyzer, sentence))
        assert len(clauses) == len(sentence)
        assert all(clauses[place].finite == place for place, role in enumerate(roles) if role.is_finite)
    for choices in Chooser("de").choose([analyzer.cohorts(sentence) for sentence in sentences]):
        for reading, feats, *_ in choices:
            possible = {tag for bundle in reading.features for tag in bundle} & {"Nom", "Acc", "Dat", "Gen"}
            assert not possible or re.search(r"Case=(\w+)", feats)[1] in possible


@pytest.mark.parametrize(
    ("weights", "valency", "message"),
    [
        ("head=Nuon\tsubject=1", "", "case.tsv:1: 'head=Nuon' is no fact"),
        ("*\tsubject=1\nframe=dative\tdative=-1", "", "case.tsv:2: 'frame=dative' is no fact, no frame"),
        ("*\tsubjekt=1", "", "'subjekt=1' is not FUNCTION=WEIGHT"),
        ("*\tsubject=inf", "", "'subject=inf' is not FUNCTION=WEIGHT"),
        ("", "an+Akk\tdenken", "valency.tsv:1: 'Akk' is none of"),
    ],
)
def test_a_fault_in_a_table_names_its_line(tmp_path, weights, valency, message):
    for name, text in (WEIGHTS_FILE, weights), (VALENCY_FILE, valency):
        (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(GrammarError, match=message):
        CaseRules({"Noun": 1}, tmp_path / WEIGHTS_FILE, tmp_path / VALENCY_FILE)
