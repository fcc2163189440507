"""Adds entries to a compiled lexicon while the program runs. It gives what a build with these entries would."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from lemmahunt.automata.assemble import joined, letter_tree
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.formation_rules import FILE, FormationRules, load_formation_rules
from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.lexicon import Analysis, Entry, Lexicon
from lemmahunt.automata.paradigms import load_paradigms, without_boundaries
from lemmahunt.automata.store import has_file, release

_Rows = Callable[[str, Analysis], Iterable[tuple[str, str, float]]]
"""What one automaton reads and writes for a form and its analysis, and at what weight."""


def extended(base: Lexicon, entries: Sequence[Entry]) -> Lexicon:
    """Each automaton is joined with that of the entries on first use, since that copies it."""
    spellings = load_paradigms(base.lang).spellings
    paradigms = [
        [(form.lower(), base.parsed(labels, entry.weight + weight)) for labels, form, weight in spellings(*entry[:3])]
        for entry in entries
    ]

    def with_own(name: str, rows: _Rows) -> Automaton:
        families = ([row for cell in cells for row in rows(*cell)] for cells in paradigms)
        whole = joined(original := base.automaton(name), letter_tree(families, repeats=name == "atoms"))
        release(original.data)
        return whole

    own = row_makers(load_formation_rules(base.lang) if has_file(base.lang, FILE) else None)
    by_key = defaultdict(list)
    for entry in entries:
        by_key[without_boundaries(entry.upper)].append(entry)
    makers = {name: partial(with_own, name, rows) for name, rows in own.items()}
    return Lexicon(base.lang, makers, by_key, (form for cells in paradigms for form, _ in cells))


def row_makers(rules: FormationRules | None) -> dict[str, _Rows]:
    """For each automaton of a lexicon, by its name."""
    makers: dict[str, _Rows] = {
        "analyser": lambda form, analysis: [(form, analysis.labels, analysis.weight)],
        "generator": lambda form, analysis: [(analysis.labels, form, analysis.weight)],
        "forms": lambda form, a: [] if a.tags.is_atom or a.tags.is_variant else [(form, form, a.weight)],
    }
    return makers | {"atoms": partial(_atoms, rules)} if rules else makers


def _atoms(rules: FormationRules, form: str, analysis: Analysis) -> Iterator[tuple[str, str, float]]:
    for name in sorted(rules.classes_of(analysis.tags)) if is_letters(form) else ():
        atoms = rules.classes[name]
        if atoms.role != "stem":
            yield form, form + atoms.label, analysis.weight
        elif terms := rules.length(len(form)):
            yield form, form + atoms.label, analysis.weight + terms.penalty
