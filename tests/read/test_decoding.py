import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.errors import InputError
from lemmahunt.read.columns import read_sentences
from lemmahunt.read.decoding import DecodedText, read_lines


@given(st.text("aä€😀\r\n \u2028"), st.sampled_from(["utf-8", "utf-16-le", "utf-32-be"]), st.integers(1, 9))
def test_lines_do_not_depend_on_where_chunks_end(text, encoding, size):
    data = text.encode(encoding)
    chunks = [b"", *(data[start : start + size] for start in range(0, len(data), size))]
    assert list(DecodedText(chunks, "a", encoding).lines()) == re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text)


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        ("für müde Bären\nschön\n".encode("cp1252") + "ä".encode(), None, ":3: UTF-8 in a file that began as Windows"),
        ("für müde\n".encode() + "ä".encode("cp1252"), None, ":2: bytes that are not utf-8"),
        ("Привет, мир".encode("cp1251"), None, "neither UTF-8 nor"),
        ("für".encode("utf-16")[:-1], None, "cut short"),
        (b"a", "rot13", "unknown encoding"),
    ],
)
def test_a_doubtful_encoding_is_named(tmp_path, data, encoding, message):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(InputError, match=message):
        list(read_lines(tmp_path / "a", encoding))


def test_small_tables_are_cleaned_and_grouped(tmp_path):
    (tmp_path / "a").write_bytes('fu\u0308r \tfü\u00adr\r\n""""\t"\r\n\t\r\nb\t\r\n'.encode("utf-16"))
    sentences = list(read_sentences(tmp_path / "a", 2))
    assert [[row.fields for row in rows] for rows in sentences] == [[["für", "für"], ['"', '"']], [["b", ""]]]
    (tmp_path / "a").write_text("a;b\n")
    with pytest.raises(InputError, match="a:1: expected 2 .* if ';' separates them"):
        list(read_sentences(tmp_path / "a", 2))


def test_a_table_with_all_texts_in_quotes_loses_them(tmp_path):
    (tmp_path / "a").write_text('"vnde"\t"unde"\t"KON"\t""\t3\n"\\""\t""""\t"$("\n')
    assert [row.fields for row in next(read_sentences(tmp_path / "a"))] == [
        ["vnde", "unde", "KON", "", "3"],
        ['"', '"', "$("],
    ]
