"""The table of contents of the build: `python -m lemmahunt.build [LANG...] [--quick] [--until STEP]`."""

import argparse
import gc
import multiprocessing
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from lemmahunt.automata.formation_rules import FILE as FORMATION
from lemmahunt.automata.store import COMPILED
from lemmahunt.automata.tables import CHECKOUT, GRAMMARS
from lemmahunt.build import context, frequent
from lemmahunt.compile import classes, edits, formation, gender, lexicon, neighbours, patch, rules, sounds, stems, words
from lemmahunt.compile.compilation import Compilation, Sources
from lemmahunt.compile.steps import BuildStep, run_steps

_ROOT = "lexc/{lang}/root.lexc"
_LANGUAGES_AT_ONCE = 2


def _table(first: str, *others: str) -> Callable[[Compilation], list[Path] | None]:
    """A step with these sources is left out where the first is missing."""
    return lambda compilation: _optional(first, *others)(compilation) if compilation.table(first).exists() else None


def _optional(*names: str) -> Callable[[Compilation], list[Path]]:
    return lambda compilation: [path for name in names if (path := compilation.table(name)).exists()]


def _with_lexc(sources: Callable[[Sources], Sequence[Path]]) -> Callable[[Compilation], Sequence[Path] | None]:
    return lambda compilation: sources(compilation.sources) if compilation.sources.lexc else None


def _cascade_tables(compilation: Compilation) -> list[Path] | None:
    tables = [
        GRAMMARS / "cascade.tsv",
        *sorted(compilation.sources.tables.glob("*.tsv")),
        *compilation.sources.tables.glob("learned/structure.tsv"),
    ]
    return tables if compilation.finished == COMPILED / compilation.name else None


_LISTS = words.LEARNED, words.COUNTED
_ALPHABET = ("tags.json", "letters.json")
_CLASSES = ("classes.work", "class-symbols.work")
STEPS = (
    BuildStep("lexc", stems.compile_lexc, _with_lexc(lambda sources: sources.lexc), [], ["compile/lexc.py"]),
    BuildStep("classes", classes.compile_classes, _with_lexc(lambda _: []), ["lexc.work"], ["compile/symbols.py"]),
    BuildStep("alphabet", rules.compile_alphabet, _with_lexc(lambda sources: sources.twolc), ["stems.work", *_CLASSES]),
    BuildStep(
        "twolc",
        rules.compile_rules,
        _with_lexc(lambda sources: sources.twolc),
        ["alphabet.work", *_CLASSES],
        ["compile/twolc.py"],
    ),
    BuildStep("atoms", formation.compile_atom_classes, _table(FORMATION), ["class-symbols.work"]),
    BuildStep(
        "lexicon",
        lexicon.compile_lexicon,
        _optional("tags.tsv", *_LISTS),
        ["stems.work", "lexc.work", *_CLASSES, "rules.work", "atom-classes.work"],
        [f"compile/{name}.py" for name in ("arrays", "formation", "roles", "symbols", "underlying")],
        patch.patch_lexicon,
    ),
    BuildStep("formation", formation.compile_formation, _table(FORMATION), _ALPHABET),
    BuildStep("words", words.compile_words, _optional(*_LISTS, words.FOREIGN), _ALPHABET, ["correct/ngrams.py"]),
    BuildStep(
        "letters", words.compile_unlisted_letters, _optional(words.LEARNED), ["forms.flat"], ["correct/ngrams.py"]
    ),
    BuildStep("gender", gender.compile_gender, _table("gender.tsv"), _ALPHABET),
    BuildStep(
        "edits",
        edits.compile_edits,
        _table("edits.txt", "learned/edits.txt"),
        _ALPHABET,
        ["automata/edits.py", "correct/rules.py", "correct/channel.py"],
    ),
    BuildStep("sounds", sounds.compile_sounds, _table("sounds.txt"), ["forms.flat"], ["correct/rewriting.py"]),
    BuildStep("pairs", neighbours.compile_pairs, _table("learned/word-pairs.tsv")),
    BuildStep(
        "trigrams",
        neighbours.compile_class_model,
        _table("learned/class-trigrams.tsv"),
        [],
        ["correct/ngrams.py", "correct/word_classes.py"],
    ),
    BuildStep("context", context.check_context_rules, _table("context.cg3"), _ALPHABET),
    BuildStep(
        "frequent",
        frequent.compile_frequent,
        _cascade_tables,
        ["*.flat", "*.json", "*.txt", "words.keyed", "*.sqlite"],
        ["propose/*.py", "structure/*.py", "automata/*.py"],
    ),
)
LAST_QUICK_STEP = STEPS[-2].name


def build(languages: Sequence[str], until: str | None = None, quick: bool = False) -> None:
    shops = [Compilation(lang, Sources.of_language(CHECKOUT, lang), COMPILED / lang) for lang in languages]
    with ProcessPoolExecutor(_LANGUAGES_AT_ONCE, multiprocessing.get_context("fork"), gc.disable) as pool:
        list(pool.map(partial(_run, quick, until or (LAST_QUICK_STEP if quick else None)), shops))


def _run(quick: bool, until: str | None, compilation: Compilation) -> None:
    run_steps(STEPS, compilation, quick, until)


def main() -> None:
    known = sorted(path.parent.name for path in CHECKOUT.glob(_ROOT.format(lang="*")))
    parser = argparse.ArgumentParser(prog="python -m lemmahunt.build", description="Compile what has changed.")
    parser.add_argument("languages", nargs="*", metavar="LANG", help=f"default: {' '.join(known)}")
    parser.add_argument("--until", choices=[step.name for step in STEPS], help="stop after this step")
    parser.add_argument("--quick", action="store_true", help="patch changed stems in, and store no readings")
    options = parser.parse_args()
    if unknown := set(options.languages) - set(known):
        parser.error(f"there is no {_ROOT.format(lang=min(unknown))}")
    build(options.languages or known, options.until, options.quick)
