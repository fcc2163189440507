import pytest

from lemmahunt.apps.morphology import Morphology
from lemmahunt.errors import LemmahuntError
from lemmahunt.pipeline import Analyzer

WORDS = """# lemmahunt words 1
Glumpf like Topf
Zwirbe\tFem_0_en
zer~knorfen V_Weak
überstülpschreiben inflects like unterschreiben
glg -> ganz liebe Grüße
tschö\ttschüss
"""


@pytest.fixture(scope="module")
def word_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "words.txt"
    path.write_text(WORDS, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def own(word_file):
    return Morphology(user_words=word_file)


@pytest.mark.parametrize(
    ("form", "norm", "lemma"),
    [
        ("Glümpfen", "Glümpfen", "Glumpf"),
        ("Zwirben", "Zwirben", "Zwirbe"),
        ("zerknorft", "zerknorft", "zerknorfen"),
        ("überstülpschrieb", "überstülpschrieb", "überstülpschreiben"),
        ("Küchenglümpfe", "Küchenglümpfe", "Küchenglumpf"),
        ("Gluempfe", "Glümpfe", "Glumpf"),
        ("glg", "ganz liebe Grüße", "ganz"),
        ("tschö", "tschüss", "tschüss"),
    ],
)
def test_own_words_inflect_compound_and_correct(own, form, norm, lemma):
    reading = own.lookup(form)[0]
    assert (reading.norm, reading.lemma) == (norm, lemma)
    assert "guessed" not in reading.flags


def test_own_words_generate_and_split(own, morphology):
    assert {form.form for form in own.generate("Glumpf", "+Plur")} == {"Glümpfe", "Glümpfen"}
    assert own.split("Glumpfdeckel") == ["Glumpf", "deckel"]
    assert morphology.lookup("Glümpfe", corrections=False) == []


def test_explain_names_the_users_line(cli, word_file):
    assert f"Glumpf Masc_es_Ue ({word_file}:2)" in cli("explain", "Glümpfe", "--words", word_file).stdout


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("Glumpf Masc_es_x", "no class Masc_es_x"),
        ("Glumpf like Zwirbe", "'Zwirbe' is no lemma"),
        ("knorfen like gehen", "do not carry over"),
        ("Glu[mpf like Topf", "'\\[' is not a letter"),
        ("Glumpf", "expected 'WORD CLASS'"),
        ("# lemmahunt words 3", "format 3"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, problem):
    (path := tmp_path / "words.txt").write_text(f"Knorf like Topf\n\n{line}\n", encoding="utf-8")
    with pytest.raises(LemmahuntError, match=f"words.txt:3: .*{problem}"):
        Analyzer(user_words=path)
