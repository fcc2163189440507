"""Reading the corpora of `make corrector`, and learning from them."""

import gzip

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.correct.progress import silently
from lemmahunt.learn.corrector.corpora import ErrorCorpus, meant_words, read_corpora
from lemmahunt.learn.corrector.slips import planted
from lemmahunt.learn.corrector.training import Trainer
from lemmahunt.pipeline import Analyzer


def texts(path, kind):
    return [" ".join(meant_words(s)) for s in ErrorCorpus(path.name, [path], kind, {}, "en").sentences()]


def right(text):
    return [(word, word) for word in text.split()]


def test_fortunes_are_read_one_by_one_without_their_authors(tmp_path):
    (path := tmp_path / "wisdom").write_text("Look before\nyou leap\n\t-- Anon\n%\nTime flies\n", encoding="utf-8")
    assert texts(path, "fortunes") == ["Look before you leap", "Time flies"]


def test_a_manual_page_gives_its_prose_without_the_credits(tmp_path):
    page = (
        ".SH USE\nIt copies each file\nto the folder that you name\n.SH CREDITS\nOne two three four five six or more\n"
    )
    (path := tmp_path / "cp.1.gz").write_bytes(gzip.compress(page.encode()))
    assert texts(path, "man") == ["It copies each file to the folder that you name"]


def test_a_misspelling_is_planted_where_its_words_stand():
    faults = [("hous", "house"), ("infact", "in fact"), ("gardn", "garden")]
    found = planted(faults, [right("the house is old"), right("he is in fact here")], load_lexicon("en"), 1, 0)
    assert list(found) == [[*right("the"), faults[0], *right("is old")], [*right("he is"), faults[1], *right("here")]]


def test_only_a_share_of_the_hosts_has_an_unlisted_word():
    faults, hosts = [("hous", "house")], [right("the xqzt house")]
    assert [len([*planted(faults, hosts, load_lexicon("en"), share, 0)]) for share in (0, 1)] == [0, 1]


def test_english_files_are_learned_and_serve_as_a_profile(tmp_path):
    (hosts := tmp_path / "usr/share/games/fortunes").mkdir(parents=True)
    (hosts / "homes").write_text("\n%\n".join(f"The house has {n} doors" for n in range(100)), encoding="utf-8")
    (tmp_path / "toefl-spell.norm").write_text("hous\thouse\n\ndors\tdoors\n\nzuup\tsoap\n\n" * 40, encoding="utf-8")
    (tmp_path / "lexnorm-en-train.norm").write_text("tabel\ttable\n\n", encoding="utf-8")
    trainer = Trainer("en", "default", read_corpora("en", [tmp_path]), silently)
    for path, text in (*trainer.tables(), *trainer.rankers()):
        (tmp_path / path.name).write_text(text, encoding="utf-8")
    rows = "learned-edits\tedits.txt\nhabits\thabits.tsv\nranker\tranker.json\n"
    (profile := tmp_path / "own.tsv").write_text(rows, encoding="utf-8")
    own, shipped = (Analyzer("en", profile=p).annotate_sentences([["zuup"]])[0][0].norm for p in (profile, None))
    assert own == "soap" != shipped
