"""The build step that makes the analyser, the generator, the standard forms and the atoms."""

import shutil
import unicodedata
from collections.abc import Iterable
from itertools import product
from statistics import median

import numpy as np
import pynini

from lemmahunt.automata.assemble import Arcs, Builder, packed
from lemmahunt.automata.flat import Automaton
from lemmahunt.automata.formation_rules import FILE as FORMATION
from lemmahunt.automata.listing import words_of
from lemmahunt.automata.search import best_weight
from lemmahunt.automata.tables import DEFAULTS
from lemmahunt.automata.tagset import FIRST_TAG, Tagset
from lemmahunt.compile import symbols
from lemmahunt.compile.analysers import read_analyser
from lemmahunt.compile.arrays import Graph
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.engines import as_fst, codes_of, fst_of, pair, read, reduced, union, weighted_strings
from lemmahunt.compile.formation import compile_atoms
from lemmahunt.compile.roles import with_roles
from lemmahunt.compile.stem_faults import report_barren
from lemmahunt.compile.stems import read_stems
from lemmahunt.compile.underlying import underlying
from lemmahunt.compile.words import listed_words
from lemmahunt.errors import GrammarError
from lemmahunt.read.token_cleaning import clean_form

_SAMPLE, _COMMONEST_WORD = 2000, 2.5
_ANY_WORD, _EACH_LETTER, _BEYOND_THE_LIST = 7.0, 0.6, 1.0


def compile_lexicon(compilation: Compilation) -> None:
    if compilation.sources.analyser:
        (graph, tagset), letters, is_open = read_analyser(compilation.sources.analyser), "", False
        fst, surface = fst_of(*graph), codes_of(graph[1].writes)
    else:
        tagset, (letters, is_open) = compilation.tagset, compilation.read_json("surface.work")
        report_barren(compilation, read_stems(compilation.built("stems.work")))
        fst, surface = fst_of(*(graph := underlying(compilation))) @ read(compilation.built("rules.work")), letters
        shutil.copyfile(compilation.built("stems.work"), compilation.target("built-stems.work"))
    graph, is_respelt = _as_looked_up(fst, codes_of(graph[1].reads), surface, tagset)
    if not len(graph[1].source):
        raise GrammarError("the grammar has no word")
    letters = letters.lower() + codes_of(graph[1].writes)
    letters = "".join(sorted({*letters, *(unicodedata.normalize("NFD", c)[0] for c in letters)}))  # as typed in haste
    has_roles = any(tag.role == "pos" for tag in tagset.tags)
    uses_defaults = any(compilation.table(name).parent == DEFAULTS for name in ("guesser.tsv", "token-classes.tsv"))
    tagset = with_roles(tagset, graph, compilation.tables("tags.tsv"), uses_defaults)
    forms = packed(*_standard_forms(graph, tagset))
    if needs_weights := _lacks_frequencies(forms):
        graph = reduced(fst_of(*graph) @ _word_weights(compilation, letters))
        forms = packed(*_standard_forms(graph, tagset))
    states, arcs = graph
    analyser = states, arcs._replace(reads=arcs.writes, writes=arcs.reads)
    compilation.save("generator", packed(*graph))
    compilation.save("analyser", packed(*analyser))
    compilation.save("forms", forms)
    if compilation.table(FORMATION).exists():
        compile_atoms(compilation, analyser, tagset, letters)
    compilation.write_json("tags.json", tagset.tags)
    compilation.write_json("letters.json", letters)
    is_plain = is_open and has_roles and not (needs_weights or is_respelt or symbols.flags_of(tagset))
    compilation.write_json("is-plain.work", is_plain)


def _as_looked_up(generator: pynini.Fst, upper: str, surface: str, tagset: Tagset) -> tuple[Graph, bool]:
    """With surface forms as tokens come: clean and in lower case. Also whether that took more than lowering."""
    spelling = {label: clean_form(tagset.show(label)).lower() for label in surface}
    letters = set("".join(spelling.values()))
    marks = [letter for letter in letters if unicodedata.combining(letter)]
    composed = {a + b: c for a, b in product(letters, marks) if len(c := unicodedata.normalize("NFC", a + b)) == 1}
    is_respelt = bool(composed) or any(len(text) != 1 for text in spelling.values())
    if is_respelt:
        generator @= _any_of_these(spelling.items()).arcsort()
        generator @= _any_of_these([*zip(letters, letters, strict=True), *composed.items()]).arcsort()
    elif surface:
        generator.relabel_pairs(opairs=[(ord(label), ord(text)) for label, text in spelling.items()])
    # A symbol such as ch, or a letter with its mark, is part of the lemma and no tag.
    spelt = {c: tagset.show(c) for c in upper}
    spelt = {c: text if ord(c) >= FIRST_TAG and _is_letters(text) else c for c, text in spelt.items()}
    if any(c != text for c, text in spelt.items()):
        generator, is_respelt = _any_of_these(spelt.items()).invert().arcsort("olabel") @ generator, True
    return reduced(generator), is_respelt


def _is_letters(symbol: str) -> bool:
    return all(unicodedata.category(c)[0] in "LM" for c in symbol) and (not symbol.isascii() or symbol.islower())


def _any_of_these(pairs: Iterable[tuple[str, str]]) -> pynini.Fst:
    return union(pair(*sides) for sides in sorted(pairs)).closure().optimize()


def _lacks_frequencies(forms: Automaton) -> bool:
    """Whether most words weigh less than the commonest word of any language would."""
    weights = [best_weight(word, forms) or 0 for word in words_of(forms, _SAMPLE)]
    return bool(weights) and median(weights) < _COMMONEST_WORD


def _word_weights(compilation: Compilation, letters: str) -> pynini.Fst:
    """A word has its weight in the frequency list, or else one by its length. A listed word has both paths."""
    listed = {word: row[0] for word, row in listed_words(compilation).items() if set(word).issubset(letters)}
    least = max(listed.values(), default=0) + _BEYOND_THE_LIST
    builder = Builder()
    builder.arc(0, "", "", state := builder.state(), round(max(least, _ANY_WORD), 1))
    builder.final(state)
    for letter in letters:
        builder.arc(state, letter, letter, state, _EACH_LETTER * (0.25 if listed else 1))
    for word, weight in listed.items():
        builder.final(builder.branch(0, zip(word, word, strict=True)), round(weight, 1))
    return as_fst(builder.automaton())


def _standard_forms(generator: Graph, tagset: Tagset) -> Graph:
    """The words that a correction may lead to, each with the weight of its likeliest reading."""
    states, arcs = generator
    barred = [code for code, tag in enumerate(tagset.tags, FIRST_TAG) if tag.role in ("atom", "variant")]
    is_kept = ~np.isin(arcs.reads, barred)
    return weighted_strings((states, Arcs(*(column[is_kept] for column in arcs._replace(reads=arcs.writes)))))
