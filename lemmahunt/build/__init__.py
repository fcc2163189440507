"""The table of contents of the build: `python -m lemmahunt.build [LANG...] [--quick] [--until STEP]`."""

import argparse
import multiprocessing
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from lemmahunt.automata.store import COMPILED
from lemmahunt.automata.tables import CHECKOUT
from lemmahunt.build import frequent
from lemmahunt.compile import channel, edits, formation, gender, lexicon, sounds, words
from lemmahunt.compile.steps import Step, run_steps
from lemmahunt.compile.workshop import Workshop
from lemmahunt.errors import LemmahuntError

_ROOT, _TWOLC = "lexc/{lang}/root.lexc", "twolc/{lang}/alternations.twolc"
_LEARNED = "grammars/{lang}/learned"
_LANGUAGES_AT_ONCE = 2
_ALPHABET = ("tags.json", "letters.json")
STEPS = (
    Step("tags", lexicon.compile_tags, [_ROOT, _TWOLC]),
    Step("lexc", lexicon.compile_lexc, ["lexc/{lang}/**/*.lexc"], _ALPHABET, ["compile/lexc.py"]),
    Step("words", words.compile_words, ["grammars/{lang}/learned/*words.tsv"], _ALPHABET, beside=True),
    Step("gender", gender.compile_gender, ["grammars/{lang}/gender.tsv"], _ALPHABET, beside=True),
    Step("edits", edits.compile_edits, ["grammars/{lang}/edits.txt"], _ALPHABET, ["automata/edit_rules.py"], True),
    Step("twolc", lexicon.compile_twolc, [_TWOLC], ["triggers.work", *_ALPHABET], ["compile/twolc.py"]),
    Step("analyser", lexicon.compile_analyser, [_ROOT], ["underlying.work", "rules.work"]),
    Step("formation", formation.compile_formation, ["grammars/{lang}/word-formation.txt"], _ALPHABET),
    Step("atoms", formation.compile_atoms, [], ["atom-classes.work", "analyser.work"]),
    Step("forms", lexicon.compile_forms, [_ROOT], ["analyser.work"], beside=True),
    Step("unlisted", words.compile_unlisted_letters, [f"{_LEARNED}/words.tsv"], ["forms.flat"]),
    Step("sounds", sounds.compile_sounds, ["grammars/{lang}/sounds.txt"], ["forms.flat"], ["automata/sound_rules.py"]),
    Step(
        "channel", channel.compile_channel, [f"{_LEARNED}/{n}.tsv" for n in ("edit-weights", "hard-lemmas")], _ALPHABET
    ),
    Step("pairs", channel.compile_pairs, [f"{_LEARNED}/word-pairs.tsv"]),
    Step(
        "frequent",
        frequent.compile_frequent,
        ["grammars/{lang}/cascade.tsv", "grammars/{lang}/*.tsv", "grammars/cascade.tsv"],
        ["*.flat", "*.json", "*.txt", "words.keyed"],
        ["propose/*.py", "automata/*.py"],
    ),
)


def build(languages: Sequence[str], until: str | None = None) -> None:
    steps = STEPS[: [step.name for step in STEPS].index(until) + 1] if until else STEPS
    shops = [Workshop(CHECKOUT, lang, COMPILED / lang) for lang in languages]
    with ProcessPoolExecutor(_LANGUAGES_AT_ONCE, multiprocessing.get_context("fork")) as pool:
        list(pool.map(partial(run_steps, steps), shops))


def main() -> int:
    known = sorted(path.parent.name for path in CHECKOUT.glob(_ROOT.format(lang="*")))
    parser = argparse.ArgumentParser(prog="python -m lemmahunt.build", description="Compile what has changed.")
    parser.add_argument("languages", nargs="*", metavar="LANG", help=f"default: {' '.join(known)}")
    parser.add_argument("--until", choices=[step.name for step in STEPS], help="stop after this step")
    parser.add_argument("--quick", dest="until", action="store_const", const=STEPS[-2].name, help="store no readings")
    options = parser.parse_args()
    if unknown := set(options.languages) - set(known):
        parser.error(f"there is no {_ROOT.format(lang=min(unknown))}")
    try:
        build(options.languages or known, options.until)
    except LemmahuntError as error:
        print(error, file=sys.stderr)
        return 2
    return 0
