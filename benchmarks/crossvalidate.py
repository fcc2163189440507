"""Measures the context step on text that its model was not trained on.

    python benchmarks/crossvalidate.py DATA_DIR            figures, by document, for the first training corpus
    python benchmarks/crossvalidate.py DATA_DIR --rules    how often each rule removes the gold reading
    python benchmarks/crossvalidate.py DATA_DIR --speed    the CPU time of the context step alone

Each fold's model is trained on the other folds' documents and on all other corpora. The lexicon and the rules are the
same in every fold, and were written with the corpus at hand.
"""

import argparse
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from lemmahunt.apps.evaluate import Evaluation, Miss
from lemmahunt.choose import Chooser
from lemmahunt.choose.chooser import Rules, load_rules
from lemmahunt.choose.model import Model
from lemmahunt.learn.tagger import Labelled, label, train
from lemmahunt.learn.tagger_examples import make_examples, read_corpora, read_corpus
from lemmahunt.pipeline import Analyzer
from lemmahunt.read.gold import GoldSentence, GoldToken, read_gold

LANG = "de"
EDITED_PROSE = "clean.conllu"
SHOWN = ("lemma", "lemma_nonstandard", "pos", "foreign_f", "correction_err")


def measure(analyzer: Analyzer, chooser: Chooser, gold: Sequence[GoldSentence], evaluation: Evaluation) -> list[Miss]:
    analyzer.chooser = chooser
    found = analyzer.annotate_sentences([[token.form for token in sentence.tokens] for sentence in gold])
    return [miss for one, words in zip(gold, found, strict=True) for miss in evaluation.add(one.tokens, words)]


def show(name: str, evaluation: Evaluation, names: Sequence[str] = SHOWN) -> None:
    figures = evaluation.figures()
    print(f"{name:<32}", *(f"{name}={figures.get(name) or 0:.2f}" for name in names), flush=True)


def crossvalidate(analyzer: Analyzer, gold: list[GoldSentence], training: list[Labelled], folds: int) -> list[Miss]:
    untrained = Model(np.zeros(0, int), np.zeros(0))
    for name, rules in (("lightest reading", Rules(LANG)), ("rules", load_rules(LANG))):
        measure(analyzer, Chooser(LANG, rules, untrained), gold, evaluation := Evaluation())
        show(name, evaluation)
    evaluation, misses = Evaluation(), []
    for fold in range(folds):
        model = train([one for one in training if one.example.corpus.number or one.example.document % folds != fold])
        held_out = [sentence for sentence in gold if sentence.document % folds == fold]
        misses += measure(analyzer, Chooser(LANG, model=model), held_out, evaluation)
    show("rules and model", evaluation)
    pairs = [pair for one, _ in gold for pair in zip(one, analyzer.cohorts([t.form for t in one]), strict=True)]
    for name in ("lemma", "pos"):
        offered = sum(any(getattr(r, name) == getattr(token, name) for r in cohort.readings) for token, cohort in pairs)
        print(f"gold {name} among the readings: {100 * offered / len(pairs):.2f}")
    return misses


def edited_prose(analyzer: Analyzer, folder: Path) -> None:
    """The shipped model has never seen this text."""
    gold = list(read_gold(folder / EDITED_PROSE))
    measure(analyzer, Chooser(LANG), gold, evaluation := Evaluation())
    show(EDITED_PROSE, evaluation, ["feats"])
    lowered = [
        GoldSentence([GoldToken(t.form.lower() if t.form[1:].islower() else t.form, t.form) for t in tokens], 0)
        for tokens, _ in gold
    ]
    measure(analyzer, Chooser(LANG), lowered, evaluation := Evaluation())
    show(f"{EDITED_PROSE}, lower-cased", evaluation, ["correction_recall", "correction_precision", "correction_err"])


def rule_uses(training: Sequence[Labelled]) -> Iterator[tuple[str, bool, str]]:
    """Each use of a rule on a token with a tag: its name, whether it removed all best readings, and the place."""
    for example, window, fits in training:
        starts = np.cumsum([0, *(len(entry.readings) for entry in window.entries)])
        gone: set[tuple[int, int]] = set()
        for place, rule, removed in window.events:
            own = fits[starts[place - 1] : starts[place]]
            before = max(fit for index, fit in enumerate(own) if (place, index) not in gone)
            gone.update((place, index) for index in removed)
            after = max(fit for index, fit in enumerate(own) if (place, index) not in gone)
            if example.targets[place - 1].tags:
                forms = [f"[{t.form}]" if at == place else t.form for at, t in enumerate(example.targets, 1)]
                yield rule.name, after < before, " ".join(forms[max(place - 9, 0) : place + 6])


def show_rules(training: Sequence[Labelled], errors: bool) -> None:
    uses = list(rule_uses(training))
    wrong = Counter(name for name, is_wrong, _ in uses if is_wrong)
    for name, count in Counter(name for name, _, _ in uses).most_common():
        print(f"{name:<32} {count:>6} uses {wrong[name]:>4} against the gold")
    print(f"{'all':<32} {len(uses):>6} uses {wrong.total():>4} against the gold")
    for name, is_wrong, context in sorted(uses):
        if is_wrong and errors:
            print(name, context, sep="\t")


def show_speed(analyzer: Analyzer, folder: Path) -> None:
    corpus = next(corpus for corpus in read_corpora(LANG) if corpus.columns == "text")
    sentences = [analyzer.cohorts([token.form for token in one]) for one, _ in read_corpus(corpus, folder, LANG)]
    for state in ("new", "known"):
        start = time.process_time()
        tokens = sum(map(len, Chooser(LANG).choose(sentences)))
        print(f"{corpus.file}, all word types {state}: {tokens} tokens in {time.process_time() - start:.2f} s of CPU")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA_DIR")
    parser.add_argument("--folds", type=int, default=5)
    parser.add_argument("--rules", action="store_true")
    parser.add_argument("--speed", action="store_true")
    parser.add_argument("--errors", action="store_true", help="list every miss")
    options = parser.parse_args()
    analyzer = Analyzer(LANG)
    if options.speed:
        show_speed(analyzer, options.data)
        return
    corpora = [(corpus, read_corpus(corpus, options.data, LANG)) for corpus in read_corpora(LANG)]
    examples = [example for corpus, sentences in corpora for example in make_examples(corpus, sentences)]
    training = label(examples, analyzer.cohorts, load_rules(LANG))
    if options.rules:
        show_rules(training, options.errors)
        return
    misses = crossvalidate(analyzer, corpora[0][1], training, options.folds)
    edited_prose(analyzer, options.data)
    for miss in misses if options.errors else ():
        print(*miss, sep="\t")


if __name__ == "__main__":
    main()
