import gzip
import json
from dataclasses import replace

import conllu
import pytest

from lemmahunt.corpus import RunOptions, analyze_files, normalize_files
from lemmahunt.corpus.journal import NAME
from lemmahunt.errors import InputError

RESUME = RunOptions(resume=True)


@pytest.fixture
def corpus(tmp_path):
    folder = tmp_path / "corpus"
    (folder / "sub").mkdir(parents=True)
    (folder / "a.txt").write_bytes("für nich".encode("utf-16"))
    (folder / "b.jsonl").write_text('{"text":"zwei"}\n')
    (folder / "sub" / "c.txt.gz").write_bytes(gzip.compress(b"drei\n"))
    (folder / "sub" / "loop").symlink_to(folder)
    (folder / ".DS_Store").write_bytes(b"\0\xff")
    return folder


def files(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_folder_gives_a_folder(corpus, tmp_path, fake):
    report = analyze_files(corpus, f"{tmp_path}/out/", settings=fake)
    written = files(tmp_path / "out")
    assert sorted(written) == [NAME, "a.txt.tsv", "b.jsonl.tsv", "sub/c.txt.tsv.gz"]
    assert gzip.decompress(written["sub/c.txt.tsv.gz"]).startswith(b"drei\t")
    assert (report.files, report.tokens) == (3, 4)


def test_an_output_folder_inside_the_input_is_not_read(corpus, fake):
    for _ in range(2):
        assert normalize_files(corpus, f"{corpus}/out/", settings=fake).files == 3
    assert (corpus / "out" / "a.txt").read_bytes() == "für nicht".encode("utf-16")


def test_files_in_one_output_keep_apart(corpus, tmp_path, fake):
    analyze_files(corpus, tmp_path / "all.conllu", settings=fake)
    sentences = conllu.parse((tmp_path / "all.conllu").read_text("utf-8"))
    assert len({sentence.metadata["sent_id"] for sentence in sentences}) == 3
    assert sentences[1].metadata["source_file"] == str(corpus / "b.jsonl")
    normalize_files([corpus / "a.txt", corpus / "sub" / "c.txt.gz"], tmp_path / "all.txt", settings=fake)
    assert (tmp_path / "all.txt").read_text("utf-8") == "für nicht\ndrei\n"


def test_what_cannot_be_joined_or_kept_apart_is_refused(corpus, tmp_path, fake):
    (corpus / "d.xml").write_text("<p>vier</p>")
    with pytest.raises(InputError, match="d.xml cannot be joined"):
        analyze_files(corpus, tmp_path / "all.xml", settings=fake)
    (tmp_path / "a.txt").write_text("eins")
    with pytest.raises(InputError, match="would both go to"):
        analyze_files([corpus, tmp_path / "a.txt"], f"{tmp_path}/out/", settings=fake)


def test_resume_redoes_only_what_is_missing_or_changed(corpus, tmp_path, fake):
    out = tmp_path / "out"
    (corpus / "b.jsonl").write_text("kaputt\n")
    with pytest.raises(InputError):
        analyze_files(corpus, f"{out}/", settings=fake, running=RESUME)
    (corpus / "b.jsonl").write_text('{"text":"zwei"}\n')
    with (out / NAME).open("a") as journal:
        journal.write('{"output": "b.js')
    assert analyze_files(corpus, out, settings=fake, running=RESUME).resumed == 1
    assert analyze_files(corpus, out, settings=fake, running=RESUME).resumed == 3

    (corpus / "a.txt").write_text("neu")
    (out / "b.jsonl.tsv").unlink()
    assert analyze_files(corpus, out, settings=fake, running=RESUME).resumed == 1
    assert (out / "a.txt.tsv").read_text().startswith("neu\t")


def test_resume_refuses_other_options_and_a_foreign_journal(corpus, tmp_path, fake):
    analyze_files(corpus, f"{tmp_path}/out/", settings=fake)
    with pytest.raises(InputError, match="had another threshold"):
        analyze_files(corpus, tmp_path / "out", settings=replace(fake, threshold=0.9), running=RESUME)
    (tmp_path / "out" / NAME).write_text(json.dumps({"version": 99}))
    with pytest.raises(InputError, match="another version"):
        analyze_files(corpus, tmp_path / "out", settings=fake, running=RESUME)
