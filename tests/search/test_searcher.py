import re

import pytest

from lemmahunt.apps.search import Index, Rank, Searcher, highlighted, in_context, update_index
from lemmahunt.apps.search.families import read_families
from lemmahunt.errors import InputError
from lemmahunt.pipeline import Analyzer


def found(searcher, query, line, **options):
    return [line[start:end] for hit in searcher.search(query, [line], **options) for start, end in hit.spans]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("Maus", "Mäuse Mäuschen Feldmäusen maeuse #Maus"),
        ("gehen", "ging gegangen Gang"),
        ("Gang", "gingen"),
        ("gut", "besser besten"),
        ("Schraube", "Terrassenschrauben Schraubenzieher schrauben"),
        ("verarbeiten", "Textverarbeitungssystem verarbeitete Verarbeitung"),
        ("ausgehen", "Ausgang Notausgänge auszugehen"),
        ("ankommen", "Ankunft Ankunftszeit"),
        ("Freund", "Freundschaft unfreundlich Freundinnen"),
        ("Müllsack", "müllsäkke Müll-Säcke"),
        ("Fluss", "Fluß Flußufer"),
        ("Straße", "Strasse"),
        ("Schifffahrt", "Schiffahrt"),
        ("Lehrer", "Lehrer*innen LehrerInnen Lehrer_in Mathe-Lehrerin"),
        ("Kund*innen", "Kunden Kund:in"),
        ("produzieren", "Produktion"),
        ("Xqzrt", "xqzrt Xqzrt-Werk"),
    ],
)
def test_family_is_found(searcher, query, words):
    assert found(searcher, query, f"Hier: {', '.join(words.split())}") == words.split()


@pytest.mark.parametrize(
    ("query", "line"),
    [
        ("Auto", "Die Autorin grüßt den Autor."),
        ("belästigen", "Das war belastend."),
        ("Tier", "Wir haben diskutiert."),
        ("Zeh", "meine kurzehose"),
        ("Sommerkleid", "Im Sommer baden wir."),
        ("Sommerkleid", "Im Sommer fahren wir weg, und ich kaufe ein Kleid."),
        ("Sommerkleid", "Im Sommerurlaub ein Abendkleid."),
        ("stehen", "Das kann ich verstehen."),
        ("Zeit", "Die Hochzeit stand in der Zeitung."),
        ("Reis", "Wir reisen, und die Reise ist lang."),
        ("Maus Keller", "Da ist eine Maus."),
    ],
)
def test_look_alikes_are_not_found(searcher, query, line):
    assert found(searcher, query, line) == []


def test_ranks(searcher):
    lines = ["die Haustüren", "der Haustürschlüssel", "das Haustürchen", "die Hauskellertür", "die Tür am Haus"]
    assert [hit.rank for hit in searcher.search("Haustür", lines)] == list(Rank)


def test_lemma_narrows_and_any_prefix_widens(searcher):
    line = "Er ging durch den Gang zum Ausgang."
    assert found(searcher, "gehen", line, lemma=True) == ["ging"]
    assert found(searcher, "gehen", line) == ["ging", "Gang"]
    assert found(searcher, "gehen", line, any_prefix=True) == ["ging", "Gang", "Ausgang"]


def test_separated_particle_verb(searcher):
    assert found(searcher, "anrufen", "Sie rief ihn gestern an.", lemma=True) == ["rief"]
    assert found(searcher, "anrufen", "Sie rief ihn an den Tisch.") == []


@pytest.mark.parametrize(
    ("query", "line"),
    [
        ("teilnehmen", "Er [nimmt] an der Sitzung, die morgen beginnt, nicht teil."),
        ("zurückgeben", "Sie [gibt] das Buch, das sie las, zurück."),
        ("einkaufen", "Er [kauft] Brot, Milch und Eier ein."),
        ("vorstellen", "Sie [stellt] ein neues, schnelles Auto vor."),
        ("abholen", "Er [holt] Oma oder Opa ab."),
        ("anrufen", "[Ruf] den Mann, den du gestern gesehen hast, bitte an!"),
        ("einkaufen", "Er kauft Brot und schläft dann ein."),
        ("ansehen", "Er ruft die Frau, die er sieht, an."),
        ("Eingang", "Der [Ein-] und Ausgang ist frei."),
        ("Import", "Der [Im-] und Export wächst."),
        ("einatmen", "Wir wollen [ein-] und ausatmen."),
        ("Hauptschule", "Es gibt [Haupt-], Real- und Gesamtschulen."),
        ("Vorteil", "sowohl die [Vor-] als auch die Nachteile"),
        ("Sommerkleid", "[Sommer-] bzw. Winterkleider"),
        ("Geburtsort", "Geburtsdatum und [-ort] fehlen."),
        ("Kinderbuch", "[Kinder-] und andere Bücher"),
        ("beladen", "Sie [be-] und entladen den Wagen."),
        ("Eingang", "Der Ein- fiel weg. Ausgang"),
        ("Beere", "Die [Erdbeeren] sind reif."),
        ("Beben", "Das [Erdbeben] war stark."),
        ("Erde", "Das [Erdgas] wird teurer."),
        ("Ware", "Die Software ist neu."),
        ("Mueller", "Herr [Müller] und Frau [Müller-Lüdenscheid] lesen [Müllers] Brief."),
        ("Müller", "Herr [Mueller] kommt."),
        ("Bruegmann", "Frau [Brügmann] kommt."),
        ("tubingen", "Wir fahren nach [Tübingen]."),
        ("Yildiz", "Frau [Yıldız] kommt."),
        ("Škoda", "Sie fährt einen [Skoda]."),
        ("Walesa", "Herr [Wałęsa] kommt."),
        ("schon", "Das ist schön."),
        ("Bär", "Die Bar ist zu."),
    ],
)
def test_exactly_the_marked_words_are_found(searcher, query, line):
    assert found(searcher, query, re.sub(r"[][]", "", line)) == re.findall(r"\[(.*?)]", line)


def test_an_index_finds_completed_words_and_other_spellings(tmp_path):
    (text := tmp_path / "posts.txt").write_text("Der Ein- und Ausgang.\nFrau Brügmann\nHerr Mueller\n", "utf-8")
    update_index(tmp_path / "index", [text])
    with Index(tmp_path / "index") as index:
        assert [[hit.line for hit in index.search(q)] for q in ("Eingang", "Bruegmann", "Müller")] == [[1], [2], [3]]


def test_atoms(searcher):
    assert searcher.atoms("Textverarbeitungssysteme") == ("Text", "ver+Arbeit", "System")


def test_views(searcher):
    (hit,) = searcher.search("Maus", ["Im Keller sind Mäu\u00adse und\tRatten."])
    assert highlighted(hit, ("[", "]")) == "Im Keller sind [Mäu\u00adse] und\tRatten."
    assert list(in_context(hit, 8)) == [("er sind", "Mäu\u00adse", "und Rat")]


def test_query_without_a_word(searcher):
    with pytest.raises(InputError, match="no word"):
        searcher.search("?!", [])


def test_own_stem_is_found_in_compounds(tmp_path):
    (words := tmp_path / "words.txt").write_text("Knorbel like Löffel\n", encoding="utf-8")
    assert found(Searcher(user_words=[words]), "Knorbel", "Mit Riesenknorbeln") == ["Riesenknorbeln"]


def test_english():
    assert found(Searcher("en"), "happy", "Her happiness happened happily.") == ["happiness", "happily"]


@pytest.mark.parametrize("lang", ["de", "en"])
def test_listed_families_have_no_circle(lang):
    roots_of = read_families(Analyzer(lang).grammar)
    words = set(roots_of)
    for _ in range(5):
        words = {root for word in words for root in roots_of[word]}
    assert {word for word in words if roots_of[word] != (word,)} == set()
