"""Writes the analyser and generator for HFST: `python -m lemmahunt.bridges.hfst_export FOLDER [LANG...]`.

The compiled lexicon is made for the cascade: it reads lower case, holds the atoms of word formation, and bundles
the values of a feature. The export undoes all three.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from lemmahunt.errors import exit_status, require_extra

try:
    import pynini
    import pywrapfst
except ImportError:
    require_extra("grammar", "the export", "pynini", error=SystemExit if __name__ == "__main__" else ImportError)
    raise

from lemmahunt.automata.store import languages, read_automaton
from lemmahunt.automata.tagset import FIRST_TAG, Tagset, load_tagset
from lemmahunt.compile.engines import acceptor, any_string, as_fst, letter_map, minimized, union
from lemmahunt.errors import AutomataError
from lemmahunt.propose.reading import capitalized
from lemmahunt.write.files import open_output

_WRITER = Path(__file__).with_name("hfst_writer.py")
_RESERVED = ("@_EPSILON_SYMBOL_@", "@_UNKNOWN_SYMBOL_@", "@_IDENTITY_SYMBOL_@")
_FILES = ("analyser.hfstol", "generator.hfstol", "analyser.hfst", "generator.hfst")


def export(generator: pynini.Fst, tagset: Tagset, folder: Path) -> list[Path]:
    """Write a compiled generator and its inverse, each for lookup and for further composition."""
    fst, letters = _with_lemma_capitals(generator)
    fst = _with_class_capitals(fst, tagset, letters)
    fst = minimized(_single_values(tagset, letters) @ fst.arcsort("ilabel"))
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        _with_symbols(fst, tagset, letters).write(source := f"{scratch}/source.fst")
        done = subprocess.run([sys.executable, "-P", _WRITER, source, scratch], capture_output=True, text=True)
        if done.returncode:
            cause = done.stderr.strip().rpartition("\n")[2] or f"exit status {done.returncode}"
            raise AutomataError(f"hfst, which the extra 'grammar' installs, could not write the export: {cause}")
        for name in _FILES:
            with open_output(folder / name, binary=True) as output:
                output.write(Path(scratch, name).read_bytes())
    return [folder / name for name in _FILES]


def _with_lemma_capitals(generator: pynini.Fst) -> tuple[pynini.Fst, set[str]]:
    """A form gets a capital wherever its lemma has one. Also gives all letters, in both cases."""
    fst = generator.copy()
    labels: set[int] = set()
    for state in fst.states():
        arcs = fst.mutable_arcs(state)
        for arc in arcs:
            labels.update((arc.ilabel, arc.olabel))
            if chr(arc.ilabel).isupper() and chr(arc.ilabel).lower() == chr(arc.olabel):
                arc.olabel = arc.ilabel
                arcs.set_value(arc)
    letters = {chr(label) for label in labels if 0 < label < FIRST_TAG}
    return fst, letters | set(map(capitalized, letters))


def _with_class_capitals(fst: pynini.Fst, tagset: Tagset, letters: set[str]) -> pynini.Fst:
    """A form begins with a capital if its lemma does, or if a tag asks for one."""
    anything = any_string({*letters, *tagset.label.values()})
    asking = [label for label in tagset.label.values() if tagset.sort(label).is_capital]
    capital = union(
        [
            *(acceptor(letter) + anything for letter in letters if letter.isupper()),
            *(anything + acceptor(label) + anything for label in asking),
        ]
    ).optimize()
    first_letter = pynini.string_map(
        [(pynini.escape(letter), pynini.escape(capitalized(letter))) for letter in letters],
        input_token_type="utf8",
        output_token_type="utf8",
    )
    fst.arcsort("ilabel")
    return ((capital @ fst) @ (first_letter + any_string(letters)).optimize()) | ((anything - capital) @ fst)


def _single_values(tagset: Tagset, letters: set[str]) -> pynini.Fst:
    """From an analysis with one value for each feature to the bundles that hold it. Atoms have no path."""
    plain = [tagset.label[tag.symbol] for tag in tagset.tags if tag.role not in ("", "atom", "feature")]
    fst = letter_map((symbol, symbol) for symbol in (*letters, *plain))
    outside = fst.start()
    feature_of = {tagset.encode([name]): feature for name, (feature, _) in tagset.features.items()}
    before, after = ({feature: fst.add_state() for feature in sorted({*feature_of.values()})} for _ in range(2))

    def arcs() -> Iterator[tuple[int, str, str, int]]:
        for label, feature in feature_of.items():
            for source in (outside, before[feature], *(state for other, state in after.items() if other != feature)):
                yield source, "\0", label, before[feature]
                yield source, label, label, after[feature]
            yield after[feature], "\0", label, after[feature]
        for state in after.values():
            yield from ((state, symbol, symbol, outside) for symbol in (*letters, *plain))

    for source, upper, lower, target in arcs():
        fst.add_arc(source, pywrapfst.Arc(ord(upper), ord(lower), 0, target))
    for state in after.values():
        fst.set_final(state)
    return fst


def _with_symbols(fst: pynini.Fst, tagset: Tagset, letters: set[str]) -> pynini.Fst:
    """HFST numbers its symbols without gaps, after three of its own."""
    table = pywrapfst.SymbolTable()
    for symbol in _RESERVED:
        table.add_symbol(symbol)
    tags = [tagset.label[tag.symbol] for tag in tagset.tags if tag.role not in ("", "atom")]
    numbers = [(ord(label), table.add_symbol(tagset.show(label))) for label in (*sorted(letters), *tags)]
    return fst.relabel_pairs(ipairs=numbers, opairs=numbers).set_input_symbols(table).set_output_symbols(table)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m lemmahunt.bridges.hfst_export", description="Write the analyser and generator for HFST."
    )
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="gets a folder for each language")
    parser.add_argument("languages", nargs="*", metavar="LANG", help=f"default: {' '.join(languages())}")
    options = parser.parse_args()
    for lang in options.languages or languages():
        generator = as_fst(read_automaton(lang, "generator"))
        print(*export(generator, load_tagset(lang), options.folder / lang), sep="\n")


if __name__ == "__main__":
    sys.exit(exit_status(main))
