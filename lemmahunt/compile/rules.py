"""The build steps for the spelling rules: which underlying forms they must serve, and their one transducer."""

import re

import pynini

from lemmahunt.automata.assemble import packed, unpacked
from lemmahunt.automata.tagset import FIRST_LABEL, FIRST_TAG, Tagset
from lemmahunt.compile import symbols, twolc
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.engines import (
    acceptor,
    any_of,
    any_string,
    arcs_of,
    codes_of,
    fst_of,
    letter_map,
    minimized,
    pair,
    read,
    reduced,
    union,
)
from lemmahunt.compile.faults import nearest
from lemmahunt.compile.stem_faults import place_of
from lemmahunt.compile.stems import read_stems
from lemmahunt.compile.underlying import underlying

_NO_TRIGGER = re.compile(f"[^{chr(FIRST_TAG)}-{chr(FIRST_LABEL)}]+")
_MOST_STATES = 60_000


def compile_alphabet(compilation: Compilation) -> None:
    """All that the slow next step depends on, so that a new stem does not set it off."""
    declared = {
        symbols.label_of(s, compilation.tagset)
        for path in compilation.sources.twolc
        for s, _ in twolc.alphabet(path)
        if s
    }
    flags = dict.fromkeys(map(ord, symbols.flags_of(compilation.tagset)))
    stems = read_stems(compilation.built("stems.work"))
    used = set("".join([stem[1] for stem in stems]).translate(flags))
    used |= set(codes_of(unpacked(compilation.automaton("classes")).writes))
    for symbol in sorted(used - declared) if compilation.sources.twolc else ():
        # Others' grammars leave digits and signs to pass as they are.
        if compilation.faults.strict or ord(symbol) >= FIRST_TAG:
            name, names = compilation.tagset.show(symbol), map(compilation.tagset.show, declared)
            problem = f"'{name}' is in the underlying form but not in the twolc alphabet{nearest(name, names)}"
            compilation.faults.add(*place_of(compilation, symbol), problem)
    compilation.faults.report()
    orders = {(_NO_TRIGGER.sub("", lower.translate(flags)), name) for _, lower, name, _ in stems if not lower.isalpha()}
    letters = "".join(sorted(symbol for symbol in used | declared if len(symbol) == 1 and ord(symbol) not in flags))
    compilation.write_json("alphabet.work", [letters, sorted(order for order in orders if order[0])])


def compile_rules(compilation: Compilation) -> None:
    """The rules are intersected only for orders of triggers that occur: the free intersection takes minutes.

    Where even that is too much, they serve the listed words alone.
    """
    letters, _ = compilation.read_json("alphabet.work")
    files = [
        twolc.each_rule(path, compilation.faults, compilation.sources.resolves_conflicts)
        for path in compilation.sources.twolc
    ]
    compilation.faults.report()
    tagset = symbols.extended(compilation.tagset, sorted(s for rules in files for s in symbols.symbols_of(rules[0])))
    try:
        rules, is_open = _in_turn(files, tagset, _with_usual_triggers(compilation), letters, _MOST_STATES), True
    except twolc.TooManyFormsError:
        forms = pynini.arcmap(fst_of(*underlying(compilation)).project("output"), map_type="rmweight")
        rules, is_open = _in_turn(files, tagset, fst_of(*reduced(forms)), letters, None), False
    written = codes_of(arcs_of(rules)[1].writes)
    spell_out = union(pair(label, tagset.show(label)) for label in written).closure().optimize()
    rules = minimized(rules @ spell_out.arcsort()).arcsort()
    rules.write(str(compilation.target("rules.work")))
    states, arcs = arcs_of(rules)
    compilation.save(
        "rules", packed(states, arcs._replace(note=arcs.note + 1))
    )  # so that a path names each of its arcs
    compilation.write_json(
        "alternations.json", [centre for path in compilation.sources.twolc for centre in twolc.centres(path)]
    )
    compilation.write_json("surface.work", ["".join(sorted({*"".join(map(tagset.show, written))})), is_open])


def _in_turn(
    files: list[list[pynini.Fst]], tagset: Tagset, forms: pynini.Fst, letters: str, most: int | None
) -> pynini.Fst:
    """Each file rewrites what the one before has written."""
    result = any_string(letters)
    for number, rules in enumerate(files):
        step = twolc.intersected(rules, tagset, forms, letters, most)
        result = minimized(result @ step.arcsort()) if number else step
        if number + 1 < len(files):
            forms = minimized(step.copy().project("output"))
            letters = codes_of(arcs_of(forms)[1].writes)
    return result


def _with_usual_triggers(compilation: Compilation) -> pynini.Fst:
    """Any letters, with triggers in an order that a class has, by itself or after a stem."""
    letters, own_orders = compilation.read_json("alphabet.work")
    labels = {name: chr(n) for n, name in enumerate([*compilation.read_json("classes.json"), "#"], FIRST_LABEL)}
    classes = pynini.arcmap(read(compilation.built("classes.work")), map_type="rmweight")
    triggers = {symbol for symbol in letters if ord(symbol) >= FIRST_TAG}
    dropped = sorted({*letters, *symbols.flags_of(compilation.tagset), symbols.SAME, symbols.OTHER} - triggers)
    endings = classes.relabel_pairs(opairs=[(ord(symbol), 0) for symbol in dropped]).arcsort()
    anything = any_string(codes_of(arcs_of(classes)[1].reads))
    orders = [endings.copy().project("output")]
    for name in sorted({name for _, name in own_orders}):
        own = any_of(order for order, other in own_orders if other == name)
        orders.append(own + ((acceptor(labels[name]) + anything) @ endings).project("output"))
    add_letters = letter_map((symbol if symbol in triggers else "", symbol) for symbol in letters)
    return minimized((minimized(union(orders)) @ add_letters).project("output"))
