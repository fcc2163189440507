"""Compiles `sounds.txt`: from words to sound keys, from keys to near keys, and from keys back to listed words."""

import itertools

import pynini
import pywrapfst

from lemmahunt.automata.edits import WORD_END, WORD_START, plain_edits
from lemmahunt.automata.sound_rules import SoundRules
from lemmahunt.compile.compilation import Compilation
from lemmahunt.compile.engines import any_of, any_string, as_fst, flattened, letter_map, minimized, pair, union


def compile_sounds(compilation: Compilation) -> None:
    rules = SoundRules(compilation.table("sounds.txt"))
    keys = _keys(rules, compilation.letters)
    compilation.save("sound-keys", flattened(keys))
    compilation.save("sound-words", flattened((as_fst(compilation.automaton("forms")) @ keys).invert().rmepsilon()))
    compilation.write_json("near-sounds.json", _near_sounds(rules))


def _keys(rules: SoundRules, letters: str) -> pynini.Fst:
    symbols = {*letters, *rules.sounds, WORD_START, WORD_END}
    anything = any_string(sorted(symbols))
    fst = pair("", WORD_START) + any_string(letters) + pair("", WORD_END)
    for rule in rules.rules:
        if strangers := set("".join([*rule.letters, rule.sounds, *rule.left, *rule.right])) - symbols:
            raise rule.row.fault(f"'{min(strangers)}' is neither a letter of the twolc alphabet nor a sound")
        # Where two alternatives fit, as ss and s do, the first one is rewritten first.
        for _, equally_long in itertools.groupby(rule.letters, len):
            change = union(pair(typed, rule.sounds) for typed in equally_long)
            fst = minimized(fst @ pynini.cdrewrite(change, any_of(rule.left), any_of(rule.right), anything))
    return minimized(fst @ _without_repeats(rules.sounds, sorted(symbols - set(rules.sounds)))).arcsort()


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


def _near_sounds(rules: SoundRules) -> list[tuple[str, str, float]]:
    """The weight of each sound that is changed, added, left out or swapped with the next."""
    weights = dict.fromkeys(plain_edits(rules.sounds), rules.other)
    for one, other, weight in rules.near:
        weights[one, other] = weights[other, one] = weight
    return [(*sides, weight) for sides, weight in weights.items()]
