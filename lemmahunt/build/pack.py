"""Compiles anyone's grammar or analyser into a pack: a folder that `--lang` takes in place of a language code."""

import json
import shutil
import tempfile
from pathlib import Path

from lemmahunt.automata.store import FORMAT, MANIFEST, PACK_FORMAT, checksum, forget
from lemmahunt.automata.tables import PACK_FILE, PACK_TABLES
from lemmahunt.build import LAST_QUICK_STEP, STEPS
from lemmahunt.compile.compilation import Compilation, Sources, in_order
from lemmahunt.compile.steps import run_steps
from lemmahunt.errors import InputError

_ANALYSERS = (".hfst", ".hfstol", ".att")
_TABLES = (
    *("abbreviations.tsv", "cascade.tsv", "check.tsv", "context.cg3", "contractions.tsv", "edits.txt"),
    *("error-forms.tsv", "error-stems.tsv", "frequencies.tsv", "gender.tsv", "guesser.tsv", "structure.tsv"),
    *("hyphenation.tsv", "orthographies.tsv", "paradigms.txt", "real-word-errors.tsv", "search.tsv", "simplex.tsv"),
    *("sounds.txt", "syllables.txt", "tags.tsv", "token-classes.tsv", "tokenizer.tsv", "word-families.tsv"),
    *(
        "word-formation.txt",
        "glossary.tsv",
        "paradigm-tables.tsv",
        "lookalikes.tsv",
        "phrases.txt",
        "learned/*",
        "profiles/*",
    ),
)


def compile_pack(source: Path | str, target: Path | str, *, strict: bool = False, resolve: bool = False) -> None:
    """`source` is a folder of lexc and twolc files, or a finished analyser. The pack appears whole or not at all.

    With `strict`, a fault that HFST would pass over is an error. `resolve` resolves conflicts of twolc rules.
    """
    write_pack(_sources(Path(source))._replace(resolves_conflicts=resolve), Path(target), strict)


def write_pack(sources: Sources, target: Path, strict: bool, similar: Path | None = None) -> None:
    """A `similar` build saves the steps that are the same."""
    if target.exists() and not (target / PACK_FILE).is_file() and (not target.is_dir() or any(target.iterdir())):
        raise InputError(f"{target} exists and is no pack; choose another name")
    target = target.resolve()
    if any(path.resolve().is_relative_to(target) for path in (*sources.lexc, *sources.twolc, sources.tables)):
        raise InputError(f"the pack {target} would replace its own sources; choose another name")
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=f".{target.name}.", dir=target.parent) as scratch:
        folder = Path(scratch, "new")
        if similar:
            shutil.copytree(similar, folder)
        run_steps(STEPS, Compilation(target.name, sources, folder, strict), quick=True, until=LAST_QUICK_STEP)
        _finish(folder, sources.tables)
        if target.exists():
            target.rename(Path(scratch, "old"))
        folder.rename(target)
    forget()


def _sources(source: Path) -> Sources:
    if not source.exists():
        raise InputError(f"cannot read {source}: No such file or directory")
    if source.is_dir():
        files = [
            path for path in sorted(source.rglob("*")) if not any(p[0] == "." for p in path.relative_to(source).parts)
        ]
        if lexc := in_order(path for path in files if path.suffix == ".lexc"):
            return Sources(source, lexc, [path for path in files if path.suffix in (".twol", ".twolc")])
        if len(analysers := [path for path in files if _is_analyser(path)]) != 1:
            found = (
                f"several analysers; name one, such as {analysers[0]}" if analysers else "no .lexc file and no analyser"
            )
            raise InputError(f"{source} has {found}")
        source = analysers[0]
    if not _is_analyser(source):
        raise InputError(f"{source} is no {', '.join(_ANALYSERS)} file; for lexc and twolc, name their folder")
    return Sources(source.parent, analyser=source)


def _is_analyser(path: Path) -> bool:
    return path.name.removesuffix(".gz").endswith(_ANALYSERS)


def _finish(folder: Path, tables: Path) -> None:
    for path in folder.glob("*.work"):
        path.unlink()
    (folder / PACK_TABLES).mkdir()
    for path in (path for pattern in _TABLES for path in tables.glob(pattern) if path.is_file()):
        (copy := folder / PACK_TABLES / path.relative_to(tables)).parent.mkdir(exist_ok=True)
        shutil.copyfile(path, copy)
    sums = {path.name: checksum(path) for path in folder.iterdir() if path.is_file() and path.name != MANIFEST}
    (folder / MANIFEST).write_text(json.dumps({"format": FORMAT, "checksums": sums}, sort_keys=True), encoding="utf-8")
    (folder / PACK_FILE).write_text(json.dumps({"format": PACK_FORMAT}), encoding="utf-8")
