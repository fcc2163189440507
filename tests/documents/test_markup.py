"""The formats that are text: what is prose in them, where it stands, and how changes go back."""
# ruff: noqa: E501

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree, html
from markdown_it import MarkdownIt

from lemmahunt.errors import InputError
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import passages, prose_lines
from lemmahunt.read.records import InputOptions
from lemmahunt.write.changes import Change
from lemmahunt.write.document import rewritten

CUE = "1\n00:00:01,000 --> 00:00:02,000\n"
PROSE = {
    "a.md": {
        "---\nort: x\n---\n# Ein *Haus* #\n\n    code\n\n```\ncode\n```\nZwei\n====": "Ein Haus ¶ Zwei",
        "> Ein\n> **H**aus `a b` und $x$ &auml;\\*": "Ein Haus … und … ä*",
        "1. [Ein](ziel 'titel') ![Bild](b.png) <https://x.de>\n\n[n]: ziel": "Ein Bild …",
        "|a\\|b|Haus|\n|-|-|\n|Haus|Haus `x`|": "a|b ¶ Haus ¶ Haus ¶ Haus …",
        "Ein[^n] <kbd>strg</kbd> <b>Ha</b>us {#id}\n\n[^n]: Note\n\n<div>\nBlock\n</div>": "Ein … Haus ¶ Note ¶ Block",
        "Lehrer*innen, 3 * 4, 5 $ und 6 $\n\n::: warnung\n- [x] [[seite]] da\n:::": "Lehrer*innen, 3 * 4, 5 $ und 6 $ ¶ … da",
    },
    "a.html": {
        "<title>A &amp; <b></title><P CLASS=x title='a>b'>f&uuml;r &szlig &#228<p>H<b>au</b>s<br>a<b": "A & <b> ¶ für ß ä ¶ Haus a",
        "<script>a<b;'</p>'</script><style>p{}</style><!-- <p>x --><pre>x</pre>a < b <code>c</code>": "a < b …",
        "<p lang=en>no<p>ja <i lang=fr>non</i><ul><li lang=en>no<li>ja</ul>": "ja … ¶ ja",
        "<div lang=en><p>no<p lang=de-AT>ja</div><td lang=en>no<td>ja": "ja ¶ ja",
        "<a>Start</a><a>Hilfe</a> Studie<sup>2</sup> CO<sub>2</sub><svg/> <svg><text>x</text></svg>": "Start Hilfe Studie CO2 …",
    },
    "a.tex": {
        r'Stra"se \"a {\"o} \"{u} \ss{} gro\ss e \c{c} "`so"'
        + "' a~b 5\\,\\% x--y": "Straße ä ö ü ß große ç „so“ a b 5 % x–y",
        "a % nicht\nb%\nc\n\nd $x$ \\[y\\] \\(z\\) \\verb|{| \\url{a%b} e": "a bc ¶ d … … … … … e",
        r"\section*[Kurz]{Lang}\label{x} Ein\footnote{Note.} Satz \cite[S.~3]{x} \ref{y}": "Kurz ¶ Lang ¶ Ein ¶ Note. ¶ Satz … …",
        r"\begin{tabular}{ll}a & \textcolor{red}{b}\\c & \multicolumn{1}{c}{d}\end{tabular}": "a ¶ b ¶ c ¶ d",
        r"\newcommand{\be}{\begin{equation}}\def\x#1{y}a \neu{datei} \neu{zwei Worte} \vskip 3pt b": "a … zwei Worte … b",
        r"\newcommand{\wichtig}[1]{\textbf{#1}}\wichtig{Haus} \foreignlanguage{english}{no} ja": "Haus … ja",
        '\\documentclass{x}\\title{Titel} x\n\\begin{document}"aber"\\iffalse x\\fi\\end{document}x': 'Titel ¶ "aber"',
        "a \\label{offen\n\nb \\begin{lstlisting}\n$\n\\end{lstlisting} \\item[c] d": "a ¶ b … ¶ c ¶ d",
    },
    "a.srt": {f"{CUE}{{\\an8}}<i>Ein\nHaus</i>.\n{CUE}- Zwei\n\n{CUE}\n": "Ein Haus. ¶ - Zwei"},
    "a.vtt": {
        "WEBVTT x\n\nNOTE x\n\nSTYLE\n::cue{}\n\nid\n00:01.000 --> 00:02.000 line:0\n<v Eva>a &amp; <lang en>b</lang>": "a & …"
    },
    "a.json": {
        '[\n {"id": 1, "text": "f\\u00fcr"},\n {"text": "zwei", "n": {"text": "x"}}]': "für ¶ zwei",
        '{"name": "x", "messages": [{"from": "x", "text": "eins"}], "users": [{"name": "x"}]}': "eins",
        '{"gruss": "Hallo", "menu": {"ende": ["Schluss", 3]}}': "Hallo ¶ Schluss",
    },
    "chat.txt": {
        "12.03.21, 14:05 - Alles ist verschlüsselt.\n12.03.21, 14:06 - Eva M: eins: a\nzwei\n"
        "12.03.21, 14:07 - Ali: <Medien ausgeschlossen>\n12.03.21, 14:08 - Ali: IMG-1.jpg (Datei angehängt)": "eins: a ¶ zwei",
        "[12.03.21, 14:05:33] Eva: eins\r\n\u200e[12.03.21, 14:05:34] Ali: \u200eBild weggelassen\r\n": "eins",
        "3/12/21, 2:05\u202fPM - +49 171 1: eins <Diese Nachricht wurde bearbeitet.>": "eins",
    },
    "a.xml": {
        "<p>ein <app><lem>Haus</lem><rdg>haus</rdg></app> <name>Eva</name><ort>Ulm</ort></p>": "ein Haus haus Eva Ulm",
        "<p><name>Eva</name>s <hi>H</hi><hi>aus</hi> in<ort>Ulm</ort> <![CDATA[&amp;]]></p>": "Evas Haus in Ulm &amp;",
    },
}
SIGNS = {
    "a.md": "* ** _ ` ``` [ ] ( ) ! \\ > # - | $ <b> </b> <div> <!-- --> &amp; [^a] : ~~ {#a} --- 1.",
    "a.html": "<p> </p> <b> </b> <br> <pre> <script> </script> <!-- --> < > & &auml; &#x0; <a\tb=' ' \" <title> </",
    "a.tex": '{ } [ ] $ $$ % \\ \\\\ \\- "a \\"a \\ss \\emph \\footnote \\item \\label \\x \\begin{a} \\end{a} \\verb & \\def',
    "a.vtt": "00:01.000\t-->\t00:02.000 <i> </i> < &amp; {\\a} NOTE 1 <lang\ten>",
    "chat.txt": "12.03.21,\t14:05\t-\t : Eva:\t <a> \u200e",
}


def sources(name):
    pieces = [
        *(sign.replace("\t", " ") for sign in SIGNS[name].split(" ")),
        "Haus",
        " Haus ",
        "ä",
        *" \n\r\t",
        "\r\n",
        "\n\n",
    ]
    start = {"a.vtt": "WEBVTT\n\n00:00.000 --> 00:01.000\n", "chat.txt": "12.03.21, 14:05 - Eva: a"}.get(name, "")
    return st.lists(st.sampled_from(pieces), max_size=30).map(lambda parts: start + "".join(parts))


def replacing(old, new):
    return lambda text: [Change(*match.span(), new) for match in re.finditer(old, text)]


@pytest.mark.parametrize(("name", "source", "expected"), [(n, *pair) for n in PROSE for pair in PROSE[n].items()])
def test_prose_is_found_whatever_the_line_ends(prose, name, source, expected):
    for end in "\n", "\r\n", "\r":
        saved = re.sub("\r?\n", end, source)
        assert prose(saved, name) == expected
        assert rewritten(InputFile(saved, name=name, needs_field=False), lambda text: []) == saved.encode()


@pytest.mark.parametrize("name", SIGNS)
@given(data=st.data())
def test_any_source_comes_back_the_same_and_its_places_are_true(name, data):
    source = data.draw(sources(name))
    assert rewritten(InputFile(source, name=name), lambda text: []) == source.encode()
    lines = re.split(r"\r\n?|\n", source)
    for passage in passages(InputFile(source, name=name)):
        for word in re.finditer("Haus", passage.text):
            line, column, _ = passage.place(word.start())
            assert lines[line - 1][column - 1 :].startswith("Haus")
    assert rewritten(InputFile(source, name=name), replacing("Haus", "Maus")).decode().replace("Maus", "Haus") == source


@given(sources("a.md"))
def test_a_change_leaves_the_structure_of_markdown(source):
    changed = rewritten(InputFile(source, name="a.md"), replacing("Haus", "Maus")).decode()
    assert MarkdownIt().render(changed).replace("Maus", "Haus") == MarkdownIt().render(source)


def test_the_text_of_a_real_page_is_what_lxml_finds(files, prose):
    page = html.fromstring((files / "pandoc.html").read_text())
    for node in page.xpath("//code | //sup | //*[@lang] | //*[contains(@class, 'math')]"):
        node.drop_tree()
    assert re.findall(r"\w+", prose(files / "pandoc.html", "")) == re.findall(r"\w+", page.text_content())


@pytest.mark.parametrize(
    ("name", "before", "old", "new", "after"),
    [
        ("a.html", "<b>Gr</b>&uuml;se", "Grüse", "Grüße", "<b>Gr</b>&uuml;&szlig;e"),
        ("a.html", "ä Ver&shy;sich<i>e</i>", "Ver\xadsiche", "Versicher", "ä Ver&shy;sich<i>er</i>"),
        ("a.html", "sau<br>cool sau <i>cool</i>", "sau cool", "saucool", "sau<br>cool sau<i>cool</i>"),
        ("a.tex", r'\emph{Gr\"use} "ubel', "Grüse", "Grüße", r'\emph{Gr\"u\ss{}e} "ubel'),
        ("a.tex", r"ä gro\ss.", "groß", "große", r"ä gro\ss{}e."),
        ("a.md", "[Hause] [Hause](x)\n\n[hause]: x", "Hause", "Haus", "[Hause] [Haus](x)\n\n[hause]: x"),
        ("a.md", "sau\ncool *Lehrerin*", r"sau\scool|Lehrerin", "Lehrer*in", "sau\ncool *Lehrer\\*in*"),
        ("a.json", '["a\\n", "Gruse"]', "Gruse", 'Grü"e', '["a\\n", "Grü\\"e"]'),
        (
            "a.xml",
            "<p><sic>nich</sic> <![CDATA[<nich]]></p>",
            "nich",
            "nicht",
            "<p><sic>nich</sic> <![CDATA[<nicht]]></p>",
        ),
    ],
)
def test_a_change_keeps_the_notation(name, before, old, new, after):
    assert rewritten(InputFile(before, name=name), replacing(old, new)).decode() == after


@pytest.mark.parametrize(
    ("name", "head"), [("a.html", "<meta charset=ISO-8859-1>"), ("a.tex", "\\usepackage[latin1]{inputenc}\n")]
)
def test_a_declared_encoding_is_kept_unless_the_bytes_deny_it(name, head, caplog):
    for encoding in "cp1252", "utf-8":
        file = InputFile(f"{head}für Gruse".encode(encoding), name=name)
        assert rewritten(file, replacing("Gruse", "Grüße")) == f"{head}für Grüße".encode(encoding)
    assert not caplog.text


def test_a_page_in_another_language_is_named(prose, caplog):
    assert prose("<html lang=en>Haus", "a.html") == ""
    assert "--any-language" in caplog.text
    assert prose("<html lang=en>Haus", "a.html", any_language=True) == "Haus"


@pytest.mark.parametrize(
    ("source", "format"),
    [("<!DOCTYPE html><p>a", "html"), ("% a\n\\documentclass{a}", "latex"), (CUE, "srt"), ('[{"text": "a"}]', "json")],
)
def test_a_stream_is_known_by_its_start(source, format):
    assert InputFile(source).format == format


def test_lines_of_prose_have_the_numbers_of_the_file():
    lines = prose_lines(InputFile("<h1>A</h1><p\n>b\n<i>c</i> <code>x</code>\n", InputOptions(format="html")))
    assert list(lines) == [("A", 1), ("b", 2), ("c …", 3)]


@pytest.mark.parametrize(
    ("name", "source", "message"),
    [
        ("a.json", '[\n{"text": "a"},\n{"text" 1}]', "a.json:3: not JSON"),
        ("a.json", "[" * 5000 + "]" * 5000, "nested more than 200"),
        ("a.json", '[{"inhalt": "a"}]', "no field 'text' .found 'inhalt'"),
        ("a.srt", "Nur Text", "no line of times"),
    ],
)
def test_what_cannot_be_read_is_refused(name, source, message):
    with pytest.raises(InputError, match=message):
        list(passages(InputFile(source, name=name)))


@given(st.lists(st.text("<>&]a ä\n", max_size=6), min_size=2, max_size=2))
def test_xml_with_cdata_comes_back_the_same(texts):
    root = etree.Element("p")
    root.text, etree.SubElement(root, "hi").text = texts[0], etree.CDATA(texts[1].replace("]]", ""))
    source = etree.tostring(root)
    assert rewritten(InputFile(source, name="a.xml"), lambda text: []) == source
