"""Imports run one way: from the applications down to the automata."""

import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "lemmahunt"
LAYERS = [
    "errors annotation native",
    "automata processes results",
    "read correct texts",
    "compile write",
    "structure",
    "propose sources",
    "choose",
    "word_types build pickling",
    "pipeline",
    "learn",
    "corpus",
    "variants apps",
    "web bridges",
    "cli",
    "__init__ __main__",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{'.' * node.level}{node.module}.{alias.name}" for alias in node.names)


def upward(layer, source):
    names = [name for name in imported(source) if name.startswith(("lemmahunt.", "."))]
    return [
        n for n in names if n[0] == "." or (other := n.split(".")[1]) != layer and LEVEL.get(other, 99) >= LEVEL[layer]
    ]


def test_the_check_sees_an_upward_import():
    assert upward("propose", "def f():\n    from lemmahunt.choose import Chooser") == ["lemmahunt.choose.Chooser"]


@pytest.mark.parametrize("layer", LEVEL)
def test_a_layer_imports_only_lower_ones(layer):
    paths = [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
    assert paths
    assert {str(p): names for p in paths if (names := upward(layer, p.read_text(encoding="utf-8")))} == {}


def test_every_part_of_the_package_has_a_layer():
    assert {path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")} == set(LEVEL)


def test_hfst_is_imported_only_by_scripts_that_run_alone():
    """Importing hfst after pynini hangs for good."""
    sources = {path.name: list(imported(path.read_text(encoding="utf-8"))) for path in PACKAGE.rglob("hfst*.py")}
    users = [p for p in PACKAGE.rglob("*.py") if "hfst" in {n.split(".")[0] for n in imported(p.read_text("utf-8"))}]
    assert users
    for path in users:
        assert not [name for name in sources[path.name] if name.startswith(("lemmahunt", "pynini", "pywrapfst"))]


def test_only_the_build_imports_pynini():
    compilers = {"pynini", "pywrapfst"}
    users = [p for p in PACKAGE.rglob("*.py") if compilers & {n.split(".")[0] for n in imported(p.read_text("utf-8"))}]
    assert {path.name for path in users if path.parent.name != "compile"} == {"hfst_export.py"}
