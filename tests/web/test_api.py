import gzip
import io
import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.corpus import analyze_files

POSTS = "Wo stehen die müllsäkke? Ich weiß, daß die Lehrer*innen da sind.\n\nDie müllsäkke sind voll, but who knows."
TABLE = "nr;beitrag\n7;Die müllsäkke sind weg\n"


def analyze(client, text, **options):
    return client.post("/api/v1/analyze", json={"text": text, **options})


def upload(client, name, data, **options):
    return client.post("/api/v1/analyze", data={"file": (io.BytesIO(data), name), **options})


def tokens(answer):
    return [token for document in answer.json["documents"] for sentence in document["sentences"] for token in sentence]


def test_tokens_come_with_their_place_and_marks(client):
    answer = analyze(client, POSTS)
    first, second = answer.json["documents"]
    assert (first["line"], len(first["sentences"]), second["line"]) == (1, 2, 3)
    token = first["sentences"][0][3]
    assert first["text"][token["start"] : token["end"]] == "müllsäkke"
    assert (token["norm"], token["lemma"], token["parts"]) == ("Müllsäcke", "Müllsack", ["Müll", "Sack"])
    marks = {token["form"]: token["marks"] for token in tokens(answer)}
    assert marks["müllsäkke"] == ["correction", "compound"]
    assert (marks["Lehrer*innen"], marks["knows"], marks["stehen"]) == (["gender"], ["foreign"], [])


def test_counts(client):
    counts = analyze(client, POSTS).json["counts"]
    assert (counts["sentences"], counts["tokens"]) == (3, 23)
    assert dict(counts["lemmas"])["Müllsack"] == 2 and "." not in dict(counts["lemmas"])
    assert dict(counts["word_classes"])["NN"] == 3
    assert dict(counts["errors"]) == {"sound": 2, "casing": 2, "old-spelling": 1}


@pytest.mark.parametrize("name", ["tsv", "conllu", "tei"])
def test_a_download_is_what_analyze_writes(client, tmp_path, name):
    (tmp_path / "in.txt").write_text(POSTS, encoding="utf-8")
    analyze_files(tmp_path / "in.txt", tmp_path / "out", format=name)
    answer = analyze(client, POSTS, format=name)
    assert answer.data == (tmp_path / "out").read_bytes()
    assert answer.headers["Content-Disposition"].startswith("attachment") and answer.mimetype == "text/plain"


@pytest.mark.parametrize(
    ("name", "data", "options"),
    [
        ("Beiträge.CSV", TABLE.encode("cp1252"), {"field": "beitrag", "encoding": ""}),
        ("posts.csv.gz", gzip.compress(TABLE.encode("utf-16"), mtime=0), {"field": "beitrag"}),
        ("posts.jsonl", json.dumps({"text": "Die müllsäkke sind weg", "x": "\ud83d"}).encode(), {}),
        ("..", "Die\nmüllsäkke\nsind\nweg\n".encode(), {"input": "tokens"}),
        ("a/b." + "c" * 300, "Die müllsäkke sind weg".encode(), {}),
    ],
    ids=["windows", "packed", "jsonl", "tokens", "odd-name"],
)
def test_files_are_read_as_on_the_command_line(client, name, data, options):
    assert [t["norm"] for t in tokens(upload(client, name, data, **options))] == ["Die", "Müllsäcke", "sind", "weg"]


def test_a_fault_in_a_file_is_told_under_the_files_own_name(client):
    answer = upload(client, "my posts.jsonl", b'{"text": "gut"}\n{"text": \n')
    assert answer.status_code == 400 and answer.json["error"].startswith("my posts.jsonl:2: ")
    assert upload(client, "a.pdf", b"%PDF-1.7").json["error"].startswith("a.pdf is a PDF file")


def test_the_limit_holds_for_texts_bodies_and_unpacked_files(client):
    assert analyze(client, " " * 20_000).json["counts"]["tokens"] == 0
    packed = upload(client, "a.gz", gzip.compress(b" " * 20_001))
    for answer in analyze(client, "ä" * 10_001), analyze(client, "a" * 100_000), packed:
        assert answer.status_code == 413 and "larger than 20,000 bytes" in answer.json["error"]


def test_an_explanation_holds_what_its_picture_shows(client):
    answer = client.post("/api/v1/explain", json={"word": "müllsäkke", "width": 300}).json
    assert [(edit["position"], edit["typed"], edit["meant"]) for edit in answer["edits"]] == [(6, "kk", "ck")]
    atoms = [atom for whole in answer["morphemes"] for atom in whole["inner"] or [whole]]
    assert [(atom["lemma"], atom["origin"]["surface"]) for atom in atoms] == [("Müll", "Müll"), ("Sack", "Säcke")]
    assert [reading["norm"] for reading in answer["readings"] if reading["chosen"]] == ["Müllsäcke"]
    assert answer["hyphenation"] == "Müll=sä-cke" and 'width="300"' in answer["svg"]


def test_each_token_is_explained_as_it_was_annotated(client):
    forms = ["x" * 300, "Ich", "\u200b", "frage", "eine", "fra\u00adge", "."]
    annotated = tokens(analyze(client, "\n".join(forms), input="tokens"))
    for index in 3, 5:
        token = client.post("/api/v1/explain", json={"tokens": forms, "index": index}).json["token"]
        assert all(token[name] == annotated[index][name] for name in ("lemma", "pos", "feats"))
    assert (annotated[3]["lemma"], annotated[5]["lemma"]) == ("fragen", "Frage")


@pytest.mark.parametrize(
    ("route", "body", "cause"),
    [
        ("analyze", "{", "not valid JSON"),
        ("analyze", "[" * 5000, "not valid JSON"),
        ("analyze", "[]", "must be a JSON object"),
        ("analyze", "{}", "'text' is missing"),
        ("analyze", '{"text": 1}', "'text' must be a string"),
        ("analyze", '{"text": "a\\ud83d"}', "surrogate pair at character 2"),
        ("analyze", '{"txt": "a"}', "unknown field 'txt'"),
        ("analyze", '{"text": "a", "format": "pdf"}', "unknown format 'pdf'"),
        ("analyze", '{"text": "a", "input": "rtf"}', "unknown input format 'rtf'"),
        ("explain", '{"word": " "}', "no word to explain"),
        ("explain", json.dumps({"word": "a" * 201}), "more than 200 characters"),
        ("explain", '{"word": "a", "context": "b c"}', "not a token of the context"),
        ("explain", '{"word": "a", "width": true}', "'width' must be a whole number"),
        ("explain", '{"word": "a", "tokens": ["a"], "index": 0}', "give either"),
        ("explain", '{"tokens": ["a"], "index": 1}', "'index' must be a whole number from 0 to 0"),
        ("explain", '{"tokens": ["a", null], "index": 0}', "'tokens[1]' must be a string"),
    ],
    ids=lambda value: value[:30],
)
def test_a_wrong_request_gets_its_cause(client, route, body, cause):
    answer = client.post(f"/api/v1/{route}", data=body, content_type="application/json")
    assert answer.status_code == 400 and cause in answer.json["error"]


def test_errors_of_http_are_json_too(client):
    answers = client.get("/api/v1/nothing"), client.get("/api/v1/analyze"), client.post("/api/v1/analyze", data="a")
    assert [(a.status_code, list(a.json)) for a in answers] == [(404, ["error"]), (405, ["error"]), (415, ["error"])]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "[::1]:8765", "Origin": "http://[::1]:8765"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_other_sites_are_refused(client, headers, status):
    assert client.get("/api/v1/info", headers=headers).status_code == status


@given(st.text("aAüßİ <>&[]\\*'-:.1\u00ad\u0301\U00100000🙂", min_size=1, max_size=10))
def test_every_token_of_any_text_can_be_explained(client, text):
    for document in analyze(client, text).json["documents"]:
        forms = [token["form"] for token in document["sentences"][0]]
        answer = client.post("/api/v1/explain", json={"tokens": forms, "index": 0})
        assert answer.json.get("token", {}).get("norm") == document["sentences"][0][0]["norm"], answer.json


def test_the_manual_names_every_route_and_field(client):
    manual = (Path(__file__).parents[2] / "docs/web.md").read_text(encoding="utf-8")
    analysis, explanation = analyze(client, "Haus"), client.post("/api/v1/explain", json={"word": "Haus"}).json
    fields = {*client.get("/api/v1/info").json, *analysis.json, *analysis.json["counts"], *tokens(analysis)[0]}
    fields |= {*analyze(client, "zimlich").json["corrections"][0], *explanation["tables"][0]}
    fields |= {*explanation, *explanation["readings"][0], *explanation["morphemes"][0]}
    assert fields - set(re.findall(r"`(\w+)`", manual)) == set()
    routes = {rule.rule for rule in client.application.url_map.iter_rules() if rule.rule.startswith("/api")}
    assert routes == set(re.findall(r"/api/v1/\w+", manual))
