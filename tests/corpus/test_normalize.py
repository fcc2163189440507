import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.read.streams import CHUNK

FAULTY = "  Gruesse,\tdas\u00a0geht  nich!\r\n\r\nschö\u00adn &amp; sau  cool\rkannste"
MENDED = "  Grüße,\tdas\u00a0geht  nicht!\r\n\r\nschö\u00adn &amp; saucool\rkannst du"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_only_the_faulty_words_change(convert, encoding):
    assert convert(FAULTY.encode(encoding), format=None) == MENDED.encode(encoding)


def test_an_encoding_that_shows_late_is_used_from_the_start(convert):
    text = "Gruesse\n" + " " * 2 * CHUNK + "\nschön\n"
    assert convert(text.encode("cp1252"), format=None) == text.replace("Gruesse", "Grüße").encode("cp1252")


def test_a_word_stays_if_the_encoding_cannot_hold_its_correction(convert):
    assert convert("für Lodz nich".encode("cp1252"), format=None) == "für Lodz nicht".encode("cp1252")


def test_decomposed_text_stays_decomposed(convert):
    assert convert("mu\u0308llsa\u0308kke", format=None) == "Mu\u0308llsa\u0308cke"


def test_tokens_give_the_pairs_of_multilexnorm(convert):
    assert convert("sau\tx\ncool\n\n\nkannste\n", "a.norm", None) == "sau\tsaucool\ncool\t\n\nkannste\tkannst du\n\n"


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        (
            "a.jsonl",
            '{ "a":{"text":"nich"}, "text" : "\\ud83d\\ude00\\n\\/ Gruesse",  "n": 1.50 }\r\n',
            '{ "a":{"text":"nich"}, "text" : "\\ud83d\\ude00\\n\\/ Gr\\u00fc\\u00dfe",  "n": 1.50 }\r\n',
        ),
        (
            "a.csv",
            'nich\nuser;text\r\n"""nich""";"""so""\nnich"\r\n;\nnich;nich',
            'nich\nuser;text\r\n"""nich""";"""so""\nnicht"\r\n;\nnich;nicht',
        ),
        ("a.vrt", "<s>\nnich\tX\n</s>\n", "<s>\nnich\tX\tnicht\n</s>\n"),
        (
            "a.conllu",
            "# nich\r\n1\tnich" + "\t_" * 8 + "\r\n\r\n",
            "# nich\r\n1\tnich" + "\t_" * 7 + "\tCorrectForm=nicht\r\n\r\n",
        ),
    ],
)
def test_other_formats_come_back_as_themselves(convert, name, before, after):
    assert convert(before, name, None) == after


@given(st.text(st.characters(codec="utf-8", exclude_characters="\0")))
def test_text_without_faults_comes_back_byte_for_byte(convert, text):
    assert convert(text.encode(), format=None, input="text") == text.encode()


@given(st.lists(st.text('",;\\\n\t ä😀', max_size=5), min_size=3, max_size=3), st.booleans())
def test_a_field_is_corrected_whatever_escapes_surround_the_word(convert, around, escaped):
    def saved(word):
        fields = {"a": around[0], "text": f"{around[1]} {word} {around[2]}"}
        table = io.StringIO()
        csv.writer(table).writerows([fields, fields.values()])
        return json.dumps(fields, ensure_ascii=escaped), table.getvalue()

    assert (convert(saved("nich")[0], "a.jsonl", None), convert(saved("nich")[1], "a.csv", None)) == saved("nicht")
