"""Compiles word formation: an automaton that cuts a word into atoms, and one that allows their sequences.

The first writes each atom's letters and then the label of its class. The second turns that label into the label of
a rule. They are composed for each word, since composing them here would copy all atoms once for each state.
"""

import shutil
from collections.abc import Iterable

import pynini
import pywrapfst

from lemmahunt.automata.formation_rules import END, FILE, START, FormationRules
from lemmahunt.automata.paths import acceptor, outputs
from lemmahunt.automata.tagset import Tagset
from lemmahunt.compile.engines import any_of, any_string, letter_map, minimized, save, union, weighted_strings
from lemmahunt.compile.lexicon import lemma_letters
from lemmahunt.compile.workshop import Workshop

_LONG_STEM = 4


def compile_formation(shop: Workshop) -> None:
    rules = FormationRules(shop.grammars / FILE, shop.tagset)
    save(_rule_automaton(rules, shop.letters), shop.target("formation.fst"))
    shutil.copyfile(shop.grammars / FILE, shop.target(FILE))
    # All that the slow next step depends on, so that a changed rule does not set it off.
    classes = [
        (c.role, [(*map(sorted, p[:2]), p.only_named_atoms) for p in c.patterns]) for c in rules.classes.values()
    ]
    shop.write_json("atom-classes.work", [classes, {size: terms.penalty for size, terms in rules.lengths.items()}])


def compile_atoms(shop: Workshop) -> None:
    rules = FormationRules(shop.grammars / FILE, shop.tagset)
    atoms = classified_atoms(shop.read("analyser.fst"), rules, shop.tagset, shop.letters)
    save(long_stems(atoms, rules, shop.letters).closure(), shop.target("long-stems.fst"))
    save(atoms.closure(), shop.target("atoms.fst"))


def long_stems(atoms: pynini.Fst, rules: FormationRules, letters: str) -> pynini.Fst:
    """With an edit allowed, short stems and affixes fit almost anywhere, and would cost most of the time."""
    labels = any_of(atoms.label for atoms in rules.classes.values() if atoms.role == "stem")
    return atoms @ (pynini.closure(any_of(letters), _LONG_STEM) + labels).optimize().arcsort()


def classified_atoms(analyser: pynini.Fst, rules: FormationRules, tagset: Tagset, letters: str) -> pynini.Fst:
    """From the letters of one atom to the same letters and a class, with the weight of its likeliest reading."""
    tags = list(tagset.label.values())
    drop_letters = letter_map([*((c, "") for c in lemma_letters(letters)), *zip(tags, tags, strict=True)])
    tagged = minimized(analyser @ drop_letters)
    orders = pynini.determinize(pynini.arcmap(tagged, map_type="rmweight").project("output").rmepsilon())
    allowed = any_of(
        order + rules.classes[name].label
        for order, _ in outputs(orders)
        for name in rules.classes_of(tagset.sort(order))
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


def _rule_automaton(rules: FormationRules, letters: str) -> pynini.Fst:
    fst = any_string(letters)
    states = {START: fst.start()}
    fst.set_final(fst.start(), pywrapfst.Weight.zero("tropical"))
    for rule in rules.rules:
        if rule.target not in states:
            state = states[rule.target] = fst.add_state()
            for letter in letters if rule.target != END else "":
                fst.add_arc(state, pywrapfst.Arc(ord(letter), ord(letter), 0, state))
    for rule in rules.rules:
        fst.add_arc(
            states[rule.source], pywrapfst.Arc(ord(rule.atoms.label), ord(rule.label), rule.weight, states[rule.target])
        )
    return fst.set_final(states[END])
