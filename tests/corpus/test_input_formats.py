import bz2
import codecs
import gzip
import json
import lzma
import unicodedata

import pytest

from lemmahunt.errors import InputError

POSTS = ["Die müllsäkke; große, „schöne“ Säcke.", 'Er sagt "nein" & geht.']
FORMS = [spaced.split() for spaced in ("Die müllsäkke ; große , „ schöne “ Säcke .", 'Er sagt " nein " & geht .')]
TEXT = "".join(f"{post}\n" for post in POSTS)
CSV = 'id,text,user\n7,"Die müllsäkke; große, „schöne“ Säcke.",ä\n8,"Er sagt ""nein"" & geht.",b\n'
SAMPLES = {
    "a.txt": TEXT,
    "a.tok": "".join("".join(f"{form}\tgold\n" for form in forms) + "\n" for forms in FORMS),
    "a.conllu": "".join(
        f"# sent_id = s{i}\n" + "".join(f"{n}\t{form}" + "\t_" * 8 + "\n" for n, form in enumerate(forms, 1)) + "\n"
        for i, forms in enumerate(FORMS)
    ),
    "a.vrt": "".join("<s>\n" + "\n".join(forms).replace("&", "&amp;") + "\n</s>\n" for forms in FORMS),
    "a.jsonl": "".join(json.dumps({"id": i, "text": post}, ensure_ascii=False) + "\n" for i, post in enumerate(POSTS)),
    "a.csv": CSV,
    "a.tsv": f"id\ttext\n7\t{POSTS[0]}\n8\t{POSTS[1]}\n",
    "a.xml": f"<TEI>\n<teiHeader>Titel</teiHeader>\n<p>{POSTS[0]}</p>\n<p>{POSTS[1].replace('&', '&amp;')}</p></TEI>\n",
}
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "empty rows": lambda text: f"\n{text}\n\n".encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "gz": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
    "bz2": lambda text: bz2.compress(text.encode()),
}


def forms(tsv):
    return [[row.split("\t")[0] for row in block.split("\n")] for block in tsv.split("\n\n") if block]


def documents(jsonl):
    return [json.loads(line) for line in jsonl.splitlines()]


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("way", SAVED)
def test_every_format_reads_the_same_however_it_was_saved(convert, name, way):
    result = convert(SAVED[way](SAMPLES[name]), name)
    assert forms(result) == FORMS
    assert result == convert(TEXT)


@pytest.mark.parametrize("name", [name for name in SAMPLES if name != "a.tok"])
def test_content_tells_the_format_where_the_name_does_not(convert, name):
    assert forms(convert(SAMPLES[name], "export")) == FORMS


@pytest.mark.parametrize(
    "text", ["Text, bitte\nja, gern\n", "<3 euch\n", "<b>fett</b> geschrieben\n", "{lach}\n", "Haus\nBaum\n", "#1\n"]
)
def test_prose_that_resembles_a_format_is_text(convert, text):
    assert [document["text"] for document in documents(convert(text, "export", "jsonl"))] == text.splitlines()


def test_a_flag_overrides_the_name(convert):
    assert forms(convert("a b\nc\n", "a.csv", input="tokens")) == [["a b", "c"]]


@pytest.mark.parametrize("name", ["a.txt", "a.jsonl", "a.csv", "a.xml"])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: unicodedata.normalize("NFD", text),
        lambda text: text.replace("müll", "müll\u00ad").replace("gro", "g\u200bro"),
        lambda text: text.replace("Die ", "Die\u00a0"),
        lambda text: text.replace("ü", "&uuml;").replace("ß", "&#223;"),
    ],
)
def test_invisible_differences_do_not_count(convert, name, spoil):
    assert convert(spoil(SAMPLES[name]), name) == convert(TEXT)


def test_tokens_come_back_unchanged_and_one_row_each(convert):
    tokens = ["mu\u0308llsa\u0308kke", "scho\u0308n", "\u200b", " New York", "#", "<s>", "&amp;", "x" * 201]
    rows = [row.split("\t") for row in convert("\n".join(tokens), "a.tok").split("\n") if row]
    assert [row[0] for row in rows] == tokens
    assert [row[1] for row in rows] == ["Müllsäcke", *tokens[1:]]
    assert {len(row) for row in rows} == {7}
    assert rows[1][2] == "schön"
    assert rows[-1][6] == "unanalysed"


def test_a_word_list_without_blank_lines_gains_none(convert):
    assert convert("nich\n" * 1200, "a.tok", None) == "nich\tnicht\n" * 1200 + "\n"


@pytest.mark.parametrize(
    "table",
    [
        CSV.replace("id,text,user", "ID, Text ,user"),
        "Export: Text, 2024\n\n" + CSV,
        "Text\n" + CSV,
        "text,,\n" + CSV,
        "sep=;\n" + CSV.replace("id,text,", "id;text;").replace(',"', ';"').replace('",', '";'),
        CSV.replace("\n8", "\n,,\n\n8").replace(",b\n", ",b,,\n"),
    ],
)
def test_tables_as_spreadsheets_save_them(convert, table):
    assert convert(table, "a.csv", "jsonl") == convert(CSV, "a.csv", "jsonl")


def test_ids_and_metadata_are_read(convert):
    def first(content, name, **reading):
        document = documents(convert(content, name, "jsonl", **reading))[0]
        return document["id"], document["meta"], document["text"]

    assert first(CSV, "a.csv") == ("7", {"user": "ä"}, POSTS[0])
    assert first("nr;a\n3;Ja\n", "a.csv", field="A", id_field="nr") == ("3", {}, "Ja")
    assert first("Ja\tx\n", "a.tsv", field="1") == ("1", {"2": "x"}, "Ja")
    assert first("1,Ja\n2,Nein\n", "a.csv", field="2", id_field="1") == ("1", {}, "Ja")
    assert first("Ja, gern\n", "a.tsv", field="1") == ("1", {}, "Ja, gern")
    nested = '{"id":1234567890123456789012,"data":{"Body":"Ja","n":[1,NaN]}}'
    assert first(nested, "a.jsonl", field="data.body") == ("1234567890123456789012", {"data": {"n": [1, None]}}, "Ja")
    assert first('<text id="t">\n<s id="s">\nJa\n<g/>\n!\n</s>\n', "a.vrt") == ("s", {"text.id": "t"}, "Ja!")
    assert first('<c><post who="A"><p xml:id="p">Ja</p></post></c>', "a.xml") == ("p", {"post.who": "A"}, "Ja")
    assert first("\nJa\n", "a.txt") == ("2", {}, "Ja")


def test_quotation_marks_in_unquoted_tsv_swallow_no_rows(convert):
    table = 'id\ttext\n1\t"Zitat\n\n2\tEnde"\n3\t"a" sagt er\n4\t"zwei\nZeilen"\n'
    texts = [document["text"] for document in documents(convert(table, "a.tsv", "jsonl"))]
    assert texts == ['"Zitat', 'Ende"', '"a" sagt er', "zwei\nZeilen"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "nr,inhalt\n1,Ja\n", "found 'nr', 'inhalt'.*--field"),
        ("a.csv", "body,comment\nJa,Nein\n", "'body' or 'comment'; choose with --field"),
        ("a.tsv", "Haus\tNN\n", "--input tokens"),
        ("a.jsonl", "[1, 2]", "one JSON object a line"),
        ("a.txt", "schöne Grüße für Müller".encode("cp850"), "--encoding"),
        ("a.txt", b"PK\x03\x04", "zip archive"),
        ("a.txt", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff\xfe\x90", "not a text file"),
        ("a.gz", gzip.compress(b"Ja\n" * 99, mtime=0)[:-9], "damaged or cut short"),
    ],
)
def test_an_ambiguous_file_is_refused_with_the_cure(convert, name, content, message):
    with pytest.raises(InputError, match=message):
        convert(content, name)


def test_a_named_encoding_settles_it(convert):
    assert forms(convert("schöne Grüße".encode("cp850"), encoding="cp850")) == [["schöne", "Grüße"]]


@pytest.mark.parametrize("name", SAMPLES)
def test_an_empty_file_gives_nothing(convert, name):
    assert convert("", name) == ""
