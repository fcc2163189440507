import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from lemmahunt.errors import InputError
from lemmahunt.read import markup, streams

DOCUMENT = """<?xml version='1.0'?>
<!DOCTYPE TEI [ <!-- it's ] --> <!ENTITY x "a>b"> ]>
<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><title>nich</title></teiHeader>
<text><p rend='a>b' >Das <hi>geht</hi> nich<!-- nich --> &amp; <?pi nich?>so.<note>Ende</note></p><pb n="2" /></text>
</TEI>
"""


def words(convert, body, **reading):
    return " | ".join(
        " ".join(row.split("\t")[0] for row in block.split("\n"))
        for block in convert(f"<TEI>{body}</TEI>", "a.xml", **reading).split("\n\n")
        if block
    )


def bare(tei):
    return re.sub(r' (?:norm|lemma|pos|msd)="[^"]*"', "", tei)


def test_markup_is_kept_byte_for_byte(convert):
    written = convert(DOCUMENT, "a.xml", "tei")
    assert '<w norm="nicht" lemma="nicht" pos="XY">nich</w><!-- nich -->' in written
    assert re.sub("</?(?:w|pc)>", "", bare(written)) == DOCUMENT
    assert convert(DOCUMENT, "a.xml", None) == DOCUMENT.replace("nich<!--", "nicht<!--")


def test_the_size_of_the_chunks_does_not_matter(convert, monkeypatch):
    whole = convert(DOCUMENT, "a.xml", "tei")
    for size in range(1, 12):
        monkeypatch.setattr(streams, "CHUNK", size)
        assert convert(DOCUMENT, "a.xml", "tei") == whole


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<p>ein <hi>H</hi>aus</p><p>Baum</p>", "ein Haus | Baum"),
        ("<titel>ein</titel><satz>zwei <neu>drei</neu> vier</satz>", "ein | zwei drei vier"),
        ("<p>ein<lb/>Haus<lb/>Baum</p>", "ein Haus Baum"),
        ('<p>ein Ha\n <lb break="no"/>\n us</p>', "ein Haus"),
        ("<p>ein <choice> <orig>Theil</orig> <reg>Teil</reg> </choice> da</p>", "ein Theil da"),
        ("<p>ein <del>altes</del> <fw>12</fw>Haus</p>", "ein Haus"),
        ("<p><![CDATA[a < b &amp;]]> &#228;&szlig;</p>", "a < b & äß"),
        ("<s><w>New York</w><w>ist</w><pc>.</pc></s>", "New York ist ."),
    ],
)
def test_running_text_is_found(convert, body, expected):
    assert words(convert, body) == expected


def test_a_field_chooses_the_elements(convert):
    body = "<post><user>Ali</user><Body>Ja <b>gut</b></Body></post>"
    assert words(convert, body, field="body") == "Ja gut"
    with pytest.raises(InputError, match="no element <text>"):
        words(convert, body, field="text")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<hi>H</hi>aus", "<w><hi>H</hi>aus</w>"),
        ("Ha<hi>us</hi>", "<w>Ha<hi>us</hi></w>"),
        ('Ha<lb break="no"/>us', '<w>Ha<lb break="no"/>us</w>'),
        ("<hi>ein Ha</hi>us", '<hi><w>ein</w> <w part="I">Ha</w></hi><w part="F">us</w>'),
        ("<persName>Ha</persName>us", '<persName><w part="I">Ha</w></persName><w part="F">us</w>'),
        ("Ha<idno>u</idno>s", '<w part="I">Ha</w><idno>u</idno><w part="F">s</w>'),
        ("Ha<ex>us</ex> <figDesc>ein Bild</figDesc>", "<w>Ha<ex>us</ex></w> <figDesc>ein Bild</figDesc>"),
        ("<w xml:id='a' lemma='alt'>Haus</w>", "<w xml:id='a'>Haus</w>"),
        ("<t:p xmlns:t='t'>Haus</t:p>", "<t:p xmlns:t='t'><t:w>Haus</t:w></t:p>"),
    ],
)
def test_words_nest_with_the_markup(convert, body, expected):
    written = convert(f"<p>{body}</p>", "a.xml", "tei")
    assert bare(written) == f"<p>{expected}</p>"
    assert written.count('lemma="haus"') == 1


def test_a_correction_leaves_markup_inside_the_word_in_place(convert):
    assert convert("<p><hi>m</hi>üllsäkke</p>", "a.xml", None) == "<p><hi>M</hi>üllsäcke</p>"


def test_a_declared_encoding_is_read_and_kept_true(convert):
    document = '<?xml version="1.0" encoding="ISO-8859-1"?><p>für Lodz</p>'.encode("latin-1")
    assert etree.fromstring(convert(document, "a.xml", "tei").encode()).xpath("//w/text()") == ["für", "Lodz"]
    assert etree.fromstring(convert(document, "a.xml", None)).text == "für Łódź"


def test_entities_and_dtds_are_not_loaded(convert, tmp_path, caplog):
    (tmp_path / "part.txt").write_text("Kapitel")
    (tmp_path / "broken.dtd").write_text("<!not a DTD")
    document = (
        f'<!DOCTYPE p SYSTEM "{tmp_path}/broken.dtd" [<!ENTITY a SYSTEM "{tmp_path}/part.txt"><!ENTITY b "Wort">]>'
        "<p>ein &a; &b;</p>"
    )
    assert bare(convert(document, "a.xml", "tei")) == document.replace("ein ", "<w>ein</w> ")
    assert "&a; are kept, but not read" in caplog.text


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ("<a>\n<b>\n</a>", ":3: not well-formed XML: .*mismatch"),
        ("<a>\nx < y</a>", ":2: .*&lt;"),
        ("<a>\nx & y; z</a>", ":2: .*&amp;"),
        ("<a>\n<b>Text", "not well-formed"),
        ("<a><!-- offen", "not well-formed"),
        ("</a>", "not well-formed"),
        ("Nur Text", "not well-formed"),
        ("<a>" * 201, "nested more than 200"),
    ],
)
def test_broken_xml_is_refused_with_its_line(convert, document, message):
    with pytest.raises(InputError, match=message):
        convert(document, "a.xml")


def test_an_endless_comment_is_refused(convert, monkeypatch):
    monkeypatch.setattr(markup, "MAX_RECORD", 1000)
    with pytest.raises(InputError, match="longer than 1,000"):
        convert("<a><!--" + "x" * 200_000, "a.xml")


LEAVES = [
    "a",
    "nich",
    "sau cool",
    "müll",
    "säkke",
    " ",
    "\n",
    ". ",
    "&amp;",
    "&#173;",
    "<lb/>",
    '<lb break="no"/>',
    "<!--<w>-->",
]
ELEMENTS = st.sampled_from(["hi", "p", "w", "pc", "note", "choice", "del", "x"])
BODIES = st.recursive(
    st.sampled_from(LEAVES),
    lambda inner: st.lists(inner | st.builds("<{0}>{1}</{0}>".format, ELEMENTS, inner), max_size=5).map("".join),
)


@given(BODIES)
def test_any_markup_stays_well_formed_and_keeps_its_text(convert, body):
    document = f"<p>{body}</p>"
    before = etree.fromstring(document)
    after = etree.fromstring(convert(document, "a.xml", "tei"))
    assert after.xpath("string()") == before.xpath("string()")
    assert len(after.xpath("//*[@lemma]")) == len([row for row in convert(document, "a.xml").split("\n") if row])
    normalized = etree.fromstring(convert(document, "a.xml", None))
    assert [node.tag for node in normalized.iter()] == [node.tag for node in before.iter()]
