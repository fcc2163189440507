"""Brings the lexicon's automata up to date with a few changed stems, in a fraction of the time of a build.

It works out all rows of each string that the change touches, and puts them in place of that string's paths. So the
automata give the results of a full build, though their states differ.
"""

import shutil
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np

from lemmahunt.automata.assemble import Arcs, joined, letter_tree, packed, unpacked
from lemmahunt.automata.flat import END, SCALE, Automaton
from lemmahunt.automata.formation_rules import FILE as FORMATION
from lemmahunt.automata.formation_rules import FormationRules
from lemmahunt.automata.lexicon import Analysis
from lemmahunt.automata.overlay import row_makers
from lemmahunt.automata.paradigms import entry_key
from lemmahunt.automata.search import MOST_PATHS, find_paths
from lemmahunt.automata.tagset import FIRST_LABEL
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.stem_faults import report_barren
from lemmahunt.compile.stems import Stem, read_stems
from lemmahunt.read.token_cleaning import clean_form

_MOST_CHANGES = 600
Cells = dict[tuple[str, str], float]
"""The weight of each pair of surface form and analysis."""


def patch_lexicon(compilation: Compilation) -> bool:
    """False if the grammar or the change needs a full build."""
    stems = read_stems(compilation.built("stems.work"))
    old, new = set(read_stems(compilation.built("built-stems.work"))), set(stems)
    changed = old ^ new
    if not compilation.read_json("is-plain.work") or len(changed) > _MOST_CHANGES:
        return False
    if any(sum(map(len, compilation.paradigms.endings(stem[2]).values())) >= MOST_PATHS for stem in changed):
        return False  # a cycle
    report_barren(compilation, sorted(new - old))
    touched = _cells(compilation, changed)
    if not all(clean_form(form) == form and set(form).issubset(compilation.letters) for form, _ in touched):
        return False
    analyses, forms = {labels for _, labels in touched}, {form for form, _ in touched}
    cells = _all_cells(compilation, stems, analyses)
    analyser = compilation.automaton("analyser")
    forms |= {form for form, _ in cells}
    others = {(f, p.output): p.weight for f in forms for p in find_paths(f, analyser) if p.output not in analyses}
    rules = (
        FormationRules(compilation.table(FORMATION), compilation.tagset)
        if compilation.table(FORMATION).exists()
        else None
    )
    for name, rows_of in row_makers(rules).items():
        families: dict[str, list[Any]] = defaultdict(list)
        for (form, labels), weight in sorted((cells if name == "generator" else cells | others).items()):
            analysis = Analysis(*compilation.tagset.split(labels), weight, labels)
            families[analysis.lemma] += rows_of(form, analysis)
        rest = _without(compilation.automaton(name), analyses if name == "generator" else forms)
        compilation.save(name, joined(rest, letter_tree(families.values(), repeats=name == "atoms")))
    shutil.copyfile(compilation.built("stems.work"), compilation.target("built-stems.work"))
    return True


def _cells(compilation: Compilation, stems: Iterable[Stem]) -> Cells:
    cells: Cells = {}
    for *stem, weight in stems:
        for labels, form, own in compilation.paradigms.spellings(*stem):
            cells[form.lower(), labels] = min(weight + own, cells.get((form.lower(), labels), np.inf))
    return cells


def _all_cells(compilation: Compilation, stems: Iterable[Stem], analyses: Collection[str]) -> Cells:
    """Any stem with whose letters a lemma begins may give one of its analyses."""
    by_start = defaultdict(list)
    for labels in analyses:
        key = entry_key(labels)
        for length in range(len(key) + 1):
            by_start[key[:length]].append(labels)
    cells: Cells = {}
    for upper, lower, name, weight in stems:
        for labels in by_start.get(entry_key(upper), ()):
            for form in compilation.paradigms.forms(upper, lower, name, labels):
                key_pair = form.surface.lower(), labels
                cells[key_pair] = min(weight + form.weight, cells.get(key_pair, np.inf))
    return cells


def _without(automaton: Automaton, strings: Collection[str]) -> Automaton:
    """The automaton without the paths that read these strings: each beginning of one gets states of its own."""
    first, _, _, target, kind, reads, writes, weight, note = automaton.arrays
    beginnings = {string[:length] for string in strings for length in range(len(string) + 1)}
    copies: dict[tuple[int, str], int] = {(0, ""): 0}
    todo, rows = [(0, "")], []
    for state, text in todo:
        for arc in range(first[state], first[state + 1]):
            row, following = kind[arc], target[arc]
            is_last = reads[row] == END or writes[row] >= FIRST_LABEL
            if is_last and text in strings:
                continue
            longer = text + chr(reads[row]) if reads[row] and not is_last else text
            if not is_last and longer in beginnings:
                if (following, longer) not in copies:
                    copies[following, longer] = automaton.states + len(copies) - 1
                    todo.append((following, longer))
                following = copies[following, longer]
            rows.append((copies[state, text], following, reads[row], writes[row], weight[row] / SCALE, note[row]))
    return _with_start(automaton, rows, len(copies) - 1)


def _with_start(automaton: Automaton, rows: Sequence[tuple[float, ...]], more: int) -> Automaton:
    """The new states go right after the start, so that arcs still lead to later states."""
    kept = (column[automaton.arrays[0][1] :] for column in unpacked(automaton))
    added = np.array(rows, np.float64).reshape(-1, len(Arcs._fields)).T
    arcs = Arcs(*(np.append(old, new.astype(old.dtype)) for old, new in zip(kept, added, strict=True)))
    number = np.concatenate([[0], np.arange(1, automaton.states) + more, np.arange(more) + 1]).astype(np.int64)
    return packed(automaton.states + more, arcs._replace(source=number[arcs.source], target=number[arcs.target]))
