import pytest

from lemmahunt.read.decoding import read_lines
from lemmahunt.write.files import open_output, remove_leftovers


@pytest.mark.parametrize("name", ["a.txt", "a.gz", "a.xz", "a.bz2"])
def test_a_file_appears_whole_or_not_at_all(tmp_path, name):
    with open_output(tmp_path / name) as stream:
        stream.write("für\n")
        assert not (tmp_path / name).exists()
    with pytest.raises(KeyboardInterrupt), open_output(tmp_path / name) as stream:
        stream.write("halb")
        raise KeyboardInterrupt
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert list(read_lines(tmp_path / name)) == ["für"]
    assert ((tmp_path / name).read_bytes() == "für\n".encode()) == (name == "a.txt")


def test_a_link_and_the_mode_survive(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    with open_output(tmp_path / "link") as stream:
        stream.write("neu")
    assert (tmp_path / "real").read_text() == "neu"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


def test_an_error_names_the_file_that_was_asked_for(tmp_path):
    with pytest.raises(FileNotFoundError) as error, open_output(tmp_path / "missing" / "a"):
        pass
    assert error.value.filename == str(tmp_path / "missing" / "a")


def test_only_leftovers_of_the_named_files_are_removed(tmp_path):
    for name in ".a[1].tsv.0123abcd.part", ".b.tsv.0123abcd.part":
        (tmp_path / name).touch()
    remove_leftovers(tmp_path / "a[1].tsv")
    assert [path.name for path in tmp_path.iterdir()] == [".b.tsv.0123abcd.part"]
