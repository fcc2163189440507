"""Compiles `sounds.txt`: from words to sound keys, and from keys back to listed words."""

from collections.abc import Sequence

import pynini
import pywrapfst

from lemmahunt.automata.tables import read_lines, shown
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.engines import (
    acceptor,
    any_of,
    any_string,
    as_fst,
    flattened,
    letter_map,
    minimized,
    pair,
    union,
)
from lemmahunt.correct.rewriting import ContextSlot, RewriteRules
from lemmahunt.errors import GrammarError


def compile_sounds(compilation: Compilation) -> None:
    path = compilation.table("sounds.txt")
    keys = sound_keys("\n".join(read_lines(path)), shown(path), compilation.letters)
    compilation.save("sound-keys", flattened(keys))
    compilation.save("sound-words", flattened((as_fst(compilation.automaton("forms")) @ keys).invert().rmepsilon()))


def sound_keys(text: str, source: str, letters: str) -> pynini.Fst:
    """The capitals that the rules write are the sounds."""
    rules = RewriteRules(text, source).rules
    sounds = {sound for rule in rules.values() for sound in "".join(rule.changes.values()) if sound.isupper()}
    symbols, fst = sorted({*letters, *sounds}), any_string(letters)
    for line, rule in rules.items():
        context = [string for place in rule.left + rule.right for string in place.strings]
        if strangers := set("".join([*rule.changes, *rule.changes.values(), *context])).difference(symbols):
            raise GrammarError.at(
                source, line, f"'{min(strangers)}' is neither a letter of the twolc alphabet nor a sound"
            )
        change = union(pair(*sides) for sides in rule.changes.items())
        left, right = _context(rule.left, "[BOS]", symbols), _context(rule.right, "[EOS]", symbols)
        fst = minimized(fst @ pynini.cdrewrite(change, left, right, any_string(symbols)))
    return minimized(fst @ _without_repeats(sorted(sounds), sorted(set(letters) - sounds))).arcsort()


def _context(places: Sequence[ContextSlot], edge: str, symbols: Sequence[str]) -> pynini.Fst:
    fst = acceptor("")
    for strings, is_negated, takes_edge in places:
        allowed = any_of(sorted(set(symbols).difference(strings)) if is_negated else strings)
        fst += allowed | pynini.accep(edge) if takes_edge else allowed
    return fst.optimize()


def _without_repeats(sounds: list[str], silent: list[str]) -> pynini.Fst:
    """Drops what is silent, and a sound right after itself."""
    fst = letter_map((symbol, "") for symbol in silent)
    after = {sound: fst.add_state() for sound in sounds}
    for last, state in [("", fst.start()), *after.items()]:
        fst.set_final(state)
        for sound in sounds:
            fst.add_arc(state, pywrapfst.Arc(ord(sound), 0 if sound == last else ord(sound), 0, after[sound]))
        for symbol in silent if last else ():
            fst.add_arc(state, pywrapfst.Arc(ord(symbol), 0, 0, fst.start()))
    return fst.arcsort()
