"""Programs written against commit dcce57b keep working. `v1/names.tsv` lists what it offered, and never changes."""

import argparse
import inspect
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from lemmahunt import Analyzer, Explainer
from lemmahunt.cli import build_parser
from lemmahunt.corpus import Settings
from lemmahunt.learn import load_model
from lemmahunt.variants import VariantFinder
from lemmahunt.web import create_app

V1 = Path(__file__).with_name("v1")
LINES = (V1 / "names.tsv").read_text(encoding="utf-8").splitlines()


def released(kind):
    rows = [(*line.split("\t"), "")[1:4] for line in LINES if line.startswith(f"{kind}\t")]
    assert rows
    return [(place, name, details.split()) for place, name, details in rows]


def found(module, name):
    return reduce(getattr, name.split("."), import_module(module))


def test_names_and_attributes(analyzer):
    instances = {
        "Analyzer": analyzer,
        "VariantFinder": VariantFinder(),
        "Normalizer": load_model(V1 / "normalizer.model"),
    }
    lost = []
    for module, name, _ in released("name"):
        owner, _, attribute = name.partition(".")
        thing = instances.get(owner) or found(module, owner)
        if attribute and attribute not in (*dir(thing), *getattr(thing, "__annotations__", ())):
            lost.append(name)
    assert lost == []


def takes(function, arguments):
    """Whether the calls with all these arguments, and with the needed ones only, still fit."""
    parameters = [one for name, one in inspect.signature(function).parameters.items() if name != "self"]
    names = [argument.rstrip("?") for argument in arguments]
    by_place = names[: names.index("*")] if "*" in names else names
    places = [one.name for one in parameters if one.kind is one.POSITIONAL_OR_KEYWORD]
    needed = {one.name for one in parameters if one.default is one.empty}
    is_known = set(names) - {"*"} <= {one.name for one in parameters}
    return is_known and places[: len(by_place)] == by_place and needed <= set(arguments)


def test_the_check_sees_a_moved_a_lost_and_a_newly_needed_argument():
    arguments = ["a", "b?", "*", "c?"]
    changed = [lambda b, a=1, c=1: 0, lambda a, b=1: 0, lambda a, b, c=1: 0, lambda a, *, b=1, c=1: 0]
    assert takes(lambda a, b=1, d=1, *, c=1: 0, arguments)
    assert not any(takes(function, arguments) for function in changed)


def test_arguments():
    assert [name for module, name, arguments in released("call") if not takes(found(module, name), arguments)] == []


def test_tuples_unpack_as_they_did():
    assert [name for module, name, fields in released("tuple") if [*found(module, name)._fields] != fields] == []


def flags_of(parser, command=""):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from flags_of(inner, f"{command} {name}".strip())
        yield from (((command, flag), action.choices) for flag in action.option_strings)


def test_flags():
    today = dict(flags_of(build_parser()))
    assert [row for row in released("flag") if row[:2] not in today] == []
    assert [row for row in released("flag") if not set(row[2]) <= set(map(str, today[row[:2]] or row[2]))] == []


def keys_of(value, path=()):
    yield ".".join(path)
    for key, inner in value.items() if isinstance(value, dict) else ():
        yield from keys_of(inner, (*path, key))
    for inner in value if isinstance(value, list) else ():
        yield from keys_of(inner, path)


def test_routes_answer_with_the_same_keys():
    client = create_app(Settings()).test_client()
    words = [{"word": "müllsäkke"}, {"tokens": ["eine", "frage"], "index": 1}, {"word": "auf", "context": "Hör auf!"}]
    answers = {
        "info": client.get("/api/v1/info").json,
        "analyze": client.post("/api/v1/analyze", json={"text": "Wo sind die müllsäkke, kannste?"}).json,
        "explain": [client.post("/api/v1/explain", json=word).json for word in words],
    }
    today = {(route, key) for route, answer in answers.items() for key in keys_of(answer)}
    assert [row for row in released("key") if row[:2] not in today] == []
    assert client.get("/").status_code == 200


def test_a_derivation_keeps_its_trees_beside_its_six_fields():
    derivation = Explainer().explain("Haustüren")
    annotation, *_, refused = derivation
    assert (annotation.lemma, refused) == ("Haustür", None)
    assert derivation._replace(marked_by=()).structures[0].lemma == "Haustür"


def test_sentences_may_come_from_a_generator(analyzer):
    [words] = analyzer.annotate_sentences(text.split() for text in ["Zwei Häuser"])
    assert [word.lemma for word in words] == ["zwei", "Haus"]


@pytest.mark.parametrize(("first", "then", "norm"), [(1.0, 0.1, "ganz"), (0.1, 1.1, "gaaanz")])
def test_the_threshold_can_be_set_afterwards(first, then, norm):
    analyzer = Analyzer(threshold=first)
    analyzer.threshold = then
    assert analyzer.normalize("gaaanz") == norm
