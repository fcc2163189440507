"""Word, OpenDocument, Excel and PDF files, as real programs have written them."""

import io
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from lemmahunt.errors import InputError
from lemmahunt.read import archive
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import passages
from lemmahunt.read.records import InputOptions
from lemmahunt.write.changes import Change
from lemmahunt.write.document import rewritten

TEXTS = ["pandoc.docx", "pandoc.odt", "libreoffice.docx", "libreoffice.odt"]
SENTENCE = (
    "Die Bundesregierung und die Arbeitslosenversicherung unterstützen die Verwaltungsgemeinschaft bei der "
    "Hauptversammlung, während Informations- und Beratungsstellen die Straßenverkehrsordnung erläutern, damit die "
    "Pflanzen an der Oberfläche effizient wachsen."
)
BODIES = {
    "pandoc.docx": ("word/document.xml", "<w:body>", "<w:p><w:r><w:t>{}</w:t></w:r></w:p>"),
    "pandoc.odt": ("content.xml", "<office:text>", "<text:p><text:span>{}</text:span></text:p>"),
}
INSIDE = {
    "pandoc.docx": [
        "</w:t></w:r><w:r><w:rPr><w:b/></w:rPr><w:t>",
        "</w:t><w:tab/><w:t>",
        "</w:t><w:noBreakHyphen/><w:t>",
    ],
    "pandoc.odt": ["</text:span><text:span>", "<text:s/>", "<text:bookmark text:name='a'/>"],
}


def replacing(old, new):
    return lambda text: [Change(*match.span(), new) for match in re.finditer(old, text)]


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        return {member.filename: packed.read(member) for member in packed.infolist()}


def packed(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as target:
        for name, content in members.items():
            target.writestr(name, content)
    return data.getvalue()


def with_body(files, name, xml):
    members, (part, start, _) = parts((files / name).read_bytes()), BODIES[name]
    return packed(members | {part: members[part].replace(start.encode(), (start + xml).encode())})


@pytest.mark.parametrize("name", TEXTS)
def test_one_letter_changes_and_nothing_else(files, prose, name):
    data = (files / name).read_bytes()
    text = prose(data, name)
    assert SENTENCE in text and "Das Ergebniss steht" in text and "groesse" not in text
    assert rewritten(InputFile(data), lambda text: []) == data
    old, new = parts(data), parts(rewritten(InputFile(data), replacing("Bestelung", "Bestellung")))
    assert list(new) == list(old)
    assert new == {part: content.replace(b">lung", b">llung") for part, content in old.items()} != old


@pytest.mark.skipif(not shutil.which("pandoc"), reason="needs pandoc")
@pytest.mark.parametrize("name", TEXTS)
def test_pandoc_reads_what_was_written(files, name):
    def changes(text):
        return sorted([*replacing("Bestelung", "Be stellung")(text), *replacing("(?<=Bröt)", "\xad")(text)])

    command = ["pandoc", "-f", name.partition(".")[2], "-t", "html", "--wrap=none"]
    page = subprocess.check_output(command, input=rewritten(InputFile(files / name), changes)).decode()
    assert "Bröt\xadchen, und jede <strong>Be ste</strong>llung kommt" in page


@pytest.mark.parametrize("name", BODIES)
@settings(max_examples=25)
@given(data=st.data())
def test_any_runs_stay_well_formed_and_get_their_change(files, prose, name, data):
    pieces = data.draw(st.lists(st.sampled_from([*INSIDE[name], "ni", "ch", "nich", " ", "&amp;"]), max_size=8))
    source = with_body(files, name, BODIES[name][2].format("".join(pieces)))
    assert rewritten(InputFile(source), lambda text: []) == source
    result = rewritten(InputFile(source), replacing("nich", "Nicht so"))
    assert prose(result, name) == prose(source, name).replace("nich", "Nicht so")
    elements = [list(etree.fromstring(parts(one)[BODIES[name][0]]).iter()) for one in (source, result)]
    assert [element.tag for element in elements[0]] == [element.tag for element in elements[1]]
    if name.endswith("docx"):
        assert not any((element.tail or "").strip() for element in elements[1])


def test_what_word_does_not_show_is_not_read(files, prose):
    xml = """<w:p><w:r><w:t>Ein </w:t></w:r><w:del><w:r><w:delText>alt</w:delText></w:r></w:del>
        <w:r><w:instrText>PAGEREF x</w:instrText></w:r><w:ins><w:r><w:t>Haus</w:t></w:r></w:ins>
        <w:r><w:pict><w:txbxContent><w:p><w:r><w:t>Kasten</w:t></w:r></w:p></w:txbxContent></w:pict></w:r>
        <w:r><w:t> steht</w:t></w:r></w:p>"""
    assert prose(with_body(files, "pandoc.docx", xml), "").startswith("Ein Haus ¶ Kasten ¶ steht ¶")


def test_a_space_at_the_edge_of_a_run_is_kept_for_word(files):
    source = with_body(files, "pandoc.docx", BODIES["pandoc.docx"][2].format(f"kannst{INSIDE['pandoc.docx'][0]}e"))
    result = parts(rewritten(InputFile(source), replacing("kannste", "kannst du")))["word/document.xml"]
    assert b'<w:t xml:space="preserve"> du</w:t>' in result


def cells(data):
    return [list(row) for row in openpyxl.load_workbook(io.BytesIO(data)).active.values]


def test_cells_have_their_places_and_a_field_changes_only_its_column(files):
    data, fix = (files / "libreoffice.xlsx").read_bytes(), replacing("Bestelung", "Bestellung")
    assert [str(passage.place(4)) for passage in passages(InputFile(data))] == [
        f"tabelle!{c}:5" for c in ("B2", "C2", "B3")
    ]
    assert cells(rewritten(InputFile(data), fix))[1] == [1, "Die Bestellung kommt.", "Die Bestellung kommt."]
    by_field = cells(rewritten(InputFile(data, InputOptions(field="Text")), fix))
    assert by_field[1] == [1, "Die Bestellung kommt.", "Die Bestelung kommt."] and by_field[2][2] == "=1+1"
    with pytest.raises(InputError, match="no cells under a heading 'inhalt'"):
        list(passages(InputFile(data, InputOptions(field="inhalt"))))


@given(
    st.lists(
        st.lists(st.none() | st.integers(0, 9) | st.text("<&ä x\n", min_size=1, max_size=5), max_size=3), max_size=3
    )
)
def test_any_cells_come_back(rows):
    workbook = openpyxl.Workbook()
    for row in [["Kopf"], *rows]:
        workbook.active.append(row)
    workbook.save(data := io.BytesIO())
    source = data.getvalue()
    assert rewritten(InputFile(source), lambda text: []) == source
    expected = [[cell.replace("x", "<ü") if isinstance(cell, str) else cell for cell in row] for row in cells(source)]
    assert cells(rewritten(InputFile(source), replacing("x", "<ü"))) == expected


@pytest.mark.parametrize("name", ["libreoffice.pdf", "tex-ot1.pdf", "tex-t1.pdf"])
def test_the_words_of_a_pdf_are_whole(files, prose, name):
    text = prose(files / name, "")
    assert SENTENCE in text
    assert "libreoffice" in name or "überfüllt. Das Ergebniss der deutsch-französischen" in text and "EU-Komm" in text


def test_a_word_of_a_pdf_has_its_page(files):
    found = [(p, p.text.find("Ergebniss")) for p in passages(InputFile(files / "tex-t1.pdf"))]
    assert [str(passage.place(start)) for passage, start in found if start >= 0] == ["page 2 line 3:5"]


def test_a_pdf_without_text_says_so():
    document = pypdfium2.PdfDocument.new()
    document.new_page(100, 100)
    document.save(data := io.BytesIO())
    with pytest.raises(InputError, match="scan.pdf has no text layer"):
        list(passages(InputFile(data.getvalue(), name="scan.pdf")))


def test_limits_and_damage_are_named(files, prose, monkeypatch):
    monkeypatch.setattr(archive, "FREE_OF_RATIO", 1_000_000)
    monkeypatch.setattr(archive, "MAX_MEMBERS", 50)
    for message, data in {
        "would unpack to": with_body(files, "pandoc.docx", " " * 5_000_000),
        "more than 50 files": packed({str(number): "" for number in range(51)}),
        "nested more than 200": with_body(files, "pandoc.docx", "<w:sdt>" * 200 + "</w:sdt>" * 200),
        "word/document.xml:.*not well-formed": with_body(files, "pandoc.docx", "<w:p>"),
        "damaged zip": (files / "pandoc.docx").read_bytes()[:5000],
        "no .docx, .odt or .xlsx": packed({"a.txt": "Haus"}),
        "with a password": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
        "is no docx file": b"Haus",
        "PDF file that is damaged": b"%PDF-1.4\n",
    }.items():
        with pytest.raises(InputError, match=message):
            prose(data, "a.docx")


@pytest.mark.parametrize("name", ["pandoc.docx", "pandoc.odt", "libreoffice.xlsx", "tex-t1.pdf"])
@given(st.floats(0, 1, exclude_max=True), st.binary(min_size=1, max_size=4))
def test_a_damaged_file_is_read_or_refused_by_name(files, name, share, noise):
    data = bytearray((files / name).read_bytes())
    data[(start := int(share * len(data))) : start + len(noise)] = noise
    try:
        assert rewritten(InputFile(bytes(data), name=name), replacing("Bestelung", "Bestellung"))
    except InputError as error:
        assert name in str(error)
