"""`python -m lemmahunt.learn.corrector LANG STEP FOLDER...` writes one kind of learned file again.

The steps are `neighbours`, `edits` and `rankers`, in this order and with a build between them.
"""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from tqdm import tqdm

from lemmahunt.automata.lexicon import load_lexicon
from lemmahunt.automata.tables import grammar_path
from lemmahunt.errors import exit_status
from lemmahunt.learn.corrector import neighbours
from lemmahunt.learn.corrector.corpora import TABLE, meant_words, read_corpora
from lemmahunt.learn.corrector.training import Trainer
from lemmahunt.propose.search import Grammar
from lemmahunt.write.files import open_output

_HEAD = f"# Written by `make corrector` from the corpora of {TABLE}, which has their credits.\n"
_Item = TypeVar("_Item")


def _shown(items: Sequence[_Item], stage: str) -> Iterable[_Item]:
    return tqdm(items, stage, leave=False, disable=None)


def learned(lang: str, step: str, folders: Sequence[Path], profile: str | None) -> Iterator[tuple[Path, str]]:
    """Each file with its text."""
    corpora = read_corpora(lang, folders)
    if step == "neighbours":
        sentences = [meant_words(s) for corpus in corpora if "neighbours" in corpus.uses for s in corpus.sentences()]
        for name, text in neighbours.tables(Grammar(load_lexicon(lang)), sentences).items() if sentences else ():
            yield grammar_path(lang, name), _HEAD + text
        return
    profiles = sorted({use.partition(":")[0] for corpus in corpora for use in corpus.uses if ":" in use})
    for name in [profile] if profile else profiles:
        trainer = Trainer(lang, name, corpora, _shown)
        yield from trainer.rankers() if step == "rankers" else ((path, _HEAD + text) for path, text in trainer.tables())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m lemmahunt.learn.corrector", description=__doc__)
    parser.add_argument("lang", metavar="LANG")
    parser.add_argument("step", choices=("neighbours", "edits", "rankers"))
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER", help="where the corpora are")
    parser.add_argument("--profile", help="only this one")
    options = parser.parse_args()
    for path, text in learned(options.lang, options.step, options.folders, options.profile):
        with open_output(path) as file:
            file.write(text)


if __name__ == "__main__":
    sys.exit(exit_status(main))
