import re
import shutil
import subprocess

import pytest

from lemmahunt.choose.cg.engine import Engine
from lemmahunt.choose.cg.grammar import ADD, SETPARENT
from lemmahunt.choose.cg.parse import read_grammar
from lemmahunt.propose.reading import Cohort, Reading


def run_engine(path, sentences):
    """Sentences of (form, [tags of each reading, the quoted lemma first]) in; readings left, marks and parent out."""
    engine = Engine(read_grammar(path))
    patterns = engine.grammar.sets.form_patterns()
    results = []
    for sentence in sentences:
        states = []
        for form, readings in sentence:
            spellings = [f'"<{form}>"', f'"<{form.lower()}>"i']
            spellings += [f'"<{pattern.pattern}>"r' for pattern, _ in patterns if pattern.fullmatch(form)]
            bits = tuple(engine.grammar.sets.direct([*spellings, *tags]) for tags in readings)
            states.append(engine.state(bits, tuple(range(len(bits)))))
        window = engine.window(states)
        events = engine.run_section(window) + engine.run_after(window)
        tokens = [[{index: set() for index in state.alive}, None] for state in window]
        for place, rule, subjects in events:
            if rule.action == SETPARENT:
                tokens[place][1] = subjects[0]
            elif rule.action == ADD:
                for index in tokens[place][0].keys() & subjects:
                    tokens[place][0][index].update(rule.marks)
        results.append(tokens[1:])
    return results


def run_vislcg3(path, sentences):
    lines = []
    for sentence in sentences:
        for form, readings in sentence:
            lines.append(f'"<{form}>"')
            lines += [f"\t{' '.join(tags)} index={index}" for index, tags in enumerate(readings)]
        lines.append("<STREAMCMD:FLUSH>")
    done = subprocess.run(["vislcg3", "-g", path], input="\n".join(lines) + "\n", capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    results = []
    for block in done.stdout.split("<STREAMCMD:FLUSH>")[: len(sentences)]:
        tokens = []
        for line in block.split("\n"):
            if line.startswith('"<'):
                tokens.append([{}, None])
            elif line.startswith("\t"):
                index, added = re.search(r" index=(\d+)(.*)", line).groups()
                tokens[-1][0][int(index)] = set(re.findall(r"&(\S+)", added))
                link = re.search(r"#(\d+)->(\d+)", added)
                if link and link[1] != link[2]:
                    tokens[-1][1] = int(link[2])
        results.append(tokens)
    return results


@pytest.fixture(scope="session")
def engine_results():
    return run_engine


@pytest.fixture(scope="session")
def vislcg3_results():
    if not shutil.which("vislcg3"):
        pytest.skip("vislcg3 (Debian: cg3) is not installed")
    return run_vislcg3


def make_cohort(form, *readings, initial=False):
    """A reading is `lemma POS weight`, then bundles such as `Fem+Nom+Sing`, `!flag` and `>norm`."""
    made = []
    for text in readings:
        lemma, pos, weight, *more = text.split()
        norm = next((item[1:] for item in more if item[0] == ">"), form)
        bundles = tuple(tuple(item.split("+")) for item in more if item[0] not in "!>")
        flags = tuple(item[1:] for item in more if item[0] == "!")
        made.append(Reading(norm, lemma, pos, bundles, float(weight), "lookup", flags))
    return Cohort(form, initial, tuple(made))


@pytest.fixture(scope="session")
def cohort():
    return make_cohort


@pytest.fixture(scope="session")
def analyzer():
    from lemmahunt.pipeline import Analyzer

    return Analyzer("de")
