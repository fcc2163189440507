"""Kinds of fault, each with several words, through the whole analyser."""

import pytest

from lemmahunt import Analyzer, Checker


@pytest.fixture(scope="module")
def default():
    return Analyzer()


@pytest.fixture(scope="module")
def learner():
    return Analyzer(profile="learner")


def both(marked):
    """`a>b` is typed as a and meant as b, and `_` is a space."""
    sides = ([word.split(">")[side] for word in marked.split()] for side in (0, -1))
    return [" ".join(words).replace("_", " ") + "." for words in sides]


@pytest.mark.parametrize(
    "marked",
    [
        # several faults in one word
        "Das mache ich haubzächlich>hauptsächlich abends",
        "Das metchen>Mädchen lacht",
        "Das ist seeehhrr>sehr gut",
        "Ich habe es fergesen>vergessen",
        "Der Schtuhl>Stuhl wackelt",
        "Er hat es mir empholen>empfohlen",
        "Ich finde das interesand>interessant",
        "Er ist ein Mensch mit Pfantasi>Fantasie",
        "Das ist eine Katastrofe>Katastrophe für die Wirtschafft>Wirtschaft",
        "Wir waren auf dem Weinachtsmakt>Weihnachtsmarkt",
        "Er holt die Farradpumpe>Fahrradpumpe",
        # between hyphens
        "Die EU-Laender>EU-Länder streiten",
        "Die EU-Komission>EU-Kommission tagt",
        "Die Fluechtlings-Krise>Flüchtlings-Krise dauert an",
        "Das ist eine rot-gruene>rot-grüne Regierung",
        "Der Intenet-Zugang>Internet-Zugang fehlt",
        "Die Datenverschlüsselungs-Software braucht popcon-Daten und das PPPOE-Protokoll",
        "Frau Meyer-Landruth singt",
        # no contraction
        "Ich binn>bin schon da",
        "Wir lehrnen>lernen jeden Tag",
        "Ich will mein Deutsch verbesseren>verbessern",
        "Ich kannn>kann nicht kommen",
        "Perl's>Perls Variablen sind kurz",
        "Das ist der Hamma>Hammer",
        # the neighbours choose
        "Das Lied ist toolll>toll",
        "Ich muss einen Brief schrajben>schreiben",
        "Wir sezen>setzen uns auf die Bank",
        "Die Kinder sielen>spielen im Garten",
        # signs that look like letters
        "Brot uñd>und Butter sind da",
        "Er hat sich entschuĺdigt>entschuldigt",
        "İch>Ich komme später",
        "Wer erfìndét>erfindet so etwas",
        "Das Wаsser>Wasser ist kalt",
        "Das ist wirkIich>wirklich gut",
        "Die W0hnung>Wohnung ist leer",
        "Die StraBe>Straße ist leer",
        "Der groBe>große Hund bellt",
        "Weitere Info's>Infos folgen",
        # a wrong form of the right word
        "Er laufte>lief schnell weg",
        "Sie haben uns angeruft>angerufen",
        "Das merk>merkt man sofort",
        "Er komm>kommt morgen zu uns",
        "Das merk>merke ich mir",
        # what a context rule has chosen stands, though the word alone would stay
        "Ich pack>packe immer mit an",
        "Sonst nerv>nerve ich alle",
        "Krieg>Kriege ich das auch",
        "Das lass>lasse ich so",
        # spaces and capitals
        "Wir führen Anzüge fürDamen>für_Damen",
        "Sie hofft dabeizusein>dabei_zu_sein",
        "Das ist inter_essant>interessant gut",
        "Wir haben uns gestern Getroffen>getroffen",
        # right as typed
        "Der Controller von Adaptec ist neu",
        "Die neue gTLD kommt im Mai",
        "Die neue eSIM kommt im Mai",
        "Die tRNA bringt den Baustein",
        "Moderne Filesysteme sind robust",
        "Das Gremium JEDEC tagt heute",
        "Frau Schnittspahn kommt morgen",
        "Er ist ein Doppelmoraler",
        "Ich trage eine Schlabberhose",
        "Das gilt per se und ad hoc",
        "Sie liest die Neue Zürcher Zeitung",
        "Dort steht: the package's name is not known",
        "Sie kennt die Zahl N nicht",
        "Es geht um die Würde des Menschen",
        "Wir trafen José und Zoë",
        "Näheres steht im Anhang",
        "Die Karte heißt enp0s25",
        "Das ist ein verpixeltes Bild",
        "Sie wohnt in einem Haus und sucht ein gentrifiziertes Viertel",
        "Ich weiß nicht wass>was du meinst",
        "Sie bucht bei MeinFernbus",
        "Toll 😀 Bin dabei",
    ],
)
def test_default_profile(default, marked):
    typed, meant = both(marked)
    assert default.normalize(typed) == meant


@pytest.mark.parametrize(
    "marked",
    [
        "Dan>Dann hate>hatte er hunga>Hunger",
        "Sie sagt, das>dass sie müde ist",
        "Der man>Mann hat in>ihn gesehen",
        "Sie hat ihn um_armt>umarmt",
        "Sie war sehr Traurig>traurig",
        "Er spielt inder>in_der Schule",
        "Wir gehen zum Eisferkeufer>Eisverkäufer",
    ],
)
def test_learner_profile(learner, marked):
    typed, meant = both(marked)
    assert learner.normalize(typed) == meant


@pytest.mark.parametrize("phrase", ["de facto", "per se", "in vitro", "en passant", "als Status quo", "à la carte"])
def test_a_foreign_phrase_passes_the_check(phrase):
    assert Checker().check(f"Das gilt {phrase} nicht.") == []


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Der Boxkamp beginnt.", "Boxkampf"),
        ("Der Wettkamp beginnt.", "Wettkampf"),
        ("Das wird sich wiederspiegeln.", "widerspiegeln"),
        ("Das Endgeld steigt.", "Entgelt"),
        ("Die Buses fahren ab.", "Busse"),
        ("Wir kucken einen Film.", "gucken"),
        ("Das kannst du rüberschicken.", "herüberschicken"),
        ("Sie hat gesingt.", "gesungen"),
        ("Er hat geschwimmt.", "geschwommen"),
        ("Sie hat getrinkt.", "getrunken"),
        ("Er hat es gebringt.", "gebracht"),
        ("Er laufte heim.", "lief"),
        ("Sie hofft, dabeizusein.", "dabei zu sein"),
    ],
)
def test_first_suggestion(text, meant):
    assert [fault.suggestions[:1] for fault in Checker().check(text)] == [(meant,)]


@pytest.mark.parametrize("marked", ["This is impor_tant>important news", "It is diffi_cult>difficult to say"])
def test_an_english_word_broken_by_a_space_is_joined(marked):
    typed, meant = both(marked)
    assert Analyzer("en").normalize(typed) == meant


def test_a_joined_token_keeps_its_row(default):
    [words] = default.annotate_sentences([["Das", "ist", "inter", "essant", "gut"]])
    assert [(word.form, word.norm) for word in words[2:4]] == [("inter", "interessant"), ("essant", "")]
    assert (words[2].lemma, words[3].flags) == ("interessant", ("joined",))


def test_swiss_norms_have_no_sharp_s():
    text = "Die Strasse ist gross und der Fuß schmertzt."
    assert Analyzer(orthography="swiss").normalize(text) == "Die Strasse ist gross und der Fuss schmerzt."


def test_recurring_in_its_document_speaks_for_an_unknown_word(default):
    sentences = [["Wir", "haben", "die", "Konfigurazion", "gelesen", "."]] * 4
    alone, together = (default.annotate_sentences(sentences, names)[0][3] for names in (range(4), [0] * 4))
    assert alone.norm == "Konfiguration"
    assert together.norm == "Konfigurazion" or together.confidence < alone.confidence
