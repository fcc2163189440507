"""Real spaCy, which has to find the component by its entry point: nothing here imports it."""

import pickle
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.corpus import read_documents
from lemmahunt.errors import InputError

spacy = pytest.importorskip("spacy")
OWN_TOKENIZER = {"nlp": {"tokenizer": {"@tokenizers": "lemmahunt.Tokenizer.v1"}}}


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("de")
    nlp.add_pipe("lemmahunt")
    return nlp


@pytest.fixture(scope="module")
def own_nlp():
    nlp = spacy.blank("de", config=OWN_TOKENIZER)
    nlp.add_pipe("lemmahunt")
    return nlp


def rows(doc):
    return [(t.text, t.norm_, t.lemma_, t.tag_, t.pos_, str(t.morph)) for t in doc if not t.is_space]


def test_a_blank_pipeline_gets_norms_lemmas_tags_and_features(nlp):
    token = nlp("Er kam mit den müllsäkken.")[4]
    assert rows([token])[0][1:] == ("Müllsäcken", "Müllsack", "NN", "NOUN", "Case=Dat|Gender=Masc|Number=Plur")
    assert token._.lemmahunt_parts == ("Müll", "Sack") and "corrected" in token._.lemmahunt_flags


def test_a_norm_belongs_to_its_token_and_not_to_the_word(nlp):
    docs = nlp.pipe(["Ich habe eine frage.", "", " \n", "Ich frage dich."])
    assert [token.norm_ for doc in docs for token in doc if token.text == "frage"] == ["Frage", "frage"]


def test_white_space_is_no_context(nlp):
    doc = nlp("Ich habe  eine \t frage.\n\nGut so.")
    assert rows(doc) == rows(nlp("Ich habe eine frage. Gut so."))
    assert {token.tag_ for token in doc if token.is_space} == {"_SP"}


def test_a_document_without_sentences_gets_them(nlp):
    assert [s.text for s in nlp("Es regnet. Wir bleiben hier.").sents] == ["Es regnet.", "Wir bleiben hier."]


def test_given_sentence_boundaries_are_kept(nlp):
    words = ["Ich", "habe", "eine", "frage", "dich"]
    doc = nlp(spacy.tokens.Doc(nlp.vocab, words=words, sent_starts=[True, False, False, False, True]))
    assert rows(doc) == rows(nlp("Ich habe eine frage")) + rows(nlp("dich"))
    assert [len(sentence) for sentence in doc.sents] == [4, 1]


def test_with_its_own_tokenizer_it_gives_what_analyze_gives(own_nlp, tmp_path):
    text = "Gibt's z.b. Kund:innen? Jede*r hat müll\u00adsäkke :-)\nkannste  kommen"
    (tmp_path / "posts.txt").write_text(text, encoding="utf-8")
    sentences = [s.annotations for document in read_documents(tmp_path / "posts.txt") for s in document.sentences]
    found = [[row[2:] for row in rows(sentence)] for sentence in own_nlp(text).sents]
    assert found == [[word[2:6] for word in words] for words in sentences]


@given(st.text("aB. \n\r\t\u00a0\u200b&;[\\🙂", max_size=14))
def test_every_character_is_kept_and_every_token_has_a_lemma(own_nlp, text):
    doc = own_nlp(text)
    assert doc.text == text and all(token.lemma_ for token in doc)


def test_a_pipeline_keeps_its_settings_on_disk_and_on_the_way_to_another_process(tmp_path):
    (tmp_path / "words.txt").write_text("xqzhaus → Haus\n", encoding="utf-8")
    nlp = spacy.blank("de", config=OWN_TOKENIZER)
    nlp.add_pipe("lemmahunt", config={"user_words": [str(tmp_path / "words.txt")]})
    nlp.to_disk(tmp_path / "pipeline")
    for copy in spacy.load(tmp_path / "pipeline"), pickle.loads(pickle.dumps(nlp)):
        doc = spacy.tokens.Doc(copy.vocab).from_bytes(copy("das xqzhaus der Lehrer(innen)").to_bytes())
        assert [token.norm_ for token in doc] == ["das", "Haus", "der", "Lehrer(innen)"]


def test_a_language_without_a_grammar_is_named():
    with pytest.raises(InputError, match="no automata for the language 'xx'"):
        spacy.blank("xx").add_pipe("lemmahunt")


def test_the_manuals_examples_print_what_it_says(capsys):
    manual = (Path(__file__).parents[2] / "docs/bridges.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)\n# (.*?)\n```", manual, re.DOTALL)
    for code, _ in examples:
        exec(code, {})
    assert examples and capsys.readouterr().out.splitlines() == [printed for _, printed in examples]


def test_a_profile_and_dictionary_lemmas_outlast_pickling():
    nlp = spacy.blank("de")
    nlp.add_pipe("lemmahunt", config={"profile": "learner", "lemmas": "dictionary"})
    doc = pickle.loads(pickle.dumps(nlp))("Er hate mir das Buch gegeben.")
    assert (doc[1].norm_, doc[2].lemma_) == ("hatte", "ich")
