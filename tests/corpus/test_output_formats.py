import io
import json
import shutil
import subprocess

import conllu
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from lxml import etree
from udtools import Validator

from lemmahunt.read.tokenizer import clean_form

POST = 'Die müllsäkke kannste holen, <b> & "sau cool" a|b\\.\n'
TREE = (
    "# sent_id = x1\n# author = Ä\n# text = nich im Haus\n"
    "1\tnich\t_\t_\t_\t_\t4\tadvmod\t_\tLang=de\n2-3\tim\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "2\tin\t_\t_\t_\t_\t4\tcase\t_\t_\n3\tdem\t_\t_\t_\t_\t4\tdet\t_\t_\n"
    "4\tkannste\t_\t_\t_\t_\t0\troot\t_\t_\n4.1\tist\t_\t_\t_\t_\t_\t_\t4:cop\t_\n\n"
)
PIECES = [
    "kannste",
    "nich",
    "sau cool",
    "Gruesse",
    "&amp;",
    "&#9;",
    "u\u0308",
    "\u00ad",
    "\u2028",
    "\x85",
    *'"<>\\_#. \t\n\r',
]
TEXTS = st.lists(st.one_of(st.sampled_from(PIECES), st.text(max_size=4)), max_size=12).map("".join)


@pytest.fixture(scope="module")
def ud_faults():
    messages = io.StringIO()
    validator = Validator(lang="de", level=1, output=messages)

    def faults(text):
        messages.seek(0)
        messages.truncate()
        validator.validate_end(validator.validate_file_handle(io.StringIO(text)))
        return messages.getvalue()

    assert "number-of-columns" in faults("1\tHaus\n\n")
    return faults


def test_tsv_has_seven_columns_and_more_on_request(convert):
    row = "müllsäkke\tMüllsäcke\tMüllsack\tNN\tCase=Acc|Number=Plur\tMüll+Sack\trecased,corrected,compound"
    assert convert("müllsäkke!\n") == f"{row}\n!\t!\t!\t$.\t_\t_\t_\n\n"
    extra = ["confidence", "full_lemma", "id", "start"]
    assert convert("\n müllsäkke\n", extra=extra) == f"{row}\t0.900\tMüllsack\t2\t1\n\n"


def test_the_table_is_aligned_and_cannot_steer_the_terminal(convert):
    head, wide, escape, _ = convert("日本語\n\x1b[2Jx\n", "a.tok", "table").split("\n", 3)
    assert head.index("norm") == escape.index("\ufffd", 1) == wide.index("日", 1) + 3
    assert "\x1b" not in escape
    head, _, short, _ = convert(f"{'a' * 90}\nb\n", "a.tok", "table").split("\n", 3)
    assert head.startswith("form  norm") and short.startswith("b     b")


def test_conllu_gives_a_contraction_a_multiword_token(convert, ud_faults):
    written = convert(POST, format="conllu")
    assert ud_faults(written) == ""
    sentence = conllu.parse(written)[0]
    assert sentence.metadata["text"] == POST.strip()
    assert sentence[1]["misc"]["CorrectForm"] == "Müllsäcke"
    assert [(word["id"], word["form"], word["lemma"]) for word in sentence[2:6]] == [
        ((3, "-", 4), "kannste", "_"),
        (3, "kannst", "können"),
        (4, "du", "du"),
        (5, "holen", "holen"),
    ]
    assert sentence[3]["misc"] == sentence[4]["misc"] == {"Flags": "contraction"}


def test_conllu_keeps_its_comments_ids_and_tree(convert, ud_faults):
    written = convert(TREE, "a.conllu", "conllu")
    assert ud_faults(written) == ""
    before, after = conllu.parse(TREE)[0], conllu.parse(written)[0]
    assert after.metadata == before.metadata
    for column in "id", "form", "head", "deprel", "deps":
        assert [word[column] for word in after] == [word[column] for word in before]
    assert (after[0]["lemma"], after[0]["misc"]) == ("nicht", {"CorrectForm": "nicht", "Lang": "de"})


def test_conllu_without_a_tree_is_renumbered_for_contractions(convert, ud_faults):
    rows = [("1", "kannste"), ("2-3", "im"), ("2", "in"), ("3", "dem")]
    written = convert("".join("\t".join([*row, *"________"]) + "\n" for row in rows), "a.conllu", "conllu")
    assert [line.split("\t")[0] for line in written.split("\n") if line] == ["1-2", "1", "2", "3-4", "3", "4"]
    assert ud_faults(written) == ""


def test_vertical_keeps_its_structure_and_columns(convert):
    written = convert('<text id="a">\n<s>\nnich\tPTK\n<g/>\n&lt;\tXY\n</s>\n</text>\n', "a.vrt", "vertical")
    assert written == (
        '<text id="a">\n<s>\nnich\tPTK\tnicht\tnicht\tXY\t_\t_\t_\n'
        "<g/>\n&lt;\tXY\t&lt;\t&lt;\t$.\t_\t_\t_\n</s>\n</text>\n"
    )


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("conllu", '# newdoc id = p_7\n# User_Name = A "B" <C>\n# sent_id = p_7-1\n'),
        ("vertical", '<text id="p 7" user_name="A &quot;B&quot; &lt;C&gt;">\n'),
        ("cg3", '<s id="p 7" user_name="A &quot;B&quot; &lt;C&gt;">\n'),
        (
            "tei",
            '<div n="p 7"><fs><f name="User_Name" n="User Name"><string>A &quot;B&quot; &lt;C&gt;</string></f></fs>',
        ),
    ],
)
def test_ids_and_metadata_pass_through(convert, format, expected):
    assert expected in convert(json.dumps({"id": "p 7", "User Name": 'A "B"\n<C>', "text": "Ja"}), "a.jsonl", format)


@pytest.mark.skipif(not shutil.which("vislcg3"), reason="needs vislcg3 (Debian: cg3)")
def test_vislcg3_reads_every_cohort(convert, tmp_path):
    (tmp_path / "g.cg3").write_text('DELIMITERS = "<.>";\nSECTION\nADD (@seen) (*);\nADD (@quote) ("\\"");\n')
    stream = convert(POST, format="cg3")
    done = subprocess.run(["vislcg3", "-g", tmp_path / "g.cg3"], input=stream, capture_output=True, encoding="utf-8")
    assert done.stderr == ""
    assert done.stdout.count("@seen") == len([row for row in convert(POST).split("\n") if row])
    assert done.stdout.count("@quote") == 2
    assert "<norm:kannst_du>" in done.stdout


@given(TEXTS)
@example("\ud83d halb")
def test_any_text_gives_valid_files_and_offsets_that_give_it_back(convert, ud_faults, text):
    record = json.dumps({"id": text, "text": text, f"x{text}": text})
    (document,) = map(json.loads, convert(record, "a.jsonl", "jsonl").splitlines())
    assert document["text"] == text
    tokens, end = [token for sentence in document["sentences"] for token in sentence], 0
    for token in tokens:
        assert end <= token["start"] < token["end"]
        assert not clean_form(text[end : token["start"]]).strip()
        assert clean_form(text[token["start"] : token["end"]]) == token["form"]
        end = token["end"]
    assert not clean_form(text[end:]).strip()

    written = convert(record, "a.jsonl", "conllu")
    assert ud_faults(written) == ""
    assert len(conllu.parse(written)) == len(document["sentences"])
    assert len(etree.fromstring(convert(record, "a.jsonl", "tei").encode()).xpath("//*[@lemma]")) == len(tokens)
    rows = convert(record, "a.jsonl")
    assert [len(row.split("\t")) for row in rows.split("\n") if row] == [7] * len(tokens)
    assert convert(convert(record, "a.jsonl", "vertical"), "a.vrt").count("\n") == rows.count("\n")


@given(
    st.lists(TEXTS.filter(lambda text: text.strip(" ") and not {*text} & {*"\t\r\n\0\ufeff"}), min_size=1, max_size=4)
)
def test_any_tokens_give_valid_conllu_and_tei(convert, ud_faults, tokens):
    content = "\n".join(tokens)
    assert [row.split("\t")[0] for row in convert(content, "a.tok").split("\n") if row] == tokens
    assert ud_faults(convert(content, "a.tok", "conllu")) == ""
    assert len(etree.fromstring(convert(content, "a.tok", "tei").encode()).xpath("//*[@lemma]")) == len(tokens)


@pytest.mark.parametrize("format", ["tsv", "conllu", "vertical", "jsonl", "tei", "cg3"])
def test_control_characters_in_metadata_stay_out(convert, format):
    record = json.dumps({"id": "a\x1b\x9b", "b\x07": "c\x00\x7f\u202e", "text": "Ja"})
    written = convert(record, "a.jsonl", format, extra=["id"] * (format == "tsv"))
    assert written.replace("\n", "").replace("\t", "").isprintable()
