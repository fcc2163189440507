import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.apps.check import Checker
from lemmahunt.errors import InputError
from lemmahunt.propose.orthography import with_capitals


def firsts(checker, text):
    return {fault.word: "".join(fault.suggestions[:1]) for fault in checker.check(text)}


@pytest.mark.parametrize(
    "text",
    [
        "Wir besuchen das Donaudampfschifffahrtsmuseum.",
        "Nach dem Hochwasser war das Präsentationsgerät nass.",
        "Ihre Häkelmützen sind unkopierbar, und wir wählen kriterienbasiert.",
        "Das fragt jede*r Leser*in die Kund*innen, Ärzt:innen, LehrerInnen und Fahrer/-innen.",
        "Du kannst das Radio an- und ausschalten.",
        "Er trug eine Hieb- und Stichwaffe zum Ein- und -ausgang.",
        "Wir prüfen Verkehrsüberwachungs- und Messgeräte.",
        "Ohne Peer-to-Peer-Verbindung kommt keine E-Mail zur 3-Zimmer-Wohnung.",
        "Schadenersatz heißt auch Schadensersatz.",
        "Wie geht's? Freu dich, z. B. über 20 Euro!",
        "DIE STRASSE IST GESPERRT.",
        "Schreib an anna@example.org oder @anna_b: https://example.org/faq-seite #feiertach",
        "Sehen Sie, wie sie ihre Hefte holen?",
        "Die Masse der Busse steht im Stau.",
    ],
)
def test_sound_text_passes(checker, text):
    assert checker.check(text) == []


@pytest.mark.parametrize(
    ("typed", "meant", "kind"),
    [
        ("verswunden", "verschwunden", "misspelt"),
        ("Formart", "Format", "misspelt"),
        ("Halterun", "Halterung", "misspelt"),
        ("Müll-Sakk", "Müll-Sack", "misspelt"),
        ("Lerer*innen", "Lehrer*innen", "misspelt"),
        ("Bibiliotek", "Bibliothek", "misspelt"),
        ("Zeitungleser", "Zeitungsleser", "link"),
        ("Geburtstagkuchen", "Geburtstagskuchen", "link"),
        ("Sonneschirm", "Sonnenschirm", "link"),
        ("Tischsbein", "Tischbein", "link"),
        ("Hausestür", "Haustür", "link"),
        ("Fluß", "Fluss", "orthography"),
        ("Kongreßbüfett", "Kongressbüfett", "orthography"),
        ("Schiffahrt", "Schifffahrt", "orthography"),
        ("Strasse", "Straße", "orthography"),
        ("fenster", "Fenster", "casing"),
        ("FEnster", "Fenster", "casing"),
        ("WOHNUGN", "WOHNUNG", "misspelt"),
    ],
)
def test_fault_gets_its_kind_and_first_suggestion(checker, typed, meant, kind):
    (fault,) = checker.check(f"Hier steht {typed} im Text.")
    assert (fault.word, fault.suggestions[0], fault.kind, fault.start) == (typed, meant, kind, 11)


def test_context_tells_a_dropped_e_from_an_imperative(checker):
    assert firsts(checker, "Das kenn ich gut.") == {"kenn": "kenne"}
    assert firsts(checker, "Freu mich schon.") == {"Freu": "Freue"}
    assert firsts(checker, "Bitte bring mir das Buch!") == {}
    assert firsts(checker, "Das haus steht. Sie hält gut haus.") == {"haus": "Haus"}


def test_gibberish_is_reported_without_suggestions(checker):
    assert [(fault.kind, fault.suggestions) for fault in checker.check("Das ist Xqzrtlpf.")] == [("unknown", ())]


def test_tolerances(checker):
    text = "Gestern kam Anna Krzyzanowska."
    assert firsts(checker, text) == {}
    assert list(firsts(Checker(tolerance="strict"), text)) == ["Krzyzanowska"]
    text = "Gestern kam Krzyzanowska vom XQZ, lol, mit einer Halterun."
    assert list(firsts(checker, text)) == ["Krzyzanowska", "XQZ", "lol", "Halterun"]
    assert list(firsts(Checker(tolerance="lenient"), text)) == ["Halterun"]


@pytest.mark.parametrize(
    ("orthography", "pairs"),
    [
        ("old", "dass=daß Fluss=Fluß wusste=wußte Kongresszentrum=Kongreßzentrum Schifffahrt=Schiffahrt Tipp=Tip"),
        ("old", "Wasser=Wasser Straße=Straße Sauerstoffflasche=Sauerstoffflasche Ausstieg=Ausstieg raue=rauhe"),
        ("swiss", "Straße=Strasse Fußgängerstraße=Fussgängerstrasse daß=dass Größe=Grösse Fluss=Fluss"),
    ],
)
def test_other_orthographies(orthography, pairs):
    checker = Checker(orthography=orthography)
    for typed, right in (pair.split("=") for pair in pairs.split()):
        assert firsts(checker, right) == {}
        assert firsts(checker, typed) == ({} if typed == right else {typed: right})


def test_suggestions_are_in_the_chosen_orthography():
    assert firsts(Checker(orthography="swiss"), "Die Strase") == {"Strase": "Strasse"}


def test_unknown_orthography_is_named():
    with pytest.raises(InputError, match="no orthography 'older'; there are: new, old, swiss"):
        Checker(orthography="older")


def test_own_stems_inflect_and_compound_and_own_corrections_win(checker, tmp_path):
    (words := tmp_path / "words.txt").write_text("Knorbel like Löffel\nHandy -> Mobiltelefon\n", encoding="utf-8")
    text = "Mit Knorbeln, Knorbelsuppe und Handy."
    assert list(firsts(checker, text)) == ["Knorbeln", "Knorbelsuppe"]
    assert firsts(Checker(user_words=[words]), text) == {"Handy": "Mobiltelefon"}


def test_english():
    text = "The mice didn't recieve John's well-known letter, becuase it’s late."
    assert firsts(Checker("en"), text) == {"recieve": "receive", "becuase": "because"}


def test_capitals_follow_the_model():
    assert with_capitals("fluss-ufer", "Fluß-Ufer") == "Fluss-Ufer"
    assert with_capitals("strasse", "STRAẞE") == "STRASSE"


@given(st.text("aeinrsßHÄİ-*/'’. [\\\u00ad\u0308\x00", max_size=14))
def test_any_text_gives_ordered_faults_within_it(checker, text):
    faults = checker.check(text)
    edges = [edge for fault in faults for edge in (fault.start, fault.end)]
    assert edges == sorted(edges) and all(0 <= edge <= len(text) for edge in edges)
    assert all(fault.word not in fault.suggestions for fault in faults)
