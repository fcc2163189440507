"""Compiles the edit transducers. They read a word between its edge marks, and write words without them."""

from collections.abc import Callable

import numpy as np

from lemmahunt.automata.assemble import unpacked
from lemmahunt.automata.edits import WORD_END, WORD_START, edit_transducer
from lemmahunt.automata.letters import is_letters
from lemmahunt.automata.tables import DEFAULTS
from lemmahunt.compile.compilation import Compilation
from lemmahunt.correct.channel import LEARNED, WRITTEN, channel, families
from lemmahunt.correct.rules import EditRule, EditRules, rewrites

_MOST_LETTERS = 150
_CHOICES: dict[str, Callable[[EditRule], bool]] = {
    "free": lambda rule: rule.level == "free",
    "safe": lambda rule: rule.level != "unsafe",
    "unsafe": lambda rule: rule.level != "safe",
    "part": lambda rule: rule.level != "unsafe" or bool(rule.meant),
}


def compile_edits(compilation: Compilation) -> None:
    letters = _commonest_letters(compilation)
    files = [EditRules(compilation.table(WRITTEN), letters)]
    written = list(rewrites(files, compilation.letters))
    for name, is_chosen in _CHOICES.items():
        chosen = (rewrite for rule, rewrite in written if is_chosen(rule))
        compilation.save(
            f"edits-{name}", edit_transducer(chosen, sorted({*compilation.letters} - {WORD_START, WORD_END}), most=1)
        )
    if compilation.table(LEARNED).exists():
        # The default rules stand in for knowledge of a language, and so give way to learned ones.
        files = [
            *files[: compilation.table(WRITTEN).parent != DEFAULTS],
            EditRules(compilation.table(LEARNED), letters),
        ]
    compilation.save("channel", channel(files, compilation.letters))
    compilation.save("channel-likely", channel(files, compilation.letters, only_likely=True))
    compilation.write_json("edit-families.json", families(files))


def _commonest_letters(compilation: Compilation) -> str:
    """An edit for each pair of letters is too much for a script with thousands."""
    letters = [letter for letter in compilation.letters if is_letters(letter)]
    if len(letters) > _MOST_LETTERS:
        counts = np.bincount(unpacked(compilation.automaton("forms")).reads, minlength=ord(letters[-1]) + 1)
        letters = sorted(sorted(letters, key=lambda letter: -counts[ord(letter)])[:_MOST_LETTERS])
    return "".join(letters)
