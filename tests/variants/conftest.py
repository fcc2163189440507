"""An invented language: i and y spell one sound, as do p and ph, while a and o tell words apart."""

import random

import pytest


def spelled(word, chance):
    return "".join(chance.choice({"i": ("i", "y"), "p": ("p", "ph")}.get(letter, (letter,))) for letter in word)


@pytest.fixture(scope="session")
def annotated(tmp_path_factory):
    chance = random.Random(1)
    rows = []
    for _ in range(64):
        start, end = "".join(chance.sample("bdklmnrst", 2)), chance.choice(["ip", "pim", "lit", "rin"])
        for vowel in "ao" * 4:
            word = start + vowel + end
            rows.append(f"{spelled(word, chance)}\t{word}\tNA\tSg\n")
    path = tmp_path_factory.mktemp("variants") / "annotated.tsv"
    path.write_text("".join(rows))
    return path


@pytest.fixture(scope="session")
def trained(annotated):
    pytest.importorskip("sklearn")
    from lemmahunt.variants import VariantFinder

    return VariantFinder.train(annotated, rules="none")


@pytest.fixture(scope="session")
def model(trained, annotated):
    trained.save(path := annotated.with_name("model"))
    return path
