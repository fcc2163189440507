"""Random grammars over all of the supported syntax give what the real vislcg3 gives."""

import random

import pytest

TAGS = ["a", "b", "c", "d", "e"]
DEFINITIONS = """
LIST One = a (b c) ;
LIST Two = d "x" ("<P>" e) ;
LIST Edge = >>> <<< ;
LIST Word = "<q>"i ;
SET Three = One - Two OR Word + (e) ;
"""


def random_set(dice):
    operands = [f"({tag})" for tag in TAGS] * 2 + ["One", "Two", "Three", "Edge", "Word", "(*)"]
    text = dice.choice(operands)
    while dice.random() < 0.25:
        text += f" {dice.choice(['OR', '+', '-'])} {dice.choice(operands)}"
    return text


def random_test(dice):
    stars = dice.choice(["", "", "*", "**"])
    offset = dice.choice([-2, -1, -1, 1, 1, 2] + [0] * (not stars))
    if dice.random() < 0.15:
        return f"NOT {offset} {random_set(dice)}"
    text = f"{dice.choice(['', '', '', 'NEGATE '])}{offset}{stars}{dice.choice(['', '', 'C'])} {random_set(dice)}"
    for keyword in ("CBARRIER", "BARRIER"):
        if stars and dice.random() < 0.35:
            text += f" {keyword} {random_set(dice)}"
    return f"{text} LINK {random_test(dice)}" if dice.random() < 0.3 else text


def random_rule(dice, head):
    tests = [
        f"({random_test(dice)})" if dice.random() < 0.8 else f"(({random_test(dice)}) OR ({random_test(dice)}))"
        for _ in range(dice.randint(1, 2))
    ]
    return f"{head} {random_set(dice)} IF {' '.join(tests)}"


def random_grammar(dice):
    choosing = [random_rule(dice, f"{dice.choice(['SELECT', 'REMOVE'])}:rule{n}") + " ;" for n in range(6)]
    marking = random_rule(dice, "ADD:mark (&mark)") + " ;"
    linking = random_rule(dice, "SETPARENT:link") + f" TO (-1* {dice.choice(['One', 'Two'])} BARRIER (e)) ;"
    return "\n".join([DEFINITIONS, "SECTION", *choosing[:4], "AFTER-SECTIONS", *choosing[4:], marking, linking, ""])


def random_sentence(dice):
    def reading():
        return [dice.choice(['"x"', '"y"', '"z"']), *dice.sample(TAGS, dice.randint(1, 2))]

    return [(dice.choice("PpQqr"), [reading() for _ in range(dice.randint(1, 3))]) for _ in range(dice.randint(1, 8))]


@pytest.mark.parametrize("seed", range(40))
def test_same_result_as_vislcg3(seed, tmp_path, engine_results, vislcg3_results):
    dice = random.Random(seed)
    path = tmp_path / "random.cg3"
    path.write_text(random_grammar(dice))
    sentences = [random_sentence(dice) for _ in range(60)]
    assert engine_results(path, sentences) == vislcg3_results(path, sentences)
