import json

import pytest

from lemmahunt.corpus import RunOptions, Settings, analyze_files, engine, normalize_files, read_documents
from lemmahunt.errors import InputError
from lemmahunt.read import decoding

ROW = "\t_" * 8
BROKEN = {
    "a.txt": (b"sch\xc3\xb6n\nka\xffputt\n", b"gut\n", 2, "not utf-8"),
    "a.tok": ("schön\n\tNN\n".encode(), b"gut\n", 2, "first column"),
    "a.vrt": ("schön\n\tNN\n".encode(), b"gut\n", 2, "first column"),
    "a.conllu": (f"1\tschön{ROW}\n\n1\tein{ROW}\n3\tHaus{ROW}\n\n".encode(), f"1\tgut{ROW}\n".encode(), 4, "word 2"),
    "a.jsonl": ('{"text":"schön"}\n{"text":"kap\n'.encode(), b'{"text":"gut"}', 2, "not JSON"),
    "b.jsonl": ('{"text":"schön"}\n{"text":3}\n'.encode(), b'{"text":"gut"}', 2, "no string"),
    "c.jsonl": ('{"text":"schön"}\n'.encode() + b"[" * 99_999 + b"\n", b'{"text":"gut"}', 2, "nested"),
    "d.jsonl": (
        f'{{"text":"schön"}}\n{{"text":"","a":{"[" * 300}{"]" * 300}}}\n'.encode(),
        b'{"text":"gut"}',
        2,
        "nested",
    ),
    "a.csv": ("id,text\n1,schön\n2,a,b\n".encode(), b"3,gut\n", 3, "expected 2 columns"),
    "b.csv": ('id,text\n1,schön\n2,"offen\n'.encode(), b"3,gut\n", 3, "not closed"),
}


def forms(tsv):
    return [row.split("\t")[0] for row in tsv.split("\n") if row]


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_record_stops_the_run_or_is_set_aside(tmp_path, fake, name):
    start, rest, line, problem = BROKEN[name]
    source, target = tmp_path / name, tmp_path / "out.tsv"
    source.write_bytes(start + rest)
    target.write_text("older")
    with pytest.raises(InputError, match=f"{name}:{line}: .*{problem}.*--skip-broken"):
        analyze_files(source, target, settings=fake)
    assert target.read_text() == "older"
    assert sorted(tmp_path.iterdir()) == [source, target]

    report = analyze_files(source, target, settings=fake, running=RunOptions(skip_broken=True))
    assert (report.broken, report.tokens, forms(target.read_text("utf-8"))) == (1, 2, ["schön", "gut"])
    aside = json.loads((tmp_path / "out.tsv.broken.jsonl").read_text())
    assert aside["line"] == line
    assert aside["record"].encode("utf-8", "surrogateescape") in start

    source.write_bytes(b"")
    analyze_files(source, target, settings=fake)
    assert sorted(tmp_path.iterdir()) == [source, target]


@pytest.mark.parametrize("name", [name for name in BROKEN if name not in ("a.tok", "a.vrt")])
def test_normalize_leaves_a_broken_record_as_it_is(convert, name):
    content = b"".join(BROKEN[name][:2])
    assert convert(content, name, None, skip_broken=True) == content


def test_an_overlong_line_is_a_broken_record(convert, monkeypatch):
    monkeypatch.setattr(decoding, "MAX_RECORD", 100_000)
    content = f"ja\n{'a ' * 100_000}\nnein\n"
    with pytest.raises(InputError, match=":2: the line is longer than 100,000"):
        convert(content)
    assert forms(convert(content, skip_broken=True)) == ["ja", "nein"]


def test_an_overlong_token_passes_through(convert):
    word = "Haus" * 2500
    assert convert(f"nich {word}\n").split("\n")[1] == f"{word}\t{word}\t{word}\t_\t_\t_\tunanalysed"


def test_text_without_full_stops_is_cut_into_windows(convert):
    assert [block.count("\n") + 1 for block in convert("ja " * 1200).split("\n\n") if block] == [500, 500, 200]


def test_a_long_line_in_slices_gives_the_same_as_whole(convert, monkeypatch):
    line = "Das geht z.B. nich, am 3. Mai. Oder „doch“? " * 60 + "a" * 999 + " " + "a;" * 999
    whole = convert(line, format="jsonl")
    monkeypatch.setattr(engine, "_SLICE", 100)
    monkeypatch.setattr(engine, "_TOKENS_AT_ONCE", 30)
    assert convert(line, format="jsonl") == whole


def test_a_long_pre_tokenized_sentence_stays_one(convert):
    sentence = "".join(f"{number}\tnich{ROW}\n" for number in range(1, 1201))
    assert convert(sentence, "a.conllu") == "nich\tnicht\tnicht\tXY\t_\t_\t_\n" * 1200 + "\n"


def test_wrong_use_is_refused_before_anything_is_written(tmp_path, fake):
    source = tmp_path / "a.txt"
    source.write_text("nich")
    for message, call in {
        "would replace an input": lambda: normalize_files(source, source, settings=fake),
        "would replace": lambda: normalize_files(source, tmp_path, settings=fake),
        "No such file": lambda: analyze_files([source, tmp_path / "b.txt"], settings=fake),
        "needs an output folder": lambda: analyze_files(source, settings=fake, running=RunOptions(resume=True)),
        "unknown column 'size'": lambda: analyze_files(source, extra=["size"], settings=fake),
        "unknown output format": lambda: analyze_files(source, format="pdf", settings=fake),
        "do not apply": lambda: Settings(model=source, threshold=0.5),
    }.items():
        with pytest.raises(InputError, match=message):
            call()
    assert list(tmp_path.iterdir()) == [source]
    assert source.read_text() == "nich"


def test_documents_are_streamed(tmp_path, fake):
    (tmp_path / "a.jsonl").write_text('{"id":"a","text":" nich","n":1}\n{"text":""}\nkaputt')
    documents = read_documents(tmp_path, settings=fake)
    first = next(documents)
    (token,), (word,) = first.sentences[0]
    assert (first.id, first.meta, first.text[token.start : token.end], word.norm) == ("a", {"n": 1}, "nich", "nicht")
    assert next(documents).sentences == []
    with pytest.raises(InputError, match=":3: not JSON"):
        next(documents)
