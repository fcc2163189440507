"""Text that came out of documents: typesetting, markup and code in what is otherwise prose."""

import pytest

from lemmahunt.apps.check import Checker
from lemmahunt.apps.search import Searcher
from lemmahunt.read.tokenizer import Tokenizer

SINGLE = r"""
    setup.py daten.CSV archiv.tar.gz mein_bericht-2.xlsx .gitignore .bashrc *.json main.c C:\Benutzer\gaeste
    \\server\ablage ordner\datei.txt /home/gaeste/bilder /etc ~/bilder ../hilfe/ hilfe/uebersicht.md %(datei)s %s %1$s
    %{benutzer} ${ziel} $HOME {vorname} {0} %APPDATA% --trocken-lauf lade() \emph `mkdir` ``a_b`` <code>printf</code>
"""
LITERALS = [*SINGLE.split(), "`sudo apt install`", "{{ vorname }}", "{% if kunde %}", "<kbd>alt c</kbd>", "<a id='y'>"]


@pytest.fixture(scope="module")
def checker():
    return Checker()


def cut(text):
    return " ¶ ".join("|".join(token.form for token in sentence) for sentence in Tokenizer().sentences(text))


@pytest.mark.parametrize("literal", LITERALS)
def test_a_literal_is_one_token_and_left_alone(analyzer, checker, literal):
    text = f"Nimm ({literal}) oder {literal}."
    assert cut(text) == f"Nimm|(|{literal}|)|oder|{literal}|."
    assert (analyzer.normalize(text), checker.check(text)) == (text, [])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("_sehr gutes_ Holz, __fett__ und @a_ b_c", "_|sehr|gutes|_|Holz|,|__|fett|__|und|@a_|b_c"),
        ("die Studie²³ über 3 km² zeigt es.¹ Gut", "die|Studie|²³|über|3|km²|zeigt|es|.|¹ ¶ Gut"),
        ("[Bank](https://example.org/Bank_(Möbel)) dort", "[|Bank|]|(|https://example.org/Bank_(Möbel)|)|dort"),
        ("Merkel(CDU) und er/sie/es, geht`s und hab`s", "Merkel|(|CDU|)|und|er|/|sie|/|es|,|geht`s|und|hab`s"),
        ("â€žfÃ¼r dichâ€œ", "â€ž|fÃ¼r|dich|â€œ"),
        ("auf Platz 3. Anna gewann", "auf|Platz|3|. ¶ Anna|gewann"),
        ("Sie ist 12. Ihr Bruder ist 9.", "Sie|ist|12|. ¶ Ihr|Bruder|ist|9|."),
        ("bis zum 3. Dann am 24.12. Der Rest", "bis|zum|3. ¶ Dann|am|24.|12. ¶ Der|Rest"),
        ("Es stand 2:1. Das gilt nach § 5. Wir gehen", "Es|stand|2|:|1|. ¶ Das|gilt|nach|§|5|. ¶ Wir|gehen"),
        ("1. Die Lage. 2. Der Plan", "1.|Die|Lage|. ¶ 2.|Der|Plan"),
        ("Das sagte Jan. Er fuhr nach Italien. Regen fiel", "Das|sagte|Jan|. ¶ Er|fuhr|nach|Italien|. ¶ Regen|fiel"),
        ("am 3. Jan. 2020, max. Höhe, Max. 5 Leute", "am|3.|Jan.|2020|,|max.|Höhe|,|Max.|5|Leute"),
        ("Es gilt Plan B. Peter A. Müller geht", "Es|gilt|Plan|B|. ¶ Peter|A.|Müller|geht"),
        ("wie z. B. Die Zeit, vgl. Der Spiegel", "wie|z.|B.|Die|Zeit|,|vgl.|Der|Spiegel"),
        ("unter Heinrich VIII. Er wohnt Hauptstr. Sie nicht", "unter|Heinrich|VIII. ¶ Er|wohnt|Hauptstr. ¶ Sie|nicht"),
        (
            "„Ich bin 30.“ Sie lacht. „Er sagt ‚Nein.‘“ Gut",
            "„|Ich|bin|30|.|“ ¶ Sie|lacht|. ¶ „|Er|sagt|‚|Nein|.|‘|“ ¶ Gut",
        ),
        ("»Komm!« »Nein.« ›Doch!‹ ”Ja.” _Gut._ So", "»|Komm|!|« ¶ »|Nein|.|« ¶ ›|Doch|!|‹ ¶ ”|Ja|.|” ¶ _|Gut|.|_ ¶ So"),
    ],
)
def test_tokens_and_sentences(text, expected):
    assert cut(text) == expected


@pytest.mark.parametrize(
    ("typed", "norm", "is_fault"),
    [
        ("Die Pﬂanzen ſind ſchoͤn, die Oberﬂaͤche auch", "Die Pflanzen sind schön, die Oberfläche auch", False),
        ("die Ã„nderung", "die Änderung", True),
        ("sehr groÃ\x9f", "sehr groß", True),
        ("nur f√ºr", "nur für", True),
        ("nur fÃƒÂ¼r", "nur für", True),
        ("das Fr\ufffdhst\ufffdcksbrett", "das Frühstücksbrett", True),
        ("die \ufffd\ufffdbung", "die Übung", True),
        ("die Gr\ufffd\ufffde", "die Größe", True),
        ("die Entwick-lung", "die Entwicklung", True),
        ("das Unter-nehmen", "das Unternehmen", True),
        ("die Mög-lich-keit", "die Möglichkeit", True),
        ("die Regie- rung", "die Regierung", True),
        ("die Biblio¬ thek", "die Bibliothek", True),
        ("die Wandhalte- rung", "die Wandhalterung", True),
    ],
)
def test_words_are_restored(analyzer, checker, typed, norm, is_fault):
    assert analyzer.normalize(typed) == norm
    reported = [(typed[fault.start : fault.end], fault.suggestions) for fault in checker.check(typed)]
    assert reported == [(typed.split(" ", 1)[1], (norm.split()[1],))] * is_fault


@pytest.mark.parametrize(
    "text",
    [
        "Die Kolleg(inn)en sind (un)zufrieden mit der Datei(en) und den Buch(er).",
        "Sie zeigt „[d]ie Folgen“ des Gesetz[es].",
        "Die Sicherheits\u2011Software der Informations\u2010 und Beratungsstelle läuft.",
        "Das gilt u. a. für uns, d. h. für alle.",
        "Ein- bis zweimal geht es auf- und abwärts, deutsch-französisch und schwarz-weiß.",
    ],
)
def test_ways_of_writing_stay(analyzer, checker, text):
    assert (analyzer.normalize(text), checker.check(text)) == (text, [])


def test_a_fault_is_seen_through_brackets_and_hyphens(analyzer, checker):
    faults = checker.check("Die Rechnnung(en) der EU\u2011Staatten")
    assert [fault.suggestions[0] for fault in faults] == ["Rechnungen", "EU\u2011Staaten"]
    assert [word.lemma for _, word in analyzer.analyze("Datei(en) T\u2010Shirts")[0]] == ["Datei", "T-Shirt"]


def test_search_finds_a_broken_word_whole():
    [hit] = Searcher().search("Regierung Pflanze", ["Die Regie- rung mag _Pﬂanzen_."])
    assert [hit.text[start:end] for start, end in hit.spans] == ["Regie- rung", "Pﬂanzen"]
