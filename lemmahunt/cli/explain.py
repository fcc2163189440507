"""`explain`: the derivation of one word."""

import argparse
import sys
from pathlib import Path

from lemmahunt.apps.explain import Explainer
from lemmahunt.apps.explain_text import derivation_text
from lemmahunt.cli import options as flags
from lemmahunt.read.tokenizer import Tokenizer, clean_form
from lemmahunt.write.files import open_output
from lemmahunt.write.grid import terminal_width

EXAMPLE = 'lemmahunt-fst explain frage --context "Ich habe eine frage."'


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("word", type=flags.text, metavar="WORD")
    parser.add_argument("--context", type=flags.text, metavar="SENTENCE", help="a sentence with the word in it")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--model", type=Path, metavar="FILE", help="explain the answer of a trained normalizer")
    kind.add_argument("--svg", action="store_true", help="draw the derivation, as the web page does")
    for add in (flags.add_lang, flags.add_words, flags.add_profile, flags.add_threshold, flags.add_output):
        add(parser)


def run(options: argparse.Namespace) -> int:
    word = clean_form(options.word)
    if options.model:
        from lemmahunt.learn import load_model

        context = [token.form for one in Tokenizer(options.lang).sentences(options.context or "") for token in one]
        text = load_model(options.model).explain(word, context).rstrip("\n") + "\n"
    else:
        lang, words = options.lang, options.words
        explainer = Explainer(lang, threshold=options.threshold, user_words=words, profile=options.profile)
        derivation = explainer.explain(word, options.context)
        if options.svg:
            from lemmahunt.apps.explain_svg import derivation_svg
            from lemmahunt.apps.lexical_entry import LexicalEntries
            from lemmahunt.apps.word_labels import WordLabels

            entry = LexicalEntries(lang, threshold=options.threshold, user_words=words).entry(derivation)
            text = derivation_svg(entry, labels=WordLabels(lang, user_words=words))
        else:
            text = derivation_text(derivation, terminal_width() if not options.output and sys.stdout.isatty() else None)
    with open_output(options.output) as output:
        output.write(text)
    return 0
