import pytest

from lemmahunt.errors import InputError
from lemmahunt.learn import load_model
from lemmahunt.learn.pairs import read_pairs, read_word_counts


def written(folder, text, name="pairs.tsv", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def test_a_language_without_a_lexicon_trains_and_normalizes(cli, pairs_file, tmp_path):
    trained = cli("train", pairs_file, "--lang", "tlh", "-o", tmp_path / "model")
    assert (trained.returncode, trained.stdout) == (0, "")
    assert "without a lexicon" in trained.stderr
    assert "aligning letters" in trained.stderr
    done = cli("normalize", "--model", tmp_path / "model", "--input", "tokens", stdin="wanna\nnote\nbook\n")
    assert done.stdout.rstrip("\n") == "wanna\twant to\nnote\tnotebook\nbook\t"


def test_standard_input_and_a_word_list(cli, tmp_path):
    words = written(tmp_path, "unter\t7\nund\t3\n", "words.txt")
    done = cli("train", "-q", "--no-lexicon", "--words", words, "-o", tmp_path / "model", stdin="vnd\tund\n")
    assert (done.returncode, done.stderr) == (0, "")
    words.unlink()
    assert load_model(tmp_path / "model").normalize_sentence(["vnter"]) == ["unter"]


def test_a_malformed_line_leaves_the_old_model(cli, tmp_path):
    old = written(tmp_path, "old", "model")
    done = cli("train", written(tmp_path, "vnd\tund\nvns uns\n"), "-o", old)
    assert (done.returncode, done.stderr.count("\n"), old.read_text()) == (2, 1, "old")
    assert "pairs.tsv:2: " in done.stderr


def test_the_pairs_are_never_overwritten(cli, tmp_path):
    pairs = written(tmp_path, "vnd\tund\n")
    assert cli("train", pairs, "-o", pairs).returncode == 2
    assert pairs.read_text() == "vnd\tund\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n\n", "holds no pairs"),
        ("vnd;und\n", ":1: .*if ';' separates"),
        ("a\ta\n1\tvnd\tund\n", ":2: expected 2 .* found 3"),
        ("a\ta\n\tund\n", ":2: the form .* is empty"),
        ("a\ta\n\nvnd\t\n", ":3: an empty norm"),
    ],
)
def test_faults_in_the_pairs_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_pairs(written(tmp_path, text))


def test_one_stray_line_in_a_large_file_is_reported_and_left_out(tmp_path, caplog):
    assert read_pairs(written(tmp_path, "vnd\tund\n" * 1000 + "vns\n")) == [[("vnd", "und")] * 1000]
    assert "pairs.tsv:1001: no tab" in caplog.text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_pairs_as_windows_saves_them(tmp_path, encoding):
    path = written(tmp_path, "vber\tüber\t\r\n\t\t\r\nzu\tzumal\r\nmal\t\r\n", encoding=encoding)
    assert read_pairs(path) == [[("vber", "über")], [("zu", "zumal"), ("mal", "")]]


def test_quotation_marks_go_only_if_every_word_has_them(tmp_path):
    assert read_pairs(written(tmp_path, '"zu"\t"zumal"\n"mal"\t""\n')) == [[("zu", "zumal"), ("mal", "")]]
    assert read_pairs(written(tmp_path, '"so"\t"so"\nvnd\tund\n')) == [[('"so"', '"so"'), ("vnd", "und")]]


def test_word_lists_add_up(tmp_path):
    path = written(tmp_path, "# herbs\nminze\t4\nsalbei\nraute\tNN\n")
    assert read_word_counts([path, path]) == {"minze": 8, "salbei": 2, "raute": 2}
