"""The German stems against their classes, each other, the frequency list and the lists of errors."""

from collections import defaultdict
from functools import cache

import pytest

from lemmahunt.automata.lexicon import Entry, load_lexicon
from lemmahunt.automata.paradigms import entry_key
from lemmahunt.automata.tables import SettingsTable, grammar_path, read_table
from lemmahunt.automata.usage import load_usage
from lemmahunt.sources.stems import Inflector, head_and_tail

CASES = {"Nom", "Acc", "Dat", "Gen"}
GENDERS = ("Masc", "Fem", "Neut")
BOTH_SPELLINGS = ["Eßlinger", "Großrat", "Löß", "Maiensäß", "boßeln", "raß", "vermaßen"]
OWN_GENDER = {
    *(
        "bergamaske",
        "chartreuse",
        "embryogenie",
        "hyperbaton",
        "limoncello",
        "schemaitisch",
        "transgender",
        "versprechen",
    ),
    *("cross-country", "crosscountry", "gegenschwieger", "hopfenbitter", "körperklaus", "luzerne-pellet"),
    *("sauerstoffcluster", "silvesterklaus", "spitzgatter", "sündenbabel", "wurzelzement"),
}
"""The first row ends in a noun by chance. In the others, the last part has a gender that it lacks on its own."""
FREQUENT, RARE = 11.5, 17.0


@pytest.fixture(scope="module")
def lexicon():
    return load_lexicon("de")


@pytest.fixture(scope="module")
def inflector():
    return Inflector("de")


@pytest.fixture(scope="module")
def entries(lexicon):
    return [entry for entry in lexicon.all_entries() if "/stems/" in entry.place and "derivation" not in entry.place]


@pytest.fixture(scope="module")
def nouns(entries):
    found = [entry for entry in entries if entry.inflection.startswith(GENDERS)]
    assert len(found) > 100_000
    return found


@pytest.fixture(scope="module")
def occurs():
    return lambda form: load_usage("de")[form].weight is not None


@cache
def lacks_cells(inflector, tail, name):
    """Whether the stem lacks a case in a number that the class's name promises."""
    _, singular, plural = name.split("_")
    numbers = [number for number, part in (("Sing", singular), ("Plur", plural)) if part != "none"]
    return not all(inflector.forms(tail, name, number, case) for number in numbers for case in CASES)


def unfit(entries, inflector):
    return [e[:3] for e in entries if lacks_cells(inflector, head_and_tail(e.lower)[1], e.inflection)]


def test_every_noun_has_all_the_cells_that_its_class_names(nouns, inflector):
    barren = Entry("Jugend", "Jugend", "Fem_0_nen", 9.0, "")
    assert unfit([barren, *nouns], inflector) == [barren[:3]]


def test_the_accusative_is_the_nominative_but_for_masculines(nouns, inflector):
    samples = {entry.inflection: entry.lower for entry in nouns}.items()
    for number, exempt in (("Sing", "Masc"), ("Plur", "?")):
        cells = {n: [inflector.forms(stem, n, number, case) for case in ("Nom", "Acc")] for n, stem in samples}
        assert [name for name, (nom, acc) in cells.items() if nom != acc and not name.startswith(exempt)] == []


def test_no_plural_is_listed_as_an_uninflected_noun_of_its_own(nouns, lexicon):
    fixed = [e for e in nouns if e.inflection.split("_")[1:] in (["0", "0"], ["0", "none"]) and len(e.upper) > 6]
    fixed = [entry for entry in fixed if not entry.upper.endswith("s")]
    found = {
        entry.upper
        for entry in fixed
        for other in lexicon.words(entry.upper.lower())
        if other.lemma != entry.upper and {"NN", "Plur", entry.inflection.split("_")[0]} <= set(other.tags.names)
    }
    assert found == {"Taliban", "Watschen"}  # singulars too


def test_a_compound_has_a_gender_of_its_last_part(nouns):
    genders = defaultdict(set)
    for entry in nouns:
        genders[entry.upper.lower()].add(entry.inflection.split("_")[0])
    lasts = {word: [word[cut:] for cut in range(2, len(word) - 2) if word[cut:] in genders] for word in genders}
    compounds = [
        word
        for word, some in lasts.items()
        for last in some[:1]
        if len(last) > 4 < len(front := word.removesuffix(last)) and {front, front[:-1]} & genders.keys()
    ]
    odd = [word for word in compounds if not any(genders[word] & genders[last] for last in lasts[word])]
    assert len(compounds) > 25_000
    assert {word for word in odd if not word.endswith(("schaft", "tum", "in", "ecker", "ation", "ette"))} == OWN_GENDER


def test_a_frequent_noun_lacks_no_plural_that_is_frequent_too(nouns, lexicon):
    usage, lemmas = load_usage("de"), {entry.upper.lower() for entry in nouns if entry.weight < FREQUENT + 1}
    plurals = (lemma + ending for lemma in lemmas if len(lemma) > 4 for ending in ("e", "en", "n", "nen"))
    rows = ((form, usage[form]) for form in plurals)
    german = (form for form, row in rows if (row.weight or 99) < min(14, row.foreign_weight or 99))
    assert sorted(form for form in german if not lexicon.words(form)) == ["marien", "schaun"]  # no plurals


def test_the_past_or_the_participle_of_a_frequent_verb_occurs(entries, inflector, occurs):
    verbs = [e for e in entries if e.inflection.startswith("V_") and e.weight < FREQUENT and e.upper == e.lower]
    cells = ("VVPP",), ("Past", "Ind", "3", "Sing")
    forms = {e[:3]: [form for tags in cells for form in inflector.forms(e.lower, e.inflection, *tags)] for e in verbs}
    assert len(forms) > 800
    assert [entry for entry, some in forms.items() if some and not any(map(occurs, some))] == [
        ("teil|", "teil|", "V_haben")
    ]


def test_a_frequent_adjective_occurs_as_its_class_declines_it(entries, inflector, occurs):
    classes = ("Adj", "Adj_e", "Adj_el", "Adj_er", "Adj_Umlaut")
    adjectives = [entry for entry in entries if entry.inflection in classes and entry.weight < FREQUENT]
    forms = {entry[:3]: inflector.forms(entry.lower, entry.inflection, "ADJA", "Pos") for entry in adjectives}
    assert len(forms) > 600
    assert [entry[0] for entry, declined in forms.items() if not any(map(occurs, declined))] == ["einverstanden"]


def test_a_listed_misspelling_is_at_most_a_rare_form_of_another_word(lexicon):
    rows = (row.fields for row in read_table(grammar_path("de", "error-forms.tsv"), 3, 4))
    faults = [typed for typed, _, kind, share in rows if kind in ("misspelling", "old-spelling") and not share]
    assert len(faults) > 500
    readings = {
        typed: [a for a in lexicon.words(typed) if not a.tags.is_variant and a.tags.pos != "NE"] for typed in faults
    }
    assert [typed for typed, some in readings.items() if any(a.weight < RARE for a in some)] == []


def test_no_lemma_is_a_listed_faulty_stem(entries):
    rows = (row.fields for row in read_table(grammar_path("de", "error-stems.tsv"), 3, 4))
    faults = {typed for typed, _, kind, _ in rows if kind in ("misspelling", "old-spelling")}
    lemmas = {entry_key(entry.upper).lower() for entry in entries if entry.inflection != "Name"}
    assert sorted(lemma for lemma in lemmas if {lemma, lemma.removesuffix("en")} & faults) == []


def test_few_lemmas_differ_only_in_ss_and_sharp_s(entries):
    words = {entry_key(e.upper) for e in entries if e.inflection.startswith((*GENDERS, "Adj", "V_Weak"))}
    twins = {word for word in words if "ß" in word and word.replace("ß", "ss") in words}
    # Austria writes Geschoß, and the others are words of their own or have both spellings.
    assert sorted(word for word in twins if "geschoß" not in word.lower()) == BOTH_SPELLINGS


def test_the_import_has_taken_every_mended_gender(nouns):
    settings = SettingsTable(grammar_path("de", "import.tsv"))
    mended = {lemma: settings.pairs("gender")[letter] for lemma, letter in settings.pairs("mended-genders").items()}
    assert [e.upper for e in nouns if not e.inflection.startswith(mended.get(e.upper, ""))] == []


@pytest.mark.parametrize(
    ("sentence", "lemma"),
    [("Das zweite Haus", "zweiter"), ("Die dritte Zeile", "dritter"), ("Er redet drauflos.", "drauflosreden")],
)
def test_ordinals_and_particles_have_one_lemma(analyzer, sentence, lemma):
    _, word = analyzer.analyze(sentence)[0][1]
    assert (word.full_lemma or word.lemma) == lemma
