"""Corrections are listed, and the file comes back with those that are not rejected."""

import gzip
import io
import random
import tempfile
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.corpus import Settings, normalize_files
from lemmahunt.read.formats import InputFile
from lemmahunt.read.passages import passages
from lemmahunt.web import create_app

FILES = Path(__file__).parents[1] / "documents/files"
DOCUMENTS = [
    "brief.md",
    "pandoc.html",
    "pandoc.tex",
    "pandoc.docx",
    "libreoffice.odt",
    "libreoffice.xlsx",
    "tex-t1.pdf",
]
SMALL = {
    "a.txt": "\ufeffDas ist zimlich schön.\r\n".encode("utf-16-le"),
    "a.csv": "id;text\n1;Das ist zimlich schön\n".encode("cp1252"),
    "a.srt": b"1\n00:00:01,000 --> 00:00:02,000\nDas ist\n<i>zimlich</i> gut\n",
    "a.json": b'[\n {"id": 1,\n  "text": "Das ist zimlich gut"}\n]',
    "a.xml": b"<TEI>\n<text>\n<p>Das ist\nzimlich gut</p></text></TEI>",
    "a.tokens": b"Das\nist\nzimlich\ngut\n",
    "a.conllu": b"# text = zimlich\n1\tzimlich" + b"\t_" * 8 + b"\n\n",
}
SPLIT = "Wir kaufen Hunde futter."


@pytest.fixture(scope="module")
def roomy():
    return create_app(limit=100_000).test_client()


def post(client, route, name, data, **fields):
    return client.post(f"/api/v1/{route}", data={"file": (io.BytesIO(data), name), **fields})


def content(name):
    return SMALL.get(name) or (FILES / name).read_bytes()


@pytest.mark.parametrize("name", [*DOCUMENTS, *SMALL])
def test_with_no_rejection_the_file_is_what_normalize_writes(roomy, tmp_path, name):
    (path := tmp_path / name).write_bytes(content(name))
    normalize_files(path, tmp_path / "out")
    assert post(roomy, "correct", name, content(name)).data == (tmp_path / "out").read_bytes()


@pytest.mark.parametrize("name", [name for name in [*DOCUMENTS, *SMALL] if not name.endswith((".pdf", ".tokens"))])
def test_with_all_rejected_the_file_is_unchanged(roomy, name):
    corrections = post(roomy, "analyze", name, content(name)).json["corrections"]
    rejected = ",".join(map(str, range(len(corrections))))
    assert corrections and post(roomy, "correct", name, content(name), rejected=rejected).data == content(name)


@pytest.mark.parametrize("name", [*DOCUMENTS, *SMALL])
def test_a_correction_has_the_place_that_check_would_print(roomy, name):
    corrections = post(roomy, "analyze", name, content(name)).json["corrections"]
    read = list(passages(InputFile(content(name), name=name)))
    listed = [one for one in corrections if one["typed"].isalpha()]
    for correction in listed:
        places = [p.place(p.text.index(correction["typed"])) for p in read if correction["typed"] in p.text]
        assert correction["place"] in [place.label or f"line {place.line}" for place in places]
    assert listed


@given(st.sets(st.integers(0, 2)))
def test_each_correction_is_decided_by_itself(client, rejected):
    text, pairs = "Das {} ist {} gut.\n\nEs ist {} neu.", [("Ergebniss", "Ergebnis"), *[("zimlich", "ziemlich")] * 2]
    body = {"text": text.format(*(typed for typed, _ in pairs)), "rejected": sorted(rejected)}
    wanted = text.format(*(pair[number not in rejected] for number, pair in enumerate(pairs)))
    assert client.post("/api/v1/correct", json=body).text == wanted


def test_joined_tokens_are_one_correction_and_one_word(client):
    body = {"text": SPLIT, "profile": "learner"}
    answer = client.post("/api/v1/analyze", json=body).json
    [correction], [sentence] = answer["corrections"], answer["documents"][0]["sentences"]
    assert [correction[name] for name in ("before", "typed", "meant")] == ["Wir kaufen ", "Hunde futter", "Hundefutter"]
    assert [token["correction"] for token in sentence] == [None, None, 0, 0, None]
    assert (dict(answer["counts"]["lemmas"])["Hundefutter"], answer["counts"]["errors"]) == (1, [["split-compound", 1]])
    assert client.post("/api/v1/correct", json=body).text == "Wir kaufen Hundefutter."
    assert client.post("/api/v1/correct", json={**body, "rejected": [0]}).text == SPLIT
    for index in 2, 3:
        asked = {"tokens": [token["form"] for token in sentence], "index": index, "profile": "learner"}
        assert client.post("/api/v1/explain", json=asked).json["token"]["form"] == "Hunde futter"
    assert client.post("/api/v1/analyze", json={"text": SPLIT}).json["corrections"][0]["meant"] == "Futter"


def test_what_typesetting_has_changed_is_explained_as_the_word_that_it_was(client):
    tokens = ["Die", "Regie-", "rung", "ist", "fÃ¼r", "Pﬂanzen", "M\ufffddchen"]
    answers = [client.post("/api/v1/explain", json={"tokens": tokens, "index": n}).json["token"] for n in range(1, 7)]
    assert [(token["form"], token["norm"]) for token in answers] == [
        *[("Regie- rung", "Regierung")] * 2,
        ("ist", "ist"),
        ("fÃ¼r", "für"),
        ("Pﬂanzen", "Pflanzen"),
        ("M\ufffddchen", "Mädchen"),
    ]


def test_a_change_that_the_file_cannot_take_is_marked(client):
    page = b"<TEI><text><p>Das ist <sic>zimlich</sic> gut und zimlich neu.</p></text></TEI>"
    assert [one["writable"] for one in post(client, "analyze", "a.xml", page).json["corrections"]] == [False, True]


def test_the_servers_own_profile_is_the_first_choice(tmp_path):
    (path := tmp_path / "ours.tsv").write_text("format\t1\nbased-on\tlearner\n", encoding="utf-8")
    client = create_app(Settings(profile=path)).test_client()
    info = client.get("/api/v1/info").json
    assert (info["profile"], info["profiles"]) == ("own", ["default", "learner", "own"])
    assert client.post("/api/v1/correct", json={"text": SPLIT}).text == "Wir kaufen Hundefutter."
    by_path = client.post("/api/v1/correct", json={"text": SPLIT, "profile": str(path)})
    assert by_path.status_code == 400 and "the profiles are default, learner, own" in by_path.json["error"]


@pytest.mark.parametrize(
    ("rejected", "cause"),
    [([1], "there is no correction 1"), *((wrong, "whole numbers") for wrong in ([-1], [True], "0,x", 0))],
)
def test_a_wrong_number_is_named(client, rejected, cause):
    answer = client.post("/api/v1/correct", json={"text": "Das ist zimlich gut.", "rejected": rejected})
    assert answer.status_code == 400 and cause in answer.json["error"]


@pytest.mark.parametrize(
    ("name", "data", "saved"),
    [
        ("Brief.v2.md", b"gut", "Brief.v2.corrected.md"),
        ("a/posts.txt.gz", gzip.compress(b"gut", mtime=0), "a_posts.corrected.txt"),
        ("tex-t1.pdf", None, "tex-t1.corrected.txt"),
    ],
    ids=["markdown", "packed", "pdf"],
)
def test_the_download_is_named_after_the_upload(roomy, name, data, saved):
    assert post(roomy, "analyze", name, data or content(name)).json["corrected_name"] == saved
    assert post(roomy, "correct", name, data or content(name)).headers["Content-Disposition"].endswith(f"={saved}")


def with_picture(size):
    stored = io.BytesIO(content("pandoc.docx"))
    with zipfile.ZipFile(stored, "a") as archive:
        archive.writestr("word/media/picture.png", random.Random(0).randbytes(size))
    return stored.getvalue()


def test_an_office_file_may_be_ten_times_the_limit_and_never_reaches_the_disk(roomy, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda *_, **__: pytest.fail("a temporary file is made"))
    assert post(roomy, "correct", "a.docx", with_picture(900_000)).status_code == 200
    for size in 1_000_000, 2_000_000:
        answer = post(roomy, "correct", "a.docx", with_picture(size))
        assert answer.status_code == 413 and "larger than 1,000,000 bytes" in answer.json["error"]
