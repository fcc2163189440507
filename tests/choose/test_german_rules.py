"""The examples above each rule of the German grammar hold, and the real vislcg3 runs it as the driver does."""

import copy
import random
import re

import pytest

from lemmahunt.automata.tables import grammar_path, read_lines
from lemmahunt.choose import Chooser
from lemmahunt.choose.chooser import load_rules
from lemmahunt.read.tokenizer import Tokenizer

GRAMMAR = grammar_path("de", "context.cg3")


def read_examples():
    """(rule, whether it must act, sentence, expected result) for each `# yes:` and `# no:`."""
    waiting = []
    for line in read_lines(GRAMMAR):
        if example := re.fullmatch(r"# (yes|no): (.*?)(?: => (.*))?", line):
            waiting.append((example[1] == "yes", example[2], example[3]))
        elif rule := re.match(r"[A-Z]+:(\S+)", line):
            yield from ((rule[1], *example) for example in waiting)
            waiting = []


EXAMPLES = list(read_examples())


def words(text):
    return re.findall(r"\[?\d\d?\.\]?(?= )|[\w\[\]]+|\S", text)


def test_every_rule_has_an_example_of_each_kind():
    grammar = load_rules("de").engine.grammar
    wanted = {(rule.name, acts) for rule in grammar.section + grammar.after for acts in (True, False)}
    assert wanted == {example[:2] for example in EXAMPLES}


@pytest.mark.parametrize(("rule", "acts", "text", "expected"), EXAMPLES)
def test_example(analyzer, rule, acts, text, expected):
    forms = words(text)
    place = next(place for place, form in enumerate(forms) if form[0] == "[")
    trace = Chooser("de").trace(analyzer.cohorts([form.strip("[]") for form in forms]))[place]
    uses = [*trace.marked_by, *(verdict.removed_by for verdict in trace.verdicts if verdict.removed_by)]
    assert (rule in [use.name for use in uses]) == acts
    if acts:
        reading = trace.choice.reading
        assert expected in (reading.norm, reading.lemma, reading.pos, trace.choice.full_lemma, *trace.choice.marks)


def cg_tags(cohort):
    """The tags that docs/context.md promises, worked out without the driver's bit masks."""
    form = cohort.form
    ranked = sorted((r for r in cohort.readings if "real-word" not in r.flags), key=lambda reading: reading.weight)
    is_upper = form.isupper() and form[1:] != form[1:].lower()
    casing = "lower" if form == form.lower() else "upper" if is_upper else "capital"
    for reading in cohort.readings:
        is_best = reading is ranked[0]
        conditions = {
            casing: form[0].isalpha(),
            "initial": cohort.initial,
            "unseen": cohort.capital_share < 0,
            "changed": reading.norm != form,
            "best": is_best,
            "sure": is_best and all(other.weight - reading.weight >= 3 for other in ranked[1:]),
            "rare": reading in ranked and reading.weight - ranked[0].weight >= 4,
        }
        yield [
            f'"{reading.lemma}"',
            reading.pos,
            *(tag for bundle in reading.features for tag in bundle),
            *(f"flag={flag}" for flag in reading.flags),
            f"norm={reading.norm.lower().replace(' ', '_')}",
            *(tag for tag, holds in conditions.items() if holds),
        ]


def assert_same_as_vislcg3(sentences, analyzer, engine_results, vislcg3_results):
    # The stream format has no escapes for quotation marks and angle brackets.
    sentences = [analyzer.cohorts(forms) for forms in sentences if not re.search(r'["<>\\]', "".join(forms))]
    described = [[(cohort.form, list(cg_tags(cohort))) for cohort in sentence] for sentence in sentences]
    expected = vislcg3_results(GRAMMAR, described)
    assert len(expected) >= 2000
    assert engine_results(GRAMMAR, described) == expected
    for sentence, tokens in zip(sentences, expected, strict=True):
        left = [state.alive for state in load_rules("de").apply(sentence).states]
        assert left == [tuple(readings) for readings, _ in tokens], [cohort.form for cohort in sentence]


def varied_examples(count):
    """The examples, spliced, lower-cased and with words left out or exchanged."""
    dice = random.Random(0)
    sentences = [words(re.sub(r"[\[\]]", "", text)) for _, _, text, _ in EXAMPLES]
    for _ in range(count):
        first, second = dice.choices(sentences, k=2)
        forms = list(first) if dice.random() < 0.5 else first[: dice.randint(1, 8)] + second[dice.randint(0, 3) :]
        place = dice.randrange(len(forms))
        forms[place : place + dice.randint(0, 1)] = dice.sample(second, dice.randint(0, 1))
        yield [form.lower() for form in forms] if dice.random() < 0.3 else forms


def test_vislcg3_agrees_on_varied_examples(analyzer, engine_results, vislcg3_results):
    assert_same_as_vislcg3(list(varied_examples(3000)), analyzer, engine_results, vislcg3_results)


def test_vislcg3_agrees_on_tweets(shared, analyzer, engine_results, vislcg3_results):
    tokenizer = Tokenizer("de")
    lines = (shared / "data/tweets.txt").read_text(encoding="utf-8").split("\n")[:1400]
    sentences = [[token.form for token in sentence] for line in lines for sentence in tokenizer.sentences(line)]
    assert_same_as_vislcg3(sentences, analyzer, engine_results, vislcg3_results)


def test_results_depend_on_neither_batch_nor_cache(analyzer):
    sentences = [analyzer.cohorts(forms) for forms in varied_examples(700)]
    chooser = Chooser("de")
    together = chooser.choose(sentences)
    assert chooser.choose(sentences[::-1])[::-1] == together
    for sentence, choices in zip(sentences[:100], together, strict=False):
        sentence = list(map(copy.copy, sentence))
        assert chooser.choose([sentence]) == [choices] == [[token.choice for token in chooser.trace(sentence)]]
