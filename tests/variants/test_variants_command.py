import subprocess
import sys

import pytest

from lemmahunt.cli import main
from lemmahunt.learn.pairs import read_pairs
from lemmahunt.variants import count_types

TEXT = "Ik sach, dat yck vnde jc;\nik vn=de ik. 12\n"


@pytest.fixture
def variants(capsys, tmp_path):
    """Run the command in this process, on a file whose name takes the place of `{}`."""

    def run(*arguments, text=TEXT, encoding="utf-8"):
        (path := tmp_path / "input.txt").write_text(text, encoding)
        status = main(["variants", *(str(path if word == "{}" else word) for word in arguments)])
        return status, *capsys.readouterr()

    return run


def test_raw_text_with_rules_alone(variants):
    assert variants("find", "{}")[1] == "ik\tjc\t1.000\nik\tyck\t1.000\njc\tyck\t1.000\nvn=de\tvnde\t1.000\n"


def test_clusters_and_standard_pairs(variants):
    text = TEXT + "vnde\n"
    assert variants("find", "{}", "--format", "clusters", text=text)[1] == "ik\tjc\tyck\nvnde\tvn=de\n"
    assert variants("find", "{}", "--format", "standard", text=text)[1] == "jc\tik\nyck\tik\nvn=de\tvnde\n"


def test_listed_types_stay_as_written_and_may_have_counts(variants):
    listed = "Hu\u0308s\t2\r\nhus\t7\r\n\r\nhusz\r\n"
    done = variants("find", "{}", "--format", "standard", "--min-count", 2, text=listed, encoding="utf-16")
    assert done == (0, "Hu\u0308s\thus\n", "")


def test_counts_as_spreadsheets_write_them():
    rows = ['"ik"\t"3"', "yk\t2.0", "jk\t1.200", "ick\tik", "ick\tinf"]
    assert count_types(rows) == {"ik": 3, "yk": 2, "jk": 1200, "ick": 2}


def test_a_list_with_semicolons_is_refused(variants):
    status, _, err = variants("find", "{}", text="ik;3\nyk;2\n")
    assert status == 2 and "save the list with tabs" in err


def test_the_normalizer_reads_exported_pairs(variants, tmp_path):
    variants("find", "{}", "--format", "standard", "-o", tmp_path / "pairs.tsv")
    [pairs] = read_pairs(tmp_path / "pairs.tsv")
    assert ("yck", "ik") in [tuple(pair) for pair in pairs]


def test_case_can_be_kept(variants):
    assert variants("find", "{}", "--keep-case", "--rules", "none")[1] == "Ik\tik\t1.000\n"


def test_a_phrase_as_a_cqp_query(variants):
    assert variants("query", "ick sach", "--corpus", "{}")[1] == '[word="ick|ik|jc|yck"%c] [word="sach"%c]\n'
    assert variants("query", "a.b", "--regex", "--corpus", "{}")[1] == "a\\.b\n"


def test_a_query_draws_on_the_corpus_of_the_model(variants, model, trained):
    word = next(word for word in trained.counts if "y" in word and word.replace("y", "i") in trained.counts)
    assert word.replace("y", "i") in variants("query", word, "--regex", "--model", model)[1].strip().split("|")


def test_train_then_find(variants, annotated, tmp_path, trained):
    status, out, err = variants("train", annotated, "--corpus", "{}", "-o", tmp_path / "m")
    assert (status, out) == (0, "") and "cross-validated" in err
    out = variants("find", "--model", tmp_path / "m", "{}", text="gvalit\ngvalyt\ngvolit\n")[1]
    assert [line.split("\t")[:2] for line in out.splitlines()] == [["gvalit", "gvalyt"]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["find", "{}", "--method", "svm"], "needs a model"),
        (["find", "{}", "--rules", "{}"], "input.txt:1: expected"),
        (["find", "missing.txt"], "cannot read missing.txt"),
        (["query", "ik"], "--corpus or --model"),
        (["query", " ", "--corpus", "{}"], "empty"),
        (["query", "h\udcfcs", "--corpus", "{}"], "UTF-8"),
        (["train", "{}", "-o", "missing/model"], "cannot write"),
    ],
)
def test_wrong_use_gets_one_line(variants, arguments, cause):
    status, out, err = variants(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_without_the_extra_rules_work_and_training_says_what_is_missing(tmp_path):
    program = (
        "import sys; sys.modules.update(scipy=None, sklearn=None); from lemmahunt.cli import main; "
        "main(['variants', 'find']); sys.exit(main(['variants', 'train', '-o', sys.argv[1]]))"
    )
    command = [sys.executable, "-c", program, tmp_path / "m"]
    done = subprocess.run(command, input="ik\nyck\n", capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "ik\tyck\t1.000\n")
    assert "[variants]'" in done.stderr
