import random

import pytest

from lemmahunt.learn import train_model


def old_spelling(word):
    return word.replace("t", "th").replace("i", "y").replace("k", "ck")


@pytest.fixture(scope="session")
def made_up_words():
    """Words of an invented language; the first 150 are for training."""
    chance = random.Random(1)
    syllables = [onset + vowel for onset in "bdklmnprt" for vowel in "aeiou"]
    return list(dict.fromkeys("".join(chance.choices(syllables, k=3)) for _ in range(200)))


@pytest.fixture(scope="session")
def unseen_pairs(made_up_words):
    return [(old_spelling(word), word) for word in made_up_words[150:] if old_spelling(word) != word]


@pytest.fixture(scope="session")
def sentences(made_up_words):
    pairs = [(old_spelling(word), word) for word in made_up_words[:150]]
    whole_words = [
        [("ur", "your"), ("cat", "cat"), ("wanna", "want to"), ("nap", "nap")],
        [("ur", "you're"), ("late", "late"), ("2", "to"), ("lunch", "lunch")],
        [("a", "a"), ("note", "notebook"), ("book", ""), ("idk", "i do not know")],
    ]
    return [pairs[start : start + 5] for start in range(0, 150, 5)] + whole_words * 12


@pytest.fixture(scope="session")
def model(sentences):
    return train_model(sentences)


@pytest.fixture
def pairs_file(sentences, tmp_path):
    path = tmp_path / "pairs.tsv"
    path.write_text("\n".join("".join(f"{form}\t{norm}\n" for form, norm in s) for s in sentences), encoding="utf-8")
    return path
