"""Compiles word formation: an automaton that cuts a word into atoms, and one that allows their sequences.

The first writes each atom's letters and then the label of its class. The second turns that label into the label of
a rule. The search walks them together, since composing them here would copy all atoms once for each state.
"""

import shutil
from collections.abc import Iterable, Sequence
from itertools import pairwise, product

import numpy as np
import pynini
import pywrapfst

from lemmahunt.automata import flat
from lemmahunt.automata.assemble import Arcs, Builder, packed
from lemmahunt.automata.formation_rules import END, FILE, START, FormationRule, FormationRules
from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.tagset import FIRST_LABEL, FIRST_TAG, Tagset
from lemmahunt.compile.arrays import Graph
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.engines import any_of, arcs_of, as_fst, fst_of, outputs, weighted_strings
from lemmahunt.errors import GrammarError

_LONG_STEM = 4
"""With an edit allowed, short stems and affixes fit almost anywhere, and would cost most of the time."""


def compile_formation(compilation: Compilation) -> None:
    rules = FormationRules(compilation.table(FILE), compilation.tagset)
    compilation.save("formation", _rule_automaton(rules.rules, compilation.letters, 0))
    stem_rules = [rule for rule in rules.rules if rule.atoms.role == "stem"]
    compilation.save("long-stems", _rule_automaton(stem_rules, compilation.letters, _LONG_STEM))
    shutil.copyfile(compilation.table(FILE), compilation.target(FILE))


def compile_atom_classes(compilation: Compilation) -> None:
    """All that the slow atoms depend on, so that a changed rule does not set them off."""
    rules = FormationRules(compilation.table(FILE), compilation.tagset)
    classes = [
        (c.role, [(*map(sorted, p[:2]), p.only_named_atoms) for p in c.patterns]) for c in rules.classes.values()
    ]
    compilation.write_json(
        "atom-classes.work", [classes, {size: terms.penalty for size, terms in rules.lengths.items()}]
    )


def compile_atoms(compilation: Compilation, analyser: Graph, tagset: Tagset, letters: str) -> None:
    rules = FormationRules(compilation.table(FILE), tagset)
    states, arcs = _classified(analyser, rules, tagset, letters)
    is_label = (arcs.reads >= FIRST_LABEL) & (arcs.reads < flat.END)
    compilation.save("atoms", _repeated(states, arcs._replace(reads=arcs.reads * ~is_label)))


def _repeated(states: int, arcs: Arcs) -> flat.Automaton:
    """Any sequence of atoms: the arc that writes a class leads back to the start, where a word may end."""
    is_final, final_weight = arcs.reads == flat.END, np.zeros(states)
    final_weight[arcs.source[is_final]] = arcs.weight[is_final]
    returns = (arcs.writes >= FIRST_LABEL) & ~is_final
    weight = np.where(is_final, 0, arcs.weight + final_weight[arcs.target] * returns)
    return packed(states, arcs._replace(source=arcs.source * ~is_final, target=arcs.target * ~returns, weight=weight))


def _classified(analyser: Graph, rules: FormationRules, tagset: Tagset, letters: str) -> Graph:
    """The letters of each atom and then a class, with the weight of its likeliest reading."""
    states, arcs = analyser
    arcs = arcs._replace(writes=arcs.writes * (arcs.writes >= FIRST_TAG))
    builder = Builder()
    builder.final(end := builder.state())
    for order in sorted(_tag_orders(states, arcs)):
        for name in sorted(rules.classes_of(tagset.sort(order))):
            builder.arc(builder.branch(0, ((tag, "") for tag in order)), rules.classes[name].label, "", end)
    labels = any_of(atoms.label for atoms in rules.classes.values())
    atoms = ((fst_of(states, arcs) + labels) @ as_fst(builder.automaton())).project("input")
    return weighted_strings(arcs_of(atoms @ _length_penalties(rules, letters), ordered=False))


def _tag_orders(states: int, arcs: Arcs) -> list[str]:
    """The sequences of tags in an analyser, and their ends too: it is enough to start at each tag."""
    starts = np.unique(arcs.source[(arcs.writes > 0) & (arcs.writes < flat.END)])
    jumps = Arcs(0 * starts, starts, *[0 * starts] * 4)
    is_kept = (arcs.source > 0) | (arcs.writes > 0)
    ends = Arcs(*(np.append(old[is_kept], new[starts > 0]) for old, new in zip(arcs, jumps, strict=True)))
    orders = fst_of(states, ends._replace(reads=ends.writes, weight=0 * ends.weight)).connect()
    if not (orders := pynini.determinize(orders.rmepsilon())).properties(pywrapfst.ACYCLIC, True):
        raise GrammarError(f"{FILE} needs a lexicon in which no cycle adds tags")
    return outputs(orders)


def _length_penalties(rules: FormationRules, letters: Iterable[str]) -> pynini.Fst:
    """Counts an atom's letters, and weighs its class by their number."""
    builder, longest = Builder(), max(rules.lengths)
    counts = [0, *(builder.state() for _ in range(longest))]
    builder.final(end := builder.state())
    for (source, target), letter in product(pairwise([*counts, counts[-1]]), filter(is_letters, letters)):
        builder.arc(source, letter, letter, target)
    for size, atoms in product(counts[1:], rules.classes.values()):
        if atoms.role != "stem":
            builder.arc(size, atoms.label, atoms.label, end)
        elif terms := rules.length(size):
            builder.arc(size, atoms.label, atoms.label, end, terms.penalty)
    return as_fst(builder.automaton())


def _rule_automaton(rules: Sequence[FormationRule], letters: str, shortest: int) -> flat.Automaton:
    """Each state of the grammar is a row of states that count an atom's letters up to `shortest`."""
    builder = Builder()
    entrances = {START: 0, END: builder.state()}
    builder.final(entrances[END])
    names = dict.fromkeys(name for rule in rules for name in (rule.source, rule.target))
    entrances |= {name: builder.state() for name in names if name not in entrances}
    exits = {}
    for name in dict.fromkeys(rule.source for rule in rules):
        row = [entrances[name], *(builder.state() for _ in range(shortest))]
        exits[name] = row[-1]
        for (source, target), letter in product(pairwise([*row, row[-1]]), letters):
            builder.arc(source, letter, letter, target)
    for rule in rules:
        builder.arc(exits[rule.source], rule.atoms.label, rule.label, entrances[rule.target], rule.weight)
    return builder.automaton()
