"""Compiles word formation: an automaton that cuts a word into atoms, and one that allows their sequences.

The first writes each atom's letters and then the label of its class. The second turns that label into the label of
a rule. The search walks them together, since composing them here would copy all atoms once for each state.
"""

import shutil
from collections.abc import Iterable, Sequence
from itertools import pairwise, product

import numpy as np
import pynini

from lemmahunt.automata import flat
from lemmahunt.automata.assemble import Arcs, Builder, packed
from lemmahunt.automata.formation_rules import END, FILE, START, FormationRules, Rule
from lemmahunt.automata.tagset import FIRST_LABEL, Tagset
from lemmahunt.compile.engines import (
    acceptor,
    any_of,
    arcs_of,
    letter_map,
    minimized,
    outputs,
    read,
    union,
    weighted_strings,
)
from lemmahunt.compile.lexicon import lemma_letters
from lemmahunt.compile.workshop import Workshop

_LONG_STEM = 4
"""With an edit allowed, short stems and affixes fit almost anywhere, and would cost most of the time."""


def compile_formation(shop: Workshop) -> None:
    rules = FormationRules(shop.grammars / FILE, shop.tagset)
    shop.save("formation", _rule_automaton(rules.rules, shop.letters, 0))
    stem_rules = [rule for rule in rules.rules if rule.atoms.role == "stem"]
    shop.save("long-stems", _rule_automaton(stem_rules, shop.letters, _LONG_STEM))
    shutil.copyfile(shop.grammars / FILE, shop.target(FILE))
    # All that the slow next step depends on, so that a changed rule does not set it off.
    classes = [
        (c.role, [(*map(sorted, p[:2]), p.only_named_atoms) for p in c.patterns]) for c in rules.classes.values()
    ]
    shop.write_json("atom-classes.work", [classes, {size: terms.penalty for size, terms in rules.lengths.items()}])


def compile_atoms(shop: Workshop) -> None:
    rules = FormationRules(shop.grammars / FILE, shop.tagset)
    atoms = classified_atoms(read(shop.built("analyser.work")), rules, shop.tagset, shop.letters)
    shop.save("atoms", _repeated(*arcs_of(atoms)))


def _repeated(states: int, arcs: Arcs) -> flat.Automaton:
    """Any sequence of atoms: the arc that writes a class leads back to the start, where a word may end."""
    is_final, final_weight = arcs.reads == flat.END, np.zeros(states)
    final_weight[arcs.source[is_final]] = arcs.weight[is_final]
    returns = arcs.writes >= FIRST_LABEL
    weight = np.where(is_final, 0, arcs.weight + final_weight[arcs.target] * returns)
    return packed(states, arcs._replace(source=arcs.source * ~is_final, target=arcs.target * ~returns, weight=weight))


def classified_atoms(analyser: pynini.Fst, rules: FormationRules, tagset: Tagset, letters: str) -> pynini.Fst:
    """From the letters of one atom to the same letters and a class, with the weight of its likeliest reading."""
    tags = list(tagset.label.values())
    drop_letters = letter_map([*((c, "") for c in lemma_letters(letters)), *zip(tags, tags, strict=True)])
    tagged = minimized(analyser @ drop_letters)
    orders = pynini.determinize(pynini.arcmap(tagged, map_type="rmweight").project("output").rmepsilon())
    allowed = any_of(
        order + rules.classes[name].label for order in outputs(orders) for name in rules.classes_of(tagset.sort(order))
    )
    labels = [atoms.label for atoms in rules.classes.values()]
    atoms = ((tagged + any_of(labels)) @ allowed.arcsort()).project("input")
    weighed = weighted_strings(minimized(atoms) @ _length_penalties(rules, letters))
    return weighed.relabel_pairs(ipairs=[(ord(label), 0) for label in labels])


def _length_penalties(rules: FormationRules, letters: Iterable[str]) -> pynini.Fst:
    letter = any_of(letter for letter in letters if letter.isalpha())
    stems = any_of(atoms.label for atoms in rules.classes.values() if atoms.role == "stem")
    affixes = any_of(atoms.label for atoms in rules.classes.values() if atoms.role != "stem")
    lengths = union(
        pynini.closure(letter, length, length) + acceptor("", terms.penalty) for length, terms in rules.lengths.items()
    )
    longer = pynini.closure(letter, max(rules.lengths) + 1) + acceptor("", rules.lengths[max(rules.lengths)].penalty)
    return ((lengths | longer) + stems | pynini.closure(letter, 1) + affixes).optimize().arcsort()


def _rule_automaton(rules: Sequence[Rule], letters: str, shortest: int) -> flat.Automaton:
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
