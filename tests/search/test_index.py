import io
import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lemmahunt.apps.search import Index, Update, update_index
from lemmahunt.apps.search import store as store_module
from lemmahunt.errors import InputError, ModelError

WORDS = ["Maus", "Mäuse", "Mausefalle", "Haus", "Tür", "Haustür", "Hauskellertür", "ging", "Ausgang", "rief", "an"]
WORDS += ["AND", "NOT", '"', "*", "Xqzrt"]
LINES = [f"{first} {second}." for first in WORDS for second in WORDS]


@pytest.fixture
def posts(tmp_path):
    (folder := tmp_path / "posts").mkdir()
    (folder / "a.txt").write_text("Die Mausefalle steht.\n\nZwei Mäuse!\n", encoding="utf-8")
    (folder / "b.txt").write_text("Ein Hund.\n", encoding="utf-8")
    assert update_index(tmp_path / "index", [folder]) == Update(2, 0, 0, [])
    return folder


def texts(path, query):
    with Index(path) as index:
        return [hit.text for hit in index.search(query)]


@pytest.fixture(scope="module")
def pairs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pairs")
    (folder / "pairs.txt").write_text("\n".join(LINES), encoding="utf-8")
    update_index(folder / "index", [folder / "pairs.txt"])
    with Index(folder / "index") as index:
        yield index


@settings(max_examples=40)
@given(
    st.lists(st.sampled_from([*WORDS[:-3], "anrufen", "gehen", "Xqzrt"]), min_size=1, max_size=2),
    st.sampled_from([{}, {"lemma": True}, {"any_prefix": True}]),
)
def test_index_gives_the_hits_of_a_scan_by_rank(searcher, pairs, words, options):
    query = " ".join(words)
    scanned = searcher.search(query, LINES, source=pairs.sources()[0], **options)
    assert list(pairs.search(query, **options)) == sorted(scanned, key=lambda hit: hit.rank)


def test_update_reads_only_what_changed(posts):
    index = posts.parent / "index"
    assert texts(index, "Maus") == ["Zwei Mäuse!", "Die Mausefalle steht."]
    assert update_index(index) == Update(0, 2, 0, [])
    (posts / "a.txt").unlink()
    (posts / "b.txt").write_text("Keine Maus.\n", encoding="utf-8")
    (posts / "c.txt").write_text("Ein Hündchen.\n", encoding="utf-8")
    with Index(index) as opened:
        assert [path.name for path in opened.stale_files()] == ["a.txt", "b.txt"]
    assert update_index(index) == Update(2, 0, 1, [])
    assert (texts(index, "Maus"), texts(index, "Hund")) == (["Keine Maus."], ["Ein Hündchen."])
    with closing(sqlite3.connect(index)) as database:
        database.execute("INSERT INTO postings(postings, rank) VALUES ('integrity-check', 1)")


def test_unreadable_file_stays_as_it_was_and_the_others_go_on(posts):
    (posts / "a.txt").write_bytes("Neue Vögel, Bären und Löwen\n".encode() + b"\xff\n")
    (posts / "b.txt").write_text("Vögel\n", encoding="utf-8")
    update = update_index(posts.parent / "index")
    assert update.indexed == 1 and "a.txt:2" in update.faults[0]
    assert len(texts(posts.parent / "index", "Maus")) == 2
    assert texts(posts.parent / "index", "Vogel") == ["Vögel"]


def test_killed_update_leaves_the_old_state_and_can_be_run_again(posts):
    index = posts.parent / "index"
    (posts / "a.txt").write_text(f"Eine Katze.{' ' * 4000}\n" * 1500, encoding="utf-8")  # more than SQLite's cache
    script = (
        "import itertools, os, sys; from lemmahunt.apps.search import update_index; count = itertools.count()\n"
        "update_index(sys.argv[1], progress=lambda: next(count) == 1400 and os.kill(os.getpid(), 9))"
    )
    assert subprocess.run([sys.executable, "-c", script, index]).returncode == -9
    assert (len(texts(index, "Maus")), texts(index, "Katze")) == (2, [])
    assert update_index(index) == Update(1, 1, 0, [])
    assert (texts(index, "Maus"), len(texts(index, "Katze"))) == ([], 1500)
    assert sorted(path.name for path in posts.parent.iterdir()) == ["index", "posts"]


def test_interrupted_update_changes_nothing(posts):
    def interrupt():
        raise KeyboardInterrupt

    (posts / "a.txt").write_text("Eine Katze.\n", encoding="utf-8")
    with pytest.raises(KeyboardInterrupt):
        update_index(posts.parent / "index", progress=interrupt)
    assert len(texts(posts.parent / "index", "Maus")) == 2


def test_search_goes_on_during_an_update(posts):
    index, seen = posts.parent / "index", []
    (posts / "a.txt").write_text("Eine Katze.\n", encoding="utf-8")
    update_index(index, progress=lambda: seen.append(len(texts(index, "Maus"))))
    assert seen == [2]


@pytest.fixture
def new_grammar(posts, monkeypatch):
    (posts / "a.txt").unlink()
    monkeypatch.setattr(store_module.frequent, "stamp", lambda lang: 1)


def lines_analysed(path):
    calls = []
    with Index(path, progress=lambda: calls.append(1)) as index:
        assert len(list(index.search("Maus"))) == 2
    return len(calls)


def test_after_a_change_of_the_grammar_the_stored_text_is_analysed_once(new_grammar, tmp_path):
    assert [lines_analysed(tmp_path / "index") for _ in range(2)] == [3, 0]
    assert [path.name for path in tmp_path.glob("index*")] == ["index"]


def test_an_index_that_cannot_be_written_is_refreshed_in_a_copy(new_grammar, tmp_path, monkeypatch):
    connect, before = sqlite3.connect, (tmp_path / "index").read_bytes()
    monkeypatch.setattr(sqlite3, "connect", lambda p, **more: connect(p and f"file:{p}?mode=ro", uri=True, **more))
    assert lines_analysed(tmp_path / "index") == 3
    assert (tmp_path / "index").read_bytes() == before


def test_index_remembers_its_word_lists(posts, tmp_path):
    (words := tmp_path / "words.txt").write_text("Hund -> Katze\n", encoding="utf-8")
    update_index(tmp_path / "index", user_words=[words])
    assert texts(tmp_path / "index", "Katze") == ["Ein Hund."]
    words.write_text("Hund -> Vogel\n", encoding="utf-8")
    assert [texts(tmp_path / "index", word) for word in ("Katze", "Vogel")] == [[], ["Ein Hund."]]
    with pytest.raises(ModelError, match="other word lists"):
        Index(tmp_path / "index", user_words=[])


def test_index_moves_with_its_files(posts, tmp_path_factory):
    moved = posts.parent.rename(tmp_path_factory.mktemp("elsewhere") / "moved")
    assert update_index(moved / "index") == Update(0, 2, 0, [])


def test_foreign_newer_and_damaged_files_are_refused_and_left_alone(posts):
    index, text = posts.parent / "index", (posts / "a.txt").read_bytes()
    with pytest.raises(ModelError, match="not a search index"):
        update_index(posts / "a.txt", [posts])
    assert (posts / "a.txt").read_bytes() == text
    with pytest.raises(InputError, match="no index"):
        Index(posts / "missing")
    with closing(sqlite3.connect(index)) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(ModelError, match="format 99"):
        Index(index)
    os.truncate(index, 5000)
    with pytest.raises(ModelError, match="damaged"):
        Index(index)


def test_an_open_index_lets_an_update_through_and_keeps_its_view(posts):
    index = posts.parent / "index"
    with Index(index) as opened:
        hits = opened.search("Maus")
        next(hits)
        (posts / "a.txt").write_text("Eine Katze.\n", encoding="utf-8")
        assert update_index(index).indexed == 1
        assert (len(list(hits)), texts(index, "Maus")) == (1, [])


def test_each_stream_is_added(posts, monkeypatch):
    for text in b"Eine Katze.", b"Zwei Katzen.":
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text)))
        update_index(posts.parent / "index", [None])
    with Index(posts.parent / "index") as index:
        assert [hit[:3] for hit in index.search("Katze")] == [
            ("<stdin>", 1, "Eine Katze."),
            ("<stdin 2>", 1, "Zwei Katzen."),
        ]


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE settings SET value = '[1'",
        "UPDATE types SET word = '[]'",
        "UPDATE lines SET spans = x'00'",
        "UPDATE lines SET text = NULL",
        "UPDATE files SET path = id",
        "DELETE FROM files",
        "DROP TABLE clues",
    ],
)
def test_damaged_values_are_named(posts, damage):
    with closing(sqlite3.connect(posts.parent / "index", isolation_level=None)) as database:
        database.execute(damage)
    with pytest.raises(ModelError, match="damaged"):
        texts(posts.parent / "index", "Maus")


def test_an_index_on_a_read_only_disk_is_searched(posts, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    with Index(posts.parent / "index") as index:
        assert len(list(index.search("Maus"))) == 2
        assert not list(posts.parent.glob("index-*"))


def test_an_old_sqlite_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 22, 0))
    with pytest.raises(InputError, match="needs SQLite 3.24"):
        update_index(tmp_path / "index")
